using System.Runtime.InteropServices;

namespace MixedFem.Meshes;

/// <summary>
/// The refinement of Cangiani and Munar (2019), Section 6: the midpoints of a marked cell's edges
/// are joined to the average of its vertices, and its neighbours gain those midpoints as ordinary
/// vertices.
/// </summary>
internal static class PolygonRefinement
{
    public static Mesh Refine(Mesh mesh, bool[] marked)
    {
        var topology = mesh.Topology;
        var split = new bool[mesh.FacetCount];
        for (int facet = 0; facet < split.Length; facet++)
        {
            int first = topology.FirstCell(facet);
            int second = topology.SecondCell(facet);
            split[facet] = marked[first] || (second >= 0 && marked[second]);
        }

        // The cells that are not star-shaped are cut first, since their pieces decide how many
        // children there are.
        Dictionary<int, List<int[]>> pieces = [];
        long cells = 0;
        long slots = 0;
        for (int cell = 0; cell < marked.Length; cell++)
        {
            int corners = topology.VerticesOf(cell).Length;
            if (marked[cell] && !StarShapedPieces.IsStarShaped(mesh, topology.VerticesOf(cell)))
                corners = (pieces[cell] = StarShapedPieces.Of(mesh, cell)).Sum(piece =>
                    piece.Length
                );
            cells += marked[cell] ? corners : 1;
            slots += marked[cell]
                ? 4 * corners
                : corners + CountSplit(topology.FacetsOf(cell), split);
        }

        var fine = new Subdivision(mesh);
        fine.Reserve(cells, slots);
        int[] midpoint = fine.HalveFacets(split);
        List<int> ring = [];
        for (int cell = 0; cell < marked.Length; cell++)
        {
            ring.Clear();
            for (int slot = topology.CellStart[cell]; slot < topology.CellStart[cell + 1]; slot++)
            {
                ring.Add(topology.CellVertices[slot]);
                if (split[topology.CellFacets[slot]])
                    ring.Add(midpoint[topology.Unglued.CellFacets[slot]]);
            }

            if (!marked[cell])
                fine.AddChild(cell, CollectionsMarshal.AsSpan(ring));
            else if (pieces.TryGetValue(cell, out var cut))
                cut.ForEach(piece =>
                    AddQuadrilaterals(fine, cell, RingOf(piece, ring, fine), mesh.Average(piece))
                );
            else
                AddQuadrilaterals(fine, cell, ring, mesh.Average(topology.VerticesOf(cell)));
        }

        return fine.ToMesh();
    }

    private static int CountSplit(ReadOnlySpan<int> facets, bool[] split)
    {
        int count = 0;
        foreach (int facet in facets)
            count += split[facet] ? 1 : 0;
        return count;
    }

    /// <summary>The ring holds vertices and midpoints in turn.</summary>
    private static void AddQuadrilaterals(Subdivision fine, int cell, List<int> ring, Point centre)
    {
        int inner = fine.AddInnerVertex(centre);
        for (int i = 0; i < ring.Count; i += 2)
            fine.AddChild(cell, ring[i], ring[i + 1], inner, ring[(i == 0 ? ring.Count : i) - 1]);
    }

    /// <summary>
    /// The ring of a piece: the cell's own midpoints along its edges, and new ones on the cuts.
    /// </summary>
    private static List<int> RingOf(int[] piece, List<int> cellRing, Subdivision fine)
    {
        List<int> ring = [];
        for (int i = 0; i < piece.Length; i++)
        {
            int at = cellRing.IndexOf(piece[i]);
            int next = piece[(i + 1) % piece.Length];
            ring.Add(piece[i]);
            ring.Add(
                cellRing[(at + 2) % cellRing.Count] == next
                    ? cellRing[at + 1]
                    : fine.Midpoint(piece[i], next)
            );
        }

        return ring;
    }
}
