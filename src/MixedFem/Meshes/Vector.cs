namespace MixedFem;

/// <summary>A flux, a gradient or a direction. In 2D <paramref name="Z"/> is zero.</summary>
/// <param name="X">The first component.</param>
/// <param name="Y">The second component.</param>
/// <param name="Z">The third component.</param>
public readonly record struct Vector(double X, double Y, double Z = 0)
{
    /// <summary>The Euclidean length.</summary>
    public double Length => Math.Sqrt(LengthSquared);

    /// <summary>The square of the length.</summary>
    public double LengthSquared => X * X + Y * Y + Z * Z;

    internal static Vector Unit(int axis) =>
        new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);

    internal double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    /// <summary>Reads a pair as a vector in 2D.</summary>
    public static implicit operator Vector((double X, double Y) v) => new(v.X, v.Y);

    /// <summary>Reads a triple as a vector in 3D.</summary>
    public static implicit operator Vector((double X, double Y, double Z) v) => new(v.X, v.Y, v.Z);

    /// <summary>The sum.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Vector operator +(Vector a, Vector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Vector operator -(Vector a, Vector b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The opposite vector.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Vector operator -(Vector a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>A multiple.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Vector operator *(double factor, Vector a) =>
        new(factor * a.X, factor * a.Y, factor * a.Z);

    /// <summary>A multiple.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Vector operator *(Vector a, double factor) => factor * a;

    /// <summary>A fraction.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Vector operator /(Vector a, double divisor) =>
        new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    /// <summary>The scalar product.</summary>
    [MethodImpl(Jit.HotInline)]
    public double Dot(Vector other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The vector product. For two vectors in 2D it has only a Z.</summary>
    [MethodImpl(Jit.HotInline)]
    public Vector Cross(Vector other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>The components in brackets, without a Z that is zero.</summary>
    public override string ToString() => new Point(X, Y, Z).ToString();
}
