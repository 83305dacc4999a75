using MixedFem.Meshes;

namespace MixedFem.Solvers;

/// <summary>The finest level: the multipliers of the free facets, in their own order.</summary>
internal sealed class FacetSpace
{
    private readonly Topology topology;
    private readonly int perFacet;
    private readonly int[] numbers;

    /// <summary>How many of a facet's multipliers the matrix is assembled for.</summary>
    private readonly int assembled;

    public FacetSpace(HybridSystem system)
    {
        System = system;
        topology = system.Mesh.Topology;
        perFacet = system.UnknownsPerFacet;
        bool isIsotropic = Couplings.AreIsotropic(system);
        IsEven = isIsotropic && !Couplings.AreRough(system);
        var order = new FacetOrder(system, inLines: !isIsotropic && perFacet > 1);
        numbers = order.Numbers;
        Facets = order.Facets;
        LineStarts = order.LineStarts;
        assembled =
            !IsInBlocks ? perFacet
            : IsEven ? Math.Min(perFacet, topology.Dimension)
            : 1;
    }

    public HybridSystem System { get; }

    /// <summary>The free facets in their new order.</summary>
    public int[] Facets { get; }

    /// <summary>
    /// Whether all directions and most neighbours are coupled alike. The <see cref="VertexSpace"/>
    /// is then a good next level, and the cheapest.
    /// </summary>
    public bool IsEven { get; }

    /// <summary>Null where smoothing one unknown at a time is enough.</summary>
    public List<int>? LineStarts { get; }

    public int Size => Facets.Length * perFacet;

    /// <summary>
    /// Whether a <see cref="FacetSmoother"/> serves, which needs no assembled matrix.
    /// </summary>
    public bool IsInBlocks => perFacet > 1 && LineStarts is null;

    /// <summary>A facet's place in <see cref="Facets"/>, or −1.</summary>
    [MethodImpl(Jit.HotInline)]
    public int NumberOf(int facet) => numbers[facet];

    /// <summary>In blocks, it has only the polynomials that the next level reaches.</summary>
    public SparseMatrix Assemble(Arena arena) => new(arena, Size, Size, () => AddRow);

    /// <summary>Takes the free entries of one of the system's vectors.</summary>
    public void Gather(double[] whole, double[] free) =>
        Loops.For(Facets.Length, (a, b) => Copy(whole, Facets, free, a, b));

    /// <summary>The reverse, with zeros on the fixed facets.</summary>
    public void Scatter(double[] free, double[] whole) =>
        Loops.For(numbers.Length, (a, b) => Copy(free, numbers, whole, a, b));

    [MethodImpl(Jit.Hot)]
    private void Copy(double[] source, int[] places, double[] target, int start, int end)
    {
        for (int i = start; i < end; i++)
        {
            for (int j = 0; j < perFacet; j++)
                target[i * perFacet + j] = places[i] < 0 ? 0 : source[places[i] * perFacet + j];
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddRow(int row, RowBuilder builder)
    {
        var (number, mode) = perFacet == 1 ? (row, 0) : Math.DivRem(row, perFacet);
        if (mode >= assembled)
            return;
        System.Prefetch(Facets[Math.Min(number + HybridSystem.Ahead, Facets.Length - 1)]);
        int facet = Facets[number];
        var cells = topology.CellsOf(facet);
        foreach (int cell in cells)
        {
            var facets = topology.FacetsOf(cell);
            var matrix = System.WritableMatrix(cell);
            int order = facets.Length * perFacet;
            int i = System.FirstUnknown(cell, facet) + mode;
            var entries = matrix.Slice(i * order, order);
            for (int f = 0; f < facets.Length; f++)
            {
                int column = numbers[facets[f]] * perFacet;
                bool isOther = column >= 0 & facets[f] != facet;
                for (int j = f * perFacet; j < f * perFacet + assembled; j++, column++)
                {
                    double rounding =
                        RowBuilder.Rounding * double.MinNative(entries[i], matrix[j * order + j]);
                    builder.AppendIf(
                        isOther & !(Math.Abs(entries[j]) < rounding),
                        column,
                        entries[j]
                    );
                }
            }
        }

        var first = System.DiagonalBlockRow(cells[0], facet, mode);
        var second = System.DiagonalBlockRow(cells[^1], facet, mode);
        for (int j = 0; j < assembled; j++)
            builder.Append(number * perFacet + j, first[j] + (cells.Length - 1) * second[j]);
    }
}
