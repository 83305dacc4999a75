namespace MixedFem.Solvers;

/// <summary>Consecutive rows of a <see cref="SparseMatrix"/>, and the loops over them.</summary>
internal readonly unsafe struct RowBlock
{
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
            arena.Mine.Take(sizeof(double) * entries + sizeof(int) * (entries + rowStarts.Length));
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

    /// <summary>One Gauss–Seidel sweep through these rows.</summary>
    [MethodImpl(Jit.Hot)]
    public void Relax(double[] x, double[] load, double[] inverseDiagonal, bool backwards)
    {
        var block = this;
        fixed (double* source = x)
        {
            for (
                int step = backwards ? -1 : 1,
                    i = backwards ? Count - 1 : 0,
                    end = backwards ? -1 : Count;
                i != end;
                i += step
            )
            {
                int row = block.First + i;
                source[row] += inverseDiagonal[row] * (load[row] - block.Dot(i, source));
            }
        }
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
