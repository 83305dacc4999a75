using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Elements;

/// <summary>The mixed virtual element of Cangiani and Munar (2019), section 4.</summary>
internal sealed class VirtualElement : Element
{
    // Past degree 4 the paper's monomial moments make the stabilisation so weak that rounding
    // spoils thin cells.
    public VirtualElement(int degree, double? stabilisation)
        : base("VEM", degree, lowest: 0, highest: 4)
    {
        if (stabilisation is double factor && !(factor > 0 && double.IsFinite(factor)))
        {
            throw new ArgumentOutOfRangeException(
                nameof(stabilisation),
                Invariant($"The stabilisation is {factor}. It must be above 0.")
            );
        }

        Stabilisation = stabilisation;
    }

    public double? Stabilisation { get; }

    internal override bool HasPolynomialFlux => false;

    /// <summary>The flux that a solution shows is the projection (19).</summary>
    internal override int FluxDegree => Degree;

    internal override int PotentialDegree => Degree;

    internal override int SolenoidalCount(int dimension, int facetCount) =>
        facetCount * (Degree + 1) - 1 + Polynomials.Count(2, Degree - 1);

    internal override void RequireFit(Mesh mesh)
    {
        if (mesh.Dimension == 3)
        {
            throw new ArgumentException(
                $"{Name} needs a 2D mesh. On tetrahedra use "
                    + $"Element.RaviartThomas({Math.Min(Degree, 5)})."
            );
        }
    }

    internal override Refinement RefinementFor(Mesh mesh, Refinement? refinement) =>
        mesh.RefinementFor(refinement ?? Refinement.Quadrilaterals);

    internal override CellSpace NewSpace(ProblemData data, Integrals integrals) =>
        new VirtualSpace(this, data, integrals);
}
