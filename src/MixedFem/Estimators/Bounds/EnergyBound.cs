using MixedFem.Integrands;
using MixedFem.Solutions;

namespace MixedFem.Estimators;

/// <summary>
/// For any continuous s with the Dirichlet values, by the argument of Ainsworth's Theorems 1 to 3,
/// ‖σ − σ_h‖² is at most ‖σ_h + K∇s‖², plus ∫ h (a + σ_h·n / h − s)² on Robin facets, and the like
/// for contacts, plus ∫ c (u_h − s)², plus the squares of the <see cref="DataTerms"/>. What the
/// quadrature may miss of these is one more term.
/// </summary>
internal sealed class EnergyBound
{
    private const double Rounding = 1e-12;

    private readonly ConformingPotential potential;
    private readonly DataTerms data;
    private readonly Hypotheses hypotheses;
    private readonly double[] distance;

    /// <summary>
    /// The parts of the mismatch that Robin facets, contacts and the reaction bring.
    /// </summary>
    private readonly EstimateTerm[] others;

    /// <summary>
    /// What the rules may miss of the squared bound, on each cell; null where the data are
    /// constant.
    /// </summary>
    private readonly double[]? unresolved;

    public EnergyBound(Solution solution, bool asPublished = false)
    {
        var integrals = solution.Integrals;

        Solution = solution;
        potential = asPublished ? new(solution, minimise: false) : solution.Conforming;
        data = new(solution, lift: !asPublished);
        hypotheses = new(solution, potential, data.Source);
        distance = solution.OfProductsBesideEnergy(
            [MethodImpl(Jit.Hot)]
        (x) => solution.Residuals.ConstitutiveEnergy(x, potential.Field)
        );
        others = [.. OtherMismatches(asPublished ? RobinTerm.Name : "Robin")];
        Oscillation = Sum(data.Oscillation, data.FluxData);
        Distance = others.Aggregate(distance, (sum, term) => Sum(sum, term.Squares));
        Lifting = potential.Lifting.Norms;
        DataError = Math.Sqrt(Oscillation.Sum());
        if (
            hypotheses.Proofs.All(proof => proof.IsEmpty)
            || (hypotheses.CoarseQuadrature ?? hypotheses.Unresolvable) is not null
        )
            return;
        Quadrature = new(solution, potential);
        unresolved = [.. Quadrature.Squares];
        Distance = Sum(Distance, Quadrature.Squares);
        Lifting = Sum(Lifting, Quadrature.Norms);
        AddLifted(unresolved, Quadrature.Norms, cell =>
            Math.Sqrt(Distance[cell]) + potential.Lifting.Norms[cell]
        );
        AddLifted(
            unresolved,
            potential.Lifting.Norms,
            cell => Math.Sqrt(Quadrature.Squares[cell]),
            withSquare: false
        );
        DataError = AddUnresolvedLoads(unresolved);
    }

    public Solution Solution { get; }

    /// <summary>
    /// A bound on the squared mismatch of s with the flux, on each cell and its Robin facets.
    /// </summary>
    public double[] Distance { get; }

    /// <summary>
    /// On each cell, the norm of what joins that mismatch and is known only by its norm.
    /// </summary>
    public double[] Lifting { get; }

    /// <summary>The squared data terms on each cell.</summary>
    public double[] Oscillation { get; }

    /// <summary>The dual norm of all that the flux does not balance.</summary>
    public double DataError { get; }

    /// <summary>Null where the data are constant.</summary>
    public QuadratureErrors? Quadrature { get; }

    /// <summary>The norm of the whole mismatch of s and its lifting with the flux.</summary>
    public double Mismatch =>
        Math.Sqrt(Distance.Zip(Lifting, (square, norm) => Square(Math.Sqrt(square) + norm)).Sum());

    /// <summary>The squares of the indicators.</summary>
    public double[] Indicators =>
        field ??= EstimateTerm.Sum("bound", Terms(Localised(), DirichletData())).Squares;

    public IEnumerable<string> Assumptions => hypotheses.Assumptions;

    public static Estimate Guaranteed(Solution solution, string name) =>
        new EnergyBound(solution).ToEstimate(name);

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
        var divergence = EstimateTerm.Of(
            "divergence",
            [
                .. Enumerable
                    .Range(0, solution.Mesh.CellCount)
                    .Select(cell => Square(bound.SourceResidual(cell))),
            ]
        );
        return bound.ToEstimate(
            name,
            ErrorNorm.FluxEnergyAndDivergence,
            bound.WithoutLifting(),
            bound.Terms(bound.distance, divergence)
        );
    }

    public Estimate ToEstimate(string name) =>
        ToEstimate(
            name,
            ErrorNorm.FluxEnergy,
            potential.Obstacle,
            Terms(Localised(), DirichletData())
        );

    /// <summary>A bound on ‖f − div σ_h − c u_h‖ on a cell.</summary>
    public double SourceResidual(int cell) =>
        Math.Sqrt(data.Divergence[cell])
        + (data.Source?.MissOf(cell).Norm ?? 0)
        + (data.Reaction?[cell] ?? 0);

    private static double[] Sum(double[] first, double[] second)
    {
        double[] sum = [.. first];
        Dense.AddScaled(sum, 1, second);
        return sum;
    }

    /// <summary>
    /// The bound has (a + b)² for a known part a and a norm b. This adds what b adds to a².
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void AddLifted(
        double[] squares,
        double[] norms,
        Func<int, double> known,
        bool withSquare = true
    )
    {
        for (int cell = 0; cell < squares.Length; cell++)
            squares[cell] +=
                norms[cell] == 0
                    ? 0
                    : norms[cell] * (2 * known(cell) + (withSquare ? norms[cell] : 0));
    }

    private IEnumerable<EstimateTerm> OtherMismatches(string robinName)
    {
        var integrals = Solution.Integrals;
        double[] OnFacets(int[] facets) =>
            Integrals.ToCells(
                Solution.Mesh,
                facets,
                integrals.OverProved(facets, e =>
                    e.Coefficient * Square(potential.Mismatch(Solution, e))
                )
            );
        if (Solution.Data.RobinFacets is [_, ..] robin)
            yield return EstimateTerm.Of(robinName, OnFacets(robin));
        if (Solution.Data.Conditions.Contacts is [_, ..] contacts)
            yield return EstimateTerm.Of("contact", OnFacets(contacts));
        if (Solution.Data.HasReaction)
            yield return EstimateTerm.Of(
                "reaction",
                integrals.AgainstReaction(x =>
                    Square(x.Value(Solution.Potential) - x.Value(potential.Field))
                )
            );
    }

    /// <summary>
    /// Adds what f and q may hide from the rules, and returns the whole error of those data.
    /// </summary>
    private double AddUnresolvedLoads(double[] squares)
    {
        AddLifted(squares, data.Missed, cell => Math.Sqrt(Oscillation[cell]));
        AddLifted(Oscillation, data.Missed, cell => Math.Sqrt(Oscillation[cell]));
        double local = Math.Sqrt(Oscillation.Sum());
        if (data.Means.Sum() == 0)
            return local;

        // The energy's enclosure has it in first order, beside the square of the mismatch.
        double enough = 0.03 * (local + Distance.Sum() / Math.Sqrt(Solution.Energy + 1e-300));
        double global = UnbalancedMeans.Norm(Solution, data.Means, enough);
        Dense.AddScaled(squares, global * (2 * local + global) / data.Means.Sum(), data.Means);
        return local + global;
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

    private EstimateTerm DirichletData()
    {
        var added = HugePages.Zeros<double>(distance.Length);
        AddLifted(added, potential.Lifting.Norms, cell =>
            Math.Sqrt(distance[cell] + others.Sum(term => term.Squares[cell]))
        );
        return EstimateTerm.Of("Dirichlet data", added);
    }

    private EstimateTerm[] Terms(double[] indicator, params EstimateTerm[] more) =>
        [
            EstimateTerm.Of("indicator", indicator),
            EstimateTerm.Of("oscillation", data.Oscillation),
            EstimateTerm.Of("flux data", data.FluxData),
            .. more,
            .. others,
            .. unresolved is null ? [] : new[] { EstimateTerm.Of("unresolved data", unresolved) },
        ];

    private Estimate ToEstimate(
        string name,
        ErrorNorm norm,
        string? dirichletObstacle,
        EstimateTerm[] terms
    )
    {
        double bound = Math.Sqrt(terms.Sum(term => Square(term.Total)));
        string reasons = string.Join(
            ' ',
            hypotheses.Obstacles(bound).Prepend(dirichletObstacle).OfType<string>()
        );
        return new(Solution, name, terms, norm, reasons.Length > 0 ? reasons : null)
        {
            Identity =
                norm == ErrorNorm.FluxEnergy && Solution.Data.PointSources is []
                    ? EnergyIdentity.Of(
                        this,
                        isLevel: potential.IsLevel
                            && potential.Obstacle is null
                            && LiftingIsRounding()
                    )
                    : null,
            Assumptions = [.. Assumptions],
            Unresolvable = hypotheses.Unresolvable,
        };
    }

    private bool LiftingIsRounding() =>
        Dense.Dot(potential.Lifting.Norms, potential.Lifting.Norms) is var square
        && (square == 0 || square <= Square(Rounding) * Solution.Energy);

    private string? WithoutLifting() =>
        potential.Obstacle
        ?? (
            LiftingIsRounding()
                ? null
                : "Ainsworth's bound has no term for Dirichlet data that a piecewise "
                    + "quadratic cannot match. Use Estimator.Guaranteed."
        );
}
