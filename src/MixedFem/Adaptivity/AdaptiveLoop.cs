namespace MixedFem.Adaptivity;

/// <summary>Solve, estimate, mark and refine, until the estimate is small enough.</summary>
internal sealed class AdaptiveLoop(
    RunSettings settings,
    Limits limits,
    double? tolerance,
    Marking marking,
    Refinement method
) : EstimatorLoop(settings)
{
    private const double DefaultTolerance = 0.01;

    /// <summary>What else a step must meet, beside the tolerance.</summary>
    private Func<Estimate, bool>? Suffices { get; init; }

    protected override string Refining => "adaptive";

    public static Run Run(
        RunSettings settings,
        Mesh mesh,
        Limits limits,
        double? relativeTolerance,
        Marking? marking,
        Refinement? refinement,
        CancellationToken token,
        Func<Estimate, bool>? suffices = null
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        double? tolerance = Limits.Checked(relativeTolerance, "Give a share, such as 0.02 for 2%.")
            ?? (limits.AreGiven ? null : DefaultTolerance);
        settings.Element.RequireFit(mesh);
        var method = settings.Element.RefinementFor(mesh, refinement);
        return new AdaptiveLoop(settings, limits, tolerance, marking ?? Marking.Bulk(0.5), method)
        {
            Suffices = suffices,
        }.Run(mesh, token);
    }

    protected override (Mesh? Mesh, StopReason Reason) Next()
    {
        var last = JumpWeights.Applied(Estimates[^1]);
        if (last.Relative <= tolerance && (Suffices?.Invoke(last) ?? true))
            return (null, StopReason.Tolerance);
        if (Estimates.Count >= limits.MaxSteps)
            return (null, StopReason.MaxSteps);
        bool hasStalled = Estimates.Count > 1 && Estimates[^1].Total >= Estimates[^2].Total;
        if (last.Relative <= 1e-13 || (hasStalled && last.MayBeRounding))
            return (null, StopReason.NothingToRefine);
        return limits.Within(
            last.Solution,
            last.Solution.Mesh.Refine(marking.Mark(last) ?? [], method)
        );
    }
}
