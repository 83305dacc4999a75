using MixedFem.Integrands;
using MixedFem.Solutions;

namespace MixedFem.Estimators;

/// <summary>
/// The residual estimators of Barrios, Bustinza and Campos. They differ only on Dirichlet facets.
/// The papers have K = 1; for another K, K⁻¹σ_h stands for σ_h wherever it is compared with a
/// gradient.
/// </summary>
internal static class Barrios
{
    /// <summary>
    /// (22) compares the potential with g. With flux conditions, (55) and (58) compare the
    /// tangential flux with it.
    /// </summary>
    public static Estimate Of2020(Solution solution, string name) =>
        Estimate(
            solution,
            name,
            tangential: solution.Data.DirichletFacets.Length < solution.Data.BoundaryFacets.Length
        );

    /// <summary>(3.16), and (3.31) in 3D.</summary>
    public static Estimate Of2022(Solution solution, string name) =>
        Estimate(solution, name, tangential: true);

    private static Estimate Estimate(Solution solution, string name, bool tangential)
    {
        var potential = solution.Potential;
        var residuals = solution.Residuals;
        var gradient = Projection.ImpliedGradient(solution, solution.Element.Degree + 1);
        double[][] cells = solution.Integrals.OverCells(3, (x, terms) =>
        {
            terms[0] = Square(residuals.Balance(x));
            terms[1] =
                Square(x.Diameter) * (x.Gradient(potential) - x.Value(gradient)).LengthSquared;
            terms[2] = Square(x.Diameter) * x.Curl(gradient).LengthSquared;
        });
        double[][] facets = solution.Integrals.OverFacets(4, (e, terms) =>
        {
            if (e.IsInterior)
            {
                terms[0] = e.Diameter * Square(residuals.Jump(e, potential));
                terms[1] = e.Diameter * e.Tangential(e.Jump(gradient)).LengthSquared;
            }
            else if (e.IsDirichlet)
            {
                terms[2] =
                    e.Diameter
                    * (
                        tangential
                            ? (e.DirichletGradient - e.Tangential(e.Jump(gradient))).LengthSquared
                            : Square(residuals.Jump(e, potential))
                    );
            }
            else
            {
                terms[3] = e.Diameter * Square(residuals.Outflow(e));
            }
        });

        // An inner facet counts in full for each of its cells.
        string[] names =
        [
            "divergence",
            "gradient",
            "rotation",
            "potential jump",
            "tangential jump",
            "Dirichlet data",
            "flux data",
        ];
        var squares = cells.Concat(
            facets.Select(term => Integrals.ToCells(solution.Mesh, term, innerShare: 1))
        );
        return new(
            solution,
            name,
            [
                .. names.Zip(squares, EstimateTerm.Of),
                .. RobinTerm.OfResiduals(solution, x => x.Value(gradient)),
            ],
            ErrorNorm.Total,
            MixedFem.Estimate.UnknownConstant
        );
    }
}
