using NetTopologySuite.Geometries;

namespace MixedFem.Meshes;

/// <summary>
/// A segment, or an arc that turns by <paramref name="Sweep"/> radians, anticlockwise if positive.
/// </summary>
internal sealed record Side(
    Point Start,
    Point End,
    string? Name,
    Point Centre = default,
    double Sweep = 0
)
{
    public bool IsArc => Sweep != 0;

    public double Radius => (Start - Centre).Length;

    public double Length => IsArc ? Radius * Math.Abs(Sweep) : (End - Start).Length;

    public Envelope Box
    {
        get
        {
            var box = new Envelope(Start.X, End.X, Start.Y, End.Y);
            Vector[] axes = IsArc ? [new(1, 0), new(0, 1), new(-1, 0), new(0, -1)] : [];
            foreach (
                var extreme in axes.Select(axis => Centre + Radius * axis)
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
        IsArc ? Centre + (Start - Centre).Turned(share * Sweep) : Start + share * (End - Start);

    public Vector Direction(double share) =>
        IsArc ? Sweep * (At(share) - Centre).Turned(Math.PI / 2) : End - Start;

    /// <summary>
    /// The share of the length at which the line or circle comes nearest to a point.
    /// </summary>
    public double ShareAt(Point p) =>
        IsArc
            ? 0.5 + (At(0.5) - Centre).AngleTo(p - Centre) / Sweep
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
