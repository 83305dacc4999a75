namespace MixedFem.Meshes;

/// <summary>
/// Layers of prisms over triangles. Each prism is a staircase of three tetrahedra that raises its
/// vertices in one order for the whole mesh, so neighbours cut their wall alike.
/// </summary>
internal sealed class Extrusion(Mesh plan, double[] levels)
{
    public const string Cure = "Ask for fewer layers, or start from a coarser mesh.";

    private readonly int stride = plan.VertexCount;

    public Mesh Build()
    {
        MeshLimits.Require(3.0 * plan.CellCount * (levels.Length - 1), 4, Cure);
        var coordinates = new double[3 * stride * levels.Length];
        for (int vertex = 0; vertex < coordinates.Length / 3; vertex++)
        {
            coordinates[3 * vertex] = plan.Vertex(vertex % stride).X;
            coordinates[3 * vertex + 1] = plan.Vertex(vertex % stride).Y;
            coordinates[3 * vertex + 2] = levels[vertex / stride];
        }

        int[] vertices = Staircases();
        int[] starts = Topology.SimplexStarts(3, vertices.Length / 4);
        CellShapes.CheckAndOrient(3, coordinates, starts, vertices);
        var solid = new Topology(3, coordinates, starts, vertices);
        int[] triangleOf = [.. Enumerable.Range(0, solid.CellCount).Select(TriangleOf)];
        int[] edgeOf = [.. Enumerable.Range(0, solid.FacetCount).Select(f => EdgeOf(solid, f))];
        IEnumerable<int> Lid(int level) =>
            solid
                .BoundaryFacets()
                .Where(facet => edgeOf[facet] < 0)
                .Where(facet => solid.VerticesOfFacet(facet)[0] / stride == level);
        var facetLabels = plan
            .FacetLabels.Through(edgeOf)
            .With(FreeName("back"), Lid(0))
            .With(FreeName("front"), Lid(levels.Length - 1));
        return new(solid, plan.CellLabels.Through(triangleOf), facetLabels)
        {
            Ancestry = new(plan.Ancestry, triangleOf),
            Curves = plan.Curves?.Swept(edgeOf),
            PeriodicSides = plan.PeriodicSides?.Through(edgeOf),
            HangingNode = plan.HangingNode + new Vector(0, 0, levels[0]),
            Remarks = plan.Remarks,
        };
    }

    /// <summary>A wall that has the name already must not gain a lid in silence.</summary>
    private string FreeName(string name) =>
        plan.FacetLabels.Find(name) < 0 ? name : FreeName($"{name} face");

    private int TriangleOf(int cell) => cell / 3 % plan.CellCount;

    private int[] Staircases()
    {
        List<int> layer = [];
        for (int triangle = 0; triangle < plan.CellCount; triangle++)
        {
            int[] v = [.. plan.VerticesOf(triangle).OrderBy(Rank).ThenBy(vertex => vertex)];
            layer.AddRange(v[0], v[1], v[2], v[2] + stride);
            layer.AddRange(v[0], v[1], v[1] + stride, v[2] + stride);
            layer.AddRange(v[0], v[0] + stride, v[1] + stride, v[2] + stride);
        }

        return
        [
            .. Enumerable
                .Range(0, levels.Length - 1)
                .SelectMany(level => layer.Select(vertex => vertex + level * stride)),
        ];
    }

    private double Rank(int vertex) => EdgeOrder.Along(plan.Vertex(vertex) - plan.Vertex(0));

    /// <summary>The edge on which an upright facet stands, or −1.</summary>
    private int EdgeOf(Topology solid, int facet)
    {
        int triangle = TriangleOf(solid.FirstCell(facet));
        var corners = solid.VerticesOfFacet(facet);
        ReadOnlySpan<int> feet = [corners[0] % stride, corners[1] % stride, corners[2] % stride];
        int missing = plan.Topology.VerticesOf(triangle).IndexOfAnyExcept(feet);
        return missing < 0 ? -1 : plan.Topology.FacetsOf(triangle)[(missing + 1) % 3];
    }
}
