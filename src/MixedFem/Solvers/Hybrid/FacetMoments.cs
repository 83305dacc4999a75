using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solvers;

/// <summary>
/// Means of boundary data against the polynomials μ of a facet, for the matrix and the load.
/// </summary>
internal sealed class FacetMoments(ProblemData data, Element element)
{
    private readonly int dimension = data.Mesh.Dimension - 1;
    private readonly Proof proof = data.ProofsFor(element.Degree).Boundary;
    private readonly Dual[] basis = new Dual[element.PerFacet(data.Mesh.Dimension)];

    /// <summary>The means of f μⱼ, and the largest |f| that was met.</summary>
    public (double[] Means, double Largest) Means(int facet, Func<Point, double> function) =>
        Integrate(
            facet,
            basis.Length,
            function,
            data.Problem.BoundaryQuadrature,
            [MethodImpl(Jit.Hot)]
    (value, products) =>
            {
                for (int j = 0; j < products.Length; j++)
                    products[j] = value * basis[j][0];
            }
        );

    /// <summary>The matrix H of a facet's condition, if that has one.</summary>
    public double[]? Matrix(int facet) =>
        data.ConditionOf(facet).Matrix(weight => Gram(facet, weight)) is { } means
            ? Array.ConvertAll(means, mean => mean * data.Mesh.Straight.FacetMeasure(facet))
            : null;

    /// <summary>
    /// The means of w μᵢ μⱼ. A coarse rule of the user's could make that singular, and is not
    /// taken.
    /// </summary>
    private double[] Gram(int facet, Func<Point, double> weight) =>
        Integrate(facet, basis.Length * basis.Length, weight, chosen: null, (value, products) =>
        {
            for (int entry = 0; entry < products.Length; entry++)
                products[entry] =
                    value * (basis[entry / basis.Length][0] * basis[entry % basis.Length][0]);
        }).Means;

    [MethodImpl(Jit.Hot)]
    private (double[] Means, double Largest) Integrate(
        int facet,
        int count,
        Func<Point, double> function,
        Quadrature? chosen,
        Integrand<double> multiply
    )
    {
        var topology = data.Mesh.Topology;
        var corners = Corners.Of(topology, topology.VerticesOfFacet(facet));
        double largest = 0;

        [MethodImpl(Jit.Hot)]
        void Integrand(Barycentric weights, Point position, Span<double> products)
        {
            double value = function(position);
            largest = Math.Max(largest, Math.Abs(value));
            Polynomials.Evaluate(
                dimension,
                element.Degree,
                Polynomials.Coordinates(weights),
                basis
            );
            multiply(value, products);
        }

        var rule = chosen?.On(dimension)
            ?? proof.RuleOf(data.BoundaryIndexOf(facet))
            ?? Rule.Gauss(dimension, element.Degree + 1);
        var means = new double[count];
        var atPoint = new double[count];
        for (int q = 0; q < rule.Count; q++)
        {
            Integrand(rule.Points[q], corners.At(rule.Points[q]), atPoint);
            Dense.AddScaled(means, rule.Weights[q], atPoint);
        }

        return (means, largest);
    }
}
