using MixedFem.Meshes;

namespace MixedFem.Petsc;

/// <summary>
/// Shares the cells equally among the workers, by recursive coordinate bisection (Berger and
/// Bokhari, 1987). A free facet belongs to the first worker that has one of its cells, and each
/// worker's facets are numbered in a row, as PETSc needs.
/// </summary>
internal sealed class Partition
{
    private const int Samples = 4096;

    private readonly Mesh mesh;
    private readonly int[] cells;
    private readonly int[] facets;
    private readonly int[] facetStart;

    public Partition(HybridSystem system, int parts, CancellationToken token)
    {
        mesh = system.Mesh;
        Count = parts;
        cells = [.. Enumerable.Range(0, mesh.CellCount)];
        Bisect(0, parts, new double[cells.Length], token);

        Numbers = new int[mesh.FacetCount];
        Array.Fill(Numbers, -1);
        facets = new int[mesh.FacetCount];
        facetStart = new int[parts + 1];
        int count = 0;
        for (int part = 0; part < parts; part++)
        {
            foreach (int cell in CellsOf(part))
            {
                foreach (int facet in mesh.Topology.FacetsOf(cell))
                {
                    if (Numbers[facet] >= 0 || system.IsFixed(facet))
                        continue;
                    Numbers[facet] = count;
                    facets[count++] = facet;
                }
            }

            facetStart[part + 1] = count;
        }
    }

    public int Count { get; }

    /// <summary>For each facet its block row in PETSc, or −1 if it is fixed.</summary>
    public int[] Numbers { get; }

    public ReadOnlySpan<int> CellsOf(int part) =>
        cells.AsSpan(CellStart(part)..CellStart(part + 1));

    public ReadOnlySpan<int> FacetsOf(int part) =>
        facets.AsSpan(facetStart[part]..facetStart[part + 1]);

    public bool Owns(int part, int facet) =>
        Numbers[facet] >= facetStart[part] && Numbers[facet] < facetStart[part + 1];

    private int CellStart(int part) => (int)((long)cells.Length * part / Count);

    private void Bisect(int first, int end, double[] keys, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        var group = cells.AsSpan(CellStart(first)..CellStart(end));
        if (end - first == 1 || group.IsEmpty)
        {
            // The mesh's own order keeps neighbours close in memory.
            group.Sort();
            return;
        }

        int axis = LongestAxis(group);
        for (int i = 0; i < group.Length; i++)
            keys[i] = (mesh.Centroid(group[i]) - default(Point))[axis];
        keys.AsSpan(0, group.Length).Sort(group);
        int middle = (first + end) / 2;
        Bisect(first, middle, keys, token);
        Bisect(middle, end, keys, token);
    }

    /// <summary>
    /// Length is counted in cells, so that flat ones are not cut along their layers.
    /// </summary>
    private int LongestAxis(ReadOnlySpan<int> group)
    {
        List<int> sample = [];
        for (int i = 0; i < group.Length; i += 1 + group.Length / Samples)
            sample.Add(group[i]);

        double Length(int axis)
        {
            var extents = sample.ConvertAll(cell => Extent(mesh.Topology, cell, axis));
            double whole = extents.Max(extent => extent.High) - extents.Min(extent => extent.Low);
            return whole / extents.Average(extent => extent.High - extent.Low);
        }

        return Enumerable.Range(0, mesh.Dimension).MaxBy(Length);
    }

    private static (double Low, double High) Extent(Topology topology, int cell, int axis)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (int vertex in topology.VerticesOf(cell))
        {
            low = Math.Min(low, topology.Coordinates[topology.Dimension * vertex + axis]);
            high = Math.Max(high, topology.Coordinates[topology.Dimension * vertex + axis]);
        }

        return (low, high);
    }
}
