using MixedFem.Integration;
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
        x.ProjectedForce
        + ImpliedGradient(x.Resistivity, x.Value(solution.Flux))
        - x.Gradient(potential);

    /// <summary>The energy density of <see cref="Constitutive"/>.</summary>
    [MethodImpl(Jit.HotInline)]
    public double ConstitutiveEnergy(CellPoint x, ScalarField potential) =>
        x.Conductivity.Quadratic(Constitutive(x, potential));

    /// <summary>f − div σ_h, less the projection of c u_h.</summary>
    [MethodImpl(Jit.HotInline)]
    public double Balance(CellPoint x) =>
        x.Source
        - x.Value(solution.Divergence)
        - (solution.Fields.Uptake is { } uptake ? x.Value(uptake) : 0);

    /// <summary>σ_h·n on a boundary facet.</summary>
    public double NormalFlux(FacetPoint e) =>
        e.Frame.Evaluate(
            solution.Element.Degree,
            solution.Fields.NormalMoments(e.Facet),
            e.Inside.Chord
        ).Value / e.ChordMeasure;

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

    /// <summary>
    /// The constant that a condition takes for u − a if it does not divide by h, and otherwise
    /// zero.
    /// </summary>
    public double ConstantExcess(int facet) =>
        solution.Data.ConditionOf(facet) is { DividesByCoefficient: false } condition
            ? condition.Excess(
                new(
                    default,
                    default,
                    0,
                    solution.Fields.FacetFlux[facet] / solution.Mesh.Straight.FacetMeasure(facet)
                )
            )
            : 0;

    /// <summary>
    /// A bound on the part of the outward flux that depends on u, on a boundary facet.
    /// </summary>
    public double LargestFlux(int facet)
    {
        var data = solution.Data;
        double coefficient = solution
            .Integrals.Proofs.Boundary.MissOf(data.BoundaryIndexOf(facet), DataProofs.Coefficient)
            .Upper;
        return Polynomials.Largest(data.Mesh.Dimension - 1, solution.Fields.NormalMoments(facet))
                / data.Mesh.Straight.FacetMeasure(facet)
            + (data.ConditionOf(facet).HasCoefficient ? LargestOutflow(facet) : 0)
            + coefficient * Math.Abs(ConstantExcess(facet));
    }

    /// <summary>The u that the condition gives: g, or a + σ_h·n / h.</summary>
    public double ImpliedPotential(FacetPoint e) =>
        e.Condition!.PotentialAt(e.Inside.Chord) + Excess(e);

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

    private double LargestOutflow(int facet)
    {
        var side = Simplex.OfFacet(solution.Mesh, facet);
        var rule = Rule.Gauss(side.Dimension, solution.Element.Degree + 1);
        var condition = solution.Data.ConditionOf(facet);
        return condition.ConstantOutflow is double constant
            ? Math.Abs(constant)
            : Polynomials.Count(side.Dimension, solution.Element.Degree)
                * rule.Points.Max(p => Math.Abs(condition.OutflowAt(side.Corners.At(p), default)));
    }

    private BoundaryState State(FacetPoint e) =>
        new(
            e.Inside.Chord,
            e.ChordNormal,
            NormalFlux(e),
            solution.Fields.FacetFlux[e.Facet] / e.ChordMeasure
        );
}
