namespace MixedFem.Meshes;

/// <summary>
/// A box around some facets that lies along the longest of them. It stays tight where they are long
/// and slanting.
/// </summary>
internal sealed class SlantedBox
{
    private readonly Mesh mesh;
    private readonly Point origin;
    private readonly Vector[] axes;
    private readonly double[] lower = [0, 0, 0];
    private readonly double[] upper = [0, 0, 0];

    public SlantedBox(Mesh mesh, int[] facets, double margin)
    {
        int longest = facets.MaxBy(mesh.FacetDiameter);
        Point[] corners = [.. mesh.VerticesOfFacet(longest).Select(mesh.Vertex)];
        Vector side = corners
            .Select((corner, i) => corners[(i + 1) % corners.Length] - corner)
            .MaxBy(side => side.Length);
        Vector along = side / side.Length;
        Vector across = along.Cross(mesh.FacetNormal(longest));
        this.mesh = mesh;
        origin = corners[0];
        axes = [along, across, across.Cross(along)];
        foreach (int facet in facets)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                var (low, high) = Shadow(mesh.Topology.VerticesOfFacet(facet), axes[axis]);
                lower[axis] = Math.Min(lower[axis], low - margin);
                upper[axis] = Math.Max(upper[axis], high + margin);
            }
        }
    }

    /// <summary>
    /// Whether an axis of the box, or the normal of one of the cell's first facets, separates the
    /// two.
    /// </summary>
    public bool Misses(int cell)
    {
        foreach (var axis in axes)
        {
            if (Separates(axis, cell))
                return true;
        }

        var facets = mesh.Topology.FacetsOf(cell);
        foreach (int facet in facets[..Math.Min(4, facets.Length)])
        {
            if (Separates(mesh.ScaledNormal(facet), cell))
                return true;
        }

        return false;
    }

    private bool Separates(Vector direction, int cell)
    {
        var (low, high) = Shadow(mesh.Topology.VerticesOf(cell), direction);
        for (int axis = 0; axis < 3; axis++)
        {
            double slope = direction.Dot(axes[axis]);
            low -= slope * (slope > 0 ? upper : lower)[axis];
            high -= slope * (slope > 0 ? lower : upper)[axis];
        }

        return low > 0 || high < 0;
    }

    private (double Low, double High) Shadow(ReadOnlySpan<int> vertices, Vector direction)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (int vertex in vertices)
        {
            double height = direction.Dot(mesh.Topology.Vertex(vertex) - origin);
            low = double.MinNative(low, height);
            high = double.MaxNative(high, height);
        }

        return (low, high);
    }
}
