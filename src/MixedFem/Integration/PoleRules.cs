namespace MixedFem.Integration;

/// <summary>
/// Rules for a polynomial times a function such as ln r or 1/r, which is analytic but for a pole at
/// the origin. Gauss's rule converges on a piece as the Bernstein ellipse through the pole says, so
/// pieces are cut until they are about as far from it as they are large.
/// </summary>
/// <param name="degree">That of the polynomial.</param>
/// <param name="accuracy">The relative error that is allowed.</param>
/// <param name="tolerance">A pole this close to a side of a simplex lies on it.</param>
internal sealed class PoleRules(int degree, double accuracy, double tolerance)
{
    private const double LeastDistance = 0.5;

    /// <param name="corners">The vertices of a simplex, measured from the pole.</param>
    /// <param name="pole">The pole's barycentric coordinates if it lies in the simplex.</param>
    public Rule For(Vector[] corners, Barycentric? pole)
    {
        int dimension = corners.Length - 1;
        Corner[] whole = [.. corners.Select((offset, i) => new Corner(Rule.Vertex(i), offset))];
        if (pole is null && Distance(whole) is >= LeastDistance and var distance)
            return Rule.Gauss(dimension, PointsAt(distance));
        var points = pole is { } apex ? Cones(whole, apex).ToArray() : [.. Pieces(whole, 1)];
        return new(dimension, [.. points.Select(p => p.Point)], [.. points.Select(p => p.Weight)])
        {
            IsComposite = true,
        };
    }

    /// <summary>A lower bound on the distance from the pole, in diameters.</summary>
    private static double Distance(Corner[] simplex)
    {
        var towards = simplex.Aggregate(default(Vector), (sum, corner) => sum + corner.Offset);
        var (a, b) = LongestEdge(simplex);
        double diameter = (simplex[a].Offset - simplex[b].Offset).Length;
        return simplex.Min(corner => corner.Offset.Dot(towards)) / towards.Length / diameter;
    }

    private static (int, int) LongestEdge(Corner[] simplex) =>
        Enumerable
            .Range(0, simplex.Length)
            .SelectMany(a => Enumerable.Range(a, simplex.Length - a), (a, b) => (a, b))
            .MaxBy(edge => (simplex[edge.a].Offset - simplex[edge.b].Offset).LengthSquared);

    private int PointsAt(double distance)
    {
        double ellipse = 2 * distance + double.Hypot(1, 2 * distance);
        return (int)
            Math.Min(
                Rule.MostPointsPerAxis,
                1 + Math.Ceiling((degree - Math.Log(accuracy, ellipse)) / 2)
            );
    }

    private IEnumerable<(Barycentric Point, double Weight)> Pieces(Corner[] simplex, double share)
    {
        var (a, b) = LongestEdge(simplex);
        double distance = Distance(simplex);
        if (
            distance >= LeastDistance
            || (simplex[a].Offset - simplex[b].Offset).Length <= tolerance
        )
        {
            var rule =
                simplex.Length == 1
                    ? Rule.Gauss(0, 1)
                    : Rule.Gauss(
                        simplex.Length - 1,
                        PointsAt(double.MaxNumber(distance, LeastDistance))
                    );
            Barycentric Mapped(Barycentric p) =>
                simplex
                    .Index()
                    .Aggregate(Barycentric.Zero, (sum, corner) =>
                        sum + p[corner.Index] * corner.Item.Weights
                    );
            return rule.Points.Zip(rule.Weights, (p, weight) => (Mapped(p), share * weight));
        }

        Corner middle = new(
            (simplex[a].Weights + simplex[b].Weights) / 2,
            (simplex[a].Offset + simplex[b].Offset) / 2
        );
        Corner[] Half(int moved) =>
            [.. simplex.Select((corner, i) => i == moved ? middle : corner)];
        return Pieces(Half(a), share / 2).Concat(Pieces(Half(b), share / 2));
    }

    /// <summary>One cone from the pole over each side that does not hold it.</summary>
    private IEnumerable<(Barycentric Point, double Weight)> Cones(
        Corner[] simplex,
        Barycentric apex
    )
    {
        int dimension = simplex.Length - 1;
        var ray = Ray(dimension).ToArray();
        for (int opposite = 0; opposite <= dimension; opposite++)
        {
            if (apex[opposite] == 0)
                continue;
            foreach (
                var (end, share) in Pieces(
                    [.. simplex.Where((_, i) => i != opposite)],
                    apex[opposite]
                )
            )
            {
                foreach (var (t, weight) in ray)
                    yield return (apex + t * (end - apex), share * weight);
            }
        }
    }

    /// <summary>
    /// A rule on (0, 1) for the weight d t^(d − 1), in panels that shrink towards the pole.
    /// </summary>
    private IEnumerable<(double T, double Weight)> Ray(int dimension)
    {
        // In a tetrahedron that weight cancels 1/r, and one panel is exact.
        // So is the last one in a triangle, where the rest is for ln r.
        var rule = Rule.Gauss(1, PointsAt(LeastDistance));
        for (double end = 1, ratio; end > 0; end *= ratio)
        {
            ratio = dimension == 3 || Math.Pow(end, dimension) < 0.01 * accuracy ? 0 : 1.0 / 3;
            foreach (var (p, weight) in rule.Points.Zip(rule.Weights))
            {
                double t = end * (ratio + (1 - ratio) * p[1]);
                yield return (
                    t,
                    weight * end * (1 - ratio) * dimension * Math.Pow(t, dimension - 1)
                );
            }
        }
    }

    private readonly record struct Corner(Barycentric Weights, Vector Offset);
}
