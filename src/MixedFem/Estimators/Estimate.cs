using MixedFem.Estimators;

namespace MixedFem;

/// <summary>How wrong a solution is: in all, by cell, and by term.</summary>
public sealed class Estimate
{
    private readonly EstimateTerm sum;
    private double? size;

    /// <summary>An estimate of the user's own. It is never called guaranteed.</summary>
    /// <param name="solution">The solution that is estimated.</param>
    /// <param name="name">The estimator's name.</param>
    /// <param name="terms">One or more terms, whose squares add up to the estimate's.</param>
    /// <param name="norm">
    /// The norm of the error that it estimates. By default the flux's energy norm.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The name is empty, or the terms do not fit the mesh.
    /// </exception>
    public Estimate(
        Solution solution,
        string name,
        IEnumerable<EstimateTerm> terms,
        ErrorNorm? norm = null
    )
        : this(solution, name, [.. terms], norm ?? ErrorNorm.FluxEnergy, UnknownConstant) { }

    internal Estimate(
        Solution solution,
        string name,
        EstimateTerm[] terms,
        ErrorNorm norm,
        string? whyNotGuaranteed
    )
    {
        ArgumentNullException.ThrowIfNull(solution);
        if (terms.Length == 0 || terms.Any(term => term.Squares.Length != solution.Mesh.CellCount))
        {
            throw new ArgumentException(
                "An estimate needs one or more terms, each with a value for all "
                    + $"{solution.Mesh.CellCount} cells.",
                nameof(terms)
            );
        }

        Solution = solution;
        Norm = norm;
        WhyNotGuaranteed = whyNotGuaranteed;
        sum = EstimateTerm.Sum(name, terms);
    }

    /// <summary>The solution that it is about.</summary>
    public Solution Solution { get; }

    /// <summary>The estimator's name.</summary>
    public string Name => sum.Name;

    /// <summary>The norm of the error that it estimates.</summary>
    public ErrorNorm Norm { get; }

    /// <summary>The estimate η of the error.</summary>
    public double Total => sum.Total;

    /// <summary>
    /// The estimate divided by the size of the discrete solution in the same norm.
    /// </summary>
    public double Relative => Total == 0 ? 0 : Total / (size ??= Norm.Size(Solution));

    /// <summary>
    /// The indicator η_T of each cell. Their squares add up to the square of <see cref="Total"/>.
    /// </summary>
    public IReadOnlyList<double> Indicators => sum.Indicators;

    /// <summary>The named terms.</summary>
    public IReadOnlyList<EstimateTerm> Terms => sum.Parts;

    /// <summary>
    /// Whether the error is certain to be at most <see cref="Total"/>, up to rounding and the
    /// <see cref="Assumptions"/>.
    /// </summary>
    public bool IsGuaranteed => WhyNotGuaranteed is null;

    /// <summary>
    /// Which hypothesis fails, and what would make it hold; null if the bound is guaranteed.
    /// </summary>
    public string? WhyNotGuaranteed { get; }

    /// <summary>
    /// What the guarantee takes on trust, as sentences. It is empty where all is proved.
    /// </summary>
    public IReadOnlyList<string> Assumptions
    {
        get => [.. Solution.Mesh.Warnings, .. field ?? []];
        internal init;
    }

    /// <summary>The error in <see cref="Norm"/>, where the exact solution is known.</summary>
    public double? TrueError => Solution.HasExactSolution ? Norm.Error(Solution) : null;

    /// <summary>The true error on each cell, where the exact solution is known.</summary>
    public IReadOnlyList<double>? CellErrors =>
        Solution.HasExactSolution ? Norm.CellErrors(Solution) : null;

    /// <summary>
    /// The estimate divided by the true error, where that is known. The Barrios papers and
    /// Cangiani–Munar print its inverse.
    /// </summary>
    public double? Effectivity => Total / TrueError;

    /// <summary>
    /// The enclosure of the exact energy that follows from a bound in the energy norm; null for
    /// other estimates.
    /// </summary>
    public Enclosure? Energy => Identity?.Enclose(this);

    internal static string UnknownConstant =>
        "This estimator bounds the error only up to an unknown constant. For a bound, use "
        + "Estimator.Guaranteed with RT or BDM.";

    internal EnergyIdentity? Identity { get; init; }

    /// <summary>
    /// Why no mesh resolves the data, if none does. The estimate then lacks their term.
    /// </summary>
    internal string? Unresolvable { get; init; }

    internal double[] Squares => sum.Squares;

    /// <summary>
    /// Whether it is small enough to be only what the rounding of the potential does to the flux.
    /// </summary>
    internal bool MayBeRounding
    {
        get
        {
            void Steepest(CellPoint x, Span<double> values) =>
                values[0] =
                    x.Material.LargestAt(x.Position)
                        * Square(x.Value(Solution.Potential) / x.Diameter)
                    + x.Reaction * Square(x.Value(Solution.Potential));

            double steepest = Solution
                .Integrals.OverCells(1, Steepest, _ => Solution.Integrals.Gauss(1))[0]
                .Sum();
            steepest += Solution
                .Integrals.OverBoundary(Solution.Data.ExchangeFacets, e =>
                    e.Coefficient * Square(e.Inside.Value(Solution.Potential))
                )
                .Sum();
            double noise = 1e-14 * Square(Solution.Element.Degree + 1) * Math.Sqrt(steepest);
            return Norm.IsEnergy ? Total <= noise : Relative <= 1e-9;
        }
    }

    /// <summary>A term, or a part of one, by its name.</summary>
    /// <exception cref="KeyNotFoundException">There is no such term.</exception>
    public EstimateTerm this[string term]
    {
        get
        {
            var all = Terms.Concat(Terms.SelectMany(whole => whole.Parts));
            return all.FirstOrDefault(candidate => candidate.Name == term)
                ?? throw new KeyNotFoundException(
                    $"{Name} has no term \"{term}\". "
                        + $"Its terms: {string.Join(", ", all.Select(candidate => $"\"{candidate.Name}\""))}."
                );
        }
    }

    /// <summary>The estimate, whether it is guaranteed, and what that assumes.</summary>
    public override string ToString() =>
        Assumptions is [] ? Summary : $"{Summary}. {string.Join(' ', Assumptions)}";

    internal string Summary =>
        Invariant($"{Name}: error {(IsGuaranteed ? "≤" : "≈")} {Total:0.0000e0} in the {Norm} ")
        + Invariant($"({(IsGuaranteed ? "guaranteed" : "not guaranteed")})");
}
