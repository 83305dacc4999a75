using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MixedFem.Solvers;

/// <summary>
/// The kernels for one cell's mass matrix A in the coefficients (z, F). Its block A_zz = L Lᵀ is
/// factored, and A_Fz is replaced with B = A_Fz L⁻ᵀ. The lower triangle is packed by rows, with the
/// diagonal of L inverted. The loops are a few steps long, so each kernel checks its lengths once.
/// </summary>
internal readonly ref struct CellFactor
{
    private readonly ref double entries;
    private readonly int free;
    private readonly int size;

    /// <param name="storage">The packed triangle.</param>
    /// <param name="free">The length of z.</param>
    /// <param name="size">The length of (z, F).</param>
    [MethodImpl(Jit.HotInline)]
    public CellFactor(Span<double> storage, int free, int size)
    {
        Debug.Assert(free <= size && storage.Length == Length(size));
        entries = ref MemoryMarshal.GetReference(storage);
        this.free = free;
        this.size = size;
    }

    public static int Length(int size) => size * (size + 1) / 2;

    /// <summary>Fills the triangle from the full matrix A.</summary>
    [MethodImpl(Jit.HotInline)]
    public void Factor(ReadOnlySpan<double> mass)
    {
        Debug.Assert(mass.Length == size * size);
        for (int i = 0; i < size; i++)
        {
            ref double row = ref Row(i);
            for (int j = 0; j <= i; j++)
            {
                double entry = mass[i * size + j];
                if (j < free)
                {
                    entry -= Dot(ref row, ref Row(j), j);
                    entry = j < i ? entry * Unsafe.Add(ref Row(j), j) : Dense.InverseRoot(entry);
                }

                Unsafe.Add(ref row, j) = entry;
            }
        }
    }

    /// <summary>W ← L⁻¹W, for a matrix whose rows are so many vectors wide.</summary>
    [MethodImpl(Jit.HotInline)]
    public void DivideRows(Span<Vector256<double>> matrix, int width)
    {
        Debug.Assert(matrix.Length == free * width);
        for (int i = 0; i < free; i++)
        {
            ref double row = ref Row(i);
            for (int column = 0; column < width; column++)
            {
                ref var entry = ref matrix[column];
                var sum = matrix[i * width + column];
                for (nint j = 0; j < i; j++, entry = ref Unsafe.Add(ref entry, width))
                    sum -= Unsafe.Add(ref row, j) * entry;
                entry = sum * Unsafe.Add(ref row, i);
            }
        }
    }

    /// <summary>
    /// Solves A (z, F) − (0, u) = r for a given F, or for F = 0 if that is empty, and writes (z, u)
    /// over r.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public void Solve(Span<double> load, ReadOnlySpan<double> source)
    {
        Debug.Assert(load.Length == size && (source.IsEmpty || source.Length == size - free));
        ref double x = ref MemoryMarshal.GetReference(load);

        // y = L⁻¹ r_z − BᵀF, which is Lᵀz.
        for (int i = 0; i < free; i++)
            Unsafe.Add(ref x, i) =
                (Unsafe.Add(ref x, i) - Dot(ref Row(i), ref x, i)) * Unsafe.Add(ref Row(i), i);
        for (int i = 0; i < source.Length; i++)
            SubtractScaled(ref x, source[i], ref Row(free + i), free);

        // u = B y + A_FF F − r_F.
        for (int i = free; i < size; i++)
        {
            double potential = Dot(ref Row(i), ref x, free) - Unsafe.Add(ref x, i);
            for (int j = free; j < free + source.Length; j++)
                potential += source[j - free] * Unsafe.Add(ref Row(Math.Max(i, j)), Math.Min(i, j));
            Unsafe.Add(ref x, i) = potential;
        }

        // z = L⁻ᵀ y.
        for (int i = free - 1; i >= 0; i--)
        {
            Unsafe.Add(ref x, i) *= Unsafe.Add(ref Row(i), i);
            SubtractScaled(ref x, Unsafe.Add(ref x, i), ref Row(i), i);
        }
    }

    [MethodImpl(Jit.HotInline)]
    private static double Dot(ref double a, ref double b, nint count)
    {
        double sum = 0;
        for (nint i = 0; i < count; i++)
            sum += Unsafe.Add(ref a, i) * Unsafe.Add(ref b, i);
        return sum;
    }

    [MethodImpl(Jit.HotInline)]
    private static void SubtractScaled(
        ref double target,
        double factor,
        ref double source,
        nint count
    )
    {
        for (nint i = 0; i < count; i++)
            Unsafe.Add(ref target, i) -= factor * Unsafe.Add(ref source, i);
    }

    [MethodImpl(Jit.HotInline)]
    private ref double Row(int i) => ref Unsafe.Add(ref entries, (uint)(i * (i + 1)) >> 1);
}
