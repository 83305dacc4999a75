namespace MixedFem.Meshes;

/// <summary>
/// The points that cut the edges of a mesh of simplices into equal steps, with those between them,
/// moved onto the true shape. They are numbered when first asked for, after the vertices.
/// </summary>
internal sealed class Lattice(Mesh mesh, int order)
{
    private readonly Dictionary<(long, long, long, long), int> numbers = [];
    private readonly List<Point> points = [];

    public int Order => order;

    public int Count => mesh.VertexCount + points.Count;

    public Point this[int node] =>
        node < mesh.VertexCount ? mesh.Topology.Vertex(node) : points[node - mesh.VertexCount];

    /// <summary>That of the curved cells in the files that we write.</summary>
    public static Lattice ForFiles(Mesh mesh) => new(mesh, mesh.Dimension == 2 ? 6 : 4);

    /// <summary>
    /// The nodes of a cell as a file lists them. A straight one has its vertices.
    /// </summary>
    public int[] OfCell(int cell, Numbering numbering) =>
        Listed(mesh.MapOf(cell), mesh.Topology.VerticesOf(cell).ToArray(), numbering);

    public int[] OfFacet(int facet, Numbering numbering) =>
        Listed(mesh.MapOfFacet(facet), mesh.Topology.VerticesOfFacet(facet).ToArray(), numbering);

    /// <summary>
    /// The point with these whole weights of some vertices of a cell with this map.
    /// </summary>
    public int Node(CellMap? map, int[] vertices, int[] weights)
    {
        if (Array.IndexOf(weights, order) is >= 0 and var corner)
            return vertices[corner];
        Span<long> key = stackalloc long[4];
        for (int i = 0; i < vertices.Length; i++)
            key[i] = weights[i] == 0 ? 0 : (long)vertices[i] << 16 | (uint)weights[i];
        key.Sort();
        if (!numbers.TryAdd((key[0], key[1], key[2], key[3]), Count))
            return numbers[(key[0], key[1], key[2], key[3])];

        var origin = this[vertices[Array.FindIndex(weights, weight => weight > 0)]];
        Vector offset = default;
        for (int i = 0; i < vertices.Length; i++)
            offset += weights[i] * (this[vertices[i]] - origin) / order;
        points.Add(map?.At(origin + offset).Position ?? origin + offset);
        return Count - 1;
    }

    private int[] Listed(CellMap? map, int[] vertices, Numbering numbering) =>
        map is null
            ? vertices
            : Array.ConvertAll(
                NodeLayout.Of(numbering, vertices.Length - 1, vertices.Length, order),
                weights => Node(map, vertices, weights)
            );
}
