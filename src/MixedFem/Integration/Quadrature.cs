using System.Runtime.Intrinsics;
using MixedFem.Integration;

namespace MixedFem;

/// <summary>
/// A quadrature rule of the user's choice, for <see cref="Problem.WithQuadrature"/>.
/// </summary>
public sealed class Quadrature
{
    private const int HighestDegree = 2 * Rule.MostPointsPerAxis - 4;
    private readonly Rule? own;

    private Quadrature(int pointsPerAxis, Rule? own = null)
    {
        PointsPerAxis = pointsPerAxis;
        this.own = own;
    }

    /// <summary>One point, at the centroid of each simplex.</summary>
    public static Quadrature Centroid { get; } = new(1);

    /// <summary>Zero for a rule from points, whose degree is not known.</summary>
    internal int PointsPerAxis { get; }

    internal bool FitsAnyDimension => own is null;

    /// <summary>A Gauss rule that is exact for polynomials of this degree, from 0 to 60.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The degree is negative, or too high.
    /// </exception>
    public static Quadrature OfDegree(int degree) =>
        degree is >= 0 and <= HighestDegree
            ? new(degree / 2 + 1)
            : throw new ArgumentOutOfRangeException(
                nameof(degree),
                Invariant($"The degree is {degree}. It must be from 0 to {HighestDegree}.")
            );

    /// <summary>A rule on a segment, a triangle or a tetrahedron, such as Simpson's.</summary>
    /// <param name="points">The two, three or four barycentric coordinates of each point.</param>
    /// <param name="weights">One for each point. They add up to 1.</param>
    /// <exception cref="ArgumentException">
    /// The counts differ, or the weights or the coordinates do not add up to 1.
    /// </exception>
    public static Quadrature FromPoints(double[][] points, double[] weights)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(weights);
        static bool AddsUpToOne(double[] numbers) => Math.Abs(numbers.Sum() - 1) < 1e-9;
        if (points.Length != weights.Length || !AddsUpToOne(weights))
        {
            throw new ArgumentException(
                "Give one weight for each point, and scale the weights so that they add up to 1.",
                nameof(weights)
            );
        }

        if (
            !points.All(p =>
                p is { Length: >= 2 and <= 4 } && p.Length == points[0].Length && AddsUpToOne(p)
            )
        )
        {
            throw new ArgumentException(
                "Give each point the same number of barycentric coordinates, 2 to 4, that "
                    + "add up to 1.",
                nameof(points)
            );
        }

        return new(
            0,
            new(
                points[0].Length - 1,
                [.. points.Select(p => Vector256.Create<double>([.. p, 0, 0]))],
                [.. weights]
            )
        );
    }

    /// <summary>The rule's degree, or its number of points.</summary>
    public override string ToString() =>
        own is null
            ? Invariant($"Gauss rule of degree {2 * PointsPerAxis - 1}")
            : Invariant($"Rule of {own.Count} points");

    internal Rule On(int dimension) =>
        own is null ? Rule.Gauss(dimension, PointsPerAxis)
        : own.Dimension == dimension ? own
        : throw new ArgumentException(
            $"The quadrature's points have {own.Dimension + 1} barycentric coordinates, and "
                + $"here they need {dimension + 1}. "
                + "A rule for facets goes to boundary:, and a rule for cells to data: or errors:."
        );
}
