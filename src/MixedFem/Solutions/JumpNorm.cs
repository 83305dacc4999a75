using MixedFem.Integrands;
using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// The facets' part of the norm (2.6) of Lovadina and Stenberg, weighted so that it is an energy.
/// </summary>
internal static class JumpNorm
{
    /// <summary>
    /// The factor of a squared jump: the conductance of a layer as thick as the facet is wide.
    /// Between cells K is the harmonic mean, so that a large contrast does not inflate it. On a
    /// Robin facet the layer is in series with h.
    /// </summary>
    public static double Weight(ProblemData data, FacetPoint e)
    {
        double inside = data.TypicalConductivity(e.Inside.Cell).Quadratic(e.Normal);
        double outside = e.IsInterior
            ? data.TypicalConductivity(e.Outside.Cell).Quadratic(e.Normal)
            : inside;
        double layer = 2 * inside * (outside / (inside + outside)) / e.Diameter;
        if (e.Condition is null or { FixesPotential: true })
            return layer;
        double h = e.Condition.CoefficientAt(e.Position);
        return layer * h / (layer + h);
    }

    /// <summary>The squares by cell. Each of two cells gets half of their facet.</summary>
    public static double[] Squares(Solution solution, Func<FacetPoint, double> jump)
    {
        double[][] facets = solution.Integrals.OverFacets(1, (e, terms) =>
            terms[0] = Weight(solution.Data, e) * Square(jump(e))
        );
        return Integrals.ToCells(solution.Mesh, facets[0], innerShare: 0.5);
    }
}
