namespace MixedFem.Adaptivity;

/// <summary>
/// Solve, estimate, and ask for the next mesh: the loop of studies, adaptive runs and answers.
/// Whatever stops it, its steps stay.
/// </summary>
internal abstract class Loop<TResult>(TimeSpan? timeLimit, IProgress<TResult>? progress)
    where TResult : class
{
    private readonly List<Estimate> estimates = [];

    /// <summary>Those of the finished steps.</summary>
    protected IReadOnlyList<Estimate> Estimates => estimates;

    /// <param name="mesh">The first mesh.</param>
    /// <param name="cancellationToken">Stops the run, also within a step.</param>
    public TResult Run(Mesh mesh, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        if (timeLimit < TimeSpan.Zero)
            throw new ArgumentException($"The time limit is {timeLimit}. It must not be negative.");
        using var clock = new CancellationTokenSource();
        if (timeLimit == TimeSpan.Zero)
            clock.Cancel();
        else if (timeLimit?.TotalMilliseconds < int.MaxValue)
            clock.CancelAfter(timeLimit.Value);
        using var watcher = progress is null ? RunWatcher.Host?.Invoke() : null;
        return Cancellation.Watching(() => Run(mesh, watcher, clock.Token), cancellationToken);
    }

    protected abstract Estimate Solve(Mesh mesh);

    /// <summary>After each step: the next mesh, or null and the reason to stop.</summary>
    protected abstract (Mesh? Mesh, StopReason Reason) Next();

    protected abstract TResult SoFar(StopReason reason, Exception? failure = null);

    private TResult Run(Mesh mesh, IRunWatcher? watcher, CancellationToken clock)
    {
        // Without a first step there is nothing to keep, so the clock lets it finish, and what else
        // stops it is thrown.
        TakeStep(mesh, watcher);
        var token = Cancellation.Token;
        try
        {
            return SoFar(Cancellation.Watching(() => Continue(watcher), clock));
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            return SoFar(StopReason.Cancelled);
        }
        catch (OperationCanceledException) when (clock.IsCancellationRequested)
        {
            return SoFar(StopReason.TimeLimit);
        }
        catch (Exception failure)
            when (failure is SolverException or MeshException or OutOfMemoryException)
        {
            return SoFar(StopReason.Failed, failure);
        }
    }

    private StopReason Continue(IRunWatcher? watcher)
    {
        while (true)
        {
            var (mesh, reason) = Next();
            if (reason == StopReason.Tolerance && estimates[^1].Unresolvable is { } cause)
                throw new SolverException(cause);
            if (mesh is null)
                return reason;
            TakeStep(mesh, watcher);
        }
    }

    private void TakeStep(Mesh mesh, IRunWatcher? watcher)
    {
        Cancellation.Token.ThrowIfCancellationRequested();
        var estimate = Solve(mesh);

        // Computed here, since a kept step must answer after a cancellation too.
        _ = estimate.Relative;
        estimates.Add(estimate);
        progress?.Report(SoFar(StopReason.Running));
        watcher?.Report(SoFar(StopReason.Running));
    }
}
