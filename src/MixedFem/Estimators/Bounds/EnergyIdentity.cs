namespace MixedFem.Estimators;

/// <summary>
/// How the exact energy E follows from the error e. With one constant for g and a, E = ‖σ_h‖² − e²,
/// which is (36) of Ainsworth; data that the spaces miss change that by at most 2‖σ‖ times their
/// term of the bound. With f = q = 0, E = ‖σ_h‖² + e². For any data, the root of E lies within e of
/// ‖σ_h‖.
/// </summary>
/// <param name="Sign">That of e² in the identity, or 0 where there is none.</param>
/// <param name="DataError">The bound's terms for f and q together.</param>
/// <param name="Discrete">What stands for ‖σ_h‖² in the identity.</param>
/// <param name="EnergyError">What quadrature may have missed of ‖σ_h‖².</param>
/// <param name="WorkError">What else it may have missed of the identity.</param>
internal sealed record EnergyIdentity(
    int Sign,
    double DataError,
    double Discrete,
    double EnergyError,
    double WorkError
)
{
    /// <summary>
    /// Rounds outwards, so that the enclosure of an exact solution holds its energy too.
    /// </summary>
    private const double Rounding = 2e-14;

    /// <summary>(38) of Ainsworth.</summary>
    public Enclosure Enclose(Estimate estimate)
    {
        double discrete = estimate.Solution.Energy;
        double bound = estimate.Total;
        double lower = Square(Math.Max(0, Math.Sqrt(Math.Max(0, discrete - EnergyError)) - bound));
        double upper = Square(Math.Sqrt(discrete + EnergyError) + bound);
        if (Sign != 0)
        {
            lower = Math.Max(lower, Discrete - (Sign < 0 ? Square(bound) : 0) - Slack(estimate));
            upper = Math.Min(upper, Discrete + (Sign > 0 ? Square(bound) : 0) + Slack(estimate));
        }

        return new(
            Enclosure.Naming("energy", estimate.Solution.Mesh),
            lower * (1 - Rounding),
            upper * (1 + Rounding),
            estimate.WhyNotGuaranteed
        )
        {
            Assumptions = estimate.Assumptions,
        };
    }

    /// <summary>
    /// The enclosure of estimate / error that follows from a better one of the energy, as in
    /// Ainsworth's section 5.2.
    /// </summary>
    public Enclosure Effectivity(Estimate estimate, Enclosure energy)
    {
        double discrete = estimate.Solution.Energy;
        double root = Math.Sqrt(discrete);
        double most = Square(estimate.Total);
        double least = Square(
            Math.Max(0, Math.Max(Math.Sqrt(energy.Lower) - root, root - Math.Sqrt(energy.Upper)))
        );
        if (Sign != 0)
        {
            double first = Sign * (energy.Lower - Discrete);
            double second = Sign * (energy.Upper - Discrete);
            least = Math.Max(least, Math.Min(first, second) - Slack(estimate));
            most = Math.Clamp(Math.Max(first, second) + Slack(estimate), 0, most);
        }

        // Below rounding, differences of energies say nothing about the error.
        bool resolved = most > 1e-13 * discrete;
        double Ratio(double square) => estimate.Total / Math.Sqrt(square);
        double upper =
            resolved && least > 1e-13 * discrete
                ? Ratio(Math.Min(least, most))
                : double.PositiveInfinity;
        return new(
            "effectivity",
            resolved ? Ratio(most) : 1,
            upper,
            estimate.WhyNotGuaranteed ?? energy.WhyNotGuaranteed
        )
        {
            Assumptions = [.. estimate.Assumptions.Union(energy.Assumptions)],
        };
    }

    private double Slack(Estimate estimate) =>
        2 * DataError * (Math.Sqrt(estimate.Solution.Energy + EnergyError) + estimate.Total)
        + EnergyError
        + WorkError;
}
