using MixedFem.Problems;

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

    /// <param name="bound">The bound on the error.</param>
    /// <param name="isLevel">Whether one constant stands for g and a.</param>
    public static EnergyIdentity Of(EnergyBound bound, bool isLevel)
    {
        var solution = bound.Solution;
        int sign =
            isLevel && !solution.Data.HasBodyForce ? -1
            : solution.IsDrivenByPotentials ? +1
            : 0;
        double energyError = bound.Quadrature is null
            ? 0
            : QuadratureErrors.OfEnergy(solution) + solution.Mesh.RoundingOfPlace * solution.Energy;
        energyError += RoundingOfForce(solution);
        if (sign == 0 || (sign < 0 && bound.Quadrature is null))
            return new(sign, bound.DataError, solution.Energy, energyError, 0);
        var (work, error) = Work(solution);
        double lifted = sign < 0 ? Math.Sqrt(Dense.Dot(bound.Lifting, bound.Lifting)) : 0;

        // With rules that are not exact, and by rounding in flat cells, the discrete energy need
        // not equal the work of the given potentials.
        return new(
            sign,
            bound.DataError + lifted,
            sign > 0 ? 2 * work - solution.Energy : solution.Energy,
            energyError,
            2 * error
        );
    }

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

    /// <summary>
    /// At rest the flux is the difference of K b and K ∇u, and has their rounding.
    /// </summary>
    private static double RoundingOfForce(Solution solution)
    {
        if (!solution.Data.HasBodyForce)
            return 0;
        var integrals = solution.Integrals;
        double drive = integrals
            .OverCells(x => x.ProjectedForce.LengthSquared)
            .Select((square, cell) => integrals.Proofs.Spectrum(cell).Upper * square)
            .Sum();
        double noise = Rounding * Math.Sqrt(drive);
        return noise * (2 * Math.Sqrt(solution.Energy) + noise);
    }

    /// <summary>
    /// ∫ b·σ_h − ∫ g σ_h·n − ∫ a σ_h·n, and what quadrature and rounding may do to it.
    /// </summary>
    private static (double Value, double Error) Work(Solution solution)
    {
        int[] facets = solution.Data.FacetsWith(condition => condition.Potential is not null);
        var residuals = solution.Residuals;

        // Without a reaction nothing leaves in all, so a level changes only the rounding.
        double level =
            facets is [var first, ..] && !solution.Data.HasReaction
                ? solution
                    .Data.ConditionOf(first)
                    .PotentialAt(solution.Mesh.Straight.FacetCentroid(first))
                : 0;
        double[][] sums = solution.Integrals.OverProved(facets, 2, (e, values) =>
        {
            double given = e.Condition!.PotentialAt(e.Position);
            double flux = residuals.NormalFlux(e) + residuals.Outflow(e);
            values[0] = (level - given) * flux;
            values[1] = Math.Abs(e.Condition.Potential!.IsConstant ? values[0] : given * flux);
        });
        var proof = solution.Integrals.Proofs.Boundary;
        double Missed(int facet)
        {
            int index = solution.Data.BoundaryIndexOf(facet);
            var given = proof.MissOf(index, DataProofs.Potential);
            return given.Integral * residuals.LargestFlux(facet)
                + given.Size
                    * proof.MissOf(index, DataProofs.Coefficient).Integral
                    * Math.Abs(residuals.ConstantExcess(facet));
        }

        double work = AccurateSum(sums[0]);
        double error = facets.Sum(Missed) + 1e-14 * sums[1].Sum();
        if (solution.Integrals.Proofs.Force is not { } force)
            return (work, error);
        double[] inCells = solution.Integrals.OverCells(x =>
            x.ProjectedForce.Dot(x.Value(solution.Flux))
        );
        double MissedIn(int cell) =>
            force.Miss(cell) * solution.Flux.Largest(cell) + 1e-14 * Math.Abs(inCells[cell]);
        return (work + AccurateSum(inCells), error + Loops.Sum(inCells.Length, MissedIn));
    }

    private double Slack(Estimate estimate) =>
        2 * DataError * (Math.Sqrt(estimate.Solution.Energy + EnergyError) + estimate.Total)
        + EnergyError
        + WorkError;
}
