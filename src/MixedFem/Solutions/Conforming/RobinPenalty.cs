using MixedFem.Fields;
using MixedFem.Integration;

namespace MixedFem.Solutions;

/// <summary>
/// The part ∫ h (s − t)² of the distance that the continuous potential minimises, where t is the
/// trace that the flux implies, and the same for its jump across a contact. With a large h even the
/// little of t that no polynomial of the degree of s can match would outweigh the error. That part
/// is then left to a <see cref="Lifting"/>, as it is for Dirichlet data.
/// </summary>
internal sealed class RobinPenalty
{
    /// <summary>The stiffness from which a lifting costs less than the penalty.</summary>
    private const double WorthLifting = 300;

    private readonly LagrangeElement element;
    private readonly List<Penalty> sides = [];

    public RobinPenalty(Solution solution, LagrangeSpace space, int degree, bool lift)
    {
        var data = solution.Data;
        var mesh = data.Mesh;
        int[] facets = data.ExchangeFacets;
        element = LagrangeElement.Of(mesh.Dimension - 1, degree);
        double[] weights = solution.Integrals.OverFacets(
            1,
            (e, values) => values[0] = e.Coefficient,
            facets
        )[0];
        foreach (var (index, facet) in facets.Index())
        {
            int cell = mesh.Topology.FirstCell(facet);
            double conductivity = data.TypicalConductivity(cell)
                .Quadratic(mesh.Straight.FacetNormal(facet));
            double h = weights[index] / mesh.Straight.FacetMeasure(facet);
            double stiffness = h * mesh.FacetDiameter(facet) / (conductivity * degree * degree);

            var trace = solution.RobinTraces[facet];
            var targets = new double[element.Count];
            bool isContact = data.Conditions.IsContact(facet);
            if (
                lift
                && !isContact
                && stiffness > WorthLifting
                && !data.ConditionOf(facet).IsConstant
            )
                Gaps[facet] = Interpolate(
                    trace,
                    Corners.Of(mesh.Topology, mesh.Topology.VerticesOfFacet(facet)),
                    targets
                );
            else
                Dense.AddProduct(
                    targets,
                    1,
                    element.ToValues,
                    trace.Coefficients.AsSpan(0, element.Count)
                );

            sides.Add(
                new(element, space.NodesOn(facet, cell), targets, weights[index], stiffness)
                {
                    Opposite = isContact
                        ? space.NodesOn(facet, mesh.Topology.SecondCell(facet))
                        : null,
                }
            );
        }
    }

    /// <summary>
    /// By facet, the part of t that is to be lifted. It vanishes at the facet's nodes.
    /// </summary>
    public Dictionary<int, FacetPolynomial> Gaps { get; } = [];

    public IEnumerable<Penalty> Terms => sides;

    public void Attract(double[] values)
    {
        foreach (var side in sides.OrderBy(side => side.Stiffness))
            side.Attract(values);

        // Where good contacts meet, closing one jump opens the next by half as much.
        var stiff = sides.FindAll(side => side is { Opposite: not null, Stiffness: > 1 });
        for (
            double left = stiff.Select(side => side.Stiffness).DefaultIfEmpty().Max();
            left > 1;
            left /= 1.5
        )
            stiff.ForEach(side => side.Attract(values));
    }

    /// <summary>Writes the trace's values at the nodes, and returns what their interpolant misses.
    /// </summary>
    private FacetPolynomial Interpolate(FacetPolynomial trace, in Corners corners, double[] values)
    {
        double[] gap = [0, .. trace.Coefficients[1..]];
        var variation = trace with { Coefficients = gap };
        for (int i = 0; i < values.Length; i++)
            values[i] = variation.At(corners.At(element.Nodes[i])).Value;
        Dense.AddProduct(gap.AsSpan(0, values.Length), -1, element.ToCoefficients, values);
        for (int i = 0; i < values.Length; i++)
            values[i] += trace.Coefficients[0];
        return trace with { Coefficients = gap };
    }
}
