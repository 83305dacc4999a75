using System.Runtime.CompilerServices;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;

namespace MixedFem.Interactive;

/// <summary>
/// The one output in which all runs of a cell show their progress. It appears after a second and
/// changes at most once a second, since dotnet-repl saves every frame.
/// </summary>
internal sealed class ProgressDisplay(KernelInvocationContext cell) : IRunWatcher
{
    private static readonly ConditionalWeakTable<KernelInvocationContext, ProgressDisplay> ByCell =
    [];

    private readonly Lock gate = new();
    private long lastFrame = Clock.GetTimestamp();
    private DisplayedValue? output;
    private string line = "";

    public static TimeProvider Clock { get; set; } = TimeProvider.System;

    public static ProgressDisplay Of(KernelInvocationContext cell) =>
        ByCell.GetOrAdd(cell, key => new(key));

    public void Report(object result)
    {
        var soFar = (result as Answer)?.Run ?? (Run)result;
        lock (gate)
        {
            line = Invariant(
                $"{soFar.Name}: {Numbers.Count(soFar.Steps.Count, "step")} to {soFar.Solution.Unknowns:N0} unknowns"
            );
            if (Clock.GetElapsedTime(lastFrame) < TimeSpan.FromSeconds(1))
                return;
            var frame = new Frame(line, Displays.Progress(result));
            // Only an output made through the cell's context is replaced under Jupyter.
            if (output is null)
                output = cell.Display(frame);
            else
                output.Update(frame);
            lastFrame = Clock.GetTimestamp();
        }
    }

    /// <summary>The plot gives way to one line, since the run's own display follows.</summary>
    public void Dispose()
    {
        lock (gate)
            output?.Update(
                new Frame(line, $"<small style=\"opacity:.7\">{Markup.Escape(line)}</small>")
            );
    }

    internal sealed record Frame(string Line, string Content)
    {
        /// <summary>The notebook runner knows a frame by its class.</summary>
        public string ToHtml() => $"<div class=\"mixedfem-progress\">{Content}</div>";
    }
}
