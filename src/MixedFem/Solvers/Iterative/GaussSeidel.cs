namespace MixedFem.Solvers;

/// <summary>
/// Gauss–Seidel sweeps on several threads. Blocks of rows that share no entry get one colour and
/// are swept at the same time, so the result is exactly that of one thread.
/// </summary>
internal sealed class GaussSeidel
{
    private readonly double[] inverseDiagonal;
    private readonly List<List<RowBlock>> colours = [];

    public GaussSeidel(SparseMatrix matrix)
    {
        inverseDiagonal = HugePages.Zeros<double>(matrix.RowCount);
        var reads = new ulong[matrix.Blocks.Length];
        Loops.For(
            reads.Length,
            (block, _) => reads[block] = Scan(matrix, matrix.Blocks[block]),
            chunkSize: 1
        );
        for (int block = 0; block < reads.Length; block++)
        {
            bool Touches(int other) => ((reads[block] >> other | reads[other] >> block) & 1) != 0;
            var colour = colours.Find(members =>
                !members.Exists(other => Touches(matrix.BlockOf(other.First)))
            );
            if (colour is null)
                colours.Add(colour = []);
            colour.Add(matrix.Blocks[block]);
        }
    }

    /// <summary>
    /// A backward sweep is the adjoint of a forward one, which keeps a cycle symmetric.
    /// </summary>
    public void Sweep(double[] x, double[] load, bool backwards)
    {
        for (int i = 0; i < colours.Count; i++)
        {
            var blocks = colours[backwards ? colours.Count - 1 - i : i];
            Loops.For(
                blocks.Count,
                (block, _) => blocks[block].Relax(x, load, inverseDiagonal, backwards),
                chunkSize: 1
            );
        }
    }

    /// <summary>
    /// Inverts the diagonal of a block, and returns one bit for each block whose unknowns it reads.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private ulong Scan(SparseMatrix matrix, RowBlock block)
    {
        ulong reads = 0;
        for (int row = block.First; row < block.First + block.Count; row++)
        {
            var columns = matrix.Row(row, out var values);
            for (int k = 0; k < columns.Length; k++)
            {
                reads |= 1UL << matrix.BlockOf(columns[k]);

                // On polygons a coarse function may vanish at the midpoints of all facets. It is
                // left alone.
                if (columns[k] == row && values[k] > 0)
                    inverseDiagonal[row] = 1 / values[k];
            }
        }

        return reads;
    }
}
