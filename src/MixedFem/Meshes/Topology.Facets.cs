namespace MixedFem.Meshes;

// Finding the facets of the cells, on all threads.
internal sealed partial class Topology
{
    private const int Chunk = 4096;

    /// <summary>
    /// For each facet of a tetrahedron, its vertices as seen anticlockwise from outside.
    /// </summary>
    private static ReadOnlySpan<byte> TetrahedronFacets => [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1];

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
    private int[] PairSlots(out int facetCount)
    {
        var buckets = new Buckets(this);
        var firstSlot = HugePages.Uninitialised<int>(CellVertices.Length);
        facetCount = Loops
            .ByChunk(VertexCount, [MethodImpl(Jit.Hot)] (first, end) =>
            {
                int count = 0;
                for (int vertex = first; vertex < end; vertex++)
                    count += PairInBucket(
                        buckets.KeysOf(vertex),
                        buckets.SlotsOf(vertex),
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
    private void NumberFacets()
    {
        var firstFacet = new int[CellCount / Chunk + 2];
        Loops.For(
            CellCount,
            (start, end) => firstFacet[start / Chunk + 1] = CountFirsts(start, end),
            Chunk
        );
        for (int chunk = 1; chunk < firstFacet.Length; chunk++)
            firstFacet[chunk] += firstFacet[chunk - 1];
        Loops.For(
            CellCount,
            (start, end) => NumberFirsts(start, end, firstFacet[start / Chunk]),
            Chunk
        );
        Loops.For(CellCount, NumberSeconds, Chunk);
    }

    [MethodImpl(Jit.Hot)]
    private int CountFirsts(int start, int end)
    {
        int count = 0;
        for (int slot = CellStart[start]; slot < CellStart[end]; slot++)
            count += CellFacets[slot] == slot ? 1 : 0;
        return count;
    }

    /// <summary>A facet's second slot is left with the complement of its first.</summary>
    [MethodImpl(Jit.Hot)]
    private void NumberFirsts(int start, int end, int facet)
    {
        for (int cell = start; cell < end; cell++)
        {
            var vertices = VerticesOf(cell);
            for (int i = 0, slot = CellStart[cell]; i < vertices.Length; i++, slot++)
            {
                if (CellFacets[slot] < slot)
                {
                    CellFacets[slot] = ~CellFacets[slot];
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

    [MethodImpl(Jit.Hot)]
    private void NumberSeconds(int start, int end)
    {
        for (int cell = start; cell < end; cell++)
        {
            for (int slot = CellStart[cell]; slot < CellStart[cell + 1]; slot++)
            {
                if (CellFacets[slot] >= 0)
                    continue;
                CellFacets[slot] = CellFacets[~CellFacets[slot]];
                FacetCells[2 * CellFacets[slot] + 1] = cell;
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
            $"Cells {cells[0]}, {cells[1]} and {cells[2]} share one facet, which can have "
                + "two cells at most. "
                + "Remove the extra cell."
        )
        {
            Cell = cells[2],
        };
    }

    /// <summary>
    /// For each vertex, the slots whose highest vertex it is, with their other vertices as keys.
    /// A thread fills its buckets in the order of the cells, so their number changes nothing.
    /// </summary>
    private sealed class Buckets
    {
        private readonly Topology topology;
        private readonly long[] keys;
        private readonly int[] slots;

        /// <summary>Entry v + 1 is the size of bucket v, then its start, then its end.</summary>
        private readonly int[] bounds;

        /// <summary>The lowest and highest vertex of each chunk of cells.</summary>
        private readonly (int Low, int High)[] spans;

        [MethodImpl(Jit.Hot)]
        public Buckets(Topology topology)
        {
            this.topology = topology;
            keys = HugePages.Uninitialised<long>(topology.CellVertices.Length);
            slots = HugePages.Uninitialised<int>(keys.Length);
            bounds = new int[topology.VertexCount + 1];
            spans = new (int, int)[(topology.CellCount + Chunk - 1) / Chunk];
            Loops.For(topology.CellCount, FindSpan, Chunk);

            int share = Math.Max(Chunk, topology.VertexCount / Loops.Threads + 1);
            Loops.For(topology.VertexCount, (first, end) => Visit(first, end, fill: false), share);
            int start = 0;
            foreach (ref int bound in bounds.AsSpan(1))
            {
                int size = bound;
                bound = start;
                start += size;
            }

            Loops.For(topology.VertexCount, (first, end) => Visit(first, end, fill: true), share);
        }

        [MethodImpl(Jit.HotInline)]
        public Span<long> KeysOf(int vertex) => keys.AsSpan(bounds[vertex]..bounds[vertex + 1]);

        [MethodImpl(Jit.HotInline)]
        public Span<int> SlotsOf(int vertex) => slots.AsSpan(bounds[vertex]..bounds[vertex + 1]);

        [MethodImpl(Jit.Hot)]
        private void FindSpan(int start, int end)
        {
            int low = int.MaxValue;
            int high = 0;
            var starts = topology.CellStart;
            foreach (int vertex in topology.CellVertices.AsSpan(starts[start]..starts[end]))
            {
                low = Math.Min(low, vertex);
                high = Math.Max(high, vertex);
            }

            spans[start / Chunk] = (low, high);
        }

        /// <summary>Counts or fills the buckets of a range of vertices.</summary>
        [MethodImpl(Jit.Hot)]
        private void Visit(int first, int end, bool fill)
        {
            for (int chunk = 0; chunk < spans.Length; chunk++)
            {
                if (spans[chunk].High < first || spans[chunk].Low >= end)
                    continue;
                int last = Math.Min(topology.CellCount, (chunk + 1) * Chunk);
                for (int cell = chunk * Chunk; cell < last; cell++)
                    Visit(cell, first, end, fill);
            }
        }

        [MethodImpl(Jit.HotInline)]
        private void Visit(int cell, int first, int end, bool fill)
        {
            var vertices = topology.VerticesOf(cell);
            for (int i = 0; i < vertices.Length; i++)
            {
                var (a, b, c) = topology.Corners(vertices, i);
                int high = Math.Max(a, Math.Max(b, c));
                if (high < first || high >= end)
                    continue;
                int at = bounds[high + 1]++;
                if (!fill)
                    continue;
                int low = Math.Min(a, Math.Min(b, c));
                int middle = a ^ b ^ c ^ high ^ low;
                keys[at] = ((long)low << 32) | (uint)middle;
                slots[at] = topology.CellStart[cell] + i;
            }
        }
    }
}
