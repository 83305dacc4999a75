namespace MixedFem.Meshes;

/// <summary>
/// Vertices, cells and facets in flat arrays. A cell has as many facets as vertices, so both lists
/// share <see cref="CellStart"/>, and an index into them is called a slot. In 2D a cell runs
/// anticlockwise and its facet i joins its vertices i and i + 1. A tetrahedron has a positive
/// volume and its facet i lies opposite its vertex i.
/// </summary>
internal sealed class Topology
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
    /// For each facet of a tetrahedron, its vertices as seen anticlockwise from outside.
    /// </summary>
    private static ReadOnlySpan<byte> TetrahedronFacets => [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1];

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

    /// <summary>The vertices of a cell's facet, in outward order. In 2D the third is −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int A, int B, int C) Corners(ReadOnlySpan<int> cell, int i) =>
        Dimension == 2
            ? (cell[i], cell[i + 1 == cell.Length ? 0 : i + 1], -1)
            : (
                cell[TetrahedronFacets[3 * i]],
                cell[TetrahedronFacets[3 * i + 1]],
                cell[TetrahedronFacets[3 * i + 2]]
            );

    /// <summary>
    /// For each slot, the first slot of the same facet. Facets meet in the bucket of their highest
    /// vertex.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int[] PairSlots(out int facetCount)
    {
        var bucketEnd = new int[VertexCount + 1];
        for (int cell = 0; cell < CellCount; cell++)
        {
            var vertices = VerticesOf(cell);
            for (int i = 0; i < vertices.Length; i++)
            {
                var (a, b, c) = Corners(vertices, i);
                bucketEnd[Math.Max(a, Math.Max(b, c)) + 1]++;
            }
        }

        for (int vertex = 0; vertex < VertexCount; vertex++)
            bucketEnd[vertex + 1] += bucketEnd[vertex];

        var keys = HugePages.Uninitialised<long>(CellVertices.Length);
        var slots = HugePages.Uninitialised<int>(CellVertices.Length);
        for (int cell = 0; cell < CellCount; cell++)
        {
            var vertices = VerticesOf(cell);
            for (int i = 0; i < vertices.Length; i++)
            {
                var (a, b, c) = Corners(vertices, i);
                int high = Math.Max(a, Math.Max(b, c));
                int low = Math.Min(a, Math.Min(b, c));
                int middle = a ^ b ^ c ^ high ^ low;
                int at = bucketEnd[high]++;
                keys[at] = ((long)low << 32) | (uint)middle;
                slots[at] = CellStart[cell] + i;
            }
        }

        var firstSlot = HugePages.Uninitialised<int>(CellVertices.Length);
        facetCount = Loops
            .ByChunk(VertexCount, [MethodImpl(Jit.Hot)] (first, last) =>
            {
                int count = 0;
                for (
                    int vertex = first, start = first == 0 ? 0 : bucketEnd[first - 1];
                    vertex < last;
                    start = bucketEnd[vertex++]
                )
                    count += PairInBucket(
                        keys.AsSpan(start..bucketEnd[vertex]),
                        slots.AsSpan(start..bucketEnd[vertex]),
                        firstSlot
                    );
                return count;
            })
            .Sum();
        return firstSlot;
    }

    /// <summary>Pairs the slots with equal keys, and returns the number of facets.</summary>
    [MethodImpl(Jit.HotInline)]
    private int PairInBucket(Span<long> keys, Span<int> slots, int[] firstSlot)
    {
        // Insertion is quickest on a usual bucket, and finds nothing to do in a huge one once that
        // is sorted.
        if (keys.Length > 64)
            keys.Sort(slots);
        for (int i = 1; i < keys.Length; i++)
        {
            for (int j = i; j > 0 && keys[j - 1] > keys[j]; j--)
                (keys[j - 1], keys[j], slots[j - 1], slots[j]) = (
                    keys[j],
                    keys[j - 1],
                    slots[j],
                    slots[j - 1]
                );
        }

        int count = 0;
        for (int i = 0; i < keys.Length; i++, count++)
        {
            int twin = i + 1 < keys.Length && keys[i + 1] == keys[i] ? i + 1 : i;
            if (twin + 1 < keys.Length && keys[twin + 1] == keys[i])
                throw SharedByThree(slots.Slice(i, 3));
            firstSlot[slots[i]] = firstSlot[slots[twin]] = Math.Min(slots[i], slots[twin]);
            i = twin;
        }

        return count;
    }

    /// <summary>
    /// Turns the first slots that <see cref="CellFacets"/> holds so far into facet numbers.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void NumberFacets()
    {
        for (int cell = 0, facet = 0; cell < CellCount; cell++)
        {
            var vertices = VerticesOf(cell);
            for (int i = 0, slot = CellStart[cell]; i < vertices.Length; i++, slot++)
            {
                if (CellFacets[slot] < slot)
                {
                    CellFacets[slot] = CellFacets[CellFacets[slot]];
                    FacetCells[2 * CellFacets[slot] + 1] = cell;
                    continue;
                }

                var (a, b, c) = Corners(vertices, i);
                FacetVertices[Dimension * facet] = a;
                FacetVertices[Dimension * facet + 1] = b;
                if (Dimension == 3)
                    FacetVertices[3 * facet + 2] = c;
                FacetCells[2 * facet] = cell;
                FacetCells[2 * facet + 1] = -1;
                CellFacets[slot] = facet++;
            }
        }
    }

    private MeshException SharedByThree(ReadOnlySpan<int> slots)
    {
        int[] cells =
        [
            .. slots
                .ToArray()
                .Select(slot => Array.FindLastIndex(CellStart, start => start <= slot))
                .Order(),
        ];
        return new MeshException(
            $"Cells {cells[0]}, {cells[1]} and {cells[2]} share one facet, which can have two cells at most. "
                + "Remove the extra cell."
        )
        {
            Cell = cells[2],
        };
    }
}
