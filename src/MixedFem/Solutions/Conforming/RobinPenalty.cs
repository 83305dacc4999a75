using MixedFem.Fields;
using MixedFem.Integration;

namespace MixedFem.Solutions;

/// <summary>
/// The part ∫ h (s − t)² of the distance that the continuous potential minimises, where t is the
/// trace that the flux implies. With a large h even the little of t that no polynomial of the
/// degree of s can match would outweigh the error. That part is then left to a
/// <see cref="Lifting"/>, as it is for Dirichlet data.
/// </summary>
internal sealed class RobinPenalty
{
    /// <summary>The stiffness from which a lifting costs less than the penalty.</summary>
    private const double WorthLifting = 300;

    private readonly LagrangeElement element;
    private readonly List<Side> sides = [];

    public RobinPenalty(Solution solution, LagrangeSpace space, int degree, bool lift)
    {
        var data = solution.Data;
        var mesh = data.Mesh;
        int[] facets = data.RobinFacets;
        element = LagrangeElement.Of(mesh.Dimension - 1, degree);
        double[] weights = solution.Integrals.OverFacets(
            1,
            (e, values) => values[0] = e.RobinCoefficient,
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
            if (lift && stiffness > WorthLifting && !data.ConditionOf(facet).IsConstant)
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

            int[] nodes = Array.ConvertAll(space.LocalNodesOn(facet), i => space.NodesOf(cell)[i]);
            sides.Add(new(nodes, targets, weights[index], stiffness));
        }
    }

    /// <summary>
    /// By facet, the part of t that is to be lifted. It vanishes at the facet's nodes.
    /// </summary>
    public Dictionary<int, FacetPolynomial> Gaps { get; } = [];

    /// <summary>Moves the nodal values towards t, the more the stiffer the condition is.</summary>
    public void Attract(double[] values)
    {
        foreach (var side in sides.OrderBy(side => side.Stiffness))
        {
            foreach (var (i, node) in side.Nodes.Index())
                values[node] +=
                    side.Stiffness / (1 + side.Stiffness) * (side.Targets[i] - values[node]);
        }
    }

    public void AddDiagonal(double[] diagonal)
    {
        foreach (var side in sides)
        {
            foreach (var (i, node) in side.Nodes.Index())
                diagonal[node] += side.Weight * element.Mass[i * element.Count + i];
        }
    }

    /// <summary>
    /// Adds the matrix times s, or times s − t, to an image, and returns the energy of that
    /// function.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Apply(double[] values, bool lessTarget, double[] image)
    {
        int n = element.Count;
        Span<double> local = stackalloc double[n];
        double energy = 0;
        foreach (var side in sides)
        {
            for (int i = 0; i < n; i++)
                local[i] = values[side.Nodes[i]] - (lessTarget ? side.Targets[i] : 0);
            for (int i = 0; i < n; i++)
            {
                double product = side.Weight * Dense.Dot(local, element.Mass.AsSpan(i * n));
                image[side.Nodes[i]] += product;
                energy += local[i] * product;
            }
        }

        return energy;
    }

    /// <summary>
    /// Writes the trace's values at the nodes, and returns what their interpolant misses.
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

    /// <param name="Nodes">The facet's nodes.</param>
    /// <param name="Targets">t at each.</param>
    /// <param name="Weight">∫ h.</param>
    /// <param name="Stiffness">h over the conductance of the layer between two nodes.</param>
    private sealed record Side(int[] Nodes, double[] Targets, double Weight, double Stiffness);
}
