namespace MixedFem.Problems;

/// <summary>
/// A Robin condition on one facet where h reaches zero, so that a polynomial σ_h·n would have
/// infinite energy. The discrete flux is then the projection of h (λ − a). The bound takes the flux
/// h w for it, with the constant w that lets as much out, and pays for the difference as for flux
/// data.
/// </summary>
internal sealed record VanishingRobinCondition : RobinCondition
{
    private readonly double meanCoefficient;

    public VanishingRobinCondition(RobinCondition condition, double meanCoefficient)
        : base(condition) => this.meanCoefficient = meanCoefficient;

    public override bool FixesLevel => meanCoefficient > 0;

    public override bool LeavesFluxResidual => true;

    public override bool DividesByCoefficient => false;

    // The small shift keeps H invertible where few quadrature points see a positive h.
    public override double[] Matrix(FacetGram gram) =>
        gram(p => FixesLevel ? CoefficientAt(p) + 1e-13 * meanCoefficient : 0);

    public override double Excess(in BoundaryState state) =>
        FixesLevel ? (state.MeanNormalFlux - Outflow.Constant) / meanCoefficient : 0;

    public override double FluxResidual(in BoundaryState state) =>
        OutflowAt(state.Position, state.Normal)
        + CoefficientAt(state.Position) * Excess(state)
        - state.NormalFlux;

    public override Condition On((double Lower, double Mean, double Upper) coefficient) => this;
}
