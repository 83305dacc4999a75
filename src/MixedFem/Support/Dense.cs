using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MixedFem.Support;

/// <summary>The small dense algebra of one cell, by rows and without allocation.</summary>
internal static class Dense
{
    /// <summary>
    /// The product of <paramref name="a"/> with as many entries of <paramref name="b"/>.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        if (a.Length >= 8)
            return LongDot(a, b);
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>target += factor × source.</summary>
    [MethodImpl(Jit.HotInline)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        source = source[..target.Length];
        ref double t = ref MemoryMarshal.GetReference(target);
        ref double s = ref MemoryMarshal.GetReference(source);
        int i = 0;
        for (; i <= target.Length - 4; i += 4)
            (
                Vector256.LoadUnsafe(ref t, (nuint)i)
                + factor * Vector256.LoadUnsafe(ref s, (nuint)i)
            ).StoreUnsafe(ref t, (nuint)i);
        for (; i < target.Length; i++)
            Unsafe.Add(ref t, i) += factor * Unsafe.Add(ref s, i);
    }

    /// <summary>target += factor × matrix × vector.</summary>
    public static void AddProduct(
        Span<double> target,
        double factor,
        ReadOnlySpan<double> matrix,
        ReadOnlySpan<double> vector
    )
    {
        for (int i = 0; i < target.Length; i++)
            target[i] += factor * Dot(vector, matrix[(i * vector.Length)..]);
    }

    /// <summary>
    /// Replaces the lower triangle of the leading n × n block with its Cholesky factor, whose
    /// diagonal is kept inverted.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Factor(Span<double> matrix, int n, int stride)
    {
        for (int i = 0; i < n; i++)
        {
            var row = matrix.Slice(i * stride, n);
            for (int j = 0; j < i; j++)
                row[j] = (row[j] - Dot(row[..j], matrix[(j * stride)..])) * matrix[j * stride + j];
            double pivot = row[i] - Dot(row[..i], row);
            row[i] = InverseRoot(pivot);
        }
    }

    /// <summary>Solves in place with a matrix that <see cref="Factor"/> has treated.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Solve(ReadOnlySpan<double> factor, int stride, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
            x[i] = (x[i] - Dot(x[..i], factor[(i * stride)..])) * factor[i * stride + i];
        for (int i = x.Length - 1; i >= 0; i--)
            AddScaled(x[..i], -(x[i] *= factor[i * stride + i]), factor[(i * stride)..]);
    }

    /// <summary>What a factor keeps of a pivot.</summary>
    [MethodImpl(Jit.HotInline)]
    public static double InverseRoot(double pivot) =>
        pivot > 0 ? 1 / Math.Sqrt(pivot) : throw Singular();

    /// <summary>The first entries of a buffer, which grows when it is too short.</summary>
    public static Span<T> Workspace<T>(ref T[] buffer, int length) =>
        (buffer.Length < length ? buffer = new T[length] : buffer).AsSpan(0, length);

    [MethodImpl(Jit.Hot)]
    private static double LongDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var u = MemoryMarshal.Cast<double, Vector256<double>>(a);
        var v = MemoryMarshal.Cast<double, Vector256<double>>(b);
        var sums = Vector256<double>.Zero;
        for (int i = 0; i < u.Length; i++)
            sums += u[i] * v[i];
        double sum = Vector256.Sum(sums);
        for (int i = 4 * u.Length; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private static SolverException Singular() =>
        new(
            "The matrix of a cell is singular in double precision: the cell is too thin, "
                + "or its conductivity too anisotropic. "
                + "Improve the mesh there, or lower the degree."
        );
}
