using System.Runtime.Intrinsics;

namespace MixedFem.Support;

// The hulls of elementary functions of a function.
internal readonly partial record struct Hull
{
    public Hull Reciprocal()
    {
        bool holdsZero = Lower < 0 && Upper > 0;
        return Image(
            holdsZero || Upper == 0 ? double.NegativeInfinity : 1 / Upper,
            holdsZero || Lower == 0 ? double.PositiveInfinity : 1 / Lower,
            1 / Centre,
            Geometric(Radii / Math.Abs(Centre)) / Math.Abs(Centre),
            -1 / Square(Centre)
        );
    }

    /// <summary>
    /// A power that is no whole number. Where it is taken the base is not negative.
    /// </summary>
    public Hull Power(double power)
    {
        double first = Math.Pow(Math.Max(0, Lower), power);
        double second = Math.Pow(Math.Max(0, Upper), power);
        double centre = Math.Pow(Centre, power);
        var logarithm = Math.Abs(power) * Geometric(Radii / Math.Max(0, Centre));
        return Image(
            Math.Min(first, second),
            Math.Max(first, second),
            centre,
            centre * Growth(logarithm),
            power * centre / Centre
        );
    }

    public Hull Exp()
    {
        // Far out in a Gaussian's tail the centre underflows, and the disc need not.
        var radii =
            Vector512.Min(Radii, Vector512<double>.One)
            * Elementary.Exp(Radii + Vector512.Create(Centre));
        return Image(Math.Exp(Lower), Math.Exp(Upper), Math.Exp(Centre), radii, Math.Exp(Centre));
    }

    public Hull Log() =>
        Image(
            Math.Log(Math.Max(0, Lower)),
            Math.Log(Math.Max(0, Upper)),
            Math.Log(Centre),
            Geometric(Radii / Math.Max(0, Centre)),
            1 / Centre
        );

    public Hull Sin() => Wave(Math.Sin, Math.PI / 2);

    public Hull Cos() => Wave(Math.Cos, 0);

    public Hull Tanh()
    {
        var disc = 2.0 * (1 + (-Math.CopySign(2, Centre) * this).Exp()).Reciprocal();
        return Image(Math.Tanh(Lower), Math.Tanh(Upper), Math.Tanh(Centre), disc.Radii, slope: 0);
    }

    /// <summary>The angle of (x, y) in (−π, π], which jumps across the negative x axis.</summary>
    /// <param name="y">The second coordinate.</param>
    /// <param name="x">The first coordinate.</param>
    /// <param name="side">On that axis, 1 for π and −1 for −π.</param>
    /// <param name="isClosed">Whether a jump at the rim of the simplex counts.</param>
    public static Hull Atan2(in Hull y, in Hull x, int side, bool isClosed)
    {
        bool reachesAcross =
            isClosed && (side > 0 ? y.Lower < 0 && y.Upper >= 0 : y.Lower <= 0 && y.Upper > 0);
        if (x.Lower < 0 && (reachesAcross || (y.Lower < 0 && y.Upper > 0)))
            return Rough(-Math.PI, Math.PI, mayJump: true);
        if (isClosed && x.Lower <= 0 && x.Upper >= 0 && y.Lower <= 0 && y.Upper >= 0)
            return Rough(-Math.PI, Math.PI, mayJump: true);
        double zero = Math.CopySign(0, y.Centre == 0 ? side : y.Centre);
        double Angle(double up, double right) => Math.Atan2(up == 0 ? zero : up, right);
        if (y is { Degree: 0, Centre: 0 } && (x.Lower >= 0 || x.Upper <= 0))
            return Angle(0, x.Centre);
        if (x is { Degree: 0, Centre: 0 } && (y.Lower >= 0 || y.Upper <= 0))
            return Angle(y.Centre, 0);
        double[] corners =
        [
            Angle(y.Lower, x.Lower),
            Angle(y.Lower, x.Upper),
            Angle(y.Upper, x.Lower),
            Angle(y.Upper, x.Upper),
        ];

        // Seen from the ray through the centre, the angle is atan(across / along).
        var across = Math.Abs(x.Centre) * y.Radii + Math.Abs(y.Centre) * x.Radii;
        var along =
            Vector512.Create(Square(x.Centre) + Square(y.Centre))
            - Math.Abs(x.Centre) * x.Radii
            - Math.Abs(y.Centre) * y.Radii;
        var radii = Geometric(across / Vector512.Max(along, Vector512<double>.Zero));
        return x.Degree == 0 && y.Degree == 0
            ? corners[0]
            : Of(
                corners.Min(),
                corners.Max(),
                Angle(y.Centre, x.Centre),
                radii,
                NoPolynomial,
                x.MayJump || y.MayJump
            );
    }

    /// <summary>u + u² + …, which is infinite from 1 on.</summary>
    private static Vector512<double> Geometric(Vector512<double> u) =>
        u / Vector512.Max(Vector512<double>.One - u, Vector512<double>.Zero);

    /// <summary>A bound on eᵘ − 1.</summary>
    private static Vector512<double> Growth(Vector512<double> u) =>
        Vector512.Min(u, Vector512<double>.One) * Elementary.Exp(u);

    /// <summary>
    /// The slope is the function's at the centre, or zero. The radii must allow for it times the
    /// argument's.
    /// </summary>
    private Hull Image(
        double lower,
        double upper,
        double centre,
        Vector512<double> radii,
        double slope
    ) =>
        Degree == 0 && double.IsFinite(centre)
            ? centre
            : Of(lower, upper, centre, radii, NoPolynomial, MayJump)
                .WithTangents(slope * Slopes, default);

    [MethodImpl(Jit.Hot)]
    private Hull Wave(Func<double, double> wave, double crest)
    {
        double first = wave(Lower);
        double second = wave(Upper);
        double lower = Lower;
        double upper = Upper;

        // Bounds on sinh r and on cosh r − 1.
        var growth = Elementary.Exp(Radii);
        var cosh =
            Vector512.Min(
                Radii * Radii * growth,
                growth + Vector512<double>.One / growth - Vector512.Create(2 - 1e-15)
            ) / 2;
        var sinh = Vector512.Min(Radii * (Vector512<double>.One + cosh), growth / 2);
        bool Passes(double phase) =>
            !(Math.Ceiling((lower - phase) / Math.Tau) > (upper - phase) / Math.Tau);
        return Image(
            Passes(crest + Math.PI) ? -1 : Math.Min(first, second),
            Passes(crest) ? 1 : Math.Max(first, second),
            wave(Centre),
            Math.Abs(wave(Centre + Math.PI / 2)) * sinh + Math.Abs(wave(Centre)) * cosh,
            wave(Centre + Math.PI / 2)
        );
    }
}
