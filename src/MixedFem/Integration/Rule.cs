using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace MixedFem.Integration;

/// <summary>
/// A quadrature rule on the reference simplex, whose weights add up to 1, with the basis at its
/// points.
/// </summary>
internal sealed class Rule(int dimension, Barycentric[] points, double[] weights)
{
    public const int MostPointsPerAxis = 32;

    private static readonly Rule?[] GaussRules = new Rule[4 * (MostPointsPerAxis + 1)];
    private static readonly Rule?[] ClosedRules = new Rule[GaussRules.Length];
    private static readonly ConcurrentDictionary<(int, int), Rule> ParsevalRules = new();
    private readonly ConcurrentDictionary<(int Degree, bool OnFacets), Dual[]> tables = new();

    /// <summary>No points, for a cell that an integral leaves out.</summary>
    public static Rule None { get; } = new(1, [], []);

    public int Dimension { get; } = dimension;

    public Barycentric[] Points { get; } = points;

    public double[] Weights { get; } = weights;

    public int Count => Weights.Length;

    /// <summary>Whether it serves one simplex only, so that no basis is worth tabulating.</summary>
    public bool IsComposite { get; init; }

    private bool ShowsCoefficients { get; init; }

    /// <summary>
    /// The three reference coordinates of eight points after eight. The last point fills the rest.
    /// </summary>
    public Vector512<double>[] InLanes
    {
        [MethodImpl(Jit.HotInline)]
        get => field ??= ToLanes();
    }

    /// <summary>
    /// Stroud's conical product of Gauss–Jacobi rules, with n points along each axis. It is exact
    /// for the degree 2n − 1, its weights are positive, and its points are inside. It collapses
    /// towards the last vertex.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public static Rule Gauss(int dimension, int n) =>
        GaussRules[4 * n + dimension] ??= ConicalProduct(dimension, n, closed: false);

    /// <summary>
    /// The same product of Lobatto's rules, exact for the degree 2n − 3, shrunk by 1e-9 so that its
    /// outer points lie just inside. It serves to notice what Gauss's points miss.
    /// </summary>
    public static Rule Closed(int dimension, int n)
    {
        if (ClosedRules[4 * n + dimension] is { } known)
            return known;
        var rule = ConicalProduct(dimension, n, closed: true);
        var centre =
            Enumerable
                .Range(0, dimension + 1)
                .Aggregate(Barycentric.Zero, (sum, i) => sum + Vertex(i)) / (dimension + 1);
        return ClosedRules[4 * n + dimension] = new(
            dimension,
            Array.ConvertAll(rule.Points, p => p + 1e-9 * (centre - p)),
            rule.Weights
        );
    }

    // Not Zero.WithElement(index, 1): inlined into a loop, that gave wrong values under the
    // optimising JIT of .NET 10.0.
    [MethodImpl(Jit.HotInline)]
    public static Barycentric Vertex(int index) =>
        Vector256.Create(
            index == 0 ? 1.0 : 0,
            index == 1 ? 1 : 0,
            index == 2 ? 1 : 0,
            index == 3 ? 1 : 0
        );

    /// <summary>
    /// A point of a facet as a point of the cell, given the vertex that lies opposite.
    /// </summary>
    public static Barycentric OnFacet(Barycentric p, int opposite) =>
        opposite switch
        {
            0 => Vector256.Create(0, p[0], p[1], p[2]),
            1 => Vector256.Create(p[0], 0, p[1], p[2]),
            2 => Vector256.Create(p[0], p[1], 0, p[2]),
            _ => p,
        };

    /// <summary>
    /// A rule for products of two polynomials up to a degree, and for nothing else. By Parseval's
    /// identity they need no points: in place of its value at the i-th, a polynomial or its
    /// derivative shows its i-th coefficient.
    /// </summary>
    public static Rule Parseval(int dimension, int degree) =>
        ParsevalRules.GetOrAdd((dimension, degree), _ =>
        {
            int count = Polynomials.Count(dimension, degree);
            return new(
                dimension,
                [.. Enumerable.Repeat(Gauss(dimension, 1).Points[0], count)],
                [.. Enumerable.Repeat(1.0, count)]
            )
            {
                ShowsCoefficients = true,
            };
        });

    public Dual[] Basis(int degree) =>
        tables.GetOrAdd((degree, false), _ =>
            ShowsCoefficients
                ? Coefficients(degree)
                : Polynomials.Tabulate(Dimension, degree, Points)
        );

    /// <summary>For each basis function in turn, its values times the weights.</summary>
    public double[] WeightedBasis(int degree)
    {
        Dual[] basis = Basis(degree);
        int count = basis.Length / Count;
        return
        [
            .. Enumerable
                .Range(0, basis.Length)
                .Select(i => Weights[i % Count] * basis[i % Count * count + i / Count][0]),
        ];
    }

    /// <summary>
    /// The basis of the cell that this rule's simplex is a facet of, for each of the cell's facets
    /// in turn.
    /// </summary>
    public Dual[] CellBasis(int degree) =>
        tables.GetOrAdd((degree, true), _ =>
            Polynomials.Tabulate(
                Dimension + 1,
                degree,
                [
                    .. Enumerable
                        .Range(0, Dimension + 2)
                        .SelectMany(facet => Points.Select(p => OnFacet(p, facet))),
                ]
            )
        );

    private Dual[] Coefficients(int degree)
    {
        var slopes = Polynomials.Derivatives(Dimension, degree);
        int count = Polynomials.Count(Dimension, degree);
        Dual Entry(int i, int j) =>
            Vector256.Create(
                i == j ? 1 : 0,
                slopes[0][i, j],
                slopes[1][i, j],
                Dimension == 3 ? slopes[2][i, j] : 0
            );
        return [.. Enumerable.Range(0, Count * count).Select(k => Entry(k / count, k % count))];
    }

    private Vector512<double>[] ToLanes()
    {
        var lanes = new Vector512<double>[3 * ((Count + 7) / 8)];
        var numbers = MemoryMarshal.Cast<Vector512<double>, double>(lanes.AsSpan());
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = Points[Math.Min(Count - 1, i / 24 * 8 + i % 8)][1 + i / 8 % 3];
        return lanes;
    }

    private static Rule ConicalProduct(int dimension, int n, bool closed)
    {
        if (dimension == 0)
            return new(0, [Vertex(0)], [1]);

        // Golub and Welsch: the eigenvalues of the recurrence's matrix, for the weight (1 − x)^a on
        // [−1, 1].
        int a = dimension - 1;
        var recurrence = Matrix<double>.Build.Dense(n, n, (i, j) =>
        {
            double k = Math.Max(i, j);
            double s = 2 * k + a;
            return i == j ? (a == 0 ? 0 : -a * a / (s * (s + 2)))
                : Math.Abs(i - j) == 1 ? 2 * k * (k + a) / (s * Math.Sqrt(s * s - 1))
                : 0;
        });
        if (closed)
        {
            // Golub's change of the last row, which makes −1 and 1 eigenvalues.
            recurrence[n - 1, n - 1] = a / (2.0 * n + a - 2);
            recurrence[n - 1, n - 2] = recurrence[n - 2, n - 1] =
                2
                * Math.Sqrt(
                    (n - 1.0)
                        * (n + a - 1)
                        * (n + a - 1)
                        / ((2 * n + a - 3) * Square(2 * n + a - 2))
                );
        }

        var eigen = recurrence.Evd(Symmetricity.Symmetric);
        var facet = ConicalProduct(dimension - 1, n, closed);
        var points = new Barycentric[n * facet.Count];
        var weights = new double[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            double height = (1 + eigen.D[i % n, i % n]) / 2;
            double root = eigen.EigenVectors[0, i % n];
            points[i] = (1 - height) * facet.Points[i / n] + height * Vertex(dimension);
            weights[i] = facet.Weights[i / n] * root * root;
        }

        return new(dimension, points, weights);
    }
}
