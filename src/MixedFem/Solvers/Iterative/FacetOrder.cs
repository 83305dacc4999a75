using MixedFem.Meshes;

namespace MixedFem.Solvers;

/// <summary>
/// Numbers the free facets so that neighbours are close, which makes distant blocks of rows
/// independent. The mesh's own order is kept if it is like that, and otherwise it is breadth first.
/// </summary>
internal sealed class FacetOrder
{
    private readonly HybridSystem system;
    private readonly Topology topology;
    private int count;

    public FacetOrder(HybridSystem system, bool inLines)
    {
        this.system = system;
        topology = system.Mesh.Topology;
        Numbers = HugePages.Uninitialised<int>(topology.FacetCount);
        Numbers.AsSpan().Fill(-1);
        Facets = HugePages.Uninitialised<int>(Numbers.Length - system.Fixed.AsSpan().Count(true));
        LineStarts = inLines ? [] : null;
        if (
            !inLines
            && 16 * Loops.ByChunk(topology.FacetCount, Bandwidth).Max() <= topology.CellCount
        )
            KeepOrder();
        else
            SearchBreadthFirst();
        LineStarts?.Add(count);
    }

    /// <summary>The free facets in their new order.</summary>
    public int[] Facets { get; }

    /// <summary>For each facet its place in <see cref="Facets"/>, or −1.</summary>
    public int[] Numbers { get; }

    /// <summary>
    /// If asked for: where each line starts, and the last one ends. A line is a chain of strongly
    /// tied facets, such as a column of flat cells has. Only successive ones share a cell.
    /// </summary>
    public List<int>? LineStarts { get; }

    [MethodImpl(Jit.Hot)]
    private long Bandwidth(int start, int end)
    {
        int widest = 0;
        for (int facet = start; facet < end; facet++)
            widest = Math.Max(widest, topology.SecondCell(facet) - topology.FirstCell(facet));
        return widest;
    }

    [MethodImpl(Jit.Hot)]
    private void KeepOrder()
    {
        for (int facet = 0; facet < Numbers.Length; facet++)
        {
            if (IsOpen(facet))
                Take(facet);
        }
    }

    /// <summary>The facets that have their numbers are the queue.</summary>
    [MethodImpl(Jit.Hot)]
    private void SearchBreadthFirst()
    {
        var isVisited = new bool[topology.CellCount];
        int seed = 0;
        for (int head = 0; head < Facets.Length; head++)
        {
            while (head == count)
                Reach(seed++);
            foreach (int cell in topology.CellsOf(Facets[head]))
            {
                if (isVisited[cell])
                    continue;
                isVisited[cell] = true;
                foreach (int facet in topology.FacetsOf(cell))
                    Reach(facet);
            }
        }
    }

    [MethodImpl(Jit.HotInline)]
    private void Reach(int facet)
    {
        while (IsOpen(facet))
        {
            if (LineStarts is null)
                Take(facet);
            else
                TakeLine(facet);
        }
    }

    /// <summary>Goes to one end of the facet's line, and numbers it from there.</summary>
    [MethodImpl(Jit.Hot)]
    private void TakeLine(int origin)
    {
        int facet = origin;
        int cell = topology.FirstCell(facet);
        while (Next(facet, cell) is var next and >= 0 && next != origin)
        {
            facet = next;
            cell = topology.Across(facet, cell);
        }

        int start = count;
        LineStarts!.Add(start);
        cell = cell < 0 ? topology.FirstCell(facet) : topology.Across(facet, cell);
        do
        {
            Take(facet);
            facet = Next(facet, cell);
            cell = facet < 0 ? -1 : topology.Across(facet, cell);
        } while (facet >= 0 && NeighboursFrom(start, facet) == 1);
    }

    /// <summary>The facet that continues a line through a cell, or −1.</summary>
    private int Next(int facet, int cell)
    {
        int partner = cell < 0 ? -1 : Couplings.Partner(system, cell, facet);
        bool isMutual = partner >= 0 && Couplings.Partner(system, cell, partner) == facet;
        return isMutual && IsOpen(partner) ? partner : -1;
    }

    /// <summary>How many facets with a number from this one on share a cell with a facet.</summary>
    private int NeighboursFrom(int number, int facet)
    {
        int neighbours = 0;
        foreach (int cell in topology.CellsOf(facet))
        {
            foreach (int other in topology.FacetsOf(cell))
                neighbours += Numbers[other] >= number ? 1 : 0;
        }

        return neighbours;
    }

    [MethodImpl(Jit.HotInline)]
    private bool IsOpen(int facet) => Numbers[facet] < 0 && !system.Fixed[facet];

    [MethodImpl(Jit.HotInline)]
    private void Take(int facet)
    {
        Numbers[facet] = count;
        Facets[count++] = facet;
    }
}
