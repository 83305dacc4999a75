using MixedFem.Meshes;

namespace MixedFem.Solvers;

/// <summary>
/// Nested dissection (George, 1973) by cells. A facet has at most two cells, so the facets between
/// two halves of the cells separate all others, and the tree of halves is an elimination tree. No
/// sparse matrix is ever assembled.
/// </summary>
internal sealed class Dissection : IDisposable
{
    /// <summary>The position of a fixed facet, and the row of its slots.</summary>
    public const int Fixed = -1;

    /// <summary>The position of a facet inside a group of cells that is still to be cut.</summary>
    public const int Open = -2;

    // Below this many pivots, one dense front costs less than the bookkeeping for three.
    private const int LeafPivots = 12;

    private readonly Topology topology;
    private readonly int perFacet;
    private readonly int[] positions;
    private readonly Bisection bisection;
    private readonly Arena fronts;

    [MethodImpl(Jit.Hot)]
    public Dissection(HybridSystem system)
    {
        System = system;
        topology = system.Mesh.Topology;
        perFacet = system.UnknownsPerFacet;
        Cells = HugePages.Uninitialised<int>(topology.CellCount);
        Facets = HugePages.Uninitialised<int>(topology.FacetCount);
        SlotRows = HugePages.Uninitialised<int>(topology.CellFacets.Length);
        positions = HugePages.Uninitialised<int>(topology.FacetCount);
        for (int cell = 0; cell < Cells.Length; cell++)
            Cells[cell] = cell;
        int free = 0;
        for (int facet = 0; facet < positions.Length; facet++)
        {
            positions[facet] = system.Fixed[facet] ? Fixed : Open;
            if (!system.Fixed[facet])
                Facets[free++] = facet;
        }

        bisection = new Bisection(system.Mesh, positions);
        fronts = new Arena(Math.Min(64 + system.Size, HugePages.Size / sizeof(double)));
        Root = Dissect(new(0, Cells.Length), new(0, free), fronts.Mine);
    }

    public HybridSystem System { get; }

    /// <summary>The tree, which lasts until this is disposed.</summary>
    public Front Root { get; }

    /// <summary>The cells, leaf by leaf.</summary>
    public int[] Cells { get; }

    /// <summary>
    /// The free facets in the order of their elimination. A facet's index here is its position.
    /// </summary>
    public int[] Facets { get; }

    /// <summary>
    /// For each slot of the topology, the row of the facet's first unknown in the cell's leaf.
    /// </summary>
    public int[] SlotRows { get; }

    public void Dispose() => fronts.Dispose();

    [MethodImpl(Jit.Hot)]
    private Front Dissect(Interval cells, Interval inside, Arena.Cursor arena)
    {
        if (cells.Count == 1 || inside.Count * perFacet <= LeafPivots)
            return Leaf(cells, inside, arena);

        var (firstCells, firstFacets, secondFacets) = bisection.Split(
            cells.Of(Cells),
            inside.Of(Facets)
        );
        Interval cells1 = new(cells.Start, cells.Start + firstCells);
        Interval cells2 = new(cells1.End, cells.End);
        Interval inside1 = new(inside.Start, inside.Start + firstFacets);
        Interval inside2 = new(inside1.End, inside1.End + secondFacets);
        Interval separator = new(inside2.End, inside.End);
        Place(separator);
        var (first, second) =
            inside.Count * perFacet > Front.LargeSize
                ? DissectBoth(cells1, inside1, cells2, inside2)
                : (Dissect(cells1, inside1, arena), Dissect(cells2, inside2, arena));
        return Join(cells, separator, first, second, arena);
    }

    private (Front, Front) DissectBoth(
        Interval cells1,
        Interval inside1,
        Interval cells2,
        Interval inside2
    ) =>
        Fork.Both(
            () => Dissect(cells1, inside1, fronts.Mine),
            () => Dissect(cells2, inside2, fronts.Mine)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(Interval facets)
    {
        for (int position = facets.Start; position < facets.End; position++)
            positions[Facets[position]] = position;
    }

    /// <summary>
    /// Until its parent is made, a front's border holds the unknowns' places in the whole
    /// elimination.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private Front Leaf(Interval cells, Interval inside, Arena.Cursor arena)
    {
        Place(inside);
        int slots = 0;
        int count = 0;
        foreach (int cell in cells.Of(Cells))
            slots += topology.FacetsOf(cell).Length;
        var outside = slots <= 128 ? stackalloc int[128] : new int[slots];
        foreach (int cell in cells.Of(Cells))
        {
            foreach (int facet in topology.FacetsOf(cell))
            {
                outside[count] = positions[facet];
                count += positions[facet] >= inside.End ? 1 : 0;
            }
        }

        outside = outside[..count];
        var front = new Front(arena, cells, inside, inside.Count * perFacet, count * perFacet);
        foreach (int cell in cells.Of(Cells))
        {
            for (int slot = topology.CellStart[cell]; slot < topology.CellStart[cell + 1]; slot++)
            {
                int position = positions[topology.CellFacets[slot]];
                if (position < inside.End)
                {
                    SlotRows[slot] =
                        position == Fixed
                            ? Fixed
                            : front.Padding + (position - inside.Start) * perFacet;
                    continue;
                }

                int rank = 0;
                foreach (int other in outside)
                    rank += other < position ? 1 : 0;
                SlotRows[slot] = front.BorderStart + rank * perFacet;
                for (int j = 0; j < perFacet; j++)
                    front.Border[rank * perFacet + j] = position * perFacet + j;
            }
        }

        return front;
    }

    /// <summary>
    /// Both borders begin with the whole separator. The rest, which they do not share, is merged.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private Front Join(
        Interval cells,
        Interval separator,
        Front first,
        Front second,
        Arena.Cursor arena
    )
    {
        int pivots = separator.Count * perFacet;
        Span<int> a = first.Border;
        Span<int> b = second.Border;
        var front = new Front(
            arena,
            cells,
            separator,
            pivots,
            a.Length + b.Length - 2 * pivots,
            first,
            second
        );
        var border = front.Border;
        for (int i = 0; i < pivots; i++)
            a[i] = b[i] = front.Padding + i;
        for (
            int i = pivots, j = pivots, k = 0, row = front.BorderStart;
            k < border.Length;
            k++, row++
        )
        {
            ref int next = ref j == b.Length || (i < a.Length && a[i] < b[j])
                ? ref a[i++]
                : ref b[j++];
            border[k] = next;
            next = row;
        }

        return front;
    }
}
