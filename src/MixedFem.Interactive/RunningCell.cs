using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Events;

namespace MixedFem.Interactive;

/// <summary>
/// The token that the library watches during one cell. Jupyter never cancels the host's token, so
/// there an interrupt cancels one of ours, and a run can return its finished steps.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A source with no timer holds nothing.")]
internal sealed class RunningCell(KernelInvocationContext context)
{
    private static readonly ConditionalWeakTable<KernelInvocationContext, RunningCell> Cells = [];

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private static volatile RunningCell? latest;

    private volatile CancellationTokenSource source = new();
    private volatile bool isInterrupted;

    /// <summary>The cell that the calling code belongs to, if any.</summary>
    public static RunningCell? Current =>
        KernelInvocationContext.Current is { } context ? Of(context) : null;

    public CancellationToken Token =>
        JupyterInterrupt.IsOurs ? source.Token : context.CancellationToken;

    public static RunningCell Of(KernelInvocationContext context) =>
        Cells.GetOrAdd(context, key => latest = new(key));

    /// <summary>Stops the library's work in the last cell that started, from any thread.</summary>
    public static void Interrupt()
    {
        if (latest is not { } cell)
            return;
        if (!cell.isInterrupted)
            Task.Delay(Patience).ContinueWith(_ => cell.ExplainDelay(), TaskScheduler.Default);
        cell.isInterrupted = true;
        cell.source.Cancel();
    }

    /// <summary>One interrupt ends a whole loop over runs.</summary>
    public IRunWatcher WatchRun() =>
        isInterrupted
            ? throw new OperationCanceledException("The cell was interrupted.")
            : new Watcher(this, ProgressDisplay.Of(context));

    private void ExplainDelay()
    {
        const string Advice =
            "An interrupt stops only MixedFem's own work. To end other code, restart the kernel.\n";
        if (!context.IsComplete && source.IsCancellationRequested)
            context.Publish(
                new StandardErrorValueProduced(context.Command, [new("text/plain", Advice)])
            );
    }

    /// <summary>The interrupt is spent on the run, so the cell can go on to plot it.</summary>
    private void Resume()
    {
        if (source.IsCancellationRequested)
            source = new();
    }

    private sealed class Watcher(RunningCell cell, IRunWatcher progress) : IRunWatcher
    {
        public void Report(object soFar) => progress.Report(soFar);

        public void Dispose()
        {
            progress.Dispose();
            cell.Resume();
        }
    }
}
