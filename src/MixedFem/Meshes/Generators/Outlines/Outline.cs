using System.Collections.Immutable;
using MixedFem.Meshes;

namespace MixedFem;

/// <summary>
/// An immutable path of segments and arcs in 2D, from which a <see cref="Domain"/> is made. A side
/// that is given a name becomes a boundary part or an interface of the mesh, and several sides may
/// share a name.
/// </summary>
public sealed class Outline
{
    private readonly Point start;
    private readonly Point current;

    private Outline(Point start, Point current, ImmutableList<Side> sides)
    {
        this.start = start;
        this.current = current;
        Sides = sides;
    }

    internal ImmutableList<Side> Sides { get; }

    internal bool IsClosed => !Sides.IsEmpty && current == start;

    /// <summary>Starts a path at a point.</summary>
    /// <exception cref="ArgumentException">The point is not finite and 2D.</exception>
    public static Outline From(Point start)
    {
        Arguments.RequireFinite(start, 2);
        return new(start, start, []);
    }

    /// <summary>The closed path through these corners, in either direction.</summary>
    /// <exception cref="ArgumentException">
    /// There are fewer than three corners, or one is repeated.
    /// </exception>
    public static Outline Polygon(IEnumerable<Point> corners, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(corners);
        Point[] points = [.. corners];
        return points.Length >= 3
            ? points
                .Skip(1)
                .Aggregate(From(points[0]), (path, corner) => path.LineTo(corner, name))
                .Close(name)
            : throw new ArgumentException(
                "A polygon needs at least three corners.",
                nameof(corners)
            );
    }

    /// <summary>The rectangle along the axes with these opposite corners.</summary>
    /// <exception cref="ArgumentException">The rectangle has no area.</exception>
    public static Outline Rectangle(Point lower, Point upper, string? name = null) =>
        Polygon([lower, new(upper.X, lower.Y), upper, new(lower.X, upper.Y)], name);

    /// <summary>A whole circle.</summary>
    /// <exception cref="ArgumentException">
    /// The centre is not finite and 2D, or the radius is not positive.
    /// </exception>
    public static Outline Circle(Point centre, double radius, string? name = null)
    {
        Arguments.RequireFinite(centre, 2);
        Arguments.RequirePositive(radius);
        Point east = centre + new Vector(radius, 0);
        Point west = centre - new Vector(radius, 0);
        return From(east)
            .Add(west, name, () => new(east, west, name, centre, Math.PI))
            .Add(east, name, () => new(west, east, name, centre, Math.PI));
    }

    /// <summary>A whole ellipse.</summary>
    /// <param name="centre">Its centre.</param>
    /// <param name="semiAxisX">Half its width along x, before it is turned.</param>
    /// <param name="semiAxisY">Half its width along y, before it is turned.</param>
    /// <param name="angle">By which it is turned anticlockwise, in radians.</param>
    /// <param name="name">Of the boundary part or the interface that it becomes.</param>
    /// <exception cref="ArgumentException">
    /// The centre is not finite and 2D, a semi-axis is not positive, or the angle is not finite.
    /// </exception>
    public static Outline Ellipse(
        Point centre,
        double semiAxisX,
        double semiAxisY,
        double angle = 0,
        string? name = null
    )
    {
        Arguments.RequireFinite(centre, 2);
        Arguments.RequirePositive(semiAxisX);
        Arguments.RequirePositive(semiAxisY);
        if (!double.IsFinite(angle))
            throw new ArgumentException("The angle must be finite, in radians.", nameof(angle));
        if (semiAxisX == semiAxisY)
            return Circle(centre, semiAxisX, name);
        var first = new Vector(semiAxisX, 0).Turned(angle);
        var ellipse = new Ellipse(centre, first, new Vector(0, semiAxisY).Turned(angle));
        Point east = centre + first;
        Point west = centre - first;
        return From(east)
            .Add(west, name, () => new(east, west, name, centre, Math.PI, ellipse))
            .Add(east, name, () => new(west, east, name, centre, Math.PI, ellipse));
    }

    /// <summary>Goes on in a straight line.</summary>
    /// <exception cref="ArgumentException">
    /// The end is the current point, or is not finite and 2D.
    /// </exception>
    public Outline LineTo(Point end, string? name = null) =>
        Add(end, name, () => new(current, end, name));

    /// <summary>
    /// Goes on along a circle, the shorter way round. For half a circle or more use
    /// <see cref="ArcThrough"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The ends are not equally far from the centre, or are opposite.
    /// </exception>
    public Outline ArcTo(Point end, Point centre, string? name = null) => Add(end, name, () =>
        {
            Arguments.RequireFinite(centre, 2);
            double from = (current - centre).Length;
            double to = (end - centre).Length;
            double angle = (current - centre).AngleTo(end - centre);
            if (Math.Abs(from - to) > 1e-4 * (end - current).Length)
            {
                throw new ArgumentException(
                    Invariant(
                        $"No arc about {centre} joins {current} and {end}: they lie {from:G8} and {to:G8} from it. "
                    ) + "Correct the points, or use ArcThrough.",
                    nameof(end)
                );
            }

            if (Math.Abs(angle) > Math.PI - 1e-6)
                throw new ArgumentException(
                    $"A half circle to {end} could go either way. Use ArcThrough.",
                    nameof(end)
                );

            // Ends that were typed to a few digits move the centre a little, so that the arc meets
            // both.
            var chord = end - current;
            var fitted = centre + (from - to) * (from + to) / (-2 * chord.LengthSquared) * chord;
            return Side.Arc(current, end, name, fitted, Math.Sign(angle));
        });

    /// <summary>Goes on along the circle that passes through <paramref name="via"/>.</summary>
    /// <exception cref="ArgumentException">The three points lie on one line.</exception>
    public Outline ArcThrough(Point via, Point end, string? name = null) => Add(end, name, () =>
        {
            Arguments.RequireFinite(via, 2);
            double bend = (via - current).Cross(end - via).Z;
            return Math.Abs(bend) > 1e-5 * (via - current).Length * (end - via).Length
                ? Side.Arc(
                    current,
                    end,
                    name,
                    PlaneVectors.Circumcentre(current, via, end),
                    Math.Sign(bend)
                )
                : throw new ArgumentException(
                    $"{current}, {via} and {end} lie on one line. Use LineTo.",
                    nameof(via)
                );
        });

    /// <summary>
    /// Goes back to the start in a straight line, unless the path is there already.
    /// </summary>
    /// <exception cref="ArgumentException">The outline has no sides.</exception>
    public Outline Close(string? name = null) => IsClosed ? this : LineTo(start, name);

    /// <summary>The number of sides, and where the path starts and ends.</summary>
    public override string ToString() =>
        Invariant($"Outline of {Sides.Count} sides from {start} to {current}");

    private Outline Add(Point end, string? name, Func<Side> side)
    {
        Arguments.RequireFinite(end, 2);
        if (name is not null)
            ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (end == current)
            throw new ArgumentException(
                $"The outline is at {end} already. Leave this side out.",
                nameof(end)
            );

        // An end that was computed may miss the start by rounding.
        bool closes =
            (end - start).Length <= 1e-9 * (end - current).Length
            || !MeshLimits.IsResolved(start, end, 2);
        return new(
            start,
            closes ? start : end,
            Sides.Add(side() with { End = closes ? start : end })
        );
    }
}
