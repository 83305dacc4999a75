namespace MixedFem.Meshes;

/// <summary>The names of the sides of a bounding box.</summary>
internal static class BoxSides
{
    public static readonly string[] Names = ["left", "right", "bottom", "top", "back", "front"];

    public static Part[] Parts(int dimension) =>
        Array.ConvertAll(Names[..(2 * dimension)], name => new Part(name));

    /// <summary>The index of the side with this outward unit normal.</summary>
    [MethodImpl(Jit.HotInline)]
    public static int Facing(Vector normal)
    {
        int axis =
            Math.Abs(normal.X) > 0.5 ? 0
            : Math.Abs(normal.Y) > 0.5 ? 1
            : 2;
        return 2 * axis + (normal[axis] > 0 ? 1 : 0);
    }

    /// <summary>
    /// The side of a 2D box that holds the segment from a to b, or null.
    /// </summary>
    public static string? Holding(Point a, Point b, Point lower, Point upper, double tolerance)
    {
        bool Holds(int side)
        {
            var corner = side % 2 == 0 ? lower : upper;
            return Math.Abs((a - corner)[side / 2]) <= tolerance
                && Math.Abs((b - corner)[side / 2]) <= tolerance;
        }

        return Enumerable.Range(0, 4).Where(Holds).Select(side => Names[side]).FirstOrDefault();
    }

    /// <summary>
    /// Names the boundary of a rectangle or a box by the direction of its normals.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static Mesh Name(Topology topology)
    {
        var mesh = new Mesh(topology);
        int[] labelOf = mesh.FacetLabels.LabelOf;
        for (int facet = 0; facet < labelOf.Length; facet++)
        {
            if (topology.IsBoundary(facet))
                labelOf[facet] = 1 + Facing(mesh.FacetNormal(facet));
        }

        return new Mesh(topology, mesh.CellLabels, Labels.OneEach(Parts(mesh.Dimension), labelOf));
    }
}
