namespace MixedFem.Meshes;

/// <summary>
/// Cuts a mesh along inner facets. Around a vertex of the slit, each group of cells that other
/// facets link gets a copy of its own. Cells keep their numbers, and so do the first copies.
/// </summary>
internal sealed class Slitting
{
    private readonly Mesh mesh;
    private readonly Topology topology;
    private readonly int[] facets;
    private readonly int[] cellVertices;

    /// <summary>For each new vertex, the one that it copies.</summary>
    private readonly List<int> originals = [];

    public Slitting(Mesh mesh, int[] facets)
    {
        this.mesh = mesh;
        this.facets = facets;
        topology = mesh.Topology;
        cellVertices = [.. topology.CellVertices];

        var onSlit = facets.SelectMany(mesh.VerticesOfFacet).ToHashSet();
        var slit = facets.ToHashSet();
        var stars = mesh.CellsAround(facets, vertices: 1)
            .SelectMany(mesh.VerticesOf, (cell, vertex) => (cell, vertex))
            .Where(corner => onSlit.Contains(corner.vertex))
            .ToLookup(corner => corner.vertex, corner => corner.cell);
        foreach (var star in stars)
            Separate(star.Key, [.. star], slit);
    }

    /// <summary>
    /// The edges that keep the slit from opening, since they have both ends on its rim. A face
    /// that is all rim gives its longest edge.
    /// </summary>
    public List<(int A, int B)> ClosedEdges()
    {
        var sides = facets.SelectMany(mesh.CellsOfFacet, CopiesOf).ToArray();
        var ofFacets = sides
            .GroupBy(side => Topology.FacetKey(side))
            .Where(twins => twins.Count() > 1)
            .Select(twins => Edges(twins.First()).MaxBy(Length));
        var inside = sides
            .SelectMany(Edges)
            .CountBy(edge => edge)
            .Where(edge => edge.Value > 2)
            .Select(edge => edge.Key)
            .ToArray();
        return
        [
            .. (inside is [] ? ofFacets : inside)
                .Select(edge => (Original(edge.A), Original(edge.B)))
                .OrderByDescending(Length),
        ];
    }

    public Mesh ToMesh()
    {
        int d = topology.Dimension;
        double[] coordinates =
        [
            .. topology.Coordinates,
            .. originals.SelectMany(vertex => topology.Coordinates[(d * vertex)..(d * vertex + d)]),
        ];
        var slit = new Topology(d, coordinates, topology.CellStart, cellVertices);
        var oldFacet = new int[slit.FacetCount];
        for (int slot = 0; slot < cellVertices.Length; slot++)
            oldFacet[slit.CellFacets[slot]] = topology.CellFacets[slot];
        return mesh.WithSameCells(slit, oldFacet);
    }

    private static IEnumerable<(int A, int B)> Edges(int[] vertices) =>
        from a in vertices
        from b in vertices
        where a < b
        select (a, b);

    private int Original(int vertex) =>
        vertex < topology.VertexCount ? vertex : originals[vertex - topology.VertexCount];

    private double Length((int A, int B) edge) =>
        EdgeOrder.LengthSquared(mesh.Vertex(Original(edge.A)) - mesh.Vertex(Original(edge.B)));

    private void Separate(int vertex, List<int> cells, HashSet<int> slit)
    {
        HashSet<int> TakeFan()
        {
            var corners = mesh.FanOfCorners([(cells[0], vertex)], facet => !slit.Contains(facet));
            var fan = corners.Select(corner => corner.Cell).ToHashSet();
            cells.RemoveAll(fan.Contains);
            return fan;
        }

        TakeFan();
        while (cells.Count > 0)
        {
            foreach (int cell in TakeFan())
                cellVertices[SlotOf(vertex, cell)] = topology.VertexCount + originals.Count;
            originals.Add(vertex);
        }
    }

    private int[] CopiesOf(int facet, int cell) =>
        [.. mesh.VerticesOfFacet(facet).Select(vertex => cellVertices[SlotOf(vertex, cell)])];

    private int SlotOf(int vertex, int cell) =>
        topology.CellStart[cell] + topology.VerticesOf(cell).IndexOf(vertex);
}
