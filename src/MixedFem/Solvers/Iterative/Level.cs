namespace MixedFem.Solvers;

/// <summary>
/// A level of the multigrid hierarchy, with all those below it. Coarse matrices are Galerkin
/// products.
/// </summary>
internal sealed class Level
{
    private readonly GaussSeidel smoother;
    private readonly Coarser? coarser;

    public Level(SparseMatrix matrix, SparseMatrix prolongation)
    {
        Matrix = matrix;
        smoother = new GaussSeidel(matrix);
        if (prolongation.ColumnCount == 0)
            return;
        var restriction = prolongation.Transpose();
        var coarse = matrix.Between(restriction, prolongation);
        var below = new Level(coarse, Aggregation.Prolongation(coarse));

        // A second visit keeps the iteration count independent of the number of levels. It is paid
        // where it is cheap.
        int visits =
            3 * coarse.EntryCount <= matrix.EntryCount && below.coarser is not null ? 2 : 1;
        coarser = new(below, prolongation, restriction, visits);
    }

    public SparseMatrix Matrix { get; }

    /// <summary>
    /// Improves x by one symmetric cycle, using <paramref name="residual"/> as room.
    /// </summary>
    public void Cycle(double[] x, double[] load, double[] residual)
    {
        smoother.Sweep(x, load, backwards: false);
        if (coarser is not null)
        {
            Matrix.Multiply(residual, load, -1, x);
            coarser.Correct(x, residual);
        }

        smoother.Sweep(x, load, backwards: true);
    }

    private sealed class Coarser(
        Level level,
        SparseMatrix prolongation,
        SparseMatrix restriction,
        int visits
    )
    {
        private readonly double[] x = new double[restriction.RowCount];
        private readonly double[] load = new double[restriction.RowCount];
        private readonly double[] residual = new double[restriction.RowCount];

        public void Correct(double[] fine, double[] fineResidual)
        {
            restriction.Multiply(load, null, 1, fineResidual);
            Array.Clear(x);
            for (int visit = 0; visit < visits; visit++)
                level.Cycle(x, load, residual);
            prolongation.Multiply(fine, fine, 1, x);
        }
    }
}
