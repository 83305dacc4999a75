using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// Where cells touch only at a vertex, or in 3D along an edge, no flux passes and the potential
/// need not be continuous. A node shared there would keep the bound large on every mesh, so each
/// group of cells that facets link gets a node of its own. A contact links none.
/// </summary>
internal static class Pinches
{
    /// <summary>Renumbers the nodes of each cell in place, and returns their new count.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Separate(ProblemData data, int[] nodesByCell, int perCell, int nodeCount)
    {
        var topology = data.Mesh.Topology;
        int[] cells = data.Mesh.CellsAround(data.Conditions.Facets, vertices: 1);
        int[] parent = [.. Enumerable.Range(0, cells.Length * perCell)];
        [MethodImpl(Jit.HotInline)]
        int Root(int slot)
        {
            while (parent[slot] != slot)
                slot = parent[slot] = parent[parent[slot]];
            return slot;
        }

        // A pinch is on the boundary, and all cells around a node there are among those that touch
        // it.
        var isOpen = new bool[nodeCount];
        foreach (var (index, cell) in cells.Index())
        {
            var nodes = nodesByCell.AsSpan(cell * perCell, perCell);
            foreach (int facet in topology.FacetsOf(cell))
            {
                int other = data.Conditions.IsContact(facet) ? -1 : topology.Across(facet, cell);
                int place = other < 0 ? 0 : Array.BinarySearch(cells, other);
                for (int i = 0; other >= 0 && i < perCell; i++)
                {
                    if (
                        nodesByCell.AsSpan(other * perCell, perCell).IndexOf(nodes[i])
                        is not (>= 0 and var j)
                    )
                        continue;
                    if (place < 0)
                        isOpen[nodes[i]] = true;
                    else
                        parent[Root(index * perCell + i)] = Root(place * perCell + j);
                }
            }
        }

        var isTaken = new bool[nodeCount];
        var numbers = new int[parent.Length];
        ref int Node(int slot) => ref nodesByCell[cells[slot / perCell] * perCell + slot % perCell];
        for (int slot = 0; slot < parent.Length; slot++)
        {
            if (Root(slot) != slot)
                continue;
            numbers[slot] = isTaken[Node(slot)] && !isOpen[Node(slot)] ? nodeCount++ : Node(slot);
            isTaken[Node(slot)] = true;
        }

        for (int slot = 0; slot < parent.Length; slot++)
            Node(slot) = numbers[Root(slot)];
        return nodeCount;
    }
}
