using MixedFem.Solvers;

namespace MixedFem;

/// <summary>
/// A way to solve the hybridised system. Derive from it to plug in another engine.
/// </summary>
public abstract class LinearSolver
{
    /// <summary>
    /// The default: <see cref="Multigrid"/> for 120,000 multipliers or more in 3D, and
    /// <see cref="Direct"/> otherwise. It turns to the other one if multigrid converges slowly, or
    /// if the factor would not fit in memory.
    /// </summary>
    public static LinearSolver Automatic { get; } = new AutomaticSolver();

    /// <summary>
    /// A sparse Cholesky factorisation. In 3D its work grows as the square of the size.
    /// </summary>
    public static LinearSolver Direct { get; } = new DirectSolver(TileKernel.Fastest);

    /// <summary>
    /// Conjugate gradients with a multigrid preconditioner, whose work and memory are proportional
    /// to the size. Strong anisotropy slows it unless that lines up with the cells, and it throws a
    /// <see cref="SolverException"/> if it does not converge.
    /// </summary>
    public static LinearSolver Multigrid { get; } = new MultigridSolver(iterationsPerDigit: 60);

    /// <summary>Does the work that all right-hand sides share, such as a factorisation.</summary>
    public abstract IPreparedSolver Prepare(
        HybridSystem system,
        CancellationToken cancellationToken
    );
}

/// <summary>
/// A solver that is ready for one system. It is called a few times, on the flux jumps that remain.
/// </summary>
public interface IPreparedSolver : IDisposable
{
    /// <summary>
    /// Overwrites <paramref name="solution"/>. An iteration may stop once it has reduced the
    /// residual by the factor <paramref name="tolerance"/>, and throws a
    /// <see cref="SolverException"/> if it cannot.
    /// </summary>
    void Solve(double[] rightHandSide, double[] solution, double tolerance);
}
