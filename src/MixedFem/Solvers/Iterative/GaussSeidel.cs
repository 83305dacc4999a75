namespace MixedFem.Solvers;

/// <summary>
/// Gauss–Seidel sweeps on A = L + D + Lᵀ, where L holds each row's entries for the unknowns that
/// are swept before it. Only L is kept, and one pass over it applies both L and Lᵀ.
/// </summary>
internal sealed class GaussSeidel : Smoother
{
    private readonly Colouring colouring;
    private readonly RowBlock[] lower;
    private readonly double[] diagonal;

    public GaussSeidel(SparseMatrix matrix, Arena arena)
    {
        colouring = new(matrix, [.. matrix.Blocks.Select(block => block.First), matrix.RowCount]);
        diagonal = HugePages.Uninitialised<double>(matrix.RowCount);

        [MethodImpl(Jit.Hot)]
        void Write(int row, RowBuilder builder) => AddEarlier(matrix, row, builder);
        lower = new SparseMatrix(arena, matrix.RowCount, 0, () => Write).Blocks;
    }

    public override void Descend(double[] x, double[] load, double[] residual) =>
        colouring.Sweep(block => lower[block].SweepFromZero(diagonal, x, load, residual));

    public override void Ascend(double[] x, double[] load, double[] workspace)
    {
        Vectors.Copy(workspace, load);
        colouring.Sweep(block => lower[block].SweepBack(diagonal, x, workspace), backwards: true);
    }

    public override void Multiply(double[] result, double[] x) =>
        colouring.Sweep(block => lower[block].MultiplySymmetric(diagonal, result, x));

    [MethodImpl(Jit.Hot)]
    private void AddEarlier(SparseMatrix matrix, int row, RowBuilder builder)
    {
        long Turn(int unknown) =>
            (long)colouring.OfBlock[matrix.BlockOf(unknown)] << 32 | (uint)unknown;
        var columns = matrix.Row(row, out var values);
        long turn = Turn(row);
        double own = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            builder.AppendIf(Turn(columns[k]) < turn, columns[k], values[k]);
            own += values[k] * (columns[k] == row ? 1 : 0);
        }

        diagonal[row] = own;
    }
}
