using System.Runtime.Intrinsics;

namespace MixedFem.Solvers;

/// <summary>
/// One column of a strip: eight numbers. The runtime splits the halves further where registers are
/// narrower.
/// </summary>
internal readonly unsafe struct Octet(Vector256<double> upper, Vector256<double> lower)
{
    private readonly Vector256<double> upper = upper;
    private readonly Vector256<double> lower = lower;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet Load(double* source) =>
        new(Vector256.Load(source), Vector256.Load(source + 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* target)
    {
        upper.Store(target);
        lower.Store(target + 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Octet Times(double factor) => new(upper * factor, lower * factor);

    /// <summary>this − column × factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Octet Minus(Octet column, double factor) =>
        new(upper - column.upper * factor, lower - column.lower * factor);

    /// <summary>Four numbers whose sum is the scalar product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> PartialDot(Octet other) =>
        Vector256.MultiplyAddEstimate(upper, other.upper, lower * other.lower);
}
