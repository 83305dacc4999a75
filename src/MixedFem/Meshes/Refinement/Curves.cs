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

    public Curves Straightened() => new(projections, curveOf) { IsStraightened = true, HasPlainCode = HasPlainCode };

    public Curves WithPlainCode() => new(projections, curveOf) { IsStraightened = IsStraightened, HasPlainCode = true };

    public static Curves None(int facetCount) => new([null], new int[facetCount]);

    /// <summary>The projection onto a circle or a sphere.</summary>
    public static Func<Point, Point> Round(Point centre, double radius) =>
        p => centre + radius / (p - centre).Length * (p - centre);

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
            mapped.Add(Mapped(projection, map, from, to));
        }

        return Like([.. mapped], mappedOf).WithPlainCode();
    }

    private Curves Like(Func<Point, Point>?[] others, int[] ofFacet) => new(others, ofFacet) { IsStraightened = IsStraightened, HasPlainCode = HasPlainCode };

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
        Vector v = after.Length == 3 ? after[2] - after[0] : new(0, 0, 1);
        Vector normal = u.Cross(v);
        Vector oldU = before[1] - before[0];
        Vector oldV = before.Length == 3 ? before[2] - before[0] : default;
        Vector Back(Vector step) =>
            (step.Cross(v).Dot(normal) * oldU + u.Cross(step).Dot(normal) * oldV)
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
