using System.Runtime.Intrinsics;
using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// A multiple of a gap's extension from an edge or a face, which has one bit for each of the cell's
/// sorted vertices.
/// </summary>
internal readonly record struct Extension(int Cell, int Support, Gap Gap, int Factor)
{
    public static int[] VerticesOf(int support) =>
        [.. Enumerable.Range(0, 4).Where(vertex => (support >> vertex & 1) == 1)];

    /// <summary>
    /// The edge or the face with the measure 1, and its edges from the first vertex as its
    /// directions.
    /// </summary>
    public Simplex In(Mesh mesh)
    {
        var ofCell = Corners.Of(mesh.Topology, mesh.Topology.VerticesOf(Cell));
        int[] vertices = VerticesOf(Support);
        Corners corners = default;
        foreach (var (i, vertex) in vertices.Index())
            corners[i] = ofCell[vertex];
        return new(Cell, corners, vertices.Length - 1, 1)
        {
            FirstDirection = corners[1] - corners[0],
            SecondDirection = vertices.Length == 3 ? corners[2] - corners[0] : default,
        };
    }
}

/// <summary>The values and the energy of one extension of a <see cref="RayLifting"/>.</summary>
internal sealed class RayExtension
{
    private const double Caution = 30;

    private readonly RayLifting lifting;
    private readonly CellPoint x;
    private readonly Gap gap;
    private readonly int[] vertices;
    private readonly Simplex support;

    public RayExtension(RayLifting lifting, CellPoint x, Extension extension)
    {
        this.lifting = lifting;
        this.x = x;
        gap = extension.Gap;
        vertices = Extension.VerticesOf(extension.Support);
        support = extension.In(lifting.Solution.Mesh);
        x.Enter(extension.Cell);
    }

    private Integrals Integrals => lifting.Solution.Integrals;

    private double Largest => Integrals.Proofs.Spectrum(x.Cell).Upper;

    private double Slope => vertices.Sum(vertex => x.Frame.BarycentricGradient(vertex).Length);

    /// <summary>Its value at a point of the cell.</summary>
    public double At(Point position)
    {
        var weights = x.Frame.Barycentric(position);
        var foot = Vector256.Create(
            weights[vertices[0]],
            weights[vertices[1]],
            vertices.Length == 3 ? weights[vertices[2]] : 0,
            0
        );
        double beta = Vector256.Sum(foot);
        return beta > 0 ? beta * Evaluate(support.Corners.At(foot / beta)).Value : 0;
    }

    /// <summary>A bound on its energy norm, or the reason why there is none.</summary>
    public (double Norm, string? Divergence) Measure(Proof proof, int item)
    {
        var proved = proof.RuleOf(item);
        if (
            support.Dimension == 1
            && gap.LessPotential
            && (proved is null || proof.IsSingular(item))
        )
            return Adaptively();
        var rule = proved
            ?? Rule.Gauss(support.Dimension, Integrals.Rules.OnBoundaryOf(x.Cell) + 3);
        double mean = 0;
        for (int q = 0; q < rule.Count; q++)
            mean += rule.Weights[q] * Energy(support.Corners.At(rule.Points[q]));

        // What the rule misses of the derivatives bounds what it misses of the values too.
        double missed = 2 * (proof.MissOf(item, 0).Norm + proof.MissOf(item, 1).Norm) * Slope;
        double norm = Math.Sqrt(x.Measure) * (Math.Sqrt(mean) + Math.Sqrt(Largest) * missed);
        return (norm, proof.IsSingular(item) ? proof.Obstacle : null);
    }

    /// <summary>
    /// For an edge on which the data are plain code, or their derivative has no finite range.
    /// </summary>
    private (double Norm, string? Divergence) Adaptively()
    {
        double floor = Largest * Square(Noise() * Slope);
        double firstGuess = 0;
        double Tolerance(int index, double[] first)
        {
            firstGuess = first[0];
            return 1e-3 * firstGuess + floor;
        }

        var quadrature = new AdaptiveQuadrature(
            1,
            Integrals.Rules.Polynomial + 2,
            mostBisections: 200
        );
        var (means, excess) = quadrature.Mean(
            support.Corners,
            1,
            (_, position, values) => values[0] = Energy(position),
            Tolerance
        );

        // Bisection may end at the resolution of the coordinates. On a singular piece two rules
        // differ by far less than their error.
        if (excess <= Caution)
            return (
                Math.Sqrt(
                    x.Measure * (means[0] + (excess > 1 ? Caution * excess * 1e-3 * firstGuess : 0))
                ),
                null
            );
        return (
            Math.Sqrt(x.Measure * firstGuess),
            "The derivative of the Dirichlet data along the boundary between "
                + $"{support.Corners[0]} and {support.Corners[1]} "
                + "could not be integrated. Its square must be integrable; if it is, refine "
                + "the mesh there."
        );
    }

    /// <summary>d, with a gradient that is right along the support.</summary>
    private (double Value, Vector Gradient) Evaluate(Point foot)
    {
        x.MoveTo(foot);
        var (value, gradient) = gap.Data.Along(
            foot,
            support.FirstDirection,
            support.SecondDirection,
            DirichletCondition.Quantity
        );
        return gap.LessPotential
            ? (value - x.Value(lifting.Potential), gradient - x.Gradient(lifting.Potential))
            : (value, gradient);
    }

    /// <summary>
    /// K∇L·∇L on the rays to a foot point, where ∇L = Σ (d + ∇d·(vᵢ − foot)) ∇λᵢ over the support.
    /// </summary>
    private double Energy(Point foot)
    {
        var (value, gradient) = Evaluate(foot);
        Vector sum = default;
        for (int i = 0; i < vertices.Length; i++)
            sum +=
                (value + gradient.Dot(support.Corners[i] - foot))
                * x.Frame.BarycentricGradient(vertices[i]);
        return x.Material.IsConstant ? x.Conductivity.Quadratic(sum) : Largest * sum.LengthSquared;
    }

    /// <summary>
    /// What rounding does to d: in the values, in the coordinates, and in differences that stand
    /// for derivatives.
    /// </summary>
    private double Noise()
    {
        x.MoveTo(support.Centroid);
        double scale =
            lifting.Scale + x.Position.FromOrigin.Length * x.Gradient(lifting.Potential).Length;
        return (gap.Data.WithGradient is null ? 1e-8 : 1e-12) * scale;
    }
}
