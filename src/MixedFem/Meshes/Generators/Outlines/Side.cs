using NetTopologySuite.Geometries;

namespace MixedFem.Meshes;

/// <summary>
/// A segment, or an arc that turns by <paramref name="Sweep"/> radians, anticlockwise if positive.
/// On an <paramref name="Ellipse"/> that is the change of its phase.
/// </summary>
internal sealed record Side(
    Point Start,
    Point End,
    string? Name,
    Point Centre = default,
    double Sweep = 0,
    Ellipse? Ellipse = null
)
{
    public bool IsArc => Sweep != 0;

    public double Radius => Ellipse?.Radius ?? (Start - Centre).Length;

    /// <summary>The projection onto an arc's whole circle or ellipse.</summary>
    public Func<Point, Point> Projection =>
        Ellipse is null ? Curves.Round(Centre, Radius) : Ellipse.Project;

    public double Length => IsArc ? Radius * Math.Abs(Sweep) : (End - Start).Length;

    public Envelope Box
    {
        get
        {
            var box = new Envelope(Start.X, End.X, Start.Y, End.Y);
            Vector[] axes = IsArc ? [new(1, 0), new(0, 1), new(-1, 0), new(0, -1)] : [];
            foreach (
                var extreme in axes.Select(axis => Ellipse?.Extreme(axis) ?? Centre + Radius * axis)
                    .Where(p => ShareAt(p) is > 0 and < 1)
            )
                box.ExpandToInclude(extreme.X, extreme.Y);
            return box;
        }
    }

    /// <summary>
    /// The arc about a centre, in the direction of <paramref name="turn"/>, which is 1 or −1.
    /// </summary>
    public static Side Arc(Point start, Point end, string? name, Point centre, int turn)
    {
        double angle = turn * (start - centre).AngleTo(end - centre);
        return new(start, end, name, centre, turn * (angle < 0 ? angle + Math.Tau : angle));
    }

    /// <summary>The point at a share of the length.</summary>
    public Point At(double share) =>
        Ellipse is not null ? Ellipse.At(Phase(share))
        : IsArc ? Centre + (Start - Centre).Turned(share * Sweep)
        : Start + share * (End - Start);

    public Vector Direction(double share) =>
        Ellipse is not null ? Sweep * Ellipse.Direction(Phase(share))
        : IsArc ? Sweep * (At(share) - Centre).Turned(Math.PI / 2)
        : End - Start;

    /// <summary>
    /// The share of the length at which the line or circle comes nearest to a point, or at which
    /// an ellipse meets the ray to it.
    /// </summary>
    public double ShareAt(Point p) =>
        Ellipse is not null
            ? 0.5 + Math.IEEERemainder(Ellipse.PhaseOf(p) - Phase(0.5), Math.Tau) / Sweep
        : IsArc ? 0.5 + (At(0.5) - Centre).AngleTo(p - Centre) / Sweep
        : (p - Start).Dot(End - Start) / (End - Start).LengthSquared;

    public double DistanceTo(Point p) => (At(Math.Clamp(ShareAt(p), 0, 1)) - p).Length;

    /// <summary>
    /// The points where two sides touch or cross, and the ends of any stretch that they share.
    /// </summary>
    public IEnumerable<Point> Meetings(Side other, double tolerance)
    {
        bool IsOnBoth(Point p) => DistanceTo(p) <= tolerance && other.DistanceTo(p) <= tolerance;
        Point[] ends = [.. new[] { Start, End, other.Start, other.End }.Where(IsOnBoth)];
        var crossings = (IsArc, other.IsArc) switch
        {
            _ when Ellipse is not null => Ellipse.Meetings(other.Level, tolerance),
            _ when other.Ellipse is not null => other.Ellipse.Meetings(Level, tolerance),
            (false, false) => ends.Length > 0 ? [] : LineMeetsLine(other),
            (true, true) => CircleMeetsCircle(other, tolerance),
            (true, false) => CircleMeetsLine(other.Start, other.End - other.Start, tolerance),
            _ => other.CircleMeetsLine(Start, End - Start, tolerance),
        };

        // A crossing at a flat angle is ill-conditioned. It is the same meeting as an end if the
        // sides never part between them.
        return ends.Concat(
            crossings.Where(p =>
                IsOnBoth(p) && !ends.Any(end => IsOnBoth(EdgeOrder.Midpoint(end, p)))
            )
        );
    }

    private double Phase(double share) => Ellipse!.PhaseOf(Start) + share * Sweep;

    /// <summary>
    /// A polynomial that vanishes on its line, circle or ellipse, and its gradient.
    /// </summary>
    private (double Value, Vector Gradient) Level(Point p)
    {
        var normal = new Vector(Start.Y - End.Y, End.X - Start.X);
        return Ellipse is not null ? Ellipse.Level(p)
            : IsArc ? ((p - Centre).LengthSquared - Radius * Radius, 2 * (p - Centre))
            : (normal.Dot(p - Start), normal);
    }

    private Point[] LineMeetsLine(Side other)
    {
        var along = other.End - other.Start;
        double share = (other.Start - Start).Cross(along).Z / (End - Start).Cross(along).Z;
        return share is >= 0 and <= 1 ? [At(share)] : [];
    }

    private Point[] CircleMeetsLine(Point origin, Vector direction, double tolerance)
    {
        var unit = direction / direction.Length;
        var foot = origin + (Centre - origin).Dot(unit) * unit;
        double distance = (foot - Centre).Length;
        double half = Math.Sqrt((Radius - distance) * (Radius + distance));
        return distance >= Radius - tolerance ? [foot] : [foot - half * unit, foot + half * unit];
    }

    private Point[] CircleMeetsCircle(Side other, double tolerance)
    {
        var between = other.Centre - Centre;
        double d = between.Length;
        double share = 0.5 + (Radius - other.Radius) * (Radius + other.Radius) / (2 * d * d);
        if (d <= tolerance)
            return [];
        return
            d >= Radius + other.Radius - tolerance
            || d <= Math.Abs(Radius - other.Radius) + tolerance
            ? [Centre + Math.CopySign(Radius, share) / d * between]
            : CircleMeetsLine(Centre + share * between, new(-between.Y, between.X), 0);
    }
}
