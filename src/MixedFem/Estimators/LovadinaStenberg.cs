using MixedFem.Solutions;

namespace MixedFem.Estimators;

/// <summary>
/// The estimator (3.3) of Lovadina and Stenberg. The paper has K = 1 and u = 0 on the boundary.
/// Here each term is weighted so that it is an energy, the jump (3.2) on the boundary is taken
/// against what the condition gives, and a flux condition adds its own residual.
/// </summary>
internal static class LovadinaStenberg
{
    public static Estimate Estimate(Solution solution, string name)
    {
        var data = solution.Data;
        var residuals = solution.Residuals;
        var potential = solution.PostprocessedPotential;
        double[][] cells = solution.Integrals.OverCells(2, (x, terms) =>
        {
            terms[0] = residuals.ConstitutiveEnergy(x, potential);
            terms[1] =
                Square(x.Diameter * residuals.Balance(x)) / x.Material.SmallestAt(x.Position);
        });
        double[] jumps = JumpNorm.Squares(solution, e =>
            e.IsRobin ? 0 : residuals.Jump(e, potential)
        );
        double[] fluxData = solution.Integrals.OverBoundary(
            data.FacetsWith(condition => condition.LeavesFluxResidual),
            e =>
                e.Diameter
                * Square(residuals.Outflow(e))
                / data.TypicalConductivity(e.Inside.Cell).SmallestEigenvalue
        );
        EstimateTerm[] all =
        [
            EstimateTerm.Of("gradient", cells[0]),
            EstimateTerm.Of("oscillation", cells[1]),
            EstimateTerm.Of("jump", jumps),
            EstimateTerm.Of("flux data", fluxData),
            .. RobinTerm.Of(solution, RobinTerm.Name, e =>
                JumpNorm.Weight(data, e) * Square(residuals.Jump(e, potential))
            ),
        ];
        return new(
            solution,
            name,
            all,
            ErrorNorm.LovadinaStenberg,
            MixedFem.Estimate.UnknownConstant
        );
    }
}
