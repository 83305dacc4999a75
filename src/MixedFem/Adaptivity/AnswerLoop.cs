using MixedFem.Goals;

namespace MixedFem.Adaptivity;

/// <summary>Solve, enclose the goals, and refine for those that are still too wide.</summary>
internal class AnswerLoop(
    Problem problem,
    IReadOnlyList<Goal> goals,
    Element element,
    LinearSolver? solver,
    Tolerance tolerance,
    Limits limits,
    IProgress<Answer>? progress
) : Loop<Answer>(limits.TimeLimit, progress)
{
    /// <summary>
    /// With this many unknowns, a goal that still looks like zero is taken for it sooner.
    /// </summary>
    private const int Patience = 100_000;

    private const string MayBeZero =
        "No relative tolerance can be met for a value of zero. Give absoluteTolerance.";

    private readonly List<IReadOnlyList<Enclosure>> history = [];
    private GoalBound[] bounds = [];
    private Enclosure[] best = [];
    private Grading? grading;

    protected virtual GoalStep StepOn(Mesh mesh) =>
        GoalStep.On(problem, mesh, goals, element, solver);

    /// <summary>That of one goal, which may depend on the enclosures of all.</summary>
    protected virtual Tolerance ToleranceOf(int goal, Enclosure[] enclosures) => tolerance;

    protected override Estimate Solve(Mesh mesh)
    {
        var step = StepOn(mesh);
        _ = step.Estimate.Relative;
        bounds = step.Bounds;
        history.Add(Array.ConvertAll(bounds, bound => bound.Enclosure).AsReadOnly());
        best =
        [
            .. history[^1]
                .Select(
                    (enclosure, i) =>
                        enclosure.NarrowedBy(
                            step.Estimate.Solution.Data.SurvivesRefinement
                                ? best.ElementAtOrDefault(i)
                                : null
                        )
                ),
        ];
        return step.Estimate;
    }

    protected override (Mesh? Mesh, StopReason Reason) Next()
    {
        if (tolerance.IsGiven && Enumerable.Range(0, goals.Count).All(IsNarrow))
            return (null, StopReason.Tolerance);
        int[] open = [.. Enumerable.Range(0, goals.Count).Where(CanNarrow)];
        if (open is [])
            return (null, StopReason.NothingToRefine);
        if (Estimates.Count >= limits.MaxSteps)
            return (null, StopReason.MaxSteps);
        var last = Estimates[^1].Solution;
        var indicators = new double[last.Mesh.CellCount];
        foreach (int i in open)
            Dense.AddScaled(indicators, 1 / Wanted(i), bounds[i].Indicators);
        grading = new(last, indicators, grading);
        return limits.Within(last, grading.Refine(limits.MaxUnknowns));
    }

    protected override Answer SoFar(StopReason reason, Exception? failure = null)
    {
        var run = new Run(
            $"{element}, goal-oriented",
            Estimates,
            Estimates[0].Solution.Data.SurvivesRefinement,
            reason,
            failure
        );
        Enclosure Judged(Enclosure enclosure, int i) =>
            !tolerance.IsGiven || IsNarrow(i) || reason == StopReason.Running
                ? enclosure
                : enclosure with
                {
                    WhyToleranceMissed = ToleranceOf(i, best).Missed(enclosure, Cause(i, run)),
                };
        return new(goals, [.. history], [.. best.Select(Judged)], run);
    }

    private string Cause(int i, Run run) =>
        LooksLikeZero(i) ? MayBeZero
        : IsRounding(i) ? Tolerance.Rounding
        : ToleranceOf(i, best).Absolute is null && best[i].Contains(0)
            ? $"{Tolerance.Cause(run)} {MayBeZero}"
        : Tolerance.Cause(run);

    /// <summary>The part of the radius that may stay.</summary>
    private double Wanted(int i) =>
        Math.Max(
            ToleranceOf(i, best).Allowed(best[i]) / 2 - bounds[i].Rounding,
            0.1 * bounds[i].Rounding + 1e-300
        );

    private bool IsNarrow(int i) => ToleranceOf(i, best).IsMetBy(best[i]);

    private bool CanNarrow(int i) =>
        double.IsFinite(best[i].Width) && !IsNarrow(i) && !IsRounding(i) && !LooksLikeZero(i);

    private bool IsRounding(int i) => bounds[i].Discretisation <= 0.2 * bounds[i].Rounding;

    private bool LooksLikeZero(int i)
    {
        double share =
            Estimates[^1].Solution.Unknowns < Patience
                ? 1e-10
                : Math.Max(1e-10, tolerance.Relative ?? 0);
        return ToleranceOf(i, best) is { Relative: > 0, Absolute: null }
            && best[i].Contains(0)
            && best[i].Width <= share * bounds[i].Size;
    }
}
