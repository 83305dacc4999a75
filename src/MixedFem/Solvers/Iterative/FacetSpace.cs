using MixedFem.Meshes;

namespace MixedFem.Solvers;

/// <summary>The finest level: the multipliers of the free facets, in their own order.</summary>
internal sealed class FacetSpace
{
    private readonly Topology topology;
    private readonly int perFacet;
    private readonly int[] numbers;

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
        var (number, mode) = Math.DivRem(row, perFacet);
        int facet = Facets[number];
        foreach (int cell in topology.CellsOf(facet))
        {
            var facets = topology.FacetsOf(cell);
            var matrix = System.WritableMatrix(cell);
            int order = facets.Length * perFacet;
            int i = mode;
            for (int f = 0; facets[f] != facet; f++)
                i += perFacet;
            var entries = matrix.Slice(i * order, order);
            for (int f = 0; f < facets.Length; f++)
            {
                int column = numbers[facets[f]] * perFacet;
                for (int j = f * perFacet; j < (f + 1) * perFacet && column >= 0; j++, column++)
                {
                    if (facets[f] == facet)
                        builder.Add(column, entries[j]);
                    else if (
                        !(
                            Math.Abs(entries[j])
                            < RowBuilder.Rounding
                                * double.MinNative(entries[i], matrix[j * order + j])
                        )
                    )
                        builder.Append(column, entries[j]);
                }
            }
        }
    }
}
