namespace MixedFem.Meshes;

/// <summary>
/// Cuts the four corners off each tetrahedron, and divides the octahedron that is left around its
/// shortest diagonal, which keeps the shapes from degenerating.
/// </summary>
internal static class RedTetrahedra
{
    public static Mesh Refine(Mesh mesh)
    {
        var fine = new Subdivision(mesh);
        fine.Reserve(8L * mesh.CellCount, 32L * mesh.CellCount);
        var token = Cancellation.Token;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            token.ThrowIfCancellationRequested();
            var (a, b, c, d) = WithDiagonalFromAbToCd(mesh.Topology, cell);
            int ab = fine.Midpoint(a, b);
            int ac = fine.Midpoint(a, c);
            int ad = fine.Midpoint(a, d);
            int bc = fine.Midpoint(b, c);
            int bd = fine.Midpoint(b, d);
            int cd = fine.Midpoint(c, d);
            fine.AddChild(cell, a, ab, ac, ad);
            fine.AddChild(cell, ab, b, bc, bd);
            fine.AddChild(cell, ac, bc, c, cd);
            fine.AddChild(cell, ad, bd, cd, d);
            fine.AddChild(cell, ab, cd, ac, ad);
            fine.AddChild(cell, ab, cd, ad, bd);
            fine.AddChild(cell, ab, cd, bd, bc);
            fine.AddChild(cell, ab, cd, bc, ac);
        }

        return fine.ToMesh();
    }

    private static (int, int, int, int) WithDiagonalFromAbToCd(Topology topology, int cell)
    {
        // The shortest diagonal joins the opposite edges with the largest sum of squares. The small
        // product settles a tie for the more equal pair, so that a grid of cubes refines into the
        // finer grid.
        double Merit(int p, int q, int r, int s)
        {
            double first = EdgeOrder.LengthSquared(topology.Vertex(q) - topology.Vertex(p));
            double second = EdgeOrder.LengthSquared(topology.Vertex(s) - topology.Vertex(r));
            return first + second + 0.01 * Math.Sqrt(first * second);
        }

        var v = topology.VerticesOf(cell);
        int a = v[0];
        int b = v[1];
        int c = v[2];
        int d = v[3];
        double ab = Merit(a, b, c, d);
        double ac = Merit(a, c, d, b);
        double ad = Merit(a, d, b, c);
        return ab >= ac && ab >= ad ? (a, b, c, d)
            : ac >= ad ? (a, c, d, b)
            : (a, d, b, c);
    }
}
