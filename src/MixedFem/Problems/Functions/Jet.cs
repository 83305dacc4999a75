namespace MixedFem;

/// <summary>
/// A number that carries its first and second derivatives. It is the type of x, y and z in
/// <c>(x, y) => …</c>. Compute with it as with a double, and take functions from
/// <see cref="JetMath"/>.
/// </summary>
public readonly partial struct Jet : IEquatable<Jet>
{
    private readonly double x;
    private readonly double y;
    private readonly double z;
    private readonly double xx;
    private readonly double xy;
    private readonly double xz;
    private readonly double yy;
    private readonly double yz;
    private readonly double zz;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Jet(
        double value,
        double x,
        double y,
        double z,
        double xx = 0,
        double xy = 0,
        double xz = 0,
        double yy = 0,
        double yz = 0,
        double zz = 0
    )
    {
        Value = value;
        this.x = x;
        this.y = y;
        this.z = z;
        this.xx = xx;
        this.xy = xy;
        this.xz = xz;
        this.yy = yy;
        this.yz = yz;
        this.zz = zz;
    }

    /// <summary>The number itself. What is computed from it alone has no derivatives.</summary>
    public double Value { get; }

    internal Vector Gradient => new(x, y, z);

    internal bool IsConstant => Gradient == default && Hessian.Contract(Hessian) == 0;

    internal SymmetricTensor Hessian => new(xx, xy, xz, yy, yz, zz);

    /// <summary>A constant.</summary>
    [MethodImpl(Jit.HotInline)]
    public static implicit operator Jet(double value) => new(value, 0, 0, 0);

    /// <summary>The sum.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator +(Jet a, Jet b) =>
        new(
            a.Value + b.Value,
            a.x + b.x,
            a.y + b.y,
            a.z + b.z,
            a.xx + b.xx,
            a.xy + b.xy,
            a.xz + b.xz,
            a.yy + b.yy,
            a.yz + b.yz,
            a.zz + b.zz
        );

    /// <summary>The sum.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator +(Jet a, double b) =>
        new(a.Value + b, a.x, a.y, a.z, a.xx, a.xy, a.xz, a.yy, a.yz, a.zz);

    /// <summary>The sum.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator +(double a, Jet b) => b + a;

    /// <summary>The number itself.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator +(Jet a) => a;

    /// <summary>The opposite.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator -(Jet a) => -1.0 * a;

    /// <summary>The difference.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator -(Jet a, Jet b) => a + -b;

    /// <summary>The difference.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator -(Jet a, double b) => a + -b;

    /// <summary>The difference.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator -(double a, Jet b) => -b + a;

    /// <summary>The product.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator *(Jet a, Jet b) =>
        new(
            a.Value * b.Value,
            a.x * b.Value + a.Value * b.x,
            a.y * b.Value + a.Value * b.y,
            a.z * b.Value + a.Value * b.z,
            a.xx * b.Value + 2 * a.x * b.x + a.Value * b.xx,
            a.xy * b.Value + a.x * b.y + a.y * b.x + a.Value * b.xy,
            a.xz * b.Value + a.x * b.z + a.z * b.x + a.Value * b.xz,
            a.yy * b.Value + 2 * a.y * b.y + a.Value * b.yy,
            a.yz * b.Value + a.y * b.z + a.z * b.y + a.Value * b.yz,
            a.zz * b.Value + 2 * a.z * b.z + a.Value * b.zz
        );

    /// <summary>The product.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator *(double a, Jet b) =>
        new(
            a * b.Value,
            a * b.x,
            a * b.y,
            a * b.z,
            a * b.xx,
            a * b.xy,
            a * b.xz,
            a * b.yy,
            a * b.yz,
            a * b.zz
        );

    /// <summary>The product.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator *(Jet a, double b) => b * a;

    /// <summary>The quotient.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator /(Jet a, Jet b) => (a * (1.0 / b)).WithValue(a.Value / b.Value);

    /// <summary>The quotient.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator /(Jet a, double b) => (1 / b * a).WithValue(a.Value / b);

    /// <summary>The quotient.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator /(double a, Jet b)
    {
        double value = a / b.Value;
        double slope = -value / b.Value;
        return b.Chain(value, slope, -2 * slope / b.Value);
    }

    /// <summary>The remainder, with the sign of <paramref name="a"/>.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator %(Jet a, double b) => a.WithValue(a.Value % b);

    /// <summary>Compares the values.</summary>
    public static bool operator <(Jet a, Jet b) => a.Value < b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator >(Jet a, Jet b) => a.Value > b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator <=(Jet a, Jet b) => a.Value <= b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator >=(Jet a, Jet b) => a.Value >= b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator ==(Jet a, Jet b) => a.Value == b.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator !=(Jet a, Jet b) => a.Value != b.Value;

    /// <summary>Compares the values.</summary>
    public bool Equals(Jet other) => Value.Equals(other.Value);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Jet other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Value.GetHashCode();

    /// <summary>The value.</summary>
    public override string ToString() => Invariant($"{Value}");

    internal static Func<Point, T> OfPoint<T>(Func<Jet, Jet, T> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return [MethodImpl(Jit.Hot)] (p) => function(new(p.X, 1, 0, 0), new(p.Y, 0, 1, 0));
    }

    internal static Func<Point, T> OfPoint<T>(Func<Jet, Jet, Jet, T> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return [MethodImpl(Jit.Hot)]
        (p) => function(new(p.X, 1, 0, 0), new(p.Y, 0, 1, 0), new(p.Z, 0, 0, 1));
    }

    /// <summary>
    /// The chain rule, for a function with this value and these two derivatives at
    /// <see cref="Value"/>.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    internal Jet Chain(double value, double first, double second) =>
        new(
            value,
            first * x,
            first * y,
            first * z,
            first * xx + second * x * x,
            first * xy + second * x * y,
            first * xz + second * x * z,
            first * yy + second * y * y,
            first * yz + second * y * z,
            first * zz + second * z * z
        );

    [MethodImpl(Jit.HotInline)]
    internal Jet WithValue(double value) => new(value, x, y, z, xx, xy, xz, yy, yz, zz);
}
