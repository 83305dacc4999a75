using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Estimators;

/// <summary>
/// A manufactured u with a branch may have a flux whose normal part jumps. It then solves no
/// problem of ours, and its errors would contradict a true bound. That shows as a cell out of which
/// σ − σ_h lets something. A singular flux looks the same to a fixed rule, so the worst cells are
/// integrated again before they count.
/// </summary>
internal sealed class FluxBalance(Solution solution)
{
    private const int MostSuspects = 8;
    private readonly Mesh mesh = solution.Mesh;

    public static string? Obstacle(Solution solution, double bound)
    {
        if (
            solution.Problem.Exact is not { } exact
            || solution.Mesh.HasCurvedCells
            || solution.Data.UsedSources.All(f => f.IsConstant)
        )
            return null;
        var tape = new Tape();
        return
            (exact.Trace?.Invoke(tape) is null || tape.HasBranches)
            && new FluxBalance(solution).WorstCell(bound) is int cell
            ? $"Near {solution.Mesh.Straight.Centroid(cell)} the exact flux does not balance "
                + "the source. Its normal part jumps, so that u solves no such problem. Correct "
                + "u."
            : null;
    }

    /// <summary>
    /// The cell that is furthest from balance, if the imbalance is worth half the bound or more.
    /// </summary>
    private int? WorstCell(double bound)
    {
        double allowed = Square(0.5 * bound) + 1e-16 * solution.Energy;
        var through = HugePages.Zeros<double>(mesh.FacetCount);
        Loops.For(through.Length, () => through, Integrate, solution.Data.IsThreadSafe);
        Func<int, double> roughly = [MethodImpl(Jit.Hot)] (facet) => through[facet];

        [MethodImpl(Jit.Hot)]
        List<int> Suspects(int start, int end)
        {
            List<int> cells = [];
            for (int cell = start; cell < end; cell++)
            {
                if (Imbalance(cell, roughly) > allowed / MostSuspects)
                    cells.Add(cell);
            }

            return cells;
        }

        int[] suspects =
        [
            .. Loops
                .ByChunk(mesh.CellCount, Suspects, solution.Data.IsThreadSafe)
                .SelectMany(cells => cells)
                .OrderByDescending(cell => Imbalance(cell, roughly))
                .Take(MostSuspects),
        ];
        double[] imbalances = Array.ConvertAll(suspects, cell =>
            double.MaxNumber(Imbalance(cell, Accurately), 0)
        );
        return imbalances.Sum() <= allowed
            ? null
            : suspects[Array.IndexOf(imbalances, imbalances.Max())];
    }

    [MethodImpl(Jit.Hot)]
    private void Integrate(double[] through, int start, int end)
    {
        var topology = mesh.Topology;
        for (int facet = start; facet < end; facet++)
        {
            var corners = Corners.Of(topology, topology.VerticesOfFacet(facet));
            var normal = mesh.ScaledNormal(facet);
            int points = solution.Integrals.Rules.InCell(
                mesh.Straight.CellMeasure(topology.FirstCell(facet))
            );
            var rule = Rule.Gauss(mesh.Dimension - 1, points);
            for (int q = 0; q < rule.Count; q++)
                through[facet] +=
                    rule.Weights[q] * ExactFlux(facet, corners.At(rule.Points[q])).Dot(normal);
        }
    }

    /// <summary>
    /// On a slit the formula has the value of one side for both, so the boundary is sampled just
    /// inside.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private Vector ExactFlux(int facet, Point p) =>
        solution
            .Problem.Exact!.Values(
                mesh.Topology.IsBoundary(facet)
                    ? p - 1e-9 * mesh.FacetDiameter(facet) * mesh.Straight.FacetNormal(facet)
                    : p
            )
            .Flux;

    /// <summary>About the energy of a flux that carries the cell's imbalance out of it.</summary>
    [MethodImpl(Jit.Hot)]
    private double Imbalance(int cell, Func<int, double> exactThrough)
    {
        double outflow = 0;
        foreach (int facet in mesh.Topology.FacetsOf(cell))
        {
            double difference = exactThrough(facet) - solution.Fields.FacetFlux[facet];
            outflow += mesh.Topology.FirstCell(facet) == cell ? difference : -difference;
        }

        double conductivity = solution.Data.TypicalConductivity(cell).LargestEigenvalue;
        return Square(outflow) / conductivity / (mesh.Dimension == 3 ? mesh.Diameter(cell) : 1);
    }

    /// <summary>The exact flux through a facet, or NaN if it cannot be integrated.</summary>
    private double Accurately(int facet)
    {
        var normal = mesh.ScaledNormal(facet);
        void Integrand(Barycentric weights, Point position, Span<double> values)
        {
            var flux = ExactFlux(facet, position);
            values[0] = flux.Dot(normal);
            values[1] = flux.Length;
        }

        var (means, excess) = new AdaptiveQuadrature(
            mesh.Dimension - 1,
            solution.Integrals.Rules.Polynomial + 2,
            300
        ).Mean(
            Corners.Of(mesh.Topology, mesh.Topology.VerticesOfFacet(facet)),
            2,
            Integrand,
            (i, first) => i == 0 ? 1e-5 * first[1] * normal.Length : double.PositiveInfinity
        );
        return excess <= 10 ? means[0] : double.NaN;
    }
}
