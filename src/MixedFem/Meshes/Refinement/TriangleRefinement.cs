namespace MixedFem.Meshes;

/// <summary>
/// Newest vertex bisection and red–green–blue refinement. They differ only in a triangle with three
/// split edges. Each triangle has a refinement edge, at first its longest, and each child lists its
/// own first. So a triangle's descendants have four shapes at most, however the two methods are
/// mixed.
/// </summary>
internal static class TriangleRefinement
{
    [MethodImpl(Jit.Hot)]
    public static Mesh Refine(Mesh mesh, bool[] marked, bool red, bool once = false)
    {
        var topology = mesh.Topology;
        byte[] first = RefinementEdges(mesh);
        bool[] split = SplitFacets(topology, marked, first, once, out long childCount);
        var fine = new Subdivision(mesh);
        fine.Reserve(childCount, 3 * childCount);
        int[] midpoint = fine.HalveFacets(split);
        int[] vertices = topology.CellVertices;
        int[] facets = topology.Unglued.CellFacets;
        for (int cell = 0; cell < marked.Length; cell++)
        {
            int i = 3 * cell + first[cell];
            int j = 3 * cell + (first[cell] + 1) % 3;
            int k = 3 * cell + (first[cell] + 2) % 3;
            int a = vertices[i];
            int b = vertices[j];
            int c = vertices[k];
            int ab = midpoint[facets[i]];
            int bc = midpoint[facets[j]];
            int ca = midpoint[facets[k]];
            if (ab < 0)
            {
                fine.AddChild(cell, a, b, c);
            }
            else if (red && bc >= 0 && ca >= 0)
            {
                fine.AddChild(cell, a, ab, ca);
                fine.AddChild(cell, ab, b, bc);
                fine.AddChild(cell, bc, ca, ab);
                fine.AddChild(cell, ca, bc, c);
            }
            else
            {
                AddHalf(fine, cell, c, a, ab, ca);
                AddHalf(fine, cell, b, c, ab, bc);
            }
        }

        return fine.ToMesh(startsAtRefinementEdges: true);
    }

    /// <summary>Adds the triangle abc, bisected once more if ab has a midpoint.</summary>
    [MethodImpl(Jit.Hot)]
    private static void AddHalf(Subdivision fine, int cell, int a, int b, int c, int ab)
    {
        if (ab < 0)
        {
            fine.AddChild(cell, a, b, c);
            return;
        }

        fine.AddChild(cell, c, a, ab);
        fine.AddChild(cell, b, c, ab);
    }

    private static byte[] RefinementEdges(Mesh mesh)
    {
        var topology = mesh.Topology;
        var first = new byte[mesh.CellCount];
        if (mesh.StartsAtRefinementEdges)
            return first;
        for (int cell = 0; cell < first.Length; cell++)
        {
            var v = topology.VerticesOf(cell);
            first[cell] = (byte)
                EdgeOrder.Longest(
                    topology.Vertex(v[0]),
                    topology.Vertex(v[1]),
                    topology.Vertex(v[2])
                );
        }

        return first;
    }

    /// <summary>
    /// The edges of the marked cells, or only the refinement edge to bisect them once, and the
    /// refinement edge of every cell that has a split edge.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static bool[] SplitFacets(
        Topology topology,
        bool[] marked,
        byte[] first,
        bool once,
        out long childCount
    )
    {
        var split = new bool[topology.FacetCount];
        childCount = marked.Length;
        for (int slot = 0; slot < topology.CellFacets.Length; slot++)
        {
            if (!marked[slot / 3] || (once && slot % 3 != first[slot / 3]))
                continue;
            for (int cell = slot / 3, facet = topology.CellFacets[slot]; !split[facet];)
            {
                split[facet] = true;
                cell = topology.Across(facet, cell);
                childCount += cell < 0 ? 1 : 2;
                if (cell >= 0)
                    facet = topology.CellFacets[3 * cell + first[cell]];
            }
        }

        return split;
    }
}
