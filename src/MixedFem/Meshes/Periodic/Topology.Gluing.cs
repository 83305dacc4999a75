namespace MixedFem.Meshes;

// A periodic mesh keeps the vertices of both sides, so every cell has its true shape. A glued facet
// has two cells like any other, and the vertices of its first.
internal sealed partial class Topology
{
    private readonly Topology? unglued;
    private readonly int[]? gluedFacetOf;
    private readonly int[]? originalOf;
    private readonly Dictionary<int, Vector>? shifts;

    /// <summary>
    /// Makes one facet of each pair. Facets stay in the order of their first cell.
    /// </summary>
    public Topology(Topology unglued, Period[] periods, List<Twins> twins)
    {
        this.unglued = unglued;
        Dimension = unglued.Dimension;
        Coordinates = unglued.Coordinates;
        CellStart = unglued.CellStart;
        CellVertices = unglued.CellVertices;
        FacetVertices = HugePages.Uninitialised<int>(
            Dimension * (unglued.FacetCount - twins.Count)
        );
        FacetCells = HugePages.Uninitialised<int>(2 * (unglued.FacetCount - twins.Count));
        gluedFacetOf = NumberGluedFacets(unglued, twins);
        CellFacets = Labels.Gather(gluedFacetOf, unglued.CellFacets);
        originalOf = Seams.Components(VertexCount, twins.SelectMany(pair => pair.Vertices));
        shifts = twins.ToDictionary(
            pair => gluedFacetOf[pair.First],
            pair => Math.Sign(pair.Second - pair.First) * periods[pair.Period].Shift
        );
    }

    private Topology(Topology cells, double[] coordinates)
    {
        Dimension = cells.Dimension;
        Coordinates = coordinates;
        CellStart = cells.CellStart;
        CellVertices = cells.CellVertices;
        CellFacets = cells.CellFacets;
        FacetVertices = cells.FacetVertices;
        FacetCells = cells.FacetCells;
    }

    /// <summary>The same cells and vertices, with each periodic side as boundary.</summary>
    public Topology Unglued => unglued ?? this;

    /// <summary>The facets that join two periodic sides.</summary>
    public IEnumerable<int> GluedFacets => shifts?.Keys ?? Enumerable.Empty<int>();

    /// <summary>The number here of a facet of <see cref="Unglued"/>.</summary>
    [MethodImpl(Jit.HotInline)]
    public int GluedFacetOf(int ungluedFacet) => gluedFacetOf?[ungluedFacet] ?? ungluedFacet;

    /// <summary>The lowest of the vertices that periodicity makes one with this.</summary>
    [MethodImpl(Jit.HotInline)]
    public int OriginalOf(int vertex) => originalOf?[vertex] ?? vertex;

    /// <summary>
    /// From a facet as its first cell has it to where its second has it. Mostly zero.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public Vector ShiftAcross(int facet) =>
        shifts is null ? default : shifts.GetValueOrDefault(facet);

    /// <summary>The vertices of a facet as one of its cells has them.</summary>
    public ReadOnlySpan<int> VerticesOfFacet(int facet, int cell) =>
        Unglued.VerticesOfFacet(Unglued.CellFacets[SlotOf(cell, facet)]);

    /// <summary>A vertex that a cell has on a facet, as the cell across the facet has it.</summary>
    public int VertexAcross(int facet, int cell, int vertex)
    {
        if (shifts is null || !shifts.TryGetValue(facet, out var shift))
            return vertex;
        var target = Vertex(vertex) + (FirstCell(facet) == cell ? 1 : -1) * shift;
        return VerticesOfFacet(facet, Across(facet, cell))
            .ToArray()
            .First(twin => Vertex(twin) == target);
    }

    /// <summary>A copy of an unglued topology, whose vertices may be placed anew.</summary>
    public Topology WithOwnCoordinates() => new(this, [.. Coordinates]);

    [MethodImpl(Jit.Hot)]
    private int[] NumberGluedFacets(Topology open, List<Twins> twins)
    {
        // The later of two twins holds the complement of the earlier, until its turn comes.
        var numbers = new int[open.FacetCount];
        foreach (var pair in twins)
            numbers[Math.Max(pair.First, pair.Second)] = ~Math.Min(pair.First, pair.Second);

        for (int facet = 0, count = 0; facet < numbers.Length; facet++)
        {
            if (numbers[facet] < 0)
            {
                numbers[facet] = numbers[~numbers[facet]];
                FacetCells[2 * numbers[facet] + 1] = open.FirstCell(facet);
                continue;
            }
            open.VerticesOfFacet(facet).CopyTo(FacetVertices.AsSpan(Dimension * count));
            FacetCells[2 * count] = open.FirstCell(facet);
            FacetCells[2 * count + 1] = open.SecondCell(facet);
            numbers[facet] = count++;
        }
        return numbers;
    }
}
