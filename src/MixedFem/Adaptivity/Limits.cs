namespace MixedFem.Adaptivity;

/// <summary>How far an adaptive loop may refine.</summary>
internal sealed class Limits
{
    public Limits(int? maxUnknowns, int? maxSteps, TimeSpan? timeLimit)
    {
        MaxUnknowns = maxUnknowns ?? 2_000_000;
        MaxSteps = maxSteps ?? 500;
        TimeLimit = timeLimit;
        AreGiven = maxUnknowns is not null || maxSteps is not null || timeLimit is not null;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(MaxUnknowns, nameof(maxUnknowns));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(MaxSteps, nameof(maxSteps));
    }

    public int MaxUnknowns { get; }

    public int MaxSteps { get; }

    public TimeSpan? TimeLimit { get; }

    /// <summary>
    /// With a limit of the user's own, no default tolerance ends the run before it.
    /// </summary>
    public bool AreGiven { get; }

    public static double? Checked(
        double? tolerance,
        string advice,
        [CallerArgumentExpression(nameof(tolerance))] string name = ""
    ) =>
        tolerance is null or (>= 0 and < double.PositiveInfinity)
            ? tolerance
            : throw new ArgumentOutOfRangeException(
                name,
                Invariant($"The tolerance is {tolerance}. {advice}")
            );

    /// <summary>The refined mesh, or null and the reason why there is none.</summary>
    public (Mesh? Mesh, StopReason Reason) Within(Solution last, Mesh refined) =>
        refined == last.Mesh
            ? (null, StopReason.NothingToRefine)
            : (
                last.Element.UnknownsOn(refined) <= MaxUnknowns ? refined : null,
                StopReason.MaxUnknowns
            );
}
