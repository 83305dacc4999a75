using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// Finds a jump inside one function, such as <c>x &lt; 0.5 ? 0 : 1</c>, which its derivative does
/// not show. On a segment without one, the derivative integrates to the values. The search follows
/// the half where it does so least.
/// </summary>
internal static class JumpSearch
{
    private const int Depth = 30;

    /// <summary>Between two facets that share a vertex, and along each edge of a facet.</summary>
    public static List<(Point Place, int Cell)> InDirichletData(ProblemData data)
    {
        var topology = data.Mesh.Topology;
        var values = data
            .DirichletFacets.SelectMany(data.Mesh.VerticesOfFacet, (facet, vertex) =>
                (
                    Facet: facet,
                    Vertex: vertex,
                    Value: data.ConditionOf(facet).PotentialAt(topology.Vertex(vertex))
                )
            )
            .ToArray();
        if (values.Length == 0)
            return [];
        double lowest = values.Min(entry => entry.Value);
        double highest = values.Max(entry => entry.Value);
        double noise = 1e-9 * (highest - lowest) + 1e-14 * Math.Max(-lowest, highest);
        List<(Point, int)> jumps =
        [
            .. values
                .GroupBy(entry => entry.Vertex)
                .Where(around =>
                    around.Max(entry => entry.Value) - around.Min(entry => entry.Value) > noise
                )
                .SelectMany(around => around)
                .Select(entry => (topology.Vertex(entry.Vertex), topology.FirstCell(entry.Facet))),
        ];
        foreach (int facet in data.DirichletFacets)
        {
            if (data.ConditionOf(facet).Potential is not { IsConstant: false } g)
                continue;
            var corners = Corners.Of(topology, topology.VerticesOfFacet(facet));
            for (int end = 1; end < topology.Dimension; end++)
            {
                for (int start = 0; start < end; start++)
                {
                    if (Find(g, corners[start], corners[end], noise) is { } place)
                        jumps.Add((place, topology.FirstCell(facet)));
                }
            }
        }

        return jumps;
    }

    public static Point? Find(ScalarData g, Point start, Point end, double noise)
    {
        var (mismatch, variation) = Measure(g, start, end);
        double tolerance = 1e-4 * variation + noise;
        double halfway = 0;
        for (int depth = 0; depth < Depth; depth++)
        {
            if (mismatch <= tolerance)
                return null;
            var middle = start + (end - start) / 2;
            double first = Measure(g, start, middle).Mismatch;
            double second = Measure(g, middle, end).Mismatch;
            (start, end, mismatch) =
                first >= second ? (start, middle, first) : (middle, end, second);
            halfway = depth == Depth / 2 ? mismatch : halfway;
        }

        // At a singularity such as r^0.25 the mismatch falls too, if slowly.
        return mismatch > Math.Max(tolerance, 0.3 * halfway) ? start : null;
    }

    /// <summary>
    /// How far g(t) = g(0) + ∫g′ fails at the end and in the mean, and how much g varies.
    /// </summary>
    private static (double Mismatch, double Variation) Measure(ScalarData g, Point start, Point end)
    {
        var rule = Rule.Gauss(1, 5);
        var tangent = end - start;
        if (tangent == default)
            return default;
        double first = g.At(start, DirichletCondition.Quantity);
        double atEnd = g.At(end, DirichletCondition.Quantity) - first;
        double inMean = 0;
        double variation = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            var (value, gradient) = g.Along(
                start + rule.Points[q][1] * tangent,
                tangent,
                default,
                DirichletCondition.Quantity
            );
            double rise = rule.Weights[q] * gradient.Dot(tangent);
            atEnd = atEnd - rise;
            variation = variation + Math.Abs(rise);
            inMean += rule.Weights[q] * (value - first) - rule.Points[q][0] * rise;
        }

        return (Math.Abs(atEnd) + Math.Abs(inMean), variation);
    }
}
