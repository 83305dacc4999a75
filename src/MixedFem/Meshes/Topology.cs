namespace MixedFem.Meshes;

/// <summary>
/// Vertices, cells and facets in flat arrays. A cell has as many facets as vertices, so both lists
/// share <see cref="CellStart"/>, and an index into them is called a slot. In 2D a cell runs
/// anticlockwise and its facet i joins its vertices i and i + 1. A tetrahedron has a positive
/// volume and its facet i lies opposite its vertex i.
/// </summary>
internal sealed partial class Topology
{
    /// <summary>
    /// Finds the facets of cells that are already oriented, and numbers them in the order of their
    /// first cell.
    /// </summary>
    public Topology(int dimension, double[] coordinates, int[] cellStart, int[] cellVertices)
    {
        Dimension = dimension;
        Coordinates = coordinates;
        CellStart = cellStart;
        CellVertices = cellVertices;
        CellFacets = PairSlots(out int facetCount);
        FacetVertices = HugePages.Uninitialised<int>(dimension * facetCount);
        FacetCells = HugePages.Uninitialised<int>(2 * facetCount);
        NumberFacets();
    }

    public int Dimension { get; }

    /// <summary><see cref="Dimension"/> numbers for each vertex.</summary>
    public double[] Coordinates { get; }

    public int[] CellStart { get; }

    public int[] CellVertices { get; }

    public int[] CellFacets { get; }

    /// <summary>
    /// <see cref="Dimension"/> vertices for each facet, ordered so that its normal leaves its first
    /// cell.
    /// </summary>
    public int[] FacetVertices { get; }

    /// <summary>Two cells for each facet. On the boundary the second is −1.</summary>
    public int[] FacetCells { get; }

    public int VertexCount => Coordinates.Length / Dimension;

    public int CellCount => CellStart.Length - 1;

    public int FacetCount => FacetCells.Length / 2;

    public bool IsSimplicial => CellVertices.Length == (Dimension + 1L) * CellCount;

    /// <summary>
    /// Cells on some of many points. The vertices are renumbered in place, in the order of their
    /// first use.
    /// </summary>
    public static Topology OfUsedVertices(
        int dimension,
        Func<int, Point> point,
        int[] cellStart,
        int[] cellVertices
    )
    {
        var number = new int[cellVertices.Max() + 1];
        List<int> used = [];
        foreach (ref int vertex in cellVertices.AsSpan())
        {
            if (number[vertex] == 0)
            {
                used.Add(vertex);
                number[vertex] = used.Count;
            }

            vertex = number[vertex] - 1;
        }

        var topology = new Topology(
            dimension,
            new double[dimension * used.Count],
            cellStart,
            cellVertices
        );
        for (int vertex = 0; vertex < used.Count; vertex++)
            topology.Place(vertex, point(used[vertex]));
        return topology;
    }

    /// <summary>The cell starts of a mesh of triangles or of tetrahedra.</summary>
    [MethodImpl(Jit.Hot)]
    public static int[] SimplexStarts(int dimension, int cellCount)
    {
        var starts = HugePages.Uninitialised<int>(cellCount + 1);
        for (int cell = 0; cell <= cellCount; cell++)
            starts[cell] = (dimension + 1) * cell;
        return starts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Vertex(int vertex) =>
        Dimension == 2
            ? new(Coordinates[2 * vertex], Coordinates[2 * vertex + 1])
            : new(
                Coordinates[3 * vertex],
                Coordinates[3 * vertex + 1],
                Coordinates[3 * vertex + 2]
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> VerticesOf(int cell) =>
        CellVertices.AsSpan(CellStart[cell], CellStart[cell + 1] - CellStart[cell]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> FacetsOf(int cell) =>
        CellFacets.AsSpan(CellStart[cell], CellStart[cell + 1] - CellStart[cell]);

    public ReadOnlySpan<int> VerticesOfFacet(int facet) =>
        FacetVertices.AsSpan(Dimension * facet, Dimension);

    /// <summary>
    /// The vertices of a facet in rising order, to look it up by. In 2D the first is −1.
    /// </summary>
    public static (int, int, int) FacetKey(ReadOnlySpan<int> vertices)
    {
        int a = vertices[0];
        int b = vertices[1];
        int c = vertices.Length == 3 ? vertices[2] : -1;
        int low = Math.Min(a, Math.Min(b, c));
        int high = Math.Max(a, Math.Max(b, c));
        return (low, a ^ b ^ c ^ low ^ high, high);
    }

    /// <summary>
    /// Sets the position of a vertex, while a mesh is being made and before anyone else holds it.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public void Place(int vertex, Point point)
    {
        Coordinates[Dimension * vertex] = point.X;
        Coordinates[Dimension * vertex + 1] = point.Y;
        if (Dimension == 3)
            Coordinates[3 * vertex + 2] = point.Z;
    }

    /// <summary>The cell that a facet's normal leaves.</summary>
    [MethodImpl(Jit.HotInline)]
    public int FirstCell(int facet) => FacetCells[2 * facet];

    /// <summary>The cell that a facet's normal enters, or −1 on the boundary.</summary>
    [MethodImpl(Jit.HotInline)]
    public int SecondCell(int facet) => FacetCells[2 * facet + 1];

    /// <summary>The one or two cells of a facet.</summary>
    [MethodImpl(Jit.HotInline)]
    public ReadOnlySpan<int> CellsOf(int facet) =>
        FacetCells.AsSpan(2 * facet, IsBoundary(facet) ? 1 : 2);

    [MethodImpl(Jit.HotInline)]
    public bool IsBoundary(int facet) => SecondCell(facet) < 0;

    [MethodImpl(Jit.Hot)]
    public int[] BoundaryFacets()
    {
        List<int> facets = [];
        for (int facet = 0; facet < FacetCount; facet++)
        {
            if (IsBoundary(facet))
                facets.Add(facet);
        }

        return [.. facets];
    }

    /// <summary>The cell on the other side of a facet, or −1.</summary>
    public int Across(int facet, int cell) =>
        FirstCell(facet) == cell ? SecondCell(facet) : FirstCell(facet);

    public int SlotOf(int cell, int facet) => CellStart[cell] + FacetsOf(cell).IndexOf(facet);
}
