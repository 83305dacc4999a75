using System.Numerics;

namespace MixedFem.Meshes;

/// <summary>
/// An exact test of a point against a circle, on which the Delaunay triangulation rests. The one of
/// NetTopologySuite rounds, and the vertices of an arc all lie on one circle.
/// </summary>
internal static class Predicates
{
    /// <summary>
    /// Whether d lies strictly inside the circle through the anticlockwise triangle abc.
    /// </summary>
    public static bool InCircle(Point a, Point b, Point c, Point d)
    {
        double ax = a.X - d.X;
        double ay = a.Y - d.Y;
        double bx = b.X - d.X;
        double by = b.Y - d.Y;
        double cx = c.X - d.X;
        double cy = c.Y - d.Y;
        double aa = ax * ax + ay * ay;
        double bb = bx * bx + by * by;
        double cc = cx * cx + cy * cy;
        double determinant =
            aa * (bx * cy - cx * by) + bb * (cx * ay - ax * cy) + cc * (ax * by - bx * ay);
        double magnitude =
            aa * (Math.Abs(bx * cy) + Math.Abs(cx * by))
            + bb * (Math.Abs(cx * ay) + Math.Abs(ax * cy))
            + cc * (Math.Abs(ax * by) + Math.Abs(bx * ay));

        // Rounding changes the determinant by little more than ten times 2⁻⁵³ of its magnitude.
        if (Math.Abs(determinant) > 2e-15 * magnitude)
            return determinant > 0;
        var p = Differences([a.X, a.Y, b.X, b.Y, c.X, c.Y, d.X, d.Y]);
        BigInteger Term(int i, int j, int k) =>
            (p[i] * p[i] + p[i + 1] * p[i + 1]) * (p[j] * p[k + 1] - p[k] * p[j + 1]);
        return (Term(0, 2, 4) + Term(2, 4, 0) + Term(4, 0, 2)).Sign > 0;
    }

    /// <summary>Whether c lies strictly to the right of the line from a to b.</summary>
    public static bool IsRight(Point a, Point b, Point c) =>
        NetTopologySuite.Algorithm.CGAlgorithmsDD.OrientationIndex(a.X, a.Y, b.X, b.Y, c.X, c.Y)
        < 0;

    /// <summary>
    /// Pairs of coordinates less the last pair, as whole multiples of one power of two.
    /// </summary>
    private static BigInteger[] Differences(double[] values)
    {
        int lowest = values.Where(value => value != 0).Min(Math.ILogB);
        BigInteger Whole(double value) =>
            value == 0
                ? 0
                : new BigInteger(Math.ScaleB(value, 52 - Math.ILogB(value)))
                    << (Math.ILogB(value) - lowest);
        var whole = Array.ConvertAll(values, Whole);
        return [.. whole.Select((value, i) => value - whole[values.Length - 2 + i % 2])];
    }
}
