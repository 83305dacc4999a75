namespace MixedFem.Solvers;

/// <summary>
/// A prolongation P and its transpose, from one plain list of entries. Its rows are so short and
/// uneven that a loop over each would be mispredicted.
/// </summary>
internal sealed unsafe class Transfer
{
    private readonly Block[] blocks;
    private readonly Colouring colouring;

    public Transfer(SparseMatrix prolongation, Arena arena)
    {
        CoarseCount = prolongation.ColumnCount;
        blocks = new Block[prolongation.Blocks.Length];
        colouring = new(blocks.Length, block =>
            Copy(prolongation.Blocks[block], arena, out blocks[block])
        );
    }

    public int CoarseCount { get; }

    /// <summary>fine += P coarse.</summary>
    public void Prolong(double[] fine, double[] coarse) =>
        Loops.For(blocks.Length, (block, _) => Prolong(blocks[block], fine, coarse), chunkSize: 1);

    /// <summary>coarse = Pᵀ fine.</summary>
    public void Restrict(double[] coarse, double[] fine)
    {
        Array.Clear(coarse);
        colouring.Sweep(block => Restrict(blocks[block], coarse, fine));
    }

    /// <summary>Returns the lowest and the highest column.</summary>
    [MethodImpl(Jit.Hot)]
    private static (int Low, int High) Copy(RowBlock rows, Arena arena, out Block block)
    {
        int count = rows.Values.Length;
        var next = (Entry*)arena.Mine.Take((long)sizeof(Entry) * count);
        block = new(next, next + count);
        var (low, high) = (int.MaxValue, -1);
        for (int row = rows.First; row < rows.First + rows.Count; row++)
        {
            var columns = rows.Row(row, out var weights);
            for (int k = 0; k < columns.Length; k++)
            {
                *next++ = new(row, columns[k], weights[k]);
                (low, high) = (Math.Min(low, columns[k]), Math.Max(high, columns[k]));
            }
        }

        return (low, high);
    }

    [MethodImpl(Jit.Hot)]
    private static void Prolong(Block block, double[] fine, double[] coarse)
    {
        for (Entry* entry = block.Start; entry < block.End; entry++)
            fine[entry->Fine] += entry->Weight * coarse[entry->Coarse];
    }

    [MethodImpl(Jit.Hot)]
    private static void Restrict(Block block, double[] coarse, double[] fine)
    {
        for (Entry* entry = block.Start; entry < block.End; entry++)
            coarse[entry->Coarse] += entry->Weight * fine[entry->Fine];
    }

    private readonly record struct Entry(int Fine, int Coarse, double Weight);

    private readonly struct Block(Entry* start, Entry* end)
    {
        public readonly Entry* Start = start;
        public readonly Entry* End = end;
    }
}
