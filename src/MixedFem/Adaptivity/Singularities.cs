namespace MixedFem.Adaptivity;

/// <summary>A vertex at which only the cells that touch it need many bisections.</summary>
/// <param name="Vertex">Its number.</param>
/// <param name="Cells">The cells that touch it.</param>
/// <param name="Indicator">The sum of their indicators.</param>
/// <param name="Measure">The mean of their measures.</param>
/// <param name="Gain">The sum falls by 2 to this power when they are bisected.</param>
internal sealed record Singularity(
    int Vertex,
    int[] Cells,
    double Indicator,
    double Measure,
    double Gain
);

/// <summary>
/// Finds singular vertices by their indicators, and learns from step to step how strong each is.
/// Corners and junctions are vertices of the first mesh, which keep their numbers.
/// </summary>
internal sealed class Singularities(Mesh first)
{
    /// <summary>
    /// Indicators around a vertex that outweigh the next ring's by so much show a singularity.
    /// </summary>
    private const double Outstanding = 2;

    /// <summary>The gain of r ln r in 2D, which is hoped for until one is measured.</summary>
    private const double HighestGain = 1;

    private const double LowestGain = 0.05;

    private readonly Dictionary<int, Singularity> known = [];

    public (List<Singularity> Vertices, SingularEdges Edges) Find(Mesh mesh, double[] indicators)
    {
        var around = Enumerable
            .Range(0, mesh.CellCount)
            .SelectMany(mesh.VerticesOf, (cell, vertex) => (cell, vertex))
            .ToLookup(corner => corner.vertex, corner => corner.cell);
        int[] worst = Marking.Fewest(mesh, indicators, 0.999);
        List<Singularity> found = [];
        foreach (
            int vertex in worst
                .SelectMany(mesh.VerticesOf)
                .Where(vertex => vertex < first.VertexCount)
                .Distinct()
        )
        {
            int[] cells = [.. around[vertex]];
            int[] neighbours = [.. cells.SelectMany(mesh.VerticesOf).Distinct().Except([vertex])];
            if (neighbours.Min() < first.VertexCount)
                continue;
            double sum = cells.Sum(cell => indicators[cell]);
            double ring = neighbours
                .SelectMany(other => around[other])
                .Except(cells)
                .Sum(cell => indicators[cell]);
            if (sum > Outstanding * ring)
                found.Add(
                    Learn(
                        new(
                            vertex,
                            cells,
                            sum,
                            cells.Average(mesh.Straight.CellMeasure),
                            HighestGain
                        )
                    )
                );
        }

        return (found, new(first, mesh, indicators, around));
    }

    private Singularity Learn(Singularity now)
    {
        if (known.TryGetValue(now.Vertex, out var before))
        {
            double bisections = Math.Log2(before.Measure / now.Measure);
            double gain =
                bisections < 1
                    ? before.Gain
                    : Math.Log2(before.Indicator / now.Indicator) / bisections;
            now = now with
            {
                Gain = Math.Clamp(gain, Math.Max(LowestGain, before.Gain / 3), HighestGain),
            };
        }

        return known[now.Vertex] = now;
    }
}
