namespace MixedFem.Meshes;

/// <summary>Angles in 2D, anticlockwise and in radians.</summary>
internal static class PlaneVectors
{
    /// <summary>From −π to π.</summary>
    public static double AngleTo(this Vector from, Vector to) =>
        Math.Atan2(from.Cross(to).Z, from.Dot(to));

    public static Vector Turned(this Vector vector, double angle)
    {
        var (sin, cos) = double.SinCosPi(angle / Math.PI);
        return new(cos * vector.X - sin * vector.Y, sin * vector.X + cos * vector.Y);
    }

    /// <summary>The centre of the circle through three points.</summary>
    public static Point Circumcentre(Point a, Point b, Point c)
    {
        Vector u = b - a;
        Vector v = c - a;
        Vector w = u.LengthSquared * v - v.LengthSquared * u;
        return a + new Vector(w.Y, -w.X) / (2 * u.Cross(v).Z);
    }
}
