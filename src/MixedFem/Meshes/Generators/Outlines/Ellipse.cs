namespace MixedFem.Meshes;

/// <summary>
/// The image of the unit circle under a map that takes the axes to two perpendicular semi-axes. A
/// point's phase runs from 0 to 2π like its angle on that circle, but in step with the length.
/// </summary>
internal sealed class Ellipse
{
    private const int Steps = 1024;
    private const double Step = Math.Tau / Steps;

    private readonly Point centre;
    private readonly Vector first;
    private readonly Vector second;

    /// <summary>The length up to each step of the angle.</summary>
    private readonly double[] lengths = new double[Steps + 1];

    public Ellipse(Point centre, Vector first, Vector second)
    {
        this.centre = centre;
        this.first = first;
        this.second = second;
        for (int i = 0; i < Steps; i++)
            lengths[i + 1] = lengths[i] + Step * Velocity((i + 0.5) * Step).Length;
    }

    /// <summary>That of a circle of the same length.</summary>
    public double Radius => lengths[Steps] / Math.Tau;

    public double Area => Math.PI * first.Cross(second).Z;

    public Point At(double phase) => AtAngle(AngleOf(phase));

    public Vector Direction(double phase) => Velocity(AngleOf(phase));

    /// <summary>That of the point on the same ray from the centre.</summary>
    public double PhaseOf(Point p)
    {
        var round = ToCircle(p);
        double steps = (Math.Atan2(-round.Y, -round.X) + Math.PI) / Step;
        int i = Math.Min((int)steps, Steps - 1);
        return double.Lerp(lengths[i], lengths[i + 1], steps - i) / Radius;
    }

    /// <summary>Along the ray from the centre, which is exact, and smooth off the centre.</summary>
    public Point Project(Point p) => centre + (p - centre) / ToCircle(p).Length;

    /// <summary>The point that lies furthest in a direction.</summary>
    public Point Extreme(Vector direction) =>
        AtAngle(Math.Atan2(second.Dot(direction), first.Dot(direction)));

    /// <summary>A quadratic that vanishes on the ellipse, and its gradient.</summary>
    public (double Value, Vector Gradient) Level(Point p)
    {
        var round = ToCircle(p);
        var half = round.X / first.LengthSquared * first + round.Y / second.LengthSquared * second;
        return (round.LengthSquared - 1, 2 * half);
    }

    /// <summary>
    /// Where it touches or crosses the curve on which a quadratic vanishes. Along the ellipse that
    /// has four extrema at most, and between two of them one root at most.
    /// </summary>
    public IEnumerable<Point> Meetings(
        Func<Point, (double Value, Vector Gradient)> level,
        double tolerance
    )
    {
        double Value(double angle) => level(AtAngle(angle)).Value;
        double Slope(double angle) => level(AtAngle(angle)).Gradient.Dot(Velocity(angle));
        bool Touches(double angle) =>
            Math.Abs(Value(angle)) <= tolerance * level(AtAngle(angle)).Gradient.Length;

        // Off the axes, where the extrema of symmetric shapes lie.
        double[] grid = [.. Enumerable.Range(0, Steps + 1).Select(i => (i + 0.37) * Step)];
        if (grid.All(Touches))
            yield break;
        double[] extrema = [.. grid.Zip(grid[1..], (a, b) => Root(Slope, a, b)).OfType<double>()];
        for (int i = 0; i < extrema.Length; i++)
        {
            double from = extrema[i];
            double to = i + 1 < extrema.Length ? extrema[i + 1] : extrema[0] + Math.Tau;
            if (Touches(from))
                yield return AtAngle(from);
            else if (!Touches(to) && Root(Value, from, to) is double crossing)
                yield return AtAngle(crossing);
        }
    }

    /// <summary>By bisection. Null if the sign does not change.</summary>
    private static double? Root(Func<double, double> function, double from, double to)
    {
        bool startsAbove = function(from) > 0;
        if (startsAbove == function(to) > 0)
            return null;
        for (int halving = 0; halving < 60; halving++)
        {
            double middle = (from + to) / 2;
            (from, to) = function(middle) > 0 == startsAbove ? (middle, to) : (from, middle);
        }

        return from;
    }

    private Point AtAngle(double angle) =>
        centre + (Math.Cos(angle) * first + Math.Sin(angle) * second);

    private Vector Velocity(double angle) => Math.Cos(angle) * second - Math.Sin(angle) * first;

    private Vector ToCircle(Point p) =>
        new(
            (p - centre).Dot(first) / first.LengthSquared,
            (p - centre).Dot(second) / second.LengthSquared
        );

    private double AngleOf(double phase)
    {
        double length = Radius * (phase - Math.Tau * Math.Floor(phase / Math.Tau));
        int found = Array.BinarySearch(lengths, length);
        int i = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Steps - 1);
        return Step * (i + (length - lengths[i]) / (lengths[i + 1] - lengths[i]));
    }
}
