namespace MixedFem;

/// <summary>What a rate of convergence is measured against.</summary>
public enum RateBy
{
    /// <summary>N to the power −1/d, as in the papers. It suits adaptive meshes too.</summary>
    Unknowns,

    /// <summary>The largest diameter h of a cell.</summary>
    MeshSize,
}

/// <summary>The finished steps of an adaptive run or of a convergence study.</summary>
public sealed class Run
{
    internal Run(
        string name,
        IEnumerable<Estimate> estimates,
        bool keepsDomain,
        StopReason stopReason,
        Exception? failure = null
    )
    {
        Name = name;
        KeepsDomain = keepsDomain;
        StopReason = stopReason;
        Failure = failure;
        Steps = [.. estimates.Select(estimate => new Step(this, estimate))];
    }

    /// <summary>The name in tables and legends.</summary>
    public string Name { get; }

    /// <summary>The steps, from the coarsest mesh on. There is always one at least.</summary>
    public IReadOnlyList<Step> Steps { get; }

    /// <summary>Why it stopped.</summary>
    public StopReason StopReason { get; }

    /// <summary>
    /// What stopped it, if <see cref="StopReason"/> is <see cref="StopReason.Failed"/>.
    /// </summary>
    public Exception? Failure { get; }

    /// <summary>The last mesh.</summary>
    public Mesh Mesh => Steps[^1].Mesh;

    /// <summary>The last solution.</summary>
    public Solution Solution => Steps[^1].Solution;

    /// <summary>The last estimate.</summary>
    public Estimate Estimate => Steps[^1].Estimate;

    /// <summary>
    /// The best enclosure of the energy, if the estimator bounds the energy norm: what all steps
    /// have in common, or the last step's where refinement changes the domain.
    /// </summary>
    public Enclosure? Energy =>
        field ??= !KeepsDomain
            ? Estimate.Energy
            : Steps
                .Select(step => step.Energy)
                .Reverse()
                .Aggregate((later, earlier) => later?.NarrowedBy(earlier));

    /// <summary>Whether all steps solve one problem on one domain.</summary>
    internal bool KeepsDomain { get; }

    /// <summary>Several runs, for one table and one plot.</summary>
    /// <exception cref="ArgumentException">There is no run.</exception>
    public static Comparison Compare(params IEnumerable<Run> runs) => new([.. runs]);

    /// <summary>The same run under another name.</summary>
    /// <exception cref="ArgumentException">The name is empty.</exception>
    public Run Named(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(name, Steps.Select(step => step.Estimate), KeepsDomain, StopReason, Failure);
    }

    /// <summary>
    /// The rate at which a quantity falls from each step to the next. The first step has none, and
    /// gets NaN.
    /// </summary>
    /// <param name="quantity">By default the estimate.</param>
    /// <param name="by">What the rate is measured against.</param>
    public IReadOnlyList<double> Rates(
        Func<Step, double>? quantity = null,
        RateBy by = RateBy.Unknowns
    )
    {
        var points = Steps.Select(step => Logarithms(step, quantity, by)).ToArray();
        return [double.NaN, .. points.Zip(points.Skip(1), (a, b) => (b.Y - a.Y) / (b.X - a.X))];
    }

    /// <summary>
    /// The rate of a quantity, fitted by least squares to the last steps. It is NaN for a run of
    /// one step.
    /// </summary>
    /// <param name="quantity">By default the estimate.</param>
    /// <param name="by">What the rate is measured against.</param>
    /// <param name="lastSteps">
    /// By default those with a tenth of the last step's unknowns or more, and two at least.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// Fewer than two steps are asked for.
    /// </exception>
    public double FittedRate(
        Func<Step, double>? quantity = null,
        RateBy by = RateBy.Unknowns,
        int? lastSteps = null
    )
    {
        int count = lastSteps
            ?? Math.Max(2, Steps.Count(step => 10L * step.Unknowns >= Steps[^1].Unknowns));
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 2, nameof(lastSteps));
        var points = Steps.TakeLast(count).Select(step => Logarithms(step, quantity, by)).ToArray();
        return points.Length < 2
            ? double.NaN
            : MathNet
                .Numerics.Fit.Line([.. points.Select(p => p.X)], [.. points.Select(p => p.Y)])
                .B;
    }

    /// <summary>The name, the last step and why it stopped.</summary>
    public override string ToString() =>
        string.Join(
            ' ',
            Estimate
                .Assumptions.Prepend(Failure?.Message)
                .OfType<string>()
                .Prepend(
                    Invariant($"{Name}: {Steps.Count} steps to {Steps[^1]}. Stopped: {StopReason}.")
                )
        );

    private static (double X, double Y) Logarithms(
        Step step,
        Func<Step, double>? quantity,
        RateBy by
    ) =>
        (
            by == RateBy.MeshSize
                ? Math.Log(step.Mesh.LargestDiameter)
                : -Math.Log(step.Unknowns) / step.Mesh.Dimension,
            Math.Log(quantity?.Invoke(step) ?? step.Estimate.Total)
        );
}
