using MixedFem.Meshes;

namespace MixedFem.Solvers;

/// <summary>
/// The finest level: the free facets, numbered breadth first so that distant blocks of rows are
/// independent on any mesh.
/// </summary>
internal sealed class FacetSpace
{
    private readonly Topology topology;
    private readonly int perFacet;
    private readonly int[] numbers;

    [MethodImpl(Jit.Hot)]
    public FacetSpace(HybridSystem system)
    {
        System = system;
        topology = system.Mesh.Topology;
        perFacet = system.UnknownsPerFacet;
        numbers = HugePages.Uninitialised<int>(topology.FacetCount);
        numbers.AsSpan().Fill(-1);
        Facets = HugePages.Uninitialised<int>(
            topology.FacetCount - system.Fixed.AsSpan().Count(true)
        );
        var queue = HugePages.Uninitialised<int>(topology.CellCount);
        var isQueued = new bool[topology.CellCount];
        for (int head = 0, tail = 0, seed = 0, count = 0; head < queue.Length; head++)
        {
            if (head == tail)
            {
                seed = Array.IndexOf(isQueued, false, seed);
                isQueued[queue[tail++] = seed] = true;
            }

            foreach (int facet in topology.FacetsOf(queue[head]))
            {
                if (numbers[facet] >= 0 || system.Fixed[facet])
                    continue;
                Facets[numbers[facet] = count++] = facet;
                int neighbour = topology.Across(facet, queue[head]);
                if (neighbour >= 0 && !isQueued[neighbour])
                    isQueued[queue[tail++] = neighbour] = true;
            }
        }
    }

    public HybridSystem System { get; }

    /// <summary>The free facets in their new order.</summary>
    public int[] Facets { get; }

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
