using static MixedFem.Solvers.Vectors;

namespace MixedFem.Solvers;

/// <summary>
/// Conjugate gradients, preconditioned by one multigrid cycle. It solves for one right-hand side at
/// a time.
/// </summary>
internal sealed class ConjugateGradients : IPreparedSolver
{
    private readonly FacetSpace space;
    private readonly Hierarchy hierarchy;
    private readonly int iterationsPerDigit;
    private readonly CancellationToken token;

    private readonly double[] residual;
    private readonly double[] direction;
    private readonly double[] preconditioned;
    private readonly double[] product;

    private double[] x;
    private (double[] Solution, double Energy, double SquaredLoad)? first;

    public ConjugateGradients(HybridSystem system, int iterationsPerDigit, CancellationToken token)
    {
        space = new FacetSpace(system);
        this.iterationsPerDigit = iterationsPerDigit;
        this.token = token;
        hierarchy = new(space);
        double[] Vector() => HugePages.Uninitialised<double>(space.Size);
        x = Vector();
        residual = Vector();
        direction = Vector();
        preconditioned = Vector();
        product = Vector();
    }

    /// <summary>How many iterations the last solve took.</summary>
    public int Iterations { get; private set; }

    public void Solve(double[] rightHandSide, double[] solution, double tolerance)
    {
        ObjectDisposedException.ThrowIf(hierarchy.IsDisposed, this);
        SolverArguments.Check(space.System.Size, rightHandSide, solution);
        space.Gather(rightHandSide, residual);
        Iterations = Cancellation.Watching(() => Iterate(Math.Max(tolerance, 1e-16)), token);
        space.Scatter(x, solution);
        if (first is null)
        {
            space.Gather(rightHandSide, residual);
            first = (x, Dot(x, residual), Dot(residual, residual));
            x = HugePages.Uninitialised<double>(x.Length);
        }

        GC.KeepAlive(hierarchy);
    }

    public void Dispose() => hierarchy.Dispose();

    /// <summary>
    /// Two norms of the residual must fall by the tolerance. The Euclidean one measures the jumps
    /// of the flux; that of the preconditioner measures the error's energy, to which small cells
    /// and poor conductors contribute too.
    /// </summary>
    private int Iterate(double tolerance)
    {
        Array.Clear(x);
        Array.Clear(direction);
        double firstNorm = Dot(residual, residual);
        if (firstNorm == 0)
            return 0;
        double firstEnergy = StartFromFirst(firstNorm);
        double energy = 0;
        for (int iteration = 0; ; iteration++)
        {
            hierarchy.Cycle(preconditioned, residual, product);
            (double previous, energy) = (energy, Dot(residual, preconditioned));
            firstEnergy = iteration == 0 ? Math.Max(firstEnergy, energy) : firstEnergy;
            double reduction = Math.Sqrt(energy / firstEnergy);
            if (
                reduction <= tolerance
                && Dot(residual, residual) <= tolerance * tolerance * firstNorm
            )
                return iteration;
            if (
                !(energy > 0)
                || iteration > iterationsPerDigit * (2 + Math.Clamp(-Math.Log10(reduction), 0, 20))
            )
                throw Failure(iteration, reduction, tolerance);

            Combine(direction, iteration == 0 ? 0 : energy / previous, 1, preconditioned);
            hierarchy.Multiply(product, direction);
            double step = energy / Dot(direction, product);
            if (!(step > 0))
                throw Failure(iteration, double.NaN, tolerance);
            Combine(x, 1, step, direction);
            Combine(residual, 1, -step, product);
        }
    }

    /// <summary>
    /// The adjoint of an energy or a conductance is a multiple of its problem. For a load like the
    /// first, this starts from the best multiple of that solution, and returns its energy.
    /// </summary>
    private double StartFromFirst(double squaredLoad)
    {
        if (first is not var (solution, energy, squaredFirst))
            return 0;
        double multiple = Dot(solution, residual) / energy;
        if (!(Math.Abs(multiple * multiple * squaredFirst / squaredLoad - 1) < 1e-4))
            return 0;
        Combine(x, 1, multiple, solution);
        hierarchy.Multiply(product, x);
        Combine(residual, 1, -1, product);
        return multiple * multiple * energy;
    }

    private static SolverException Failure(int iterations, double reduction, double tolerance) =>
        new(
            double.IsNaN(reduction)
                ? "The system is not positive definite to working precision. "
                    + "Check that the conductivity is positive, and reduce its contrast."
                : Invariant(
                    $"Multigrid did not converge: {iterations} iterations reduced the residual by {reduction:0.0e0}, "
                )
                    + Invariant($"where {tolerance:0.0e0} was needed. ")
                    + "Flat cells or anisotropy that do not line up with the facets slow it. "
                    + "Use LinearSolver.Direct."
        );
}
