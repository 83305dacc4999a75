namespace MixedFem;

/// <summary>The displays of runs.</summary>
internal static class RunCards
{
    private const string RatesNote =
        "Rates are by N: a rate r means a fall like N⁻ʳᐟᵈ in d dimensions.";
    private const string ErrorsNote =
        " The true errors of the largest steps take a while: Table() and Plot() compute them.";
    private const RateBy ByN = RateBy.Unknowns;
    private const int MostMeshes = 12;

    public static Card Of(Run run)
    {
        var effort = Effort.ForDisplay([run]);
        var card = new Card(
            run.Name,
            Numbers.Count(run.Steps.Count, "step"),
            Unknowns(run),
            Ending(run)
        ).WithText(run.Failure?.Message);
        var history = Plots.History(run, Plots.Convergence(ByN, Plots.NormOf(run)), ByN, effort);
        var framing = new Framing(new(run.Mesh, cutByDefault: true));
        var indicators = Plots.Indicators(
            framing,
            "indicator on the last mesh",
            [.. run.Estimate.Indicators]
        );
        ResultCards
            .WithVerdict(card, run.Estimate, run.Energy)
            .With(
                run.Steps.Any(step => step.Estimate.Total > 0)
                    ? Figure.Grid(framing.Viewpoint.IsWide ? 1 : 2, history, indicators)
                    : indicators
            );
        if (run.Steps.Count > 1)
            card.With(run.PlotMeshes());
        return card.With(Tables.Steps([run], ByN, effort))
            .WithNote(RatesNote + (effort.LeavesOut(run) ? ErrorsNote : ""));
    }

    public static Card Of(Comparison comparison)
    {
        var runs = comparison.Runs;
        var effort = Effort.ForDisplay(comparison.Runs);
        var plot = Plots.Histories(
            comparison,
            label => Plots.Convergence(ByN, label, width: 540),
            ByN,
            effort
        );
        return new Card($"Comparison of {Numbers.Count(runs.Count, "run")}")
            .With(Tables.Summary(comparison, effort))
            .With(plot)
            .With(
                Plots.Strip([
                    .. Tables
                        .NamesOf(comparison)
                        .Zip(runs.Select(run => run.Steps[^1]))
                        .Take(MostMeshes),
                ])
            )
            .WithNote(
                runs.Count > MostMeshes
                    ? $"These are the last meshes of the first {MostMeshes} runs."
                    : null
            )
            .WithFolded("All steps", new Card().With(Tables.Steps(comparison, ByN, effort)))
            .WithNote(RatesNote + (runs.Any(effort.LeavesOut) ? ErrorsNote : ""));
    }

    /// <summary>
    /// Steps that a user has picked need not follow each other, so they get no rates.
    /// </summary>
    public static Card Of(IEnumerable<Step> steps) => new Card().With(Tables.Sizes([.. steps]));

    /// <summary>A line and a small plot, which cost next to nothing.</summary>
    public static Card Progress(Run run) =>
        new Card(
            run.Name,
            Invariant($"step {run.Steps.Count - 1}"),
            Unknowns(run),
            $"estimate {Numbers.Short(run.Estimate.Total)} "
                + $"({Numbers.Percent(run.Estimate.Relative)})",
            Ending(run)
        ).With(run.Plot(width: 340, errors: false));

    public static string Unknowns(Run run) => Numbers.Count(run.Solution.Unknowns, "unknown");

    public static string Ending(Run run) =>
        run.StopReason switch
        {
            StopReason.Running => "running…",
            StopReason.Tolerance => "reached the tolerance",
            StopReason.MaxUnknowns => "stopped at the limit on unknowns",
            StopReason.MaxSteps => "stopped at the limit on steps",
            StopReason.TimeLimit => "stopped at the time limit",
            StopReason.Cancelled => "cancelled",
            StopReason.NothingToRefine => "nothing left to refine",
            StopReason.Completed => "completed",
            _ => "stopped by a failure",
        };
}
