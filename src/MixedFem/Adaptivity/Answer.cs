namespace MixedFem;

/// <summary>The enclosures of one or more goals, with the run that found them.</summary>
public sealed class Answer
{
    internal Answer(
        IReadOnlyList<Goal> goals,
        IReadOnlyList<IReadOnlyList<Enclosure>> history,
        Enclosure[] enclosures,
        Run run
    )
    {
        Goals = goals;
        History = history;
        Enclosures = enclosures.AsReadOnly();
        Run = run;
    }

    /// <summary>The goals, in the order given.</summary>
    public IReadOnlyList<Goal> Goals { get; }

    /// <summary>The enclosure of the first goal.</summary>
    public Enclosure Enclosure => Enclosures[0];

    /// <summary>
    /// The enclosure of each goal: what the guaranteed ones of all steps have in common.
    /// </summary>
    public IReadOnlyList<Enclosure> Enclosures { get; }

    /// <summary>
    /// Whether all are as narrow as was asked. One that is not says why in
    /// <see cref="Enclosure.WhyToleranceMissed"/>.
    /// </summary>
    public bool ReachedTolerance => Run.StopReason == StopReason.Tolerance;

    /// <summary>
    /// For each step of <see cref="Run"/>, that step's own enclosure of each goal.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Enclosure>> History { get; }

    /// <summary>The meshes and the solutions, and why the run stopped.</summary>
    public Run Run { get; }

    /// <summary>One line for each goal, with the reason where it is not guaranteed.</summary>
    public override string ToString() =>
        string.Join(
            '\n',
            Enclosures.Select(enclosure =>
                enclosure.IsGuaranteed
                    ? $"{enclosure}"
                    : $"{enclosure}\n  {enclosure.WhyNotGuaranteed}"
            )
        );
}
