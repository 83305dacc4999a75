using MixedFem.Meshes;

namespace MixedFem.Solvers;

/// <summary>
/// Shortens the ragged cut that a plane makes through an unstructured mesh. Cells cross it whenever
/// that adds no facet to it, from each side in turn: the moves that gain nothing lead to others
/// that do.
/// </summary>
internal sealed class CutSmoother(Topology topology, int[] positions, byte[] sides)
{
    /// <summary>
    /// Changes one bit of the cells' sides. No side gains or loses more than a tenth of all cells.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Smooth(int cellCount, ReadOnlySpan<int> facets, int bit)
    {
        List<int> cut = [];
        List<int> next = [];
        foreach (int facet in facets)
        {
            if (IsCut(facet, bit))
                cut.Add(facet);
        }

        for (
            int sweep = 0, drift = 0, sweeps = topology.Dimension == 2 ? 2 : 6;
            sweep < sweeps;
            sweep++
        )
        {
            int from = sweep & 1;
            int direction = 1 - 2 * from;
            for (int i = 0; i < cut.Count && direction * drift < cellCount / 10; i++)
            {
                if (!IsCut(cut[i], bit))
                    continue;
                int cell = topology.FirstCell(cut[i]);
                if (Side(cell, bit) != from)
                    cell = topology.SecondCell(cut[i]);
                if (TryMove(cell, bit, cut))
                    drift += direction;
            }

            next.Clear();
            foreach (int facet in cut)
            {
                if (IsCut(facet, bit))
                    next.Add(facet);
            }

            (cut, next) = (next, cut);
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool TryMove(int cell, int bit, List<int> cut)
    {
        int gain = 0;
        foreach (int facet in topology.FacetsOf(cell))
        {
            if (IsInside(facet))
                gain += IsCut(facet, bit) ? 1 : -1;
        }

        if (gain < 0)
            return false;
        sides[cell] ^= (byte)(1 << bit);
        foreach (int facet in topology.FacetsOf(cell))
        {
            if (IsInside(facet) && IsCut(facet, bit))
                cut.Add(facet);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsInside(int facet) =>
        positions[facet] == Dissection.Open && !topology.IsBoundary(facet);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCut(int facet, int bit) =>
        !topology.IsBoundary(facet)
        && Side(topology.FirstCell(facet), bit) != Side(topology.SecondCell(facet), bit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Side(int cell, int bit) => sides[cell] >> bit & 1;
}
