namespace MixedFem.Solvers;

/// <summary>Consecutive rows of a <see cref="SparseMatrix"/>, and the loops over them.</summary>
internal readonly unsafe struct RowBlock
{
    /// <summary>So many columns or values may be read past the end of any row.</summary>
    public const int Overrun = 8;

    private readonly int* starts;
    private readonly int* columns;
    private readonly double* values;

    /// <summary>Makes room for the entries, whose number is the last of the rows' starts.</summary>
    public RowBlock(Arena arena, int first, ReadOnlySpan<int> rowStarts)
    {
        First = first;
        Count = rowStarts.Length - 1;
        long entries = rowStarts[^1];
        values = (double*)
            arena.Mine.Take(
                sizeof(double) * entries + sizeof(int) * (entries + rowStarts.Length + 2 * Overrun)
            );
        columns = (int*)(values + entries);
        starts = columns + entries;
        rowStarts.CopyTo(new(starts, rowStarts.Length));
    }

    public int First { get; }

    public int Count { get; }

    public Span<int> Columns => new(columns, starts[Count]);

    public Span<double> Values => new(values, starts[Count]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Row(int row, out ReadOnlySpan<double> entries)
    {
        int start = starts[row - First];
        int count = starts[row - First + 1] - start;
        entries = new(values + start, count);
        return new(columns + start, count);
    }

    [MethodImpl(Jit.Hot)]
    public void Multiply(double[] result, double[]? start, double factor, double[] x)
    {
        var block = this;
        fixed (double* source = x)
        {
            for (int i = 0, row = block.First; i < block.Count; i++, row++)
                result[row] = (start is null ? 0 : start[row]) + factor * block.Dot(i, source);
        }
    }

    /// <summary>One row times x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int row, double[] x)
    {
        fixed (double* source = x)
            return Dot(row - First, source);
    }

    /// <summary>With these rows as L: x = (L + D)⁻¹ load, and residual = −Lᵀx.</summary>
    [MethodImpl(Jit.Hot)]
    public void SweepFromZero(double[] diagonal, double[] x, double[] load, double[] residual)
    {
        var block = this;
        fixed (
            double* source = x,
                target = residual
        )
        {
            for (int i = 0, row = block.First; i < block.Count; i++, row++)
            {
                double value = (load[row] - block.Dot(i, source)) * Inverse(diagonal[row]);
                source[row] = value;
                target[row] = 0;
                block.Scatter(i, -value, target);
            }
        }
    }

    /// <summary>With these rows as L: x = (D + Lᵀ)⁻¹ (load − L x). It spoils load.</summary>
    [MethodImpl(Jit.Hot)]
    public void SweepBack(double[] diagonal, double[] x, double[] load)
    {
        var block = this;
        fixed (
            double* source = x,
                target = load
        )
        {
            for (int i = block.Count - 1, row = block.First + i; i >= 0; i--, row--)
            {
                double value = (target[row] - block.Dot(i, source)) * Inverse(diagonal[row]);
                source[row] = value;
                block.Scatter(i, -value, target);
            }
        }
    }

    /// <summary>With these rows as L: result = (L + D + Lᵀ) x.</summary>
    [MethodImpl(Jit.Hot)]
    public void MultiplySymmetric(double[] diagonal, double[] result, double[] x)
    {
        var block = this;
        fixed (
            double* source = x,
                target = result
        )
        {
            for (int i = 0, row = block.First; i < block.Count; i++, row++)
            {
                double own = source[row];
                double sum = diagonal[row] * own;
                for (nint k = block.starts[i], end = block.starts[i + 1]; k < end; k++)
                {
                    sum += block.values[k] * source[block.columns[k]];
                    target[block.columns[k]] += block.values[k] * own;
                }

                target[row] = sum;
            }
        }
    }

    /// <summary>On polygons a coarse function may have no energy. It is left alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Inverse(double diagonal) => diagonal > 0 ? 1 / diagonal : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(int i, double factor, double* target)
    {
        for (nint k = starts[i], end = starts[i + 1]; k < end; k++)
            target[columns[k]] += factor * values[k];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Dot(int i, double* x)
    {
        nint k = starts[i];
        nint end = starts[i + 1];
        double even = 0;
        double odd = 0;
        for (; k + 1 < end; k += 2)
        {
            even += values[k] * x[columns[k]];
            odd += values[k + 1] * x[columns[k + 1]];
        }

        return k < end ? even + odd + values[k] * x[columns[k]] : even + odd;
    }
}
