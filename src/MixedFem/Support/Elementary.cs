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
    private static readonly double[] Terms =
    [
        .. Enumerable
            .Range(0, 22)
            .Select(n => 1 / Enumerable.Range(1, n).Aggregate(1.0, (a, b) => a * b)),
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
        var sum = Lanes.Zero;
        for (int n = 13; n >= 0; n--)
            sum = Vector512.MultiplyAddEstimate(sum, rest, Vector512.Create(Terms[n]));

        // In two halves, since the whole power of two may be out of range.
        var half = 0.5 * twos + Shift - Shift;
        return sum * PowerOfTwo(half) * PowerOfTwo(twos - half);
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
        var sum = Lanes.Zero;
        for (int n = 21; n > 1; n -= 2)
            sum = Vector512.MultiplyAddEstimate(sum, square, Vector512.Create(Terms[n]));
        return Vector512.MultiplyAddEstimate(sum * square, rest, rest)
            ^ (turns.AsInt64() << 63).AsDouble();
    }
}
