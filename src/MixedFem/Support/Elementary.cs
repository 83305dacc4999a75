using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace MixedFem.Support;

/// <summary>
/// Elementary functions of eight numbers at once, to a few units in the last place. The runtime's
/// own begin unoptimised in each process, and are then a hundred times slower.
/// </summary>
internal static class Elementary
{
    /// <summary>Up to this size, a multiple of the first two parts of π is exact.</summary>
    private const double LargestAngle = 1e5;

    /// <summary>1 / n!, for Taylor's series.</summary>
    private static ReadOnlySpan<double> Terms =>
        [
            1,
            1,
            1.0 / 2,
            1.0 / 6,
            1.0 / 24,
            1.0 / 120,
            1.0 / 720,
            1.0 / 5040,
            1.0 / 40320,
            1.0 / 362880,
            1.0 / 3628800,
            1.0 / 39916800,
            1.0 / 479001600,
            1.0 / 6227020800,
            1.0 / 87178291200,
            1.0 / 1307674368000,
            1.0 / 20922789888000,
            1.0 / 355687428096000,
            1.0 / 6402373705728000,
            1.0 / 121645100408832000,
            1.0 / 2432902008176640000,
            1 / 51090942171709440000.0,
        ];

    /// <summary>Adding it rounds to a whole number, which then stands in the lowest bits.</summary>
    private static Lanes Shift => Vector512.Create(1.5 * (1L << 52));

    [MethodImpl(Jit.HotInline)]
    public static Lanes Sin(in Lanes x) => IsModerate(x) ? Wave(x, 0) : Vector512.Sin(x);

    [MethodImpl(Jit.HotInline)]
    public static Lanes Cos(in Lanes x) => IsModerate(x) ? Wave(x, 0.5) : Vector512.Cos(x);

    [MethodImpl(Jit.Hot)]
    public static Lanes Exp(in Lanes exponent)
    {
        var x = Vector512.Clamp(exponent, Vector512.Create(-800.0), Vector512.Create(800.0));
        var twos = 1.4426950408889634 * x + Shift - Shift;
        var rest = x - 0.6931471803691238 * twos - 1.9082149292705877e-10 * twos;
        var sum = Vector512.MultiplyAddEstimate(
            Series(rest, first: 1, last: 14, step: 1),
            rest,
            Lanes.One
        );

        // In two halves, since the whole power of two may be out of range.
        var half = 0.5 * twos + Shift - Shift;
        return sum * PowerOfTwo(half) * PowerOfTwo(twos - half);
    }

    /// <summary>
    /// A polynomial with an even number of the terms, as two sums that do not wait for each other.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    private static Lanes Series(Lanes x, int first, int last, int step)
    {
        var square = x * x;
        var even = Vector512.Create(Terms[last - step]);
        var odd = Vector512.Create(Terms[last]);
        for (int n = last - 2 * step; n > first; n -= 2 * step)
        {
            even = Vector512.MultiplyAddEstimate(even, square, Vector512.Create(Terms[n - step]));
            odd = Vector512.MultiplyAddEstimate(odd, square, Vector512.Create(Terms[n]));
        }

        return Vector512.MultiplyAddEstimate(odd, x, even);
    }

    [MethodImpl(Jit.HotInline)]
    private static bool IsModerate(in Lanes x) =>
        Vector512.LessThanAll(Vector512.Abs(x), Vector512.Create(LargestAngle));

    [MethodImpl(Jit.HotInline)]
    private static Lanes PowerOfTwo(Lanes power) =>
        (((power + Shift).AsInt64() + Vector512.Create(1023L)) << 52).AsDouble();

    /// <summary>sin(x + π phase), from the nearest zero.</summary>
    [MethodImpl(Jit.Hot)]
    private static Lanes Wave(in Lanes x, double phase)
    {
        var turns = 1 / Math.PI * x + Vector512.Create(phase) + Shift;
        var zero = turns - Shift - Vector512.Create(phase);
        var rest =
            x
            - 3.1415926534682512 * zero
            - 1.2154201012607932e-10 * zero
            - 4.044532497591901e-21 * zero;
        var square = -(rest * rest);
        var sum = Series(square, first: 3, last: 21, step: 2);
        return Vector512.MultiplyAddEstimate(sum * square, rest, rest)
            ^ (turns.AsInt64() << 63).AsDouble();
    }
}
