using System.Runtime.Intrinsics;

namespace MixedFem.Integration;

/// <summary>
/// Several functions of a point of a simplex, written to <paramref name="values"/>.
/// </summary>
internal delegate void SimplexIntegrand(Barycentric weights, Point position, Span<double> values);

/// <summary>
/// Means over a simplex of functions that may be singular or steep. It bisects the piece on which
/// two Gauss rules differ most, until their differences add up to the tolerance or the budget is
/// spent.
/// </summary>
/// <param name="dimension">Of the simplex.</param>
/// <param name="pointsPerAxis">Of the lower rule.</param>
/// <param name="mostBisections">The budget.</param>
internal sealed class AdaptiveQuadrature(int dimension, int pointsPerAxis, int mostBisections)
{
    private readonly Rule lower = Rule.Gauss(dimension, pointsPerAxis);
    private readonly Rule higher = Rule.Gauss(dimension, pointsPerAxis + 1);

    /// <summary>
    /// The means, and what the rules' differences add up to, in tolerances: 1 at most if it has
    /// converged.
    /// </summary>
    /// <param name="corners">The simplex.</param>
    /// <param name="count">The number of functions.</param>
    /// <param name="integrand">The functions.</param>
    /// <param name="tolerance">
    /// The error allowed for a function, given its index and a first guess of all means.
    /// </param>
    public (double[] Means, double Excess) Mean(
        in Corners corners,
        int count,
        SimplexIntegrand integrand,
        Func<int, double[], double> tolerance
    )
    {
        InlineArray4<Barycentric> vertices = default;
        for (int i = 0; i <= dimension; i++)
            vertices[i] = Rule.Vertex(i);
        var whole = Integrate(corners, vertices, 1, count, integrand);
        double[] allowed = [.. Enumerable.Range(0, count).Select(i => tolerance(i, whole.Means))];
        double Excess(Piece piece)
        {
            double worst = 0;
            for (int i = 0; i < count; i++)
                worst = Math.Max(
                    worst,
                    piece.Differences[i] == 0
                        ? 0
                        : Math.Min(piece.Differences[i] / allowed[i], 1e12)
                );
            return worst;
        }

        double excess = Excess(whole);
        if (excess <= 1)
            return (whole.Means, excess);

        PriorityQueue<Piece, double> open = new([(whole, -excess)]);
        List<Piece> finest = [];
        for (
            int step = 0;
            step < mostBisections
                && excess > 1
                && open.TryDequeue(out var piece, out double priority);
            step++
        )
        {
            var (a, b) = LongestEdge(piece.Vertices);
            Point start = corners.At(piece.Vertices[a]);
            Point end = corners.At(piece.Vertices[b]);
            if ((end - start).Length <= Math.Max(1e-12 * start.FromOrigin.Length, 1e-60))
            {
                finest.Add(piece);
                continue;
            }

            excess += priority;
            foreach (int moved in (ReadOnlySpan<int>)[a, b])
            {
                vertices = piece.Vertices;
                vertices[moved] = (piece.Vertices[a] + piece.Vertices[b]) / 2;
                var half = Integrate(corners, vertices, piece.Share / 2, count, integrand);
                excess += Excess(half);
                open.Enqueue(half, -Excess(half));
            }
        }

        var means = new double[count];
        foreach (var piece in open.UnorderedItems.Select(item => item.Element).Concat(finest))
            Dense.AddScaled(means, 1, piece.Means);
        return (means, excess);
    }

    [MethodImpl(Jit.Hot)]
    private Piece Integrate(
        in Corners corners,
        in InlineArray4<Barycentric> vertices,
        double share,
        int count,
        SimplexIntegrand integrand
    )
    {
        double[] means = new double[count];
        double[] differences = new double[count];
        Span<double> values = stackalloc double[count];
        foreach (var rule in (ReadOnlySpan<Rule>)[higher, lower])
        {
            for (int q = 0; q < rule.Count; q++)
            {
                var p = rule.Points[q];
                var weights =
                    p[0] * vertices[0]
                    + p[1] * vertices[1]
                    + p[2] * vertices[2]
                    + p[3] * vertices[3];
                integrand(weights, corners.At(weights), values);
                Dense.AddScaled(
                    rule == higher ? means : differences,
                    share * rule.Weights[q],
                    values
                );
            }
        }

        for (int i = 0; i < count; i++)
            differences[i] = Math.Abs(differences[i] - means[i]);
        return new(vertices, share, means, differences);
    }

    private (int, int) LongestEdge(in InlineArray4<Barycentric> vertices)
    {
        var longest = 0.0;
        var edge = (0, 1);
        for (int a = 0; a < dimension; a++)
        {
            for (int b = a + 1; b <= dimension; b++)
            {
                double length = Vector256.Dot(vertices[a] - vertices[b], vertices[a] - vertices[b]);
                if (length > longest)
                {
                    longest = length;
                    edge = (a, b);
                }
            }
        }

        return edge;
    }

    private sealed class Piece(
        InlineArray4<Barycentric> vertices,
        double share,
        double[] means,
        double[] differences
    )
    {
        public readonly InlineArray4<Barycentric> Vertices = vertices;

        public double Share => share;

        public double[] Means => means;

        public double[] Differences => differences;
    }
}
