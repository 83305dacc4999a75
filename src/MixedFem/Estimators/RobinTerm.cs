namespace MixedFem.Estimators;

/// <summary>
/// Our term for Robin facets in the residual estimators, whose papers have none. With the potential
/// t = a + σ_h·n / h that the flux implies, it is h_e ‖h (u_h − t)‖² / (1 + h)². That is their term
/// for a flux condition as h → 0, and the one for a Dirichlet value as h → ∞.
/// </summary>
internal static class RobinTerm
{
    /// <summary>Its name in any paper's estimator.</summary>
    public const string Name = "Robin (our extension)";

    /// <summary>No term without a Robin facet, and otherwise one.</summary>
    public static EstimateTerm[] Of(
        Solution solution,
        string name,
        Func<FacetPoint, double> square
    ) =>
        solution.Data.RobinFacets is []
            ? []
            :
            [
                EstimateTerm.Of(
                    name,
                    solution.Integrals.OverBoundary(solution.Data.RobinFacets, square)
                ),
            ];

    /// <param name="solution">The solution.</param>
    /// <param name="gradient">
    /// The estimator's stand-in for ∇u. Its tangential part is compared with that of t, as far as
    /// the condition is stiff on the scale of the facet.
    /// </param>
    public static EstimateTerm[] OfResiduals(Solution solution, Func<CellPoint, Vector> gradient)
    {
        var traces = solution.RobinTraces;
        return Of(solution, Name, e =>
        {
            double h = e.RobinCoefficient;
            double conductivity = solution
                .Data.TypicalConductivity(e.Inside.Cell)
                .Quadratic(e.Normal);
            double stiffness = h * e.Diameter / (conductivity + h * e.Diameter);
            double value = h / (1 + h) * solution.Residuals.Jump(e, solution.Potential);
            var tangential =
                stiffness
                * (traces[e.Facet].At(e.Position).Gradient - e.Tangential(gradient(e.Inside)));
            return e.Diameter * (Square(value) + tangential.LengthSquared);
        });
    }
}
