namespace MixedFem;

/// <summary>A position in 2D, where <paramref name="Z"/> is zero, or in 3D.</summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second coordinate.</param>
/// <param name="Z">The third coordinate.</param>
public readonly record struct Point(double X, double Y, double Z = 0)
{
    internal Vector FromOrigin => new(X, Y, Z);

    /// <summary>Reads a pair as a point in 2D.</summary>
    public static implicit operator Point((double X, double Y) p) => new(p.X, p.Y);

    /// <summary>Reads a triple as a point in 3D.</summary>
    public static implicit operator Point((double X, double Y, double Z) p) => new(p.X, p.Y, p.Z);

    /// <summary>The vector from <paramref name="b"/> to <paramref name="a"/>.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Vector operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The point moved by a vector.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Point operator +(Point p, Vector v) => new(p.X + v.X, p.Y + v.Y, p.Z + v.Z);

    /// <summary>The point moved back by a vector.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Point operator -(Point p, Vector v) => new(p.X - v.X, p.Y - v.Y, p.Z - v.Z);

    /// <summary>The coordinates in brackets, without a Z that is zero.</summary>
    public override string ToString() =>
        Z == 0 ? Invariant($"({X:G10}, {Y:G10})") : Invariant($"({X:G10}, {Y:G10}, {Z:G10})");

    /// <summary>
    /// Orders points by X, then Y, then Z: a way to break ties that no numbering of a mesh can
    /// change.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    internal bool Precedes(Point other) =>
        X != other.X ? X < other.X
        : Y != other.Y ? Y < other.Y
        : Z < other.Z;
}
