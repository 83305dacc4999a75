namespace MixedFem.Solvers;

/// <summary>
/// Multigrid for large systems in 3D, the direct solver for all others, and each as the other's way
/// out.
/// </summary>
internal sealed class AutomaticSolver(int multigridFrom = 120_000) : LinearSolver
{
    public override IPreparedSolver Prepare(
        HybridSystem system,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(system);
        return system.Mesh.Dimension == 3 && system.Size >= multigridFrom
            ? new MultigridFirst(system, cancellationToken)
            : DirectIfItFits(system, cancellationToken);
    }

    public override string ToString() => "Automatic";

    private static IPreparedSolver DirectIfItFits(HybridSystem system, CancellationToken token)
    {
        try
        {
            return Direct.Prepare(system, token);
        }
        catch (InsufficientMemoryException)
        {
            return Multigrid.Prepare(system, token);
        }
    }

    private sealed class MultigridFirst(HybridSystem system, CancellationToken token)
        : IPreparedSolver
    {
        // A factorisation costs about as much as Size / 2,500 iterations, so patience grows with
        // the size.
        private IPreparedSolver current = new MultigridSolver(
            Math.Clamp(system.Size / 30_000, 8, 40)
        ).Prepare(system, token);
        private bool hasGivenUp;

        public void Solve(double[] rightHandSide, double[] solution, double tolerance)
        {
            try
            {
                current.Solve(rightHandSide, solution, tolerance);
            }
            catch (SolverException) when (!hasGivenUp)
            {
                hasGivenUp = true;
                current.Dispose();
                current = DirectIfItFits(system, token);
                current.Solve(rightHandSide, solution, tolerance);
            }
        }

        public void Dispose() => current.Dispose();
    }
}
