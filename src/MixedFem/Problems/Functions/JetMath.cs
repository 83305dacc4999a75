using MixedFem.Problems;

namespace MixedFem;

/// <summary>
/// The functions of <see cref="Math"/> for numbers that carry their derivatives. Import both with
/// <c>using static</c>.
/// </summary>
public static class JetMath
{
    /// <summary>The absolute value.</summary>
    public static Jet Abs(Jet x) =>
        x.IsTraced ? new(x.Formula.Apply(Operation.Abs))
        : x.Value < 0 ? -x
        : x;

    /// <summary>The smaller of two numbers.</summary>
    public static Jet Min(Jet a, Jet b) =>
        a.IsTraced || b.IsTraced ? -Max(-a, -b)
        : a <= b || double.IsNaN(a.Value) ? a
        : b;

    /// <summary>The larger of two numbers.</summary>
    public static Jet Max(Jet a, Jet b) =>
        a.IsTraced || b.IsTraced ? new(Formula.Max(a.Formula, b.Formula))
        : a >= b || double.IsNaN(a.Value) ? a
        : b;

    /// <summary>The number, kept between two others.</summary>
    public static Jet Clamp(Jet x, Jet min, Jet max) => Min(Max(x, min), max);

    /// <summary>The sign: −1, 0 or 1.</summary>
    public static Jet Sign(Jet x) =>
        x.IsTraced
            ? (
                x < 0 ? -1
                : x > 0 ? 1
                : 0
            )
            : Math.Sign(x.Value);

    /// <summary>The largest whole number that is not above x.</summary>
    public static Jet Floor(Jet x) =>
        x.IsTraced ? new Jet(x.Formula.Apply(Operation.Floor)) : Math.Floor(x.Value);

    /// <summary>The square root.</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Sqrt(Jet x)
    {
        if (x.IsTraced)
            return Pow(x, 0.5);
        double root = Math.Sqrt(x.Value);
        return root == 0 && x.IsConstant ? 0 : x.Chain(root, 0.5 / root, -0.25 / (root * x.Value));
    }

    /// <summary>The cube root.</summary>
    public static Jet Cbrt(Jet x) =>
        x.IsTraced ? (x < 0 ? -Pow(-x, 1.0 / 3) : Pow(x, 1.0 / 3))
        : x.Value == 0 ? Pow(x, 1.0 / 3)
        : Power(x, 1.0 / 3, Math.Cbrt(x.Value));

    /// <summary>A constant power.</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Pow(Jet x, double power) =>
        power switch
        {
            _ when x.IsTraced => new(x.Formula.Pow(power)),
            0 => 1,
            1 => x,
            2 => x * x,
            _ when x.Value == 0 && x.IsConstant => Math.Pow(0, power),
            _ when x.Value == 0 => x.Chain(
                Math.Pow(0, power),
                power * Math.Pow(0, power - 1),
                power * (power - 1) * Math.Pow(0, power - 2)
            ),
            _ => Power(x, power, Math.Pow(x.Value, power)),
        };

    /// <summary>A varying power of a positive number.</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Pow(Jet x, Jet power) =>
        !power.IsTraced && power.IsConstant ? Pow(x, power.Value) : Exp(power * Log(x));

    /// <summary>The exponential function.</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Exp(Jet x)
    {
        if (x.IsTraced)
            return new(x.Formula.Apply(Operation.Exp));
        double value = Math.Exp(x.Value);
        return x.Chain(value, value, value);
    }

    /// <summary>The natural logarithm.</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Log(Jet x) =>
        x.IsTraced
            ? new(x.Formula.Apply(Operation.Log))
            : x.Chain(Math.Log(x.Value), 1 / x.Value, -1 / (x.Value * x.Value));

    /// <summary>The logarithm to base 10.</summary>
    public static Jet Log10(Jet x) => Log(x) / Math.Log(10);

    /// <summary>The sine.</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Sin(Jet x)
    {
        if (x.IsTraced)
            return new(x.Formula.Apply(Operation.Sin));
        var (sin, cos) = Math.SinCos(x.Value);
        return x.Chain(sin, cos, -sin);
    }

    /// <summary>The cosine.</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Cos(Jet x)
    {
        if (x.IsTraced)
            return new(x.Formula.Apply(Operation.Cos));
        var (sin, cos) = Math.SinCos(x.Value);
        return x.Chain(cos, -sin, -cos);
    }

    /// <summary>The tangent.</summary>
    public static Jet Tan(Jet x)
    {
        if (x.IsTraced)
            return Sin(x) / Cos(x);
        double tan = Math.Tan(x.Value);
        double slope = 1 + tan * tan;
        return x.Chain(tan, slope, 2 * tan * slope);
    }

    /// <summary>The inverse sine.</summary>
    public static Jet Asin(Jet x)
    {
        if (x.IsTraced)
            return Atan2(x, Sqrt(1 - x * x));
        double slope = 1 / Math.Sqrt(1 - x.Value * x.Value);
        return x.Chain(Math.Asin(x.Value), slope, x.Value * slope * slope * slope);
    }

    /// <summary>The inverse cosine.</summary>
    public static Jet Acos(Jet x) =>
        x.IsTraced ? Math.PI / 2 - Asin(x) : (-Asin(x)).WithValue(Math.Acos(x.Value));

    /// <summary>The inverse tangent.</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Atan(Jet x)
    {
        if (x.IsTraced)
            return Atan2(x, 1);
        double slope = 1 / (1 + x.Value * x.Value);
        return x.Chain(Math.Atan(x.Value), slope, -2 * x.Value * slope * slope);
    }

    /// <summary>The angle of the point (x, y), in (−π, π].</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Atan2(Jet y, Jet x)
    {
        if (x.IsTraced || y.IsTraced)
            return new(Formula.Atan2(y.Formula, x.Formula));
        // Seen from the ray through the point itself the angle is atan(across / along), and atan t
        // = t + O(t³).
        Jet across = x.Value * y - y.Value * x;
        Jet along = x.Value * x + y.Value * y;
        return (across / along).WithValue(Math.Atan2(y.Value, x.Value));
    }

    /// <summary>The polar angle θ of the point (x, y), in [0, 2π).</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Angle(Jet x, Jet y)
    {
        if (x.IsTraced || y.IsTraced)
            return new(Math.PI + Formula.Atan2(-y.Formula, -x.Formula, side: -1));
        var angle = Atan2(y, x);
        return angle.WithValue(FromZero(angle.Value));
    }

    /// <summary>The polar angle θ of the point (x, y), in [0, 2π).</summary>
    public static double Angle(double x, double y) => FromZero(Math.Atan2(y, x));

    /// <summary>The polar radius r of the point (x, y).</summary>
    public static double Radius(double x, double y) => Math.Sqrt(x * x + y * y);

    /// <summary>The polar radius r of the point (x, y).</summary>
    [MethodImpl(Jit.Hot)]
    public static Jet Radius(Jet x, Jet y) => Sqrt(x * x + y * y);

    /// <summary>The hyperbolic sine.</summary>
    public static Jet Sinh(Jet x) =>
        x.IsTraced
            ? (Exp(x) - Exp(-x)) / 2
            : x.Chain(Math.Sinh(x.Value), Math.Cosh(x.Value), Math.Sinh(x.Value));

    /// <summary>The hyperbolic cosine.</summary>
    public static Jet Cosh(Jet x) =>
        x.IsTraced
            ? (Exp(x) + Exp(-x)) / 2
            : x.Chain(Math.Cosh(x.Value), Math.Sinh(x.Value), Math.Cosh(x.Value));

    /// <summary>The hyperbolic tangent.</summary>
    public static Jet Tanh(Jet x)
    {
        if (x.IsTraced)
            return new(x.Formula.Apply(Operation.Tanh));
        double tanh = Math.Tanh(x.Value);
        double slope = 1 - tanh * tanh;
        return x.Chain(tanh, slope, -2 * tanh * slope);
    }

    /// <summary>A point that rounding has put below the positive x axis counts as on it.</summary>
    private static double FromZero(double angle) =>
        angle < -1e-14 ? angle + Math.Tau : Math.Max(angle, 0);

    [MethodImpl(Jit.Hot)]
    private static Jet Power(Jet x, double power, double value)
    {
        double slope = power * value / x.Value;
        return x.Chain(value, slope, (power - 1) * slope / x.Value);
    }
}
