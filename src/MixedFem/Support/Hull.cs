using System.Numerics;
using System.Runtime.Intrinsics;

namespace MixedFem.Support;

/// <summary>
/// What is known of a function on a simplex: an interval that holds its values, and how far it
/// moves from its value at the centroid when the simplex is stretched by complex factors. Where
/// that is finite the function is analytic, and Cauchy's estimate says how close polynomials come.
/// Rounding is left to the allowances of the bound.
/// </summary>
internal readonly partial record struct Hull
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

    /// <summary>
    /// For each of the <see cref="Stretches"/>, the largest distance from the centre.
    /// </summary>
    public Vector512<double> Radii { get; init; }

    public int Degree { get; init; }

    /// <summary>Whether it passes a pole, or a branch whose two sides need not meet.</summary>
    public bool MayJump { get; init; }

    public double Size => Math.Max(-Lower, Upper);

    /// <summary>
    /// The values of its tangent at the corners; NaN if they are not known. Tangents add up
    /// exactly, where discs do not.
    /// </summary>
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

    /// <param name="atCorners">
    /// The values at the corners, and the centre's in lanes that are left over.
    /// </param>
    /// <param name="centre">Their mean.</param>
    [MethodImpl(Jit.Hot)]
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

    /// <summary>
    /// A coordinate on a box, which is stretched as if it reached so far from its centre.
    /// </summary>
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

    [MethodImpl(Jit.Hot)]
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

    [MethodImpl(Jit.Hot)]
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

    [MethodImpl(Jit.Hot)]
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

    /// <summary>
    /// From the hull on a box, that on any simplex inside which reaches only a share as far from
    /// its own centroid.
    /// </summary>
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

    [MethodImpl(Jit.HotInline)]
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

    /// <summary>
    /// The radii have allowed for two tangents apart. Their sum may need less, and bounds the range
    /// too.
    /// </summary>
    [MethodImpl(Jit.Hot)]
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
}
