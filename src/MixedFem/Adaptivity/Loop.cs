namespace MixedFem.Adaptivity;

/// <summary>
/// Solve, estimate, and ask for the next mesh: the loop of adaptive runs and of studies. Whatever
/// stops it, its steps stay.
/// </summary>
internal sealed class Loop(
    Problem problem,
    Element element,
    Estimator? chosen,
    LinearSolver? solver,
    TimeSpan? timeLimit,
    IProgress<Run>? progress
)
{
    private readonly List<Estimate> estimates = [];
    private readonly Estimator estimator = chosen ?? Estimator.DefaultFor(element);
    private string name = "";
    private bool keepsDomain;

    /// <param name="mesh">The first mesh.</param>
    /// <param name="next">After each step: the next mesh, or null and the reason to stop.</param>
    /// <param name="refinement">
    /// A word for how each mesh comes from the one before; null if they are unrelated.
    /// </param>
    /// <param name="cancellationToken">Stops the run, also within a step.</param>
    public Run Run(
        Mesh mesh,
        Func<IReadOnlyList<Estimate>, (Mesh? Mesh, StopReason Reason)> next,
        string? refinement,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentNullException.ThrowIfNull(element);
        if (timeLimit < TimeSpan.Zero)
            throw new ArgumentException($"The time limit is {timeLimit}. It must not be negative.");
        name = refinement is null
            ? $"{element}, {estimator.Name}"
            : $"{element}, {estimator.Name}, {refinement}";
        keepsDomain = refinement is not null && !mesh.HasCurvedParts;
        using var clock = new CancellationTokenSource();
        if (timeLimit == TimeSpan.Zero)
            clock.Cancel();
        else if (timeLimit?.TotalMilliseconds < int.MaxValue)
            clock.CancelAfter(timeLimit.Value);
        using var watcher = progress is null ? RunWatcher.Host?.Invoke() : null;

        return Cancellation.Watching(
            () =>
            {
                // Without a first step there is nothing to keep, so the clock lets it finish, and
                // what else stops it is thrown.
                Solve(mesh, watcher);
                try
                {
                    return SoFar(Cancellation.Watching(() => Continue(next, watcher), clock.Token));
                }
                catch (OperationCanceledException)
                    when (Cancellation.Token.IsCancellationRequested
                        || clock.IsCancellationRequested
                    )
                {
                    return SoFar(
                        Cancellation.Token.IsCancellationRequested
                            ? StopReason.Cancelled
                            : StopReason.TimeLimit
                    );
                }
                catch (Exception failure)
                    when (failure is SolverException or MeshException or OutOfMemoryException)
                {
                    return SoFar(StopReason.Failed, failure);
                }
            },
            cancellationToken
        );
    }

    private StopReason Continue(
        Func<IReadOnlyList<Estimate>, (Mesh? Mesh, StopReason Reason)> next,
        IRunWatcher? watcher
    )
    {
        while (true)
        {
            var (mesh, reason) = next(estimates);
            if (mesh is null)
                return reason;
            Solve(mesh, watcher);
        }
    }

    private void Solve(Mesh mesh, IRunWatcher? watcher)
    {
        Cancellation.Token.ThrowIfCancellationRequested();
        element.RequireFit(mesh);
        estimator.RequireFit(element, mesh);
        var estimate = estimator.Estimate(problem.Solve(mesh, element, solver));

        // Computed here, since a kept step must answer after a cancellation too.
        _ = estimate.Relative;
        estimates.Add(estimate);
        progress?.Report(SoFar(StopReason.Running));
        watcher?.Report(SoFar(StopReason.Running));
    }

    private Run SoFar(StopReason reason, Exception? failure = null) =>
        new(name, estimates, keepsDomain, reason, failure);
}
