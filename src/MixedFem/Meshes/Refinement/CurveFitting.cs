namespace MixedFem.Meshes;

/// <summary>Moves the new vertices of a mesh that was just refined onto its curved parts.</summary>
internal static class CurveFitting
{
    private const int MostAlternations = 200;

    // The middle of a quarter circle lies 0.21 of its chord from it.
    private const double LargestBulge = 0.25;

    /// <param name="fine">The fine mesh, which nobody else holds yet.</param>
    /// <param name="ends">For each new vertex, the ends of the edge that it halves, or −1.</param>
    public static void Fit(Mesh fine, List<(int A, int B)> ends)
    {
        var mesh = fine.Straight;
        var curves = fine.Curves!;
        var topology = mesh.Topology;
        int firstNew = mesh.VertexCount - ends.Count;
        var walls = Enumerable
            .Range(0, mesh.FacetCount)
            .Where(facet => IsWall(mesh, curves, facet))
            .SelectMany(mesh.VerticesOfFacet, (facet, vertex) => (facet, vertex))
            .ToLookup(pair => pair.vertex, pair => pair.facet);
        var normals = walls
            .SelectMany(facets => facets)
            .Distinct()
            .ToDictionary(facet => facet, mesh.FacetNormal);
        var untangler = new Untangler(mesh, isFree: vertex => !walls.Contains(vertex));
        Func<Point, Point>[] ShapesAt(int vertex) =>
            [
                .. walls[vertex]
                    .Select(facet => curves[facet])
                    .OfType<Func<Point, Point>>()
                    .Distinct(),
            ];

        // A vertex that was given to a few digits would become a spike once the facets are as small
        // as its error.
        foreach (
            var facets in walls.Where(facets =>
                facets.Key < firstNew && ShapesAt(facets.Key).Length > 0
            )
        )
        {
            Point given = topology.Vertex(facets.Key);
            Point exact = Alternate(ShapesAt(facets.Key), given);
            if ((exact - given).Length > 0.01 * facets.Min(mesh.FacetDiameter))
                topology.Place(facets.Key, exact);
        }

        // In the order of their making, since one step of bisection in 3D may halve an edge that
        // ends at a new vertex.
        for (int vertex = firstNew; vertex < mesh.VertexCount; vertex++)
        {
            if (ends[vertex - firstNew] is not ( >= 0 and var a, var b))
                continue;
            var middle = EdgeOrder.Midpoint(topology.Vertex(a), topology.Vertex(b));
            topology.Place(vertex, middle);
            if (!walls.Contains(vertex) || ShapesAt(vertex) is not [_, ..] shapes)
                continue;
            if (curves.OfEdge(walls[vertex], topology.Vertex(a), topology.Vertex(b)) is { } rim)
            {
                topology.Place(vertex, rim(middle));
                continue;
            }

            var planes = walls[vertex]
                .Where(facet => curves[facet] is null)
                .Select(facet => Plane(middle, normals[facet]));
            topology.Place(
                vertex,
                Onto(shapes, [.. planes], middle, (topology.Vertex(b) - topology.Vertex(a)).Length)
            );
        }

        untangler.Relax();
        if (mesh.FirstUnsoundCell() is int cell)
        {
            throw new MeshException(
                $"A cell near {topology.Vertex(topology.VerticesOf(cell)[0])} turns over "
                    + "when new vertices move onto the "
                    + "curved part. Start from a mesh that is finer along that part, or "
                    + "whose cells there are less flat."
            );
        }
    }

    /// <summary>
    /// Whether a facet carries the shape of the domain or of a named part, and so holds its
    /// vertices.
    /// </summary>
    public static bool IsWall(Mesh mesh, Curves curves, int facet)
    {
        int[] regions = mesh.CellLabels.LabelOf;
        return mesh.Topology.IsBoundary(facet)
            || mesh.FacetLabels.LabelOf[facet] != 0
            || curves[facet] is not null
            || regions[mesh.Topology.FirstCell(facet)] != regions[mesh.Topology.SecondCell(facet)];
    }

    /// <summary>
    /// The projection onto the curve of an edge, which lies on the shapes and the flat sides of the
    /// walls around it.
    /// </summary>
    public static Func<Point, Point> OntoEdge(
        Mesh mesh,
        Curves curves,
        int[] walls,
        Point middle,
        double length
    )
    {
        Func<Point, Point>[] shapes =
        [
            .. walls.Select(facet => curves[facet]).OfType<Func<Point, Point>>().Distinct(),
        ];
        Func<Point, Point>[] all =
        [
            .. walls
                .Where(facet => curves[facet] is null)
                .Select(facet => Plane(middle, mesh.FacetNormal(facet))),
            .. shapes,
        ];
        var projections =
            (Alternate(all, middle) - middle).Length < LargestBulge * length ? all : shapes;
        return p => Alternate(projections, p);
    }

    private static Func<Point, Point> Plane(Point origin, Vector normal) =>
        p => p - normal.Dot(p - origin) * normal;

    /// <summary>
    /// Where a surface meets another, or a flat side, the vertex belongs on both. A side that only
    /// continues the surface would pull it far away, and is left out.
    /// </summary>
    private static Point Onto(
        Func<Point, Point>[] shapes,
        Func<Point, Point>[] planes,
        Point middle,
        double edge
    )
    {
        var point = planes.Length == 0 ? middle : Alternate([.. planes, .. shapes], middle);
        if (planes.Length == 0 || !((point - middle).Length < LargestBulge * edge))
            point = Alternate(shapes, middle);
        return double.IsFinite((point - middle).Length)
            ? point
            : throw new MeshException(
                $"The projection of a curved part gives {point} at {middle}. It must be "
                    + "finite on all of the part's facets, "
                    + "and no facet may pass through the centre of a circle or a sphere."
            );
    }

    private static Point Alternate(Func<Point, Point>[] projections, Point point)
    {
        for (int round = 0; round < MostAlternations; round++)
        {
            var before = point;
            point = projections.Aggregate(point, (p, projection) => projection(p));
            if (
                projections.Length == 1
                || (point - before).Length <= 2e-16 * point.FromOrigin.Length
            )
                break;
        }

        return point;
    }
}
