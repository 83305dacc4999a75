namespace MixedFem.Meshes;

/// <summary>
/// The true shape behind each facet, as a projection onto it. It is kept apart from the names,
/// since one named side may run along several arcs, and an arc needs no name.
/// </summary>
/// <param name="projections">The first is null, and stands for a flat facet.</param>
/// <param name="curveOf">For each facet, the index of its projection.</param>
internal sealed class Curves(Func<Point, Point>?[] projections, int[] curveOf)
{
    public Func<Point, Point>? this[int facet] => projections[curveOf[facet]];

    /// <summary>Whether only new vertices follow the shapes, and the cells stay straight.</summary>
    public bool IsStraightened { get; private init; }

    /// <summary>Whether some shape is the user's own code.</summary>
    public bool HasPlainCode { get; private init; }

    public Curves Straightened() =>
        new(projections, curveOf) { IsStraightened = true, HasPlainCode = HasPlainCode };

    public Curves WithPlainCode() =>
        new(projections, curveOf) { IsStraightened = IsStraightened, HasPlainCode = true };

    public static Curves None(int facetCount) => new([null], new int[facetCount]);

    /// <summary>The projection onto a circle or a sphere.</summary>
    public static Func<Point, Point> Round(Point centre, double radius) =>
        p => centre + radius / (p - centre).Length * (p - centre);

    /// <summary>The projection onto a cylinder about an axis with a unit direction.</summary>
    public static Func<Point, Point> Cylinder(Point origin, Vector axis, double radius) =>
        p =>
        {
            var spoke = p - origin - axis.Dot(p - origin) * axis;
            return p + (radius / spoke.Length - 1) * spoke;
        };

    /// <summary>
    /// The projection onto the curve of an edge, if the shapes of the walls around it know that.
    /// </summary>
    public Func<Point, Point>? OfEdge(IEnumerable<int> walls, Point start, Point end)
    {
        Func<Point, Point>?[] around = [.. walls.Select(facet => this[facet]).Distinct()];
        RimmedSurface?[] surfaces =
        [
            .. around.OfType<Func<Point, Point>>().Select(RimmedSurface.Behind),
        ];
        return around.Length < 2 || surfaces.Contains(null)
            ? null
            : surfaces
                .SelectMany(surface => surface!.Rims)
                .FirstOrDefault(rim => rim.Holds(start) && rim.Holds(end))
                ?.Project;
    }

    /// <summary>
    /// The shapes of the upright facets that stand on these edges, or on none for −1.
    /// </summary>
    public Curves? Swept(int[] edgeOf)
    {
        static Func<Point, Point>? Upright(Func<Point, Point>? curve) =>
            curve is null ? null : p => curve(p with { Z = 0 }) with { Z = p.Z };
        return Like(Array.ConvertAll(projections, Upright), curveOf).Through(edgeOf);
    }

    public Curves With(
        IReadOnlyList<(IEnumerable<int> Facets, Func<Point, Point> Projection)> shapes
    )
    {
        int[] changed = [.. curveOf];
        for (int i = 0; i < shapes.Count; i++)
        {
            foreach (int facet in shapes[i].Facets)
                changed[facet] = projections.Length + i;
        }

        return Like([.. projections, .. shapes.Select(shape => shape.Projection)], changed);
    }

    /// <summary>
    /// The same shapes on other facets, each with the shape of its source, or flat for −1. Null if
    /// all are.
    /// </summary>
    public Curves? Through(int[] source) =>
        Labels.Gather(curveOf, source) is var gathered && gathered.ContainsAnyExcept(0)
            ? Like(projections, gathered)
            : null;

    /// <summary>The shapes of a mesh after a map has moved its vertices.</summary>
    public Curves Mapped(Topology before, Topology after, Func<Point, Point> map)
    {
        List<Func<Point, Point>?> mapped = [null];
        var mappedOf = new int[curveOf.Length];
        for (int facet = 0; facet < curveOf.Length; facet++)
        {
            if (this[facet] is not { } projection)
                continue;
            int[] corners = before.VerticesOfFacet(facet).ToArray();
            Point[] from = Array.ConvertAll(corners, before.Vertex);
            Point[] to = Array.ConvertAll(corners, after.Vertex);
            mappedOf[facet] = mapped.Count;
            var image = Mapped(projection, map, from, to);
            mapped.Add(
                RimmedSurface.Behind(projection) is { } surface
                    ? new RimmedSurface(
                        image,
                        [.. surface.Rims.Select(rim => Mapped(rim, map))]
                    ).Project
                    : image
            );
        }

        return Like([.. mapped], mappedOf).WithPlainCode();
    }

    private Curves Like(Func<Point, Point>?[] others, int[] ofFacet) =>
        new(others, ofFacet) { IsStraightened = IsStraightened, HasPlainCode = HasPlainCode };

    private static Rim Mapped(Rim rim, Func<Point, Point> map)
    {
        Point[] ends = [map(rim.Start), map(rim.End)];
        return new(ends[0], ends[1], Mapped(rim.Project, map, [rim.Start, rim.End], ends));
    }

    /// <summary>
    /// The map has no inverse that we know, so this walks along the old shape until its image lies
    /// over the given point, taking the facet before and after as the map's derivative.
    /// </summary>
    private static Func<Point, Point> Mapped(
        Func<Point, Point> projection,
        Func<Point, Point> map,
        Point[] before,
        Point[] after
    )
    {
        Vector u = after[1] - after[0];
        Vector v = after[^1] - after[0];
        Vector normal = u.Cross(v);
        Vector oldU = before[1] - before[0];
        Vector oldV = before[^1] - before[0];
        Vector Back(Vector step) =>
            after.Length == 2
                ? step.Dot(u) / u.LengthSquared * oldU
                : (step.Cross(v).Dot(normal) * oldU + u.Cross(step).Dot(normal) * oldV)
                    / normal.LengthSquared;
        return target =>
        {
            var source = projection(before[0] + Back(target - after[0]));
            for (int step = 0; step < 60; step++)
            {
                var previous = source;
                source = projection(source + Back(target - map(source)));
                if ((source - previous).Length <= 2e-16 * source.FromOrigin.Length)
                    break;
            }

            return map(source);
        };
    }
}
