namespace MixedFem.Adaptivity;

/// <summary>The width that is asked of an enclosure. Meeting either of the two is enough.</summary>
internal sealed record Tolerance(double? Relative, double? Absolute)
{
    public const string Rounding =
        "What is left is rounding, which no mesh lowers. Ask for a wider tolerance.";

    private const double Default = 1e-3;

    /// <summary>No sum of doubles is known more closely.</summary>
    private const double Least = 1e-14;

    public bool IsGiven => Relative is not null || Absolute is not null;

    public static Tolerance Of(double? relativeTolerance, double? absoluteTolerance, Limits limits)
    {
        Limits.Checked(relativeTolerance, "Give a share, such as 1e-6 for about six digits.");
        Limits.Checked(absoluteTolerance, "Give the width that will do, in the unit of the goal.");
        if (relativeTolerance is > 0 and < Least && absoluteTolerance is null)
        {
            throw new ArgumentOutOfRangeException(
                nameof(relativeTolerance),
                Invariant(
                    $"The tolerance is {relativeTolerance}, which is below the rounding of double precision. Ask for 1e-12 or more."
                )
            );
        }

        var given = new Tolerance(relativeTolerance, absoluteTolerance);
        return given.IsGiven || limits.AreGiven ? given : new(Default, null);
    }

    /// <summary>The width that would do.</summary>
    public double Allowed(Enclosure enclosure) =>
        double.IsFinite(enclosure.Width)
            ? Math.Max(Relative * Math.Abs(enclosure.Midpoint) ?? 0, Absolute ?? 0)
            : 0;

    public bool IsMetBy(Enclosure enclosure) => enclosure.Width <= Allowed(enclosure);

    /// <summary>
    /// The more digits, the higher the degree that pays, as far as the first mesh leaves room for
    /// it.
    /// </summary>
    public Element ElementFor(Mesh mesh, Limits limits)
    {
        double digits = Relative > 0 ? -Math.Log10(Relative.Value) : 6;
        int degree =
            mesh.Dimension == 2
                ? (int)Math.Clamp(Math.Round(digits / 2 + 0.6), 2, 6)
                : (int)Math.Clamp(Math.Round(digits / 2.5), 1, 3);
        while (
            degree > 0 && Element.RaviartThomas(degree).UnknownsOn(mesh) > limits.MaxUnknowns / 4
        )
            degree--;
        return Element.RaviartThomas(degree);
    }

    /// <summary>What to tell of an enclosure that is too wide.</summary>
    public string Missed(Enclosure enclosure, string cause)
    {
        if (!double.IsFinite(enclosure.Width))
            return "The tolerance is missed: the goal has no finite value.";
        string width =
            Absolute is null && !enclosure.Contains(0)
                ? Invariant(
                    $"the relative width is {enclosure.Width / Math.Abs(enclosure.Midpoint):0.#e0}, where {Relative:0.#e0} was asked"
                )
            : Absolute is null
                ? Invariant(
                    $"the width is {enclosure.Width:0.#e0}, and the bounds do not exclude zero"
                )
            : Invariant(
                $"the width is {enclosure.Width:0.#e0}, where {Allowed(enclosure):0.#e0} was asked"
            );
        return $"The tolerance is missed: {width}. {cause}";
    }

    /// <summary>Why a run that stopped did not go on, and the cure.</summary>
    public static string Cause(Run run) =>
        run.StopReason switch
        {
            StopReason.Running => "The run is not finished.",
            StopReason.MaxUnknowns => Invariant(
                $"After {run.Solution.Unknowns:N0} unknowns, the next mesh would have had more than maxUnknowns. Raise that, or try an element of a higher degree."
            ),
            StopReason.MaxSteps => Invariant(
                $"The run has taken its {run.Steps.Count} steps. Start again from its last mesh."
            ),
            StopReason.TimeLimit =>
                "The time was up. Raise timeLimit, or start again from the last mesh.",
            StopReason.Cancelled => "The run was cancelled. Start again from its last mesh.",
            StopReason.Failed => $"The next step was out of reach. {run.Failure?.Message}",
            _ => Rounding,
        };
}
