using System.Numerics;

namespace MixedFem.Solvers;

/// <summary>
/// Compressed rows, in at most 64 blocks that threads build and multiply independently. The blocks
/// depend on the number of rows alone.
/// </summary>
internal sealed class SparseMatrix
{
    private readonly int shift;

    /// <summary>
    /// Builds each row with a function that adds its entries, in any order and with repeats.
    /// </summary>
    /// <param name="arena">Where the entries are kept.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="writer">Called once for each thread.</param>
    public SparseMatrix(Arena arena, int rows, int columns, Func<Action<int, RowBuilder>> writer)
        : this(rows, columns) =>
        Loops.For(
            rows,
            () => (Write: writer(), Builder: new RowBuilder(columns)),
            (mine, start, end) =>
                Blocks[start >> shift] = BuildBlock(arena, mine.Write, mine.Builder, start, end),
            chunkSize: 1 << shift
        );

    private SparseMatrix(int rows, int columns)
    {
        RowCount = rows;
        ColumnCount = columns;
        shift = Math.Max(12, BitOperations.Log2((uint)rows) - 5);
        Blocks = new RowBlock[(rows + (1 << shift) - 1) >> shift];
    }

    public int RowCount { get; }

    public int ColumnCount { get; }

    public RowBlock[] Blocks { get; }

    public long EntryCount => Blocks.Sum(block => (long)block.Values.Length);

    public int BlockOf(int row) => row >> shift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Row(int row, out ReadOnlySpan<double> values) =>
        Blocks[row >> shift].Row(row, out values);

    /// <summary>
    /// result = start + factor × this × x. A missing start is zero, and it may be the result
    /// itself.
    /// </summary>
    public void Multiply(double[] result, double[]? start, double factor, double[] x) =>
        Loops.For(
            Blocks.Length,
            (block, _) => Blocks[block].Multiply(result, start, factor, x),
            chunkSize: 1
        );

    /// <summary>left × this × right.</summary>
    public SparseMatrix Between(SparseMatrix left, SparseMatrix right, Arena arena) =>
        new(arena, left.RowCount, right.ColumnCount, () =>
        {
            var partial = new RowBuilder(ColumnCount);
            return [MethodImpl(Jit.Hot)]
            (row, builder) =>
            {
                partial.Clear();
                partial.AddRows(this, left.Row(row, out var weights), weights);
                builder.AddRows(right, partial.Columns, partial.Values);
                builder.DropRounding();
            };
        });

    [MethodImpl(Jit.Hot)]
    public SparseMatrix Transpose(Arena arena)
    {
        var transpose = new SparseMatrix(ColumnCount, RowCount);
        var next = new int[ColumnCount];
        foreach (var block in Blocks)
        {
            foreach (int column in block.Columns)
                next[column]++;
        }

        for (int b = 0; b < transpose.Blocks.Length; b++)
        {
            int first = b << transpose.shift;
            int count = Math.Min(ColumnCount - first, 1 << transpose.shift);
            var starts = new int[count + 1];
            for (int i = 0; i < count; i++)
                (starts[i + 1], next[first + i]) = (starts[i] + next[first + i], starts[i]);
            transpose.Blocks[b] = new(arena, first, starts);
        }

        for (int row = 0; row < RowCount; row++)
        {
            var columns = Row(row, out var values);
            for (int k = 0; k < columns.Length; k++)
            {
                ref var block = ref transpose.Blocks[transpose.BlockOf(columns[k])];
                int at = next[columns[k]]++;
                block.Columns[at] = row;
                block.Values[at] = values[k];
            }
        }

        return transpose;
    }

    [MethodImpl(Jit.Hot)]
    private static RowBlock BuildBlock(
        Arena arena,
        Action<int, RowBuilder> write,
        RowBuilder builder,
        int start,
        int end
    )
    {
        var starts = new int[end - start + 1];
        builder.Clear();
        for (int row = start; row < end; row++)
        {
            write(row, builder);
            starts[row - start + 1] = builder.EndRow();
        }

        var block = new RowBlock(arena, start, starts);
        builder.Columns.CopyTo(block.Columns);
        builder.Values.CopyTo(block.Values);
        return block;
    }
}
