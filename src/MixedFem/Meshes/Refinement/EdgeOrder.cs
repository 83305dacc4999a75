namespace MixedFem.Meshes;

/// <summary>
/// Orders edges by length in a way that no numbering, scale or offset changes. A tolerance would
/// not be transitive, and the cells around a face must agree. So lengths are taken in a slightly
/// skewed norm, in which edges of equal length differ by much more than rounding.
/// </summary>
internal static class EdgeOrder
{
    private static readonly Vector Skew = new(0.00811, 0.00347, 0.00563);

    public static double LengthSquared(Vector edge) =>
        edge.LengthSquared + Along(edge) * Along(edge);

    /// <summary>
    /// A coordinate along a direction that no mesh favours, by which to break a tie between points.
    /// </summary>
    public static double Along(Vector vector) => vector.Dot(Skew);

    /// <summary>Whether the edge from a to b comes before the edge from c to d.</summary>
    public static bool IsLonger(Point a, Point b, Point c, Point d)
    {
        double first = LengthSquared(b - a);
        double second = LengthSquared(d - c);
        return first != second ? first > second : Midpoint(a, b).Precedes(Midpoint(c, d));
    }

    /// <summary>Which of a triangle's edges ab, bc and ca is the longest: 0, 1 or 2.</summary>
    public static int Longest(Point a, Point b, Point c) =>
        IsLonger(a, b, b, c) ? (IsLonger(a, b, c, a) ? 0 : 2) : (IsLonger(b, c, c, a) ? 1 : 2);

    /// <summary>The same to the last bit from either end.</summary>
    public static Point Midpoint(Point a, Point b) =>
        new((a.X + b.X) / 2, (a.Y + b.Y) / 2, (a.Z + b.Z) / 2);
}
