namespace MixedFem.Solvers;

/// <summary>The levels of multigrid, finest first. Coarse matrices are Galerkin products.</summary>
internal sealed class Hierarchy : IDisposable
{
    private readonly BufferPool pool = new();
    private readonly List<Level> levels = [];
    private readonly long chunkLength;
    private readonly Arena arena;

    // One cheap level is visited twice, so that the levels below it add few iterations.
    private int repeated = -1;
    private double[] secondCorrection = [];

    public Hierarchy(FacetSpace space)
    {
        chunkLength = Math.Min(64 + 2L * space.Size, 8 * HugePages.Size / sizeof(double));
        arena = new(chunkLength, pool);
        try
        {
            Build(space);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public bool IsDisposed => arena.IsDisposed;

    /// <summary>result = A x, on the finest level.</summary>
    public void Multiply(double[] result, double[] x) => levels[0].Smoother.Multiply(result, x);

    /// <summary>Overwrites x with one cycle's approximation of A⁻¹ load.</summary>
    public void Cycle(double[] x, double[] load, double[] workspace) =>
        Cycle(0, x, load, workspace);

    public void Dispose()
    {
        arena.Dispose();
        pool.Dispose();
    }

    /// <summary>
    /// Only lines keep a whole matrix. Any other is needed just to make the next, and its memory
    /// then serves again.
    /// </summary>
    private void Build(FacetSpace space)
    {
        var passing = new Arena(chunkLength, pool);
        var matrix = space.Assemble(space.LineStarts is null ? passing : arena);
        long finestEntries = space.IsInBlocks ? space.System.Matrices.Length : matrix.EntryCount;
        var (prolongation, restriction) = AddLevel(
            () => FinestSmoother(space, matrix),
            () => FirstProlongation(space, matrix, passing),
            passing
        );
        while (restriction.RowCount > 0)
        {
            var next = new Arena(chunkLength, pool);
            matrix = matrix.Between(restriction, prolongation, next);
            passing.Dispose();
            passing = next;
            if (repeated < 0 && 10 * matrix.EntryCount <= finestEntries)
            {
                repeated = levels.Count;
                secondCorrection = new double[matrix.RowCount];
            }

            (prolongation, restriction) = AddLevel(
                () => new GaussSeidel(matrix, arena),
                () => Coarsening.Prolongation(matrix, passing),
                passing
            );
        }

        passing.Dispose();
        pool.Trim();
    }

    private (SparseMatrix Prolongation, SparseMatrix Restriction) AddLevel(
        Func<Smoother> makeSmoother,
        Func<SparseMatrix> makeProlongation,
        Arena passing
    )
    {
        Smoother? smoother = null;
        SparseMatrix? prolongation = null;
        SparseMatrix? restriction = null;
        Fork.Both(
            () => prolongation = makeProlongation(),
            () =>
            {
                smoother = makeSmoother();
            }
        );
        Fork.Both(
            () => restriction = prolongation!.Transpose(passing),
            () => levels.Add(new(smoother!, new(prolongation!, arena)))
        );
        return (prolongation!, restriction!);
    }

    private Smoother FinestSmoother(FacetSpace space, SparseMatrix matrix) =>
        space.LineStarts is { } starts
            ? new LineSmoother(matrix, starts, space.System.UnknownsPerFacet)
        : space.IsInBlocks ? new FacetSmoother(space, arena)
        : new GaussSeidel(matrix, arena);

    private static SparseMatrix FirstProlongation(
        FacetSpace space,
        SparseMatrix matrix,
        Arena arena
    )
    {
        int perFacet = space.System.UnknownsPerFacet;
        if (space.IsEven)
            return VertexSpace.Prolongation(space, arena);
        if (perFacet == 1)
            return Coarsening.Prolongation(matrix, arena);

        // The facets' means, which are coarsened in their turn.
        return new(arena, space.Size, space.Facets.Length, () =>
            (row, builder) => builder.AppendIf(row % perFacet == 0, row / perFacet, 1)
        );
    }

    private void Cycle(int index, double[] x, double[] load, double[] workspace)
    {
        var level = levels[index];
        level.Smoother.Descend(x, load, workspace);
        if (index + 1 < levels.Count)
        {
            level.Transfer.Restrict(level.CoarseLoad, workspace);
            Cycle(index + 1, level.Correction, level.CoarseLoad, level.Workspace);
            if (index + 1 == repeated)
                CycleAgain(index + 1, level.Correction, level.CoarseLoad, level.Workspace);
            level.Transfer.Prolong(x, level.Correction);
        }

        level.Smoother.Ascend(x, load, workspace);
    }

    /// <summary>Improves x by a cycle on its residual, which replaces the load.</summary>
    private void CycleAgain(int index, double[] x, double[] load, double[] workspace)
    {
        levels[index].Smoother.Multiply(workspace, x);
        Vectors.Combine(load, 1, -1, workspace);
        Cycle(index, secondCorrection, load, workspace);
        Vectors.Combine(x, 1, 1, secondCorrection);
    }

    /// <summary>One level, with the vectors of the next.</summary>
    private sealed record Level(Smoother Smoother, Transfer Transfer)
    {
        public double[] CoarseLoad { get; } = HugePages.Uninitialised<double>(Transfer.CoarseCount);

        public double[] Correction { get; } = HugePages.Uninitialised<double>(Transfer.CoarseCount);

        public double[] Workspace { get; } = HugePages.Uninitialised<double>(Transfer.CoarseCount);
    }
}
