using System.Numerics;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// The extensions of a <see cref="RayLifting"/> in one cell. An edge or a face is one bit for each
/// of its vertices.
/// </summary>
internal sealed class CellLifting
{
    private const double Caution = 30;

    private readonly RayLifting lifting;
    private readonly ProblemData data;
    private readonly CellPoint x;
    private readonly Corners corners;
    private string? jump;
    private string? divergence;

    public CellLifting(RayLifting lifting, CellPoint x, int cell)
    {
        this.lifting = lifting;
        this.x = x;
        data = lifting.Solution.Data;
        corners = Corners.Of(data.Mesh.Topology, data.Mesh.Topology.VerticesOf(cell));
        x.Enter(cell);
    }

    private int Dimension => data.Mesh.Dimension;

    private RuleChoice Rules => lifting.Solution.Integrals.Rules;

    public Result Measure()
    {
        double norm = 0;
        foreach (var (edge, gap) in lifting.OnEdgesOf(x.Cell))
            norm += Math.Sqrt(x.Measure * MeanOnEdge(gap, edge));
        for (int opposite = 0; Dimension == 3 && opposite <= 3; opposite++)
        {
            int facet = data.Mesh.Topology.FacetsOf(x.Cell)[x.Frame.FacetOpposite(opposite, 3)];
            if (lifting.OnFacet(facet) is { } gap)
                norm += Math.Sqrt(x.Measure * MeanOnFace(gap, opposite, facet));
        }

        return new(norm, jump, divergence);
    }

    /// <summary>
    /// The sum of the extensions at a point inside one of the tetrahedron's faces.
    /// </summary>
    public double Trace(int facet, Point position)
    {
        int opposite = x.Frame.VertexOpposite(data.Mesh.Topology.FacetsOf(x.Cell), facet);
        int face = 15 & ~(1 << opposite);
        var weights = x.Frame.Barycentric(position);
        double value = lifting.OnFacet(facet) is { } own ? Remainder(own, face, weights).Value : 0;
        foreach (var (edge, gap) in lifting.OnEdgesOf(x.Cell))
            value += (edge & face) == edge ? FromEdge(gap, edge, weights).Value : 0;
        return value;
    }

    private static (int, int) Ends(int edge) =>
        (BitOperations.TrailingZeroCount(edge), BitOperations.Log2((uint)edge));

    private static int[] VerticesOf(int face) =>
        [.. Enumerable.Range(0, 4).Where(vertex => (face >> vertex & 1) == 1)];

    private double MeanOnEdge(Gap gap, int edge)
    {
        var (a, b) = Ends(edge);
        Corners ends = default;
        ends[0] = corners[a];
        ends[1] = corners[b];
        double noise = Noise(gap);
        double slope =
            x.Frame.BarycentricGradient(a).Length + x.Frame.BarycentricGradient(b).Length;
        double floor = data.TypicalConductivity(x.Cell).LargestEigenvalue * Square(noise * slope);
        LookForJump(gap, ends[0], ends[1], noise);

        void Integrand(Barycentric t, Point position, Span<double> values)
        {
            var weights = t[0] * Rule.Vertex(a) + t[1] * Rule.Vertex(b);
            values[0] = Energy(FromEdge(gap, edge, weights).Gradient, weights, edge);
        }

        double firstGuess = 0;
        double Tolerance(int index, double[] first)
        {
            firstGuess = first[0];
            return 1e-3 * firstGuess + floor;
        }

        var quadrature = new AdaptiveQuadrature(1, Rules.Polynomial + 2, mostBisections: 200);
        var (means, excess) = quadrature.Mean(ends, 1, Integrand, Tolerance);

        // Bisection may end at the resolution of the coordinates. On a singular piece two rules
        // differ by far less than their error.
        if (excess <= Caution)
            return means[0] + (excess > 1 ? Caution * excess * 1e-3 * firstGuess : 0);
        divergence ??=
            $"The derivative of the Dirichlet data along the boundary between {ends[0]} "
            + $"and {ends[1]} could not be integrated. Its square must be integrable; "
            + "if it is, refine the mesh there.";
        return firstGuess;
    }

    /// <summary>
    /// The integrand depends on the direction at the face's vertices, so each of six pieces has a
    /// rule that collapses at one.
    /// </summary>
    private double MeanOnFace(Gap gap, int opposite, int facet)
    {
        int face = 15 & ~(1 << opposite);
        int[] vertices = VerticesOf(face);
        var centre = (Barycentric.One - Rule.Vertex(opposite)) / 3;
        var rule = Rule.Gauss(2, Rules.OnBoundary(facet) + (gap.LessPotential ? -1 : 3));
        double mean = 0;
        double largest = -1;
        var suspect = centre;
        foreach (int vertex in vertices)
        {
            foreach (int other in vertices.Where(other => other != vertex))
            {
                for (int q = 0; q < rule.Count; q++)
                {
                    var p = rule.Points[q];
                    var weights =
                        p[0] * centre
                        + p[1] / 2 * Rule.Vertex(other)
                        + (p[1] / 2 + p[2]) * Rule.Vertex(vertex);
                    var (value, gradient) = Remainder(gap, face, weights);
                    mean +=
                        rule.Weights[q]
                        / 6
                        * Energy(Extend(value, gradient, weights, face), weights, face);
                    if (Math.Abs(value) > largest)
                    {
                        largest = Math.Abs(value);
                        suspect = weights;
                    }
                }
            }
        }

        foreach (int vertex in vertices)
            LookForJump(gap, corners[vertex], corners.At(suspect), Noise(gap));
        return mean;
    }

    /// <summary>
    /// A face's gap less its extensions from the face's edges, on which it therefore vanishes.
    /// </summary>
    private (double Value, Vector Gradient) Remainder(Gap gap, int face, Barycentric weights)
    {
        int first = BitOperations.TrailingZeroCount(face);
        var (second, third) = Ends(face & ~(1 << first));
        var (value, gradient) = Evaluate(
            gap,
            weights,
            corners[second] - corners[first],
            corners[third] - corners[first]
        );
        foreach (int left in (ReadOnlySpan<int>)[first, second, third])
        {
            var part = FromEdge(gap, face & ~(1 << left), weights);
            value -= part.Value;
            gradient -= part.Gradient;
        }

        return (value, gradient);
    }

    /// <summary>The extension from an edge, at any point of the cell.</summary>
    private (double Value, Vector Gradient) FromEdge(Gap gap, int edge, Barycentric weights)
    {
        var (a, b) = Ends(edge);
        double beta = weights[a] + weights[b];
        var foot = (weights[a] * Rule.Vertex(a) + weights[b] * Rule.Vertex(b)) / beta;
        var (value, gradient) = Evaluate(gap, foot, corners[b] - corners[a], default);
        return (beta * value, Extend(value, gradient, foot, edge));
    }

    /// <summary>d, with a gradient that is right along one or two tangents.</summary>
    private (double Value, Vector Gradient) Evaluate(
        Gap gap,
        Barycentric weights,
        Vector first,
        Vector second
    )
    {
        x.MoveTo(corners.At(weights));
        var (value, gradient) = gap.Data.Along(
            x.Position,
            first,
            second,
            DirichletCondition.Quantity
        );
        return gap.LessPotential
            ? (value - x.Value(lifting.Potential), gradient - x.Gradient(lifting.Potential))
            : (value, gradient);
    }

    /// <summary>
    /// The gradient of β d on the rays to a foot point: Σ (d + ∇d·(vᵢ − foot)) ∇λᵢ over the
    /// support.
    /// </summary>
    private Vector Extend(double value, Vector gradient, Barycentric foot, int support)
    {
        Vector sum = default;
        var position = corners.At(foot);
        for (int vertex = 0; vertex <= Dimension; vertex++)
        {
            if ((support >> vertex & 1) == 1)
                sum +=
                    (value + gradient.Dot(corners[vertex] - position))
                    * x.Frame.BarycentricGradient(vertex);
        }

        return sum;
    }

    /// <summary>
    /// The mean of K∇L·∇L over the rays to a foot point, on which ∇L is constant and K need not be.
    /// </summary>
    private double Energy(Vector gradient, Barycentric foot, int support)
    {
        if (x.Material.IsConstant)
            return x.Conductivity.Quadratic(gradient);

        // The rays fill the simplex between the foot and the other vertices, with a density that
        // grows as β^(size − 1).
        int size = BitOperations.PopCount((uint)support);
        int count = 1;
        Corners rays = default;
        rays[0] = corners.At(foot);
        for (int vertex = 0; vertex <= Dimension; vertex++)
        {
            if ((support >> vertex & 1) == 0)
                rays[count++] = corners[vertex];
        }

        var rule = Rule.Gauss(count - 1, 4);
        double sum = 0;
        double total = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            double weight = rule.Weights[q] * Math.Pow(rule.Points[q][0], size - 1);
            sum += weight * x.Material.At(rays.At(rule.Points[q])).Quadratic(gradient);
            total += weight;
        }

        return sum / total;
    }

    /// <summary>
    /// What rounding does to d: in the values, in the coordinates, and in differences that stand
    /// for derivatives.
    /// </summary>
    private double Noise(Gap gap)
    {
        x.MoveTo(data.Mesh.Centroid(x.Cell));
        double scale =
            lifting.Scale + x.Position.FromOrigin.Length * x.Gradient(lifting.Potential).Length;
        return (gap.Data.WithGradient is null ? 1e-8 : 1e-12) * scale;
    }

    private void LookForJump(Gap gap, Point start, Point end, double noise)
    {
        if (
            jump is null
            && gap is { LessPotential: true, Data.WithGradient: not null }
            && JumpSearch.Find(gap.Data, start, end, noise) is { } place
        )
            jump = DirichletNodes.JumpAt(place);
    }

    /// <param name="Norm">The sum of the energy norms of the extensions.</param>
    /// <param name="Jump">Where the data jump, in words.</param>
    /// <param name="Divergence">Where an energy could not be integrated, in words.</param>
    public readonly record struct Result(double Norm, string? Jump, string? Divergence);
}
