namespace MixedFem.Solvers;

/// <summary>
/// The multifrontal Cholesky method (Duff and Reid, 1983) on the tree of a
/// <see cref="Dissection"/>.
/// </summary>
internal sealed class DirectSolver(TileKernel kernel) : LinearSolver
{
    public override IPreparedSolver Prepare(
        HybridSystem system,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(system);
        cancellationToken.ThrowIfCancellationRequested();
        return Cancellation.Watching(
            () => new CholeskyFactor(system, kernel, cancellationToken),
            cancellationToken
        );
    }

    public override string ToString() => "Sparse Cholesky";
}
