using System.Numerics;
using MixedFem.Integration;
using MixedFem.Problems;
using MixedFem.Solutions;

namespace MixedFem.Estimators;

/// <summary>
/// A piecewise polynomial s cannot equal a general g, so the bound needs a function with the
/// boundary values d = g − s. On a Dirichlet edge d vanishes at the ends, and in each cell around
/// the edge it extends as β d(Σ λᵢvᵢ / β), where β = Σ λᵢ over the edge's vertices. In 3D, what
/// then remains on a Dirichlet face extends in the same way. The gradient of such an extension is
/// constant along the rays from the rest of the cell, so its energy is an integral over the edge or
/// the face alone.
/// </summary>
internal sealed class DirichletLifting
{
    private readonly Solution solution;
    private readonly ScalarField potential;
    private readonly LagrangeSpace space;
    private readonly DirichletNodes nodes;

    public DirichletLifting(
        Solution solution,
        ScalarField potential,
        LagrangeSpace space,
        DirichletNodes nodes
    )
    {
        this.solution = solution;
        this.potential = potential;
        this.space = space;
        this.nodes = nodes;
        var data = solution.Data;
        Norms = new double[solution.Mesh.CellCount];
        int[] facets = data.VaryingFacets(dirichlet: true);
        if (facets.Length == 0)
            return;

        int[] cells = solution.Mesh.CellsAround(facets, vertices: 2);
        string?[] jumps = new string?[cells.Length];
        string?[] divergences = new string?[cells.Length];
        Loops.For(
            cells.Length,
            () => new CellPoint(data),
            (x, start, end) =>
            {
                for (int i = start; i < end; i++)
                    (Norms[cells[i]], jumps[i], divergences[i]) = new InCell(
                        this,
                        x,
                        cells[i]
                    ).Norm();
            },
            data.IsThreadSafe
        );

        string? divergence = divergences.OfType<string>().FirstOrDefault();
        if (divergence is not null && solution.HasExactSolution)
        {
            Norms = ExactLifting.Norms(solution, potential);
            divergence = null;
        }
        Obstacle = facets.Any(facet => data.ConditionOf(facet).Value!.WithGradient is null)
            ? "The Dirichlet data are a plain function p => …, whose derivatives are only sampled. "
                + "Write them as (x, y) => … or (x, y, z) => …."
            : jumps.OfType<string>().FirstOrDefault() ?? divergence;
    }

    /// <summary>On each cell, the sum of the energy norms of the extensions.</summary>
    public double[] Norms { get; }

    public string? Obstacle { get; }

    private sealed class InCell(DirichletLifting owner, CellPoint x, int cell)
    {
        private const double Caution = 30;
        private readonly ProblemData data = owner.solution.Data;
        private readonly int dimension = owner.solution.Mesh.Dimension;
        private readonly Corners corners = Corners.Of(
            owner.solution.Mesh.Topology,
            owner.solution.Mesh.Topology.VerticesOf(cell)
        );
        private string? jump;
        private string? divergence;

        public (double Norm, string? Jump, string? Divergence) Norm()
        {
            x.Enter(cell);
            double norm = 0;
            var element = owner.space.Element;
            for (int i = 0; i < element.Count; i++)
            {
                if (
                    BitOperations.PopCount((uint)element.Supports[i]) == 2
                    && element.Ranks[i] == 0
                    && Varying(owner.nodes.FacetOf(owner.space.NodesOf(cell)[i])) is { } g
                )
                {
                    norm += Math.Sqrt(x.Measure * MeanOnEdge(g, element.Supports[i]));
                }
            }

            for (int opposite = 0; dimension == 3 && opposite <= 3; opposite++)
            {
                int facet = data.Mesh.Topology.FacetsOf(cell)[x.Frame.FacetOpposite(opposite, 3)];
                if (data.IsDirichlet(facet) && Varying(facet) is { } g)
                    norm += Math.Sqrt(x.Measure * MeanOnFace(g, opposite, facet));
            }

            return (norm, jump, divergence);
        }

        private static (int, int) Ends(int edge) =>
            (BitOperations.TrailingZeroCount(edge), BitOperations.Log2((uint)edge));

        private ScalarData? Varying(int facet) =>
            facet >= 0 && data.ConditionOf(facet).Value is { IsConstant: false } g ? g : null;

        private double MeanOnEdge(ScalarData g, int edge)
        {
            var (a, b) = Ends(edge);
            Corners ends = default;
            ends[0] = corners[a];
            ends[1] = corners[b];
            double noise = Noise(g);
            double slope =
                x.Frame.BarycentricGradient(a).Length + x.Frame.BarycentricGradient(b).Length;
            double floor = data.TypicalConductivity(cell).LargestEigenvalue * Square(noise * slope);
            LookForJump(g, ends[0], ends[1], noise);
            double firstGuess = 0;
            var quadrature = new AdaptiveQuadrature(
                1,
                owner.solution.Integrals.Rules.Polynomial + 2,
                200
            );
            var (means, excess) = quadrature.Mean(
                ends,
                1,
                (t, _, values) =>
                {
                    var weights = t[0] * Rule.Vertex(a) + t[1] * Rule.Vertex(b);
                    values[0] = Energy(FromEdge(g, edge, weights).Gradient, weights, edge);
                },
                (_, first) => 1e-3 * (firstGuess = first[0]) + floor
            );

            // Bisection may end at the resolution of the coordinates. On a singular piece
            // two rules differ by far less than their error.
            if (excess <= Caution)
                return means[0] + (excess > 1 ? Caution * excess * 1e-3 * firstGuess : 0);
            divergence ??=
                $"The derivative of the Dirichlet data along the boundary between {ends[0]} and {ends[1]} "
                + "could not be integrated. Its square must be integrable; if it is, refine the mesh there.";
            return firstGuess;
        }

        /// <summary>
        /// The integrand depends on the direction at the face's vertices, so each of six pieces has
        /// a rule that collapses at one.
        /// </summary>
        private double MeanOnFace(ScalarData g, int opposite, int facet)
        {
            int face = 15 & ~(1 << opposite);
            int[] vertices = [.. Enumerable.Range(0, 4).Where(vertex => vertex != opposite)];
            var centre = (Barycentric.One - Rule.Vertex(opposite)) / 3;
            var rule = Rule.Gauss(2, owner.solution.Integrals.OnBoundary(facet) - 1);
            var mean = 0.0;
            var largest = -1.0;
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
                        var (value, gradient) = Difference(
                            g,
                            weights,
                            corners[other] - corners[vertex],
                            corners.At(centre) - corners[vertex]
                        );
                        foreach (int left in vertices)
                        {
                            var part = FromEdge(g, face & ~(1 << left), weights);
                            value = value - part.Value;
                            gradient = gradient - part.Gradient;
                        }

                        if (Math.Abs(value) > largest)
                        {
                            largest = Math.Abs(value);
                            suspect = weights;
                        }
                        mean +=
                            rule.Weights[q]
                            / 6
                            * Energy(Extend(value, gradient, weights, face), weights, face);
                    }
                }
            }

            foreach (int vertex in vertices)
                LookForJump(g, corners[vertex], corners.At(suspect), Noise(g));
            return mean;
        }

        /// <summary>The extension from an edge, at any point of the cell.</summary>
        private (double Value, Vector Gradient) FromEdge(
            ScalarData g,
            int edge,
            Barycentric weights
        )
        {
            var (a, b) = Ends(edge);
            double beta = weights[a] + weights[b];
            var foot = (weights[a] * Rule.Vertex(a) + weights[b] * Rule.Vertex(b)) / beta;
            var (value, gradient) = Difference(g, foot, corners[b] - corners[a], default);
            return (beta * value, Extend(value, gradient, foot, edge));
        }

        private (double Value, Vector Gradient) Difference(
            ScalarData g,
            Barycentric weights,
            Vector first,
            Vector second
        )
        {
            x.MoveTo(corners.At(weights));
            var (value, gradient) = g.Along(x.Position, first, second, Condition.DirichletName);
            return (value - x.Value(owner.potential), gradient - x.Gradient(owner.potential));
        }

        /// <summary>
        /// The gradient of β d on the rays to a foot point: Σ (d + ∇d·(vᵢ − foot)) ∇λᵢ over the
        /// support.
        /// </summary>
        private Vector Extend(double value, Vector gradient, Barycentric foot, int support)
        {
            Vector sum = default;
            var position = corners.At(foot);
            for (int vertex = 0; vertex <= dimension; vertex++)
            {
                sum +=
                    (support >> vertex & 1)
                    * (value + gradient.Dot(corners[vertex] - position))
                    * x.Frame.BarycentricGradient(vertex);
            }

            return sum;
        }

        /// <summary>
        /// The mean of K∇L·∇L over the rays to a foot point, on which ∇L is constant and K need not
        /// be.
        /// </summary>
        private double Energy(Vector gradient, Barycentric foot, int support)
        {
            if (x.Material.IsConstant)
                return x.Conductivity.Quadratic(gradient);

            // The rays fill the simplex between the foot and the other vertices, with a density
            // that grows as β^(size − 1).
            int size = BitOperations.PopCount((uint)support);
            int count = 1;
            Corners rays = default;
            rays[0] = corners.At(foot);
            for (int vertex = 0; vertex <= dimension; vertex++)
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
                sum = sum + weight * x.Material.At(rays.At(rule.Points[q])).Quadratic(gradient);
                total = total + weight;
            }

            return sum / total;
        }

        /// <summary>
        /// What rounding does to d: in the values, in the coordinates, and in differences that
        /// stand for derivatives.
        /// </summary>
        private double Noise(ScalarData g)
        {
            x.MoveTo(data.Mesh.Centroid(cell));
            double scale =
                owner.nodes.Scale
                + x.Position.FromOrigin.Length * x.Gradient(owner.potential).Length;
            return (g.WithGradient is null ? 1e-8 : 1e-12) * scale;
        }

        private void LookForJump(ScalarData g, Point start, Point end, double noise) =>
            jump ??=
                g.WithGradient is not null && JumpSearch.Find(g, start, end, noise) is { } place
                    ? DirichletNodes.JumpAt(place)
                    : null;
    }
}
