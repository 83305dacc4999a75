using MixedFem.Problems;

namespace MixedFem;

/// <summary>
/// A number that carries its first and second derivatives. It is the type of x, y and z in
/// <c>(x, y) => …</c>. Compute with it as with a double, and take functions from
/// <see cref="JetMath"/>.
/// </summary>
public readonly partial struct Jet : IEquatable<Jet>
{
    /// <summary>
    /// While a function is traced, one more than the index of this number's formula.
    /// </summary>
    private readonly int node;
    private readonly double value;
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
        this.value = value;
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

    internal Jet(Formula formula) => node = formula.Index + 1;

    /// <summary>
    /// The number itself. What is computed from it alone has no derivatives, and a function that
    /// reads it is plain code, which the bound can only sample.
    /// </summary>
    public double Value => IsTraced ? throw Tracer.GiveUp() : value;

    internal bool IsTraced => node != 0;

    /// <summary>The value, or anything while it is traced.</summary>
    internal double Number => value;

    internal Formula Formula => IsTraced ? new(Tracer.Tape, node - 1) : Tracer.Tape.Constant(value);

    internal Vector Gradient => new(x, y, z);

    internal bool IsConstant => Gradient == default && Hessian.Contract(Hessian) == 0;

    internal SymmetricTensor Hessian => new(xx, xy, xz, yy, yz, zz);

    /// <summary>A constant.</summary>
    [MethodImpl(Jit.HotInline)]
    public static implicit operator Jet(double value) => new(value, 0, 0, 0);

    /// <summary>The sum.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator +(Jet a, Jet b) =>
        a.IsTraced || b.IsTraced
            ? new(a.Formula + b.Formula)
            : new(
                a.value + b.value,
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
        a.IsTraced
            ? new(b + a.Formula)
            : new(a.value + b, a.x, a.y, a.z, a.xx, a.xy, a.xz, a.yy, a.yz, a.zz);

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
        a.IsTraced || b.IsTraced
            ? new(a.Formula * b.Formula)
            : new(
                a.value * b.value,
                a.x * b.value + a.value * b.x,
                a.y * b.value + a.value * b.y,
                a.z * b.value + a.value * b.z,
                a.xx * b.value + 2 * a.x * b.x + a.value * b.xx,
                a.xy * b.value + a.x * b.y + a.y * b.x + a.value * b.xy,
                a.xz * b.value + a.x * b.z + a.z * b.x + a.value * b.xz,
                a.yy * b.value + 2 * a.y * b.y + a.value * b.yy,
                a.yz * b.value + a.y * b.z + a.z * b.y + a.value * b.yz,
                a.zz * b.value + 2 * a.z * b.z + a.value * b.zz
            );

    /// <summary>The product.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator *(double a, Jet b) =>
        b.IsTraced
            ? new(a * b.Formula)
            : new(
                a * b.value,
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
    public static Jet operator /(Jet a, Jet b) => (a * (1.0 / b)).WithValue(a.value / b.value);

    /// <summary>The quotient.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator /(Jet a, double b) => (1 / b * a).WithValue(a.value / b);

    /// <summary>The quotient.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator /(double a, Jet b)
    {
        if (b.IsTraced)
            return new(a * b.Formula.Pow(-1));
        double value = a / b.value;
        double slope = -value / b.value;
        return b.Chain(value, slope, -2 * slope / b.value);
    }

    /// <summary>The remainder, with the sign of <paramref name="a"/>.</summary>
    [MethodImpl(Jit.HotInline)]
    public static Jet operator %(Jet a, double b) =>
        a.IsTraced
            ? a
                - Math.Abs(b)
                    * (a < 0 ? -JetMath.Floor(-a / Math.Abs(b)) : JetMath.Floor(a / Math.Abs(b)))
            : a.WithValue(a.value % b);

    /// <summary>Compares the values.</summary>
    public static bool operator <(Jet a, Jet b) =>
        a.IsTraced || b.IsTraced ? Tracer.IsNegative((a - b).Formula) : a.value < b.value;

    /// <summary>Compares the values.</summary>
    public static bool operator >(Jet a, Jet b) =>
        a.IsTraced || b.IsTraced ? b < a : a.value > b.value;

    /// <summary>Compares the values.</summary>
    public static bool operator <=(Jet a, Jet b) =>
        a.IsTraced || b.IsTraced ? !(b < a) : a.value <= b.value;

    /// <summary>Compares the values.</summary>
    public static bool operator >=(Jet a, Jet b) =>
        a.IsTraced || b.IsTraced ? !(a < b) : a.value >= b.value;

    /// <summary>Compares the values.</summary>
    public static bool operator ==(Jet a, Jet b) =>
        a.IsTraced || b.IsTraced ? a <= b && b <= a : a.value == b.value;

    /// <summary>Compares the values.</summary>
    public static bool operator !=(Jet a, Jet b) =>
        a.IsTraced || b.IsTraced ? !(a == b) : a.value != b.value;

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
        return [MethodImpl(Jit.Hot)]
        (p) =>
            IsAnywhere(p)
                ? function(Input(0), Input(1))
                : function(new(p.X, 1, 0, 0), new(p.Y, 0, 1, 0));
    }

    internal static Func<Point, T> OfPoint<T>(Func<Jet, Jet, Jet, T> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return [MethodImpl(Jit.Hot)]
        (p) =>
            IsAnywhere(p)
                ? function(Input(0), Input(1), Input(2))
                : function(new(p.X, 1, 0, 0), new(p.Y, 0, 1, 0), new(p.Z, 0, 0, 1));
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
    internal Jet WithValue(double value) =>
        IsTraced ? this : new(value, x, y, z, xx, xy, xz, yy, yz, zz);

    private static bool IsAnywhere(Point p) => double.IsNaN(p.X) && Tracer.IsActive;

    private static Jet Input(int axis) => new(Tracer.Tape.Input(axis));
}
