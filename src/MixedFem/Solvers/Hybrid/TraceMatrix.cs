using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MixedFem.Solvers;

/// <summary>
/// The kernels for the matrix C, which takes a flux (z, F) to its moments ∫ μⱼ σ·n on a cell's
/// facets. All cells with as many facets share it. C and Cᵀ are both kept, with their rows padded
/// to whole vectors.
/// </summary>
internal sealed class TraceMatrix
{
    private const int Lanes = 4;

    private readonly Vector256<double>[] rows;
    private readonly Vector256<double>[] columns;

    public TraceMatrix(double[] traces, int free, int size)
    {
        Free = free;
        Size = size;
        Order = traces.Length / size;
        rows = Padded(Order, size, (j, i) => traces[j * size + i]);
        columns = Padded(size, Order, (i, j) => traces[j * size + i]);
    }

    /// <summary>The length of z.</summary>
    public int Free { get; }

    /// <summary>The length of (z, F).</summary>
    public int Size { get; }

    /// <summary>The number of the cell's multipliers.</summary>
    public int Order { get; }

    /// <summary>C x, in a workspace.</summary>
    [MethodImpl(Jit.HotInline)]
    public Span<double> Times(ReadOnlySpan<double> flux, ref Vector256<double>[] workspace) =>
        Combine(columns, flux, Order, ref workspace);

    /// <summary>Cᵀλ, in a workspace.</summary>
    [MethodImpl(Jit.HotInline)]
    public Span<double> TransposeTimes(
        ReadOnlySpan<double> multipliers,
        ref Vector256<double>[] workspace
    ) => Combine(rows, multipliers, Size, ref workspace);

    /// <summary>
    /// Writes S = C_z A_zz⁻¹ C_zᵀ, as WᵀW with W = L⁻¹C_zᵀ. Multiplier j goes to the row and column
    /// places[j].
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Condense(
        CellFactor factor,
        ReadOnlySpan<int> places,
        Span<double> matrix,
        ref Vector256<double>[] workspace
    )
    {
        Debug.Assert(places.Length == Order && matrix.Length == Order * Order);
        int width = Width(Order);
        var all = Dense.Workspace(ref workspace, (Free + Lanes) * width);
        var w = all[..(Free * width)];
        var product = all[(Free * width)..];
        columns.AsSpan(0, w.Length).CopyTo(w);
        factor.DivideRows(w, width);

        var entries = MemoryMarshal.Cast<Vector256<double>, double>(product);
        for (int j = 0; j < places.Length; j++)
        {
            if (j % Lanes == 0)
                FourProducts(w, width, j / Lanes, product);
            var row = entries.Slice(j % Lanes * Lanes * width, j + 1);
            int place = places[j];
            for (int i = 0; i < row.Length; i++)
                matrix[places[i] * places.Length + place] = matrix[
                    place * places.Length + places[i]
                ] = row[i];
        }
    }

    /// <summary>The four rows of WᵀW with this number, as far as the diagonal.</summary>
    [MethodImpl(Jit.HotInline)]
    private static void FourProducts(
        Span<Vector256<double>> w,
        int width,
        int four,
        Span<Vector256<double>> product
    )
    {
        Debug.Assert(four < width && w.Length % width == 0);
        ref var first = ref MemoryMarshal.GetReference(w);
        for (int block = 0; block <= four; block++)
        {
            Vector256<double> a = default,
                b = default,
                c = default,
                d = default;
            for (nint row = 0; row < w.Length; row += width)
            {
                var entries = Unsafe.Add(ref first, row + block);
                ref double weights = ref Unsafe.As<Vector256<double>, double>(
                    ref Unsafe.Add(ref first, row + four)
                );
                a += weights * entries;
                b += Unsafe.Add(ref weights, 1) * entries;
                c += Unsafe.Add(ref weights, 2) * entries;
                d += Unsafe.Add(ref weights, 3) * entries;
            }

            product[block] = a;
            product[width + block] = b;
            product[2 * width + block] = c;
            product[3 * width + block] = d;
        }
    }

    private static int Width(int length) => (length + Lanes - 1) / Lanes;

    private static Vector256<double>[] Padded(int count, int length, Func<int, int, double> entry)
    {
        var vectors = new Vector256<double>[count * Width(length)];
        var numbers = MemoryMarshal.Cast<Vector256<double>, double>(vectors.AsSpan());
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < length; j++)
                numbers[i * Width(length) * Lanes + j] = entry(i, j);
        }

        return vectors;
    }

    /// <summary>The sum of a matrix's rows, each with its weight.</summary>
    [MethodImpl(Jit.HotInline)]
    private static Span<double> Combine(
        Vector256<double>[] matrix,
        ReadOnlySpan<double> weights,
        int length,
        ref Vector256<double>[] workspace
    )
    {
        int width = Width(length);
        Debug.Assert(matrix.Length == weights.Length * width);
        var result = Dense.Workspace(ref workspace, width);
        for (int block = 0; block < result.Length; block++)
        {
            var sum = Vector256<double>.Zero;
            ref var column = ref matrix[block];
            for (int i = 0; i < weights.Length; i++)
                sum += weights[i] * Unsafe.Add(ref column, (nint)i * width);
            result[block] = sum;
        }

        return MemoryMarshal.Cast<Vector256<double>, double>(result)[..length];
    }
}
