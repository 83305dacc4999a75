namespace MixedFem.Adaptivity;

/// <summary>
/// A loop that solves with one element and one estimator, and gives a <see cref="Run"/>.
/// </summary>
internal abstract class EstimatorLoop(RunSettings settings)
    : Loop<Run>(settings.TimeLimit, settings.Progress)
{
    private readonly Estimator estimator = settings.Estimator
        ?? Estimator.DefaultFor(settings.Element);

    /// <summary>
    /// A word for how each mesh comes from the one before; null if they are unrelated.
    /// </summary>
    protected abstract string? Refining { get; }

    protected override Estimate Solve(Mesh mesh)
    {
        settings.Element.RequireFit(mesh);
        estimator.RequireFit(settings.Element, mesh);
        return estimator.Estimate(
            Solution.Of(settings.Problem, mesh, settings.Element, settings.Solver)
        );
    }

    protected override Run SoFar(StopReason reason, Exception? failure = null)
    {
        string name =
            $"{settings.Element}, {estimator.Name}{(Refining is null ? "" : ", ")}{Refining}";
        bool keepsDomain = Refining is not null && Estimates[0].Solution.Data.SurvivesRefinement;
        return new(name, Estimates, keepsDomain, reason, failure);
    }
}

/// <summary>What all kinds of run are given.</summary>
internal sealed record RunSettings(
    Problem Problem,
    Element Element,
    Estimator? Estimator,
    LinearSolver? Solver,
    TimeSpan? TimeLimit,
    IProgress<Run>? Progress
)
{
    public Element Element { get; } = Required(Element);

    private static Element Required(Element element) =>
        element ?? throw new ArgumentNullException(nameof(element));
}
