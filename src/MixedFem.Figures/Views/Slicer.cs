namespace MixedFem;

/// <summary>Finds the surface of what a cut and a window leave of a mesh of tetrahedra.</summary>
internal sealed class Slicer
{
    /// <summary>Boundary facets whose normals are more than 35° apart meet in a crease.</summary>
    private const double CreaseCosine = 0.82;

    private readonly Viewpoint viewpoint;
    private readonly Topology topology;
    private readonly Lattice lattice;
    private readonly List<Plane> planes = [];
    private readonly List<Vector> corners = [];
    private readonly List<int> stepsOfFace = [];
    private readonly HashSet<int> joints = [];
    private readonly List<int> start = [0];
    private readonly List<(int Cell, int Facet, Vector Normal)> owners = [];
    private readonly List<Segment> outline = [];
    private readonly List<Segment> seams = [];
    private readonly List<Segment> ghost = [];

    public Slicer(Viewpoint viewpoint)
    {
        this.viewpoint = viewpoint;
        topology = viewpoint.Mesh.Topology;
        var reach = (viewpoint.Upper - viewpoint.Lower) / 2;
        lattice = new(
            viewpoint.Mesh,
            Tessellation.Steps(viewpoint.Mesh, 2 * reach.Length, 3, coarseness: 2)
        );

        // A plane is moved a hair into what it keeps, so that one along facets cuts the cells
        // behind them.
        void Keep(Vector normal, double offset) =>
            planes.Add(new(normal, offset - 1e-7 * reach.Length));
        if (viewpoint.Cut is { } cut)
            Keep(viewpoint.CutNormal, (cut.Through - viewpoint.Centre).Dot(viewpoint.CutNormal));
        var (first, last) = viewpoint.Mesh.Bounds;
        foreach (
            var axis in viewpoint.IsZoomed
                ? [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)]
                : Array.Empty<Vector>()
        )
        {
            if ((last - viewpoint.Upper).Dot(axis) > 0)
                Keep(axis, reach.Dot(axis));
            if ((viewpoint.Lower - first).Dot(axis) > 0)
                Keep(-axis, reach.Dot(axis));
        }
    }

    public Surface Surface()
    {
        AddBoundary();
        planes.ForEach(AddSection);
        var back = 2 * (viewpoint.Upper - viewpoint.Lower).Length * viewpoint.Towards;
        Vector[] extremes =
        [
            .. corners,
            .. ghost.SelectMany(segment => new[] { segment.From, segment.To }),
        ];
        return new()
        {
            Positions = [.. corners],
            Start = [.. start],
            Corners = [.. Enumerable.Range(0, corners.Count)],
            Steps = stepsOfFace,
            Joints = joints,
            Owners = owners,
            Outline = outline,
            Seams = seams,
            Ghost = ghost.ConvertAll(line => new Segment(line.From - back, line.To - back)),
            Extremes = corners.Count > 0 ? extremes : [.. viewpoint.Corners],
        };
    }

    private bool FacesViewer(Vector normal) => normal.Dot(viewpoint.Towards) > 1e-9;

    private Vector Position(int node) => lattice[node] - viewpoint.Centre;

    /// <summary>The corners of a piece of a facet or a cell.</summary>
    private Corner[] CornersOf(int[][] piece, CellMap? map, int[] vertices) =>
        Array.ConvertAll(piece, weights =>
        {
            int node = lattice.Node(map, vertices, weights);
            int sides = Enumerable.Range(0, weights.Length).Sum(i => weights[i] == 0 ? 1 << i : 0);
            return new Corner(Position(node), sides, node);
        });

    private void AddBoundary()
    {
        var mesh = viewpoint.Mesh;
        var pieces = Tessellation.Pieces(2, lattice.Order);
        Dictionary<(int, int), (Vector Normal, int Label)> unpaired = [];
        foreach (int facet in topology.BoundaryFacets())
        {
            int[] vertices = topology.VerticesOfFacet(facet).ToArray();
            int cell = topology.FirstCell(facet);
            int label = mesh.CellLabels.LabelOf[cell];
            var map = mesh.MapOfFacet(facet);

            // Flat facets are cut too, so that each piece finds its neighbours.
            foreach (var triangle in pieces.Select(piece => CornersOf(piece, map, vertices)))
            {
                var area = (triangle[1].Position - triangle[0].Position).Cross(
                    triangle[2].Position - triangle[0].Position
                );
                var normal = map is null ? mesh.Straight.FacetNormal(facet) : area / area.Length;
                if (FacesViewer(normal))
                    AddFace(triangle, lattice.Order, (cell, facet, normal));
                for (int i = 0; i < 3; i++)
                {
                    int a = Math.Min(triangle[i].Node, triangle[(i + 1) % 3].Node);
                    int b = Math.Max(triangle[i].Node, triangle[(i + 1) % 3].Node);
                    if (!unpaired.Remove((a, b), out var other))
                        unpaired[(a, b)] = (normal, label);
                    else if (
                        normal.Dot(other.Normal) < CreaseCosine
                        || FacesViewer(normal) != FacesViewer(other.Normal)
                    )
                        AddCrease(new(Position(a), Position(b)));
                    else if (label != other.Label)
                        AddLine(seams, new(Position(a), Position(b)), planes);
                }
            }
        }
    }

    private void AddCrease(Segment crease)
    {
        AddLine(outline, crease, planes);
        if (viewpoint.Cut is not null)
            AddLine(ghost, crease, [new(-planes[0].Normal, -planes[0].Offset), .. planes.Skip(1)]);
    }

    private void AddSection(Plane plane)
    {
        double[] excess =
        [
            .. Enumerable.Range(0, topology.VertexCount).Select(Position).Select(plane.Excess),
        ];
        var pieces = Tessellation.Pieces(3, lattice.Order);
        for (int cell = 0; cell < topology.CellCount; cell++)
        {
            var map = pieces.Count > 1 ? viewpoint.Mesh.MapOf(cell) : null;
            if (!Straddles(topology.VerticesOf(cell), excess, map?.Reach ?? 0))
                continue;
            int[] vertices = topology.VerticesOf(cell).ToArray();
            Corner Vertex(int vertex, int i) => new(Position(vertex), 0b1111 ^ (1 << i));
            var tetrahedra = map is null
                ?
                [
                    [.. vertices.Select(Vertex)],
                ]
                : pieces.ConvertAll(piece => CornersOf(piece, map, vertices));
            foreach (var tetrahedron in tetrahedra)
                AddSection(
                    cell,
                    Section(tetrahedron, plane),
                    map is null ? 1 : lattice.Order,
                    plane
                );
        }
    }

    private void AddSection(int cell, Corner[] section, int steps, Plane plane)
    {
        if (section.Length > 0 && FacesViewer(plane.Normal))
            AddFace(section, steps, (cell, -1, plane.Normal), plane);
        for (int i = 0; i < section.Length; i++)
        {
            var (from, to) = (section[i], section[(i + 1) % section.Length]);
            if ((from.Sides & to.Sides) == 0)
                continue;
            int facet = topology.FacetsOf(cell)[int.TrailingZeroCount(from.Sides & to.Sides)];
            var lines =
                topology.IsBoundary(facet) ? outline
                : MixedFem.Surface.IsSeam(viewpoint.Mesh, facet) ? seams
                : null;
            if (lines is not null && topology.FirstCell(facet) == cell)
                AddLine(
                    lines,
                    new(from.Position, to.Position),
                    planes.FindAll(other => other != plane)
                );
        }
    }

    private static bool Straddles(ReadOnlySpan<int> vertices, double[] excess, double reach)
    {
        bool isKept = false;
        bool isLost = false;
        foreach (int vertex in vertices)
        {
            isKept |= excess[vertex] <= reach;
            isLost |= excess[vertex] > -reach;
        }

        return isKept && isLost;
    }

    /// <summary>
    /// Where the plane meets the edges of a tetrahedron, in order around the section.
    /// </summary>
    private static Corner[] Section(Corner[] tetrahedron, Plane plane)
    {
        List<Corner> points = [];
        foreach (var kept in tetrahedron)
        {
            foreach (var lost in tetrahedron)
            {
                double below = plane.Excess(kept.Position);
                double above = plane.Excess(lost.Position);
                if (below <= 0 && above > 0)
                    points.Add(
                        new(
                            Polylines.Crossing(kept.Position, below, lost.Position, above),
                            kept.Sides & lost.Sides
                        )
                    );
            }
        }

        return points is [var a, var b, var c, var d] ? [a, b, d, c] : [.. points];
    }

    /// <summary>
    /// Adds what the planes leave of a face, or of a piece of one that is cut in steps.
    /// </summary>
    private void AddFace(
        Corner[] face,
        int steps,
        (int Cell, int Facet, Vector Normal) owner,
        Plane? own = null
    )
    {
        Vector[] polygon = Array.ConvertAll(face, corner => corner.Position);
        if ((polygon[1] - polygon[^1]).Cross(polygon[2] - polygon[0]).Dot(owner.Normal) < 0)
            Array.Reverse(polygon);
        foreach (var plane in planes)
            polygon = plane == own ? polygon : Polylines.Clip(polygon, plane.Excess);
        if (polygon.Length < 3)
            return;
        for (int i = 0; steps > 1 && i < polygon.Length; i++)
        {
            if (
                IsOnJoint(
                    face,
                    (polygon[i] + polygon[(i + polygon.Length - 1) % polygon.Length]) / 2
                )
            )
                joints.Add(corners.Count + i);
        }

        corners.AddRange(polygon);
        stepsOfFace.Add(steps);
        start.Add(corners.Count);
        owners.Add(owner);
    }

    /// <summary>
    /// Whether a point is on a side of a piece that runs inside its facet or cell.
    /// </summary>
    private static bool IsOnJoint(Corner[] piece, Vector point) =>
        piece
            .Where(
                (from, i) =>
                    piece[(i + 1) % piece.Length] is var to
                    && (from.Sides & to.Sides) == 0
                    && (to.Position - from.Position).Cross(point - from.Position).Length
                        <= 1e-6 * (to.Position - from.Position).LengthSquared
            )
            .Any();

    private static void AddLine(List<Segment> lines, Segment segment, List<Plane> limits)
    {
        foreach (var plane in limits)
        {
            double from = plane.Excess(segment.From);
            double to = plane.Excess(segment.To);
            if (from > 0 && to > 0)
                return;
            if (from > 0 || to > 0)
                segment = new(from > 0 ? segment.To : segment.From, segment.At(from / (from - to)));
        }

        lines.Add(segment);
    }

    /// <param name="Position">From the centre of the view.</param>
    /// <param name="Sides">
    /// Bit i is set if it is on the side opposite vertex i of its simplex.
    /// </param>
    /// <param name="Node">Its number in the lattice, if it has one.</param>
    private readonly record struct Corner(Vector Position, int Sides, int Node = -1);

    /// <summary>Keeps the positions whose excess is not positive.</summary>
    private sealed record Plane(Vector Normal, double Offset)
    {
        public double Excess(Vector position) => position.Dot(Normal) - Offset;
    }
}
