namespace MixedFem;

/// <summary>One mesh of a run, with its solution and its estimate.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Naming",
    "CA1716",
    Justification = "A keyword only in Visual Basic, and the papers' own word."
)]
public sealed class Step
{
    private readonly Run run;

    internal Step(Run run, Estimate estimate)
    {
        this.run = run;
        Estimate = estimate;
    }

    /// <summary>The estimate.</summary>
    public Estimate Estimate { get; }

    /// <summary>The solution.</summary>
    public Solution Solution => Estimate.Solution;

    /// <summary>The mesh.</summary>
    public Mesh Mesh => Solution.Mesh;

    /// <summary>The number of unknowns N.</summary>
    public int Unknowns => Solution.Unknowns;

    /// <summary>
    /// This step's enclosure of the energy, if the estimator bounds the energy norm.
    /// </summary>
    public Enclosure? Energy => Estimate.Energy;

    /// <summary>
    /// An enclosure of estimate / error that needs no exact solution. It uses the whole run's
    /// enclosure of the energy, so it opens towards the last steps, where its upper end is
    /// infinite.
    /// </summary>
    public Enclosure? Effectivity =>
        Estimate.Identity?.Effectivity(Estimate, run.KeepsDomain ? run.Energy! : Energy!);

    /// <summary>The size and the estimate.</summary>
    public override string ToString() => Invariant($"N = {Unknowns:N0}, {Estimate.Summary}");
}
