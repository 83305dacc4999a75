using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// What a solution leaves over in the two equations and in the boundary conditions. Every estimator
/// is made of these.
/// </summary>
internal sealed class Residuals(Solution solution)
{
    /// <summary>
    /// The ∇u that σ = −K∇u gives for a flux, with K⁻¹ or an approximation of it.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public static Vector ImpliedGradient(in SymmetricTensor resistivity, Vector flux) =>
        -(resistivity * flux);

    /// <summary>b − K⁻¹σ_h − ∇v, for any potential v.</summary>
    [MethodImpl(Jit.HotInline)]
    public Vector Constitutive(CellPoint x, ScalarField potential) =>
        x.BodyForce
        + ImpliedGradient(x.Resistivity, x.Value(solution.Flux))
        - x.Gradient(potential);

    /// <summary>The energy density of <see cref="Constitutive"/>.</summary>
    [MethodImpl(Jit.HotInline)]
    public double ConstitutiveEnergy(CellPoint x, ScalarField potential) =>
        x.Conductivity.Quadratic(Constitutive(x, potential));

    /// <summary>f − div σ_h.</summary>
    [MethodImpl(Jit.HotInline)]
    public double Balance(CellPoint x) => x.Source - x.Value(solution.Divergence);

    /// <summary>σ_h·n on a boundary facet.</summary>
    public double NormalFlux(FacetPoint e) =>
        e.Frame.Evaluate(
            solution.Element.Degree,
            solution.Fields.NormalMoments(e.Facet),
            e.Position
        ).Value / e.Measure;

    /// <summary>
    /// q − σ_h·n on a boundary facet that gives the flux, and zero on the others.
    /// </summary>
    public double Outflow(FacetPoint e) =>
        e.Condition is { LeavesFluxResidual: true } condition
            ? condition.FluxResidual(State(e))
            : 0;

    /// <summary>σ_h·n / h on a Robin facet, and zero on the other boundary facets.</summary>
    public double Excess(FacetPoint e) =>
        e.Condition is { HasCoefficient: true } condition ? condition.Excess(State(e)) : 0;

    /// <summary>The u that the condition gives: g, or a + σ_h·n / h.</summary>
    public double ImpliedPotential(FacetPoint e) =>
        e.Condition!.PotentialAt(e.Position) + Excess(e);

    /// <summary>
    /// The jump of a potential between cells, or its difference from what the condition gives. It
    /// is zero where that gives only the flux.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public double Jump(FacetPoint e, ScalarField potential) =>
        e.Condition switch
        {
            null => e.Jump(potential),
            { Potential: null } => 0,
            _ => e.Jump(potential) - ImpliedPotential(e),
        };

    private BoundaryState State(FacetPoint e) =>
        new(e.Position, e.Normal, NormalFlux(e), solution.Fields.FacetFlux[e.Facet] / e.Measure);
}
