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

    private EnergyBound(Solution solution, bool asPublished)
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

    public static Estimate Guaranteed(Solution solution, string name)
    {
        var bound = new EnergyBound(solution, asPublished: false);
        var dirichletData = EstimateTerm.Of("Dirichlet data", bound.AddedByLifting());
        bound.Localise();
        return bound.ToEstimate(
            name,
            ErrorNorm.FluxEnergy,
            bound.potential.Obstacle,
            dirichletData
        );
    }

    /// <summary>(30).</summary>
    public static Estimate Ainsworth(Solution solution, string name)
    {
        var bound = new EnergyBound(solution, asPublished: true);
        return bound.ToEstimate(name, ErrorNorm.FluxEnergy, bound.WithoutLifting());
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
            divergence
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
    private void Localise()
    {
        double least = distance.Sum();
        double averaged = 0;
        for (int cell = 0; cell < distance.Length; cell++)
        {
            distance[cell] = Math.Max(
                1e-9 * distance[cell],
                distance[cell] + potential.Gains[cell]
            );
            averaged += distance[cell];
        }

        for (int cell = 0; cell < distance.Length && averaged > 0; cell++)
            distance[cell] *= least / averaged;
    }

    private Estimate ToEstimate(
        string name,
        ErrorNorm norm,
        string? dirichletObstacle,
        params EstimateTerm[] more
    )
    {
        var oscillation = EstimateTerm.Of("oscillation", data.Oscillation);
        var fluxData = EstimateTerm.Of("flux data", data.FluxData);
        EstimateTerm[] terms =
        [
            EstimateTerm.Of("indicator", distance),
            oscillation,
            fluxData,
            .. more,
            .. robin,
        ];
        var hypotheses = new Hypotheses(solution, Math.Sqrt(terms.Sum(term => Square(term.Total))));
        string reasons = string.Join(
            ' ',
            hypotheses.Obstacles().Prepend(dirichletObstacle).OfType<string>()
        );
        return new(solution, name, terms, norm, reasons.Length > 0 ? reasons : null)
        {
            Identity =
                norm == ErrorNorm.FluxEnergy
                    ? Identity(double.Hypot(oscillation.Total, fluxData.Total))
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
