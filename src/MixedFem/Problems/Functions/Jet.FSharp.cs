namespace MixedFem;

// F# resolves sin x, x ** 2.0 and the like to static members of these names.
public readonly partial struct Jet
{
    /// <inheritdoc cref="JetMath.Abs(Jet)"/>
    public static Jet Abs(Jet x) => JetMath.Abs(x);

    /// <inheritdoc cref="JetMath.Sqrt(Jet)"/>
    public static Jet Sqrt(Jet x) => JetMath.Sqrt(x);

    /// <inheritdoc cref="JetMath.Exp(Jet)"/>
    public static Jet Exp(Jet x) => JetMath.Exp(x);

    /// <inheritdoc cref="JetMath.Log(Jet)"/>
    public static Jet Log(Jet x) => JetMath.Log(x);

    /// <inheritdoc cref="JetMath.Log10(Jet)"/>
    public static Jet Log10(Jet x) => JetMath.Log10(x);

    /// <inheritdoc cref="JetMath.Sin(Jet)"/>
    public static Jet Sin(Jet x) => JetMath.Sin(x);

    /// <inheritdoc cref="JetMath.Cos(Jet)"/>
    public static Jet Cos(Jet x) => JetMath.Cos(x);

    /// <inheritdoc cref="JetMath.Tan(Jet)"/>
    public static Jet Tan(Jet x) => JetMath.Tan(x);

    /// <inheritdoc cref="JetMath.Asin(Jet)"/>
    public static Jet Asin(Jet x) => JetMath.Asin(x);

    /// <inheritdoc cref="JetMath.Acos(Jet)"/>
    public static Jet Acos(Jet x) => JetMath.Acos(x);

    /// <inheritdoc cref="JetMath.Atan(Jet)"/>
    public static Jet Atan(Jet x) => JetMath.Atan(x);

    /// <inheritdoc cref="JetMath.Sinh(Jet)"/>
    public static Jet Sinh(Jet x) => JetMath.Sinh(x);

    /// <inheritdoc cref="JetMath.Cosh(Jet)"/>
    public static Jet Cosh(Jet x) => JetMath.Cosh(x);

    /// <inheritdoc cref="JetMath.Tanh(Jet)"/>
    public static Jet Tanh(Jet x) => JetMath.Tanh(x);

    /// <inheritdoc cref="JetMath.Atan2"/>
    public static Jet Atan2(Jet y, Jet x) => JetMath.Atan2(y, x);

    /// <inheritdoc cref="JetMath.Pow(Jet, double)"/>
    public static Jet Pow(Jet x, double power) => JetMath.Pow(x, power);
}
