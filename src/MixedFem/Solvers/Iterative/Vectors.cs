using System.Numerics;

namespace MixedFem.Solvers;

/// <summary>Operations on whole vectors, on all threads.</summary>
internal static class Vectors
{
    private const int Chunk = 16384;

    public static void Copy(double[] target, double[] source) =>
        Loops.For(
            target.Length,
            (start, end) => source.AsSpan(start..end).CopyTo(target.AsSpan(start)),
            Chunk
        );

    public static double Dot(double[] a, double[] b)
    {
        var sums = new double[a.Length / Chunk + 1];
        Loops.For(
            a.Length,
            (start, end) => sums[start / Chunk] = Dot(a.AsSpan(start..end), b.AsSpan(start..end)),
            Chunk
        );
        return sums.Sum();
    }

    /// <summary>target = keep × target + factor × source.</summary>
    public static void Combine(double[] target, double keep, double factor, double[] source) =>
        Loops.For(
            target.Length,
            (start, end) =>
                Combine(target.AsSpan(start..end), keep, factor, source.AsSpan(start..end)),
            Chunk
        );

    [MethodImpl(Jit.Hot)]
    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sums = Vector<double>.Zero;
        int i = 0;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
            sums += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        double sum = System.Numerics.Vector.Sum(sums);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private static void Combine(
        Span<double> target,
        double keep,
        double factor,
        ReadOnlySpan<double> source
    )
    {
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var kept = keep * new Vector<double>(target[i..]);
            (kept + factor * new Vector<double>(source[i..])).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
            target[i] = keep * target[i] + factor * source[i];
    }
}
