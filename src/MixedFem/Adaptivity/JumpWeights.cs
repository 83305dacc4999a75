using MixedFem.Problems;

namespace MixedFem.Adaptivity;

/// <summary>
/// Where Dirichlet data jump, the error in energy is infinite on every mesh, and marking by it
/// would refine only there. The error times the distance from the jump is finite, and it is what
/// the solution elsewhere depends on.
/// </summary>
internal static class JumpWeights
{
    /// <summary>The estimate of that weighted error; without a jump, the estimate itself.</summary>
    public static Estimate Applied(Estimate estimate)
    {
        var solution = estimate.Solution;
        var mesh = solution.Mesh;
        if (estimate.IsGuaranteed || solution.Data.Jumps.Count == 0)
            return estimate;
        double far = Math.Pow(mesh.Straight.Measure, 1.0 / mesh.Dimension) / 2;
        double[] weights = Array.ConvertAll(Distances(solution.Data, far), distance =>
            Square(distance / far)
        );
        EstimateTerm Weighted(EstimateTerm term) =>
            new(
                term.Name,
                [.. term.Squares.Zip(weights, (square, weight) => square * weight)],
                [.. term.Parts.Select(Weighted)]
            );
        return new(
            solution,
            estimate.Name,
            [.. estimate.Terms.Select(Weighted)],
            estimate.Norm,
            estimate.WhyNotGuaranteed
        );
    }

    /// <summary>
    /// From each centroid to the nearest jump, up to a limit. A cell learns that jump from its
    /// neighbours.
    /// </summary>
    private static double[] Distances(ProblemData data, double limit)
    {
        var mesh = data.Mesh;
        double[] distances = [.. Enumerable.Repeat(limit, mesh.CellCount)];
        PriorityQueue<(Point Place, int Cell), double> waiting = new();
        void Offer(Point place, int cell)
        {
            double distance = (mesh.Straight.Centroid(cell) - place).Length;
            if (distance >= distances[cell])
                return;
            distances[cell] = distance;
            waiting.Enqueue((place, cell), distance);
        }

        foreach (var (place, cell) in data.Jumps)
            Offer(place, cell);
        while (waiting.TryDequeue(out var nearest, out _))
        {
            foreach (int facet in mesh.Topology.FacetsOf(nearest.Cell))
            {
                if (mesh.Topology.Across(facet, nearest.Cell) is >= 0 and var neighbour)
                    Offer(nearest.Place, neighbour);
            }
        }

        return distances;
    }
}
