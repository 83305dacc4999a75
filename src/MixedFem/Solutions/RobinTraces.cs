using MixedFem.Fields;
using MixedFem.Integration;

namespace MixedFem.Solutions;

/// <summary>
/// On each Robin facet or contact, the potential a + σ_h·n / h or the drop that the flux implies,
/// projected on polynomials. It has derivatives whatever the data are, and its degree is high
/// enough to stand for them.
/// </summary>
internal sealed class RobinTraces
{
    private const int ExtraDegrees = 4;

    private readonly Dictionary<int, FacetPolynomial> traces = [];

    public RobinTraces(Solution solution)
    {
        var data = solution.Data;
        int[] facets = data.ExchangeFacets;
        bool isConstant = facets.All(facet => data.ConditionOf(facet).IsConstant);
        int degree = solution.Element.Degree + 2 + (isConstant ? 0 : ExtraDegrees);
        int count = Polynomials.Count(data.Mesh.Dimension - 1, degree);

        // The means of the cell's potential are taken out, so that a large one stays out of the
        // higher coefficients.
        double Level(int facet) =>
            data.Conditions.IsContact(facet)
                ? 0
                : solution.Potential.Of(data.Mesh.Topology.FirstCell(facet))[0];
        void Integrand(FacetPoint e, Span<double> values)
        {
            Span<Dual> basis = stackalloc Dual[count];
            e.Frame.EvaluateBasis(degree, e.Position, basis);
            double value = solution.Residuals.ImpliedPotential(e) - Level(e.Facet);
            for (int j = 0; j < count; j++)
                values[j] = value * basis[j][0] / e.Measure;
        }

        double[][] means = solution.Integrals.OverFacets(count, Integrand, facets, degree + 1);
        foreach (var (index, facet) in facets.Index())
        {
            double[] coefficients = Array.ConvertAll(means, mean => mean[index]);
            coefficients[0] += Level(facet);
            traces[facet] = new(new(data.Mesh, facet), degree, coefficients);
        }
    }

    public FacetPolynomial this[int facet] => traces[facet];
}
