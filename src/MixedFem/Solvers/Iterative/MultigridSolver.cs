namespace MixedFem.Solvers;

/// <summary>Conjugate gradients on a <see cref="Hierarchy"/>.</summary>
/// <param name="iterationsPerDigit">
/// The pace below which the iteration gives up. A healthy one needs two or three.
/// </param>
internal sealed class MultigridSolver(int iterationsPerDigit) : LinearSolver
{
    public override IPreparedSolver Prepare(
        HybridSystem system,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(system);
        cancellationToken.ThrowIfCancellationRequested();

        // The cell matrices stay, the sparse matrix takes 12 bytes an entry, and the rest is
        // proportional to the unknowns.
        MemoryBudget.Require(
            20.0 * system.Matrices.Length + 250.0 * system.Size,
            Invariant($"Multigrid for {system.Size:N0} multipliers"),
            "Use a coarser mesh or a lower degree."
        );
        return Cancellation.Watching(
            () => new ConjugateGradients(system, iterationsPerDigit, cancellationToken),
            cancellationToken
        );
    }

    public override string ToString() => "Multigrid";
}
