using MixedFem.Solutions;

namespace MixedFem.Estimators;

/// <summary>
/// For any continuous s with the Dirichlet values, by the argument of Ainsworth's Theorems 1 to 3,
/// ‖σ − σ_h‖² is at most ‖σ_h + K∇s‖², plus ∫ h (a + σ_h·n / h − s)² on Robin facets, plus the
/// squares of the <see cref="DataTerms"/>.
/// </summary>
internal sealed class EnergyBound
{
    private const double Rounding = 1e-12;
    private readonly Solution solution;
    private readonly ConformingPotential potential;
    private readonly DataTerms data;
    private readonly double[] distance;
    private readonly EstimateTerm[] robin;

    public EnergyBound(Solution solution, bool asPublished = false)
    {
        this.solution = solution;
        potential = asPublished ? new(solution, minimise: false) : solution.Conforming;
        data = new(solution, lift: !asPublished);
        distance = solution.Integrals.OverCells(
            [MethodImpl(Jit.Hot)]
        (x) => solution.Residuals.ConstitutiveEnergy(x, potential.Field)
        );
        robin = RobinTerm.Of(solution, asPublished ? RobinTerm.Name : "Robin", e =>
            e.RobinCoefficient * Square(potential.Mismatch(solution, e))
        );
    }

    public Solution Solution => solution;

    /// <summary>‖σ_h + K(∇s − b)‖² on each cell, in the energy norm.</summary>
    public double[] Distance => distance;

    /// <summary>The squared data terms on each cell.</summary>
    public double[] Oscillation =>
        field ??= [.. data.Oscillation.Zip(data.FluxData, (a, b) => a + b)];

    /// <summary>The square of the whole mismatch of s and its lifting with the flux.</summary>
    public double Mismatch =>
        AccurateSum(distance)
        + AccurateSum(AddedByLifting())
        + robin.Sum(term => Square(term.Total));

    /// <summary>The squares of the indicators.</summary>
    public double[] Indicators =>
        field ??= EstimateTerm.Sum("bound", Terms(Localised(), DirichletData())).Squares;

    public static Estimate Guaranteed(Solution solution, string name) =>
        new EnergyBound(solution).ToEstimate(name);

    public Estimate ToEstimate(string name) =>
        ToEstimate(
            name,
            ErrorNorm.FluxEnergy,
            potential.Obstacle,
            Terms(Localised(), DirichletData())
        );

    /// <summary>(30).</summary>
    public static Estimate Ainsworth(Solution solution, string name)
    {
        var bound = new EnergyBound(solution, asPublished: true);
        return bound.ToEstimate(
            name,
            ErrorNorm.FluxEnergy,
            bound.WithoutLifting(),
            bound.Terms(bound.distance)
        );
    }

    /// <summary>(31).</summary>
    public static Estimate AinsworthHdiv(Solution solution, string name)
    {
        var bound = new EnergyBound(solution, asPublished: true);
        var divergence = EstimateTerm.Of("divergence", bound.data.Divergence);
        return bound.ToEstimate(
            name,
            ErrorNorm.FluxEnergyAndDivergence,
            bound.WithoutLifting(),
            bound.Terms(bound.distance, divergence)
        );
    }

    /// <summary>
    /// The bound has (a + b)² for the distance a and the lifting b. This is what b adds to a².
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double[] AddedByLifting()
    {
        double[] added = [.. potential.Lifting.Norms];
        for (int cell = 0; cell < added.Length; cell++)
            added[cell] *= 2 * Math.Sqrt(distance[cell]) + added[cell];
        return added;
    }

    /// <summary>
    /// Shares the least distance out as that of the average is. The least one follows the error
    /// itself, including what a singularity spreads far around, and refining there gains nothing.
    /// That of the average shows where the error is made.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double[] Localised()
    {
        var shares = HugePages.Uninitialised<double>(distance.Length);
        for (int cell = 0; cell < shares.Length; cell++)
            shares[cell] = Math.Max(1e-9 * distance[cell], distance[cell] + potential.Gains[cell]);
        double scale = distance.Sum() / shares.Sum();
        for (int cell = 0; cell < shares.Length && double.IsFinite(scale); cell++)
            shares[cell] *= scale;
        return shares;
    }

    private EstimateTerm DirichletData() => EstimateTerm.Of("Dirichlet data", AddedByLifting());

    private EstimateTerm[] Terms(double[] indicator, params EstimateTerm[] more) =>
        [
            EstimateTerm.Of("indicator", indicator),
            EstimateTerm.Of("oscillation", data.Oscillation),
            EstimateTerm.Of("flux data", data.FluxData),
            .. more,
            .. robin,
        ];

    private Estimate ToEstimate(
        string name,
        ErrorNorm norm,
        string? dirichletObstacle,
        EstimateTerm[] terms
    )
    {
        var hypotheses = new Hypotheses(solution, Math.Sqrt(terms.Sum(term => Square(term.Total))));
        string reasons = string.Join(
            ' ',
            hypotheses.Obstacles().Prepend(dirichletObstacle).OfType<string>()
        );
        return new(solution, name, terms, norm, reasons.Length > 0 ? reasons : null)
        {
            Identity =
                norm == ErrorNorm.FluxEnergy
                    ? Identity(Math.Sqrt(data.Oscillation.Sum() + data.FluxData.Sum()))
                    : null,
        };
    }

    private EnergyIdentity Identity(double dataError) =>
        new(
            potential.IsLevel && potential.Obstacle is null && LiftingIsRounding() ? -1
                : solution.IsDrivenByPotentials && IsRounding(Square(dataError)) ? +1
                : 0,
            dataError
        );

    private bool IsRounding(double square) =>
        square == 0 || square <= Square(Rounding) * solution.Energy;

    private bool LiftingIsRounding() =>
        IsRounding(Dense.Dot(potential.Lifting.Norms, potential.Lifting.Norms));

    private string? WithoutLifting() =>
        potential.Obstacle
        ?? (
            LiftingIsRounding()
                ? null
                : "Ainsworth's bound has no term for Dirichlet data that a piecewise quadratic cannot match. Use Estimator.Guaranteed."
        );
}
