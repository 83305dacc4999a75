using System.Diagnostics;
using System.Runtime.Intrinsics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace MixedFem.Solvers;

/// <summary>
/// The rows of one facet's multipliers in L. They share their columns, which are kept in fours,
/// each followed by its entries in all the rows.
/// </summary>
internal readonly unsafe struct FacetRows
{
    private const int Lanes = 4;

    private readonly byte* start;
    private readonly int height;
    private readonly int fours;

    /// <summary>Makes rows of zeros. The last column is repeated to fill the last four.</summary>
    [MethodImpl(Jit.Hot)]
    public FacetRows(Arena.Cursor arena, int height, ReadOnlySpan<int> columns)
    {
        this.height = height;
        fours = (columns.Length + Lanes - 1) / Lanes;
        start = (byte*)arena.Take(fours * Stride);
        new Span<byte>(start, fours * Stride).Clear();
        for (int j = 0; j < Lanes * fours; j++)
            ((int*)(start + j / Lanes * Stride))[j % Lanes] = columns[
                Math.Min(j, columns.Length - 1)
            ];
    }

    private int Stride => Lanes * (sizeof(int) + sizeof(double) * height);

    /// <summary>The entry in a row, and in the column with this place among those given.</summary>
    [MethodImpl(Jit.HotInline)]
    public ref double Entry(int row, int place)
    {
        Debug.Assert(row < height && place < Lanes * fours);
        return ref Values(start + (place >> 2) * Stride)[Lanes * row + (place & 3)];
    }

    [MethodImpl(Jit.HotInline)]
    public void Prefetch() => Cache.Prefetch(start, fours * Stride);

    /// <summary>For each row, four numbers that add up to its product with x.</summary>
    [MethodImpl(Jit.HotInline)]
    public void Multiply(double* x, Quad* sums)
    {
        for (nint row = 0; row < height; row++)
            sums[row] = default;
        for (byte* four = start, end = start + fours * Stride; four < end; four += Stride)
        {
            int* columns = (int*)four;
            var known = Vector256.Create(
                x[columns[0]],
                x[columns[1]],
                x[columns[2]],
                x[columns[3]]
            );
            for (nint row = 0; row < height; row++)
                sums[row] = Vector256.MultiplyAddEstimate(
                    known,
                    Vector256.Load(Values(four) + Lanes * row),
                    sums[row]
                );
        }
    }

    /// <summary>Adds the rows to a vector, each with its weight and all with a factor.</summary>
    [MethodImpl(Jit.HotInline)]
    public void AddTo(double* target, double factor, double* weights)
    {
        for (byte* four = start, end = start + fours * Stride; four < end; four += Stride)
        {
            var sum = Quad.Zero;
            for (nint row = 0; row < height; row++)
                sum = Vector256.MultiplyAddEstimate(
                    Vector256.Create(weights[row]),
                    Vector256.Load(Values(four) + Lanes * row),
                    sum
                );
            sum *= factor;
            int* columns = (int*)four;
            target[columns[0]] += sum[0];
            target[columns[1]] += sum[1];
            target[columns[2]] += sum[2];
            target[columns[3]] += sum[3];
        }
    }

    [MethodImpl(Jit.HotInline)]
    private static double* Values(byte* four) => (double*)(four + Lanes * sizeof(int));
}
