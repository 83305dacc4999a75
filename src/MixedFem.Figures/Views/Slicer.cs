namespace MixedFem;

/// <summary>Finds the surface of what a cut and a window leave of a mesh of tetrahedra.</summary>
internal sealed class Slicer
{
    /// <summary>Boundary facets whose normals are more than 35° apart meet in a crease.</summary>
    private const double CreaseCosine = 0.82;

    private readonly Viewpoint viewpoint;
    private readonly Topology topology;
    private readonly Vector[] positions;
    private readonly List<Plane> planes = [];
    private readonly List<Vector> corners = [];
    private readonly List<int> start = [0];
    private readonly List<(int Cell, int Facet, Vector Normal)> owners = [];
    private readonly List<Segment> outline = [];
    private readonly List<Segment> seams = [];
    private readonly List<Segment> ghost = [];

    public Slicer(Viewpoint viewpoint, Vector[] positions)
    {
        this.viewpoint = viewpoint;
        topology = viewpoint.Mesh.Topology;
        this.positions = positions;
        var reach = (viewpoint.Upper - viewpoint.Lower) / 2;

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
            Owners = owners,
            Outline = outline,
            Seams = seams,
            Ghost = ghost.ConvertAll(line => new Segment(line.From - back, line.To - back)),
            Extremes = corners.Count > 0 ? extremes : [.. viewpoint.Corners],
        };
    }

    private bool FacesViewer(Vector normal) => normal.Dot(viewpoint.Towards) > 1e-9;

    private void AddBoundary()
    {
        Dictionary<(int, int), (Vector Normal, int Label)> unpaired = [];
        for (int facet = 0; facet < topology.FacetCount; facet++)
        {
            if (!topology.IsBoundary(facet))
                continue;
            var vertices = topology.VerticesOfFacet(facet);
            var normal = viewpoint.Mesh.FacetNormal(facet);
            int cell = topology.FirstCell(facet);
            int label = viewpoint.Mesh.CellLabels.LabelOf[cell];
            if (FacesViewer(normal))
                AddFace(
                    [positions[vertices[0]], positions[vertices[1]], positions[vertices[2]]],
                    (cell, facet, normal)
                );
            for (int i = 0; i < 3; i++)
            {
                int a = Math.Min(vertices[i], vertices[(i + 1) % 3]);
                int b = Math.Max(vertices[i], vertices[(i + 1) % 3]);
                if (!unpaired.Remove((a, b), out var other))
                    unpaired[(a, b)] = (normal, label);
                else if (
                    normal.Dot(other.Normal) < CreaseCosine
                    || FacesViewer(normal) != FacesViewer(other.Normal)
                )
                    AddCrease(new(positions[a], positions[b]));
                else if (label != other.Label)
                    AddLine(seams, new(positions[a], positions[b]), planes);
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
        double[] excess = Array.ConvertAll(positions, plane.Excess);
        List<Plane> others = [.. planes.Where(other => other != plane)];
        for (int cell = 0; cell < topology.CellCount; cell++)
        {
            var vertices = topology.VerticesOf(cell);
            if (!Straddles(vertices, excess))
                continue;
            if (FacesViewer(plane.Normal))
                AddFace(Section(vertices, excess), (cell, -1, plane.Normal), plane);
            foreach (int facet in topology.FacetsOf(cell))
            {
                var lines =
                    topology.IsBoundary(facet) ? outline
                    : MixedFem.Surface.IsSeam(viewpoint.Mesh, facet) ? seams
                    : null;
                if (
                    lines is not null
                    && topology.FirstCell(facet) == cell
                    && Section(topology.VerticesOfFacet(facet), excess) is [var from, var to]
                )
                    AddLine(lines, new(from, to), others);
            }
        }
    }

    private static bool Straddles(ReadOnlySpan<int> vertices, double[] excess)
    {
        bool first = excess[vertices[0]] > 0;
        return excess[vertices[1]] > 0 != first
            || excess[vertices[2]] > 0 != first
            || excess[vertices[3]] > 0 != first;
    }

    /// <summary>
    /// Where the plane meets the edges of a simplex, in order around the section.
    /// </summary>
    private Vector[] Section(ReadOnlySpan<int> vertices, double[] excess)
    {
        List<Vector> points = [];
        foreach (int kept in vertices)
        {
            foreach (int lost in vertices)
            {
                if (excess[kept] <= 0 && excess[lost] > 0)
                    points.Add(
                        Polylines.Crossing(
                            positions[kept],
                            excess[kept],
                            positions[lost],
                            excess[lost]
                        )
                    );
            }
        }

        return points is [var a, var b, var c, var d] ? [a, b, d, c] : [.. points];
    }

    private void AddFace(
        Vector[] polygon,
        (int Cell, int Facet, Vector Normal) owner,
        Plane? own = null
    )
    {
        if ((polygon[1] - polygon[^1]).Cross(polygon[2] - polygon[0]).Dot(owner.Normal) < 0)
            Array.Reverse(polygon);
        foreach (var plane in planes)
            polygon = plane == own ? polygon : Polylines.Clip(polygon, plane.Excess);
        if (polygon.Length < 3)
            return;
        corners.AddRange(polygon);
        start.Add(corners.Count);
        owners.Add(owner);
    }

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

    /// <summary>Keeps the positions whose excess is not positive.</summary>
    private sealed record Plane(Vector Normal, double Offset)
    {
        public double Excess(Vector position) => position.Dot(Normal) - Offset;
    }
}
