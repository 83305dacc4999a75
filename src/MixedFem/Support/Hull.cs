using System.Numerics;
using System.Runtime.Intrinsics;

namespace MixedFem.Support;

/// <summary>
/// What is known of a function on a simplex: an interval that holds its values, and how far it moves from its value at the
/// centroid when the simplex is stretched by complex factors. Where that is finite the function is analytic, and Cauchy's
/// estimate says how close polynomials come. Rounding is left to the allowances of the bound.
/// </summary>
internal readonly record struct Hull
    : IAdditionOperators<Hull, Hull, Hull>,
        IMultiplyOperators<Hull, Hull, Hull>,
        IMultiplyOperators<Hull, double, Hull>
{
    /// <summary>The degree of a function that is no polynomial.</summary>
    public const int NoPolynomial = 1000;

    /// <summary>The sizes of the complex factors. The first covers the simplex itself.</summary>
    public static Vector512<double> Stretches => Vector512.Create(1, 1.5, 2.2, 3.4, 6, 15, 70, 600);

    private static Vector512<double> Infinite => Vector512.Create(double.PositiveInfinity);

    public double Lower { get; init; }

    public double Upper { get; init; }

    /// <summary>The value at the centroid.</summary>
    public double Centre { get; init; }

    /// <summary>For each of the <see cref="Stretches"/>, the largest distance from the centre.</summary>
    public Vector512<double> Radii { get; init; }

    public int Degree { get; init; }

    /// <summary>Whether it passes a pole, or a branch whose two sides need not meet.</summary>
    public bool MayJump { get; init; }

    public double Size => Math.Max(-Lower, Upper);

    /// <summary>The values of its tangent at the corners; NaN if they are not known. Tangents add up exactly, where discs do not.</summary>
    public Vector256<double> AtCorners { get; private init; }

    /// <summary>See <see cref="OnPart"/>; zero for a simplex of its own.</summary>
    private double Shrinking { get; init; }

    /// <summary>The tangent less the centre, or zero if it is not known.</summary>
    private Vector256<double> Slopes =>
        AtCorners - Vector256.Create(Centre) is var slopes && double.IsFinite(Vector256.Sum(slopes))
            ? slopes
            : default;

    public static implicit operator Hull(double value) =>
        new()
        {
            Lower = value,
            Upper = value,
            Centre = value,
            AtCorners = Vector256.Create(value),
        };

    /// <param name="atCorners">The values at the corners, and the centre's in lanes that are left over.</param>
    /// <param name="centre">Their mean.</param>
    public static Hull Linear(Vector256<double> atCorners, double centre)
    {
        double lower = Math.Min(
            Math.Min(atCorners[0], atCorners[1]),
            Math.Min(atCorners[2], atCorners[3])
        );
        double upper = Math.Max(
            Math.Max(atCorners[0], atCorners[1]),
            Math.Max(atCorners[2], atCorners[3])
        );
        return lower == upper
            ? lower
            : new Hull
            {
                Lower = lower,
                Upper = upper,
                Centre = centre,
                Radii = Math.Max(upper - centre, centre - lower) * Stretches,
                Degree = 1,
                AtCorners = atCorners,
            };
    }

    /// <summary>A coordinate on a box, which is stretched as if it reached so far from its centre.</summary>
    public static Hull Coordinate(double lower, double upper, double reach) =>
        Of(lower, upper, (lower + upper) / 2, reach * Stretches, 1, mayJump: false);

    /// <summary>A function of which only the range is known.</summary>
    public static Hull Rough(double lower, double upper, bool mayJump) =>
        lower == upper
            ? lower
            : Of(
                lower,
                upper,
                double.MaxNumber((lower + upper) / 2, lower),
                Infinite,
                NoPolynomial,
                mayJump
            );

    public static Hull operator +(Hull a, Hull b) =>
        a.Degree <= 1
        && b.Degree <= 1
        && a.AtCorners + b.AtCorners is var sum
        && double.IsFinite(sum[0])
            ? Linear(sum, a.Centre + b.Centre)
            : Of(
                    a.Lower + b.Lower,
                    a.Upper + b.Upper,
                    a.Centre + b.Centre,
                    a.Radii + b.Radii,
                    Math.Max(a.Degree, b.Degree),
                    a.MayJump || b.MayJump
                )
                .WithTangents(a.Slopes, b.Slopes);

    public static Hull operator -(in Hull a, in Hull b) => a + (-1.0 * b);

    public static Hull operator *(double factor, in Hull a) =>
        factor == 0
            ? 0
            : a with
            {
                Lower = factor * (factor > 0 ? a.Lower : a.Upper),
                Upper = factor * (factor > 0 ? a.Upper : a.Lower),
                Centre = factor * a.Centre,
                Radii = Math.Abs(factor) * a.Radii,
                AtCorners = factor * a.AtCorners,
            };

    public static Hull operator *(Hull a, double factor) => factor * a;

    public static Hull operator *(Hull a, Hull b)
    {
        if (a.Degree == 0 || b.Degree == 0)
            return a.Degree == 0 ? a.Centre * b : b.Centre * a;

        // An infinite end is not attained, so its product with zero is zero.
        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
        double first = Times(a.Lower, b.Lower);
        double second = Times(a.Lower, b.Upper);
        double third = Times(a.Upper, b.Lower);
        double fourth = Times(a.Upper, b.Upper);
        return Of(
                Math.Min(Math.Min(first, second), Math.Min(third, fourth)),
                Math.Max(Math.Max(first, second), Math.Max(third, fourth)),
                a.Centre * b.Centre,
                Math.Abs(a.Centre) * b.Radii + Math.Abs(b.Centre) * a.Radii + a.Radii * b.Radii,
                a.Degree + b.Degree,
                a.MayJump || b.MayJump
            )
            .WithTangents(b.Centre * a.Slopes, a.Centre * b.Slopes);
    }

    public Hull Squared() =>
        (this * this) is var square && square.Lower < 0 ? square with { Lower = 0 } : square;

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

    /// <summary>A power that is no whole number. Where it is taken the base is not negative.</summary>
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
            * Vector512.Exp(Radii + Vector512.Create(Centre));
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

    /// <summary>From the hull on a box, that on any simplex inside which reaches only a share as far from its own centroid.</summary>
    public Hull OnPart(double share) => this with { Radii = 2 * Radii, Shrinking = share };

    /// <summary>A bound on the distance from the nearest polynomial of a degree.</summary>
    [MethodImpl(Jit.Hot)]
    public double DistanceFromPolynomials(int degree)
    {
        if (Degree <= degree)
            return 0;
        var stretches =
            Shrinking == 0
                ? Stretches
                : Vector512.Max(
                    (Stretches - Vector512<double>.One) / Shrinking,
                    Vector512<double>.One
                );
        var tails = Radii / (stretches - Vector512<double>.One);
        var factor = Vector512<double>.One / stretches;
        for (int power = degree; power > 0; power >>= 1, factor *= factor)
            tails *= (power & 1) == 1 ? factor : Vector512<double>.One;
        var four = Vector256.MinNumber(tails.GetLower(), tails.GetUpper());
        var two = Vector128.MinNumber(four.GetLower(), four.GetUpper());
        return double.MinNumber((Upper - Lower) / 2, double.MinNumber(two[0], two[1]));
    }

    private static Hull Of(
        double lower,
        double upper,
        double centre,
        Vector512<double> radii,
        int degree,
        bool mayJump
    ) =>
        new()
        {
            Lower = double.IsNaN(lower) ? double.NegativeInfinity : lower,
            Upper = double.IsNaN(upper) ? double.PositiveInfinity : upper,
            Centre = centre,
            Radii = radii,
            Degree = Math.Min(degree, NoPolynomial),
            MayJump = mayJump || !double.IsFinite(upper - lower),
            AtCorners = Vector256.Create(double.NaN),
        };

    /// <summary>u + u² + …, which is infinite from 1 on.</summary>
    private static Vector512<double> Geometric(Vector512<double> u) =>
        u / Vector512.Max(Vector512<double>.One - u, Vector512<double>.Zero);

    /// <summary>A bound on eᵘ − 1.</summary>
    private static Vector512<double> Growth(Vector512<double> u) =>
        Vector512.Min(u, Vector512<double>.One) * Vector512.Exp(u);

    /// <summary>The slope is the function's at the centre, or zero. The radii must allow for it times the argument's.</summary>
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

    /// <summary>The radii have allowed for two tangents apart. Their sum may need less, and bounds the range too.</summary>
    private Hull WithTangents(Vector256<double> first, Vector256<double> second)
    {
        static double Highest(Vector256<double> v) =>
            Math.Max(Math.Max(v[0], v[1]), Math.Max(v[2], v[3]));
        var sum = first + second;
        double apart = Highest(Vector256.Abs(first)) + Highest(Vector256.Abs(second));
        if (!(apart > 0 && Radii[0] < double.PositiveInfinity && apart < double.PositiveInfinity))
            return this;
        var rest = Vector512.Max(Radii - apart * Stretches, 1e-15 * Radii);
        return this with
        {
            Lower = double.MaxNumber(
                Lower,
                Centre - Highest(-sum) - rest[0] - 1e-15 * Math.Abs(Centre)
            ),
            Upper = double.MinNumber(
                Upper,
                Centre + Highest(sum) + rest[0] + 1e-15 * Math.Abs(Centre)
            ),
            Radii = rest + Highest(Vector256.Abs(sum)) * Stretches,
            AtCorners = sum + Vector256.Create(Centre),
        };
    }

    private Hull Wave(Func<double, double> wave, double crest)
    {
        double first = wave(Lower);
        double second = wave(Upper);
        double lower = Lower;
        double upper = Upper;

        // Bounds on sinh r and on cosh r − 1.
        var growth = Vector512.Exp(Radii);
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
