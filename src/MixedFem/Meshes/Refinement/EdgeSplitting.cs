namespace MixedFem.Meshes;

/// <summary>
/// Halves a few chosen edges and no others, which bisection cannot promise. A simplex is cut at
/// each of its edges in the order given, and a polygon gains the midpoints as vertices.
/// </summary>
internal static class EdgeSplitting
{
    public static Mesh Split(Mesh mesh, List<(int A, int B)> edges)
    {
        var fine = new Subdivision(mesh);
        var rank = edges.Index().ToLookup(edge => edge.Item.A, edge => (edge.Item.B, edge.Index));
        List<(int Parent, int[] Vertices)> children = [];

        void Add(int parent, int[] cell)
        {
            var (a, b) = cell.SelectMany(vertex => rank[vertex])
                .Select(edge => edge.Index)
                .Order()
                .Select(index => edges[index])
                .FirstOrDefault(edge => IsEdge(mesh, cell, edge.A, edge.B));
            if (a == b)
            {
                children.Add((parent, cell));
                return;
            }

            int middle = fine.Midpoint(a, b);
            if (mesh.IsSimplicial)
            {
                Add(parent, [.. cell.Select(vertex => vertex == a ? middle : vertex)]);
                Add(parent, [.. cell.Select(vertex => vertex == b ? middle : vertex)]);
                return;
            }

            int next = Array.IndexOf(cell, Follows(cell, a, b) ? b : a);
            Add(parent, [.. cell[..next], middle, .. cell[next..]]);
        }

        for (int cell = 0; cell < mesh.CellCount; cell++)
            Add(cell, mesh.Topology.VerticesOf(cell).ToArray());
        fine.Reserve(children.Count, children.Sum(child => (long)child.Vertices.Length));
        foreach (var (parent, vertices) in children)
            fine.AddChild(parent, vertices);
        return fine.ToMesh();
    }

    private static bool IsEdge(Mesh mesh, int[] cell, int a, int b) =>
        cell.Contains(b) && (mesh.IsSimplicial || Follows(cell, a, b) || Follows(cell, b, a));

    private static bool Follows(int[] polygon, int vertex, int next) =>
        polygon[(Array.IndexOf(polygon, vertex) + 1) % polygon.Length] == next;
}
