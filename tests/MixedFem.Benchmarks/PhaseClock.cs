using System.Diagnostics;

namespace MixedFem.Benchmarks;

/// <summary>
/// A solver with a stopwatch, which sees the phases of a solve through the public
/// interface.
/// </summary>
internal sealed class PhaseClock(LinearSolver solver) : LinearSolver
{
    private readonly Stopwatch watch = Stopwatch.StartNew();

    public Dictionary<string, double> Phases { get; } = [];

    public IPreparedSolver? Prepared { get; private set; }

    /// <summary>Adds the time since the last lap to a phase.</summary>
    public void Lap(string phase)
    {
        Phases[phase] = Phases.GetValueOrDefault(phase) + watch.Elapsed.TotalSeconds;
        watch.Restart();
    }

    public override IPreparedSolver Prepare(
        HybridSystem system,
        CancellationToken cancellationToken
    )
    {
        Lap("assemble");
        Prepared = solver.Prepare(system, cancellationToken);
        Lap("prepare");
        return new Timed(this, Prepared);
    }

    private sealed class Timed(PhaseClock clock, IPreparedSolver inner) : IPreparedSolver
    {
        public void Solve(double[] rightHandSide, double[] solution, double tolerance)
        {
            clock.Lap("jumps");
            inner.Solve(rightHandSide, solution, tolerance);
            clock.Lap("solve");
        }

        public void Dispose()
        {
            clock.Lap("recover");
            inner.Dispose();
        }
    }
}
