using System.Collections.Concurrent;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace MixedFem.Integration;

/// <summary>
/// Dubiner's basis ψ on the reference segment, triangle and tetrahedron. It is orthonormal for the
/// mean over the simplex, starts with the constant 1, and is sorted by degree, so a lower degree is
/// a prefix.
/// </summary>
internal static class Polynomials
{
    private static readonly ConcurrentDictionary<(int, int), Matrix<double>[]> KnownDerivatives =
        new();

    public static int Count(int dimension, int degree) =>
        dimension switch
        {
            1 => degree + 1,
            2 => (degree + 1) * (degree + 2) / 2,
            _ => (degree + 1) * (degree + 2) * (degree + 3) / 6,
        };

    /// <summary>
    /// A bound on a polynomial's size. The root of Σ ψᵢ² is largest at a vertex, where it is their
    /// number.
    /// </summary>
    public static double Largest(int dimension, ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        for (
            int degree = 0, start = 0;
            start < coefficients.Length;
            start = Count(dimension, degree++)
        )
        {
            var ofDegree = coefficients[start..Count(dimension, degree)];
            sum += Count(dimension, degree) * Math.Sqrt(Dense.Dot(ofDegree, ofDegree));
        }

        return sum;
    }

    /// <summary>
    /// The reference coordinates of a point are the weights of all vertices but the first.
    /// </summary>
    public static Vector Coordinates(Barycentric point) => new(point[1], point[2], point[3]);

    /// <summary>
    /// The recurrences are those of Jacobi polynomials made homogeneous, which hold outside the
    /// simplex too.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Evaluate(int dimension, int degree, Vector at, Span<Dual> values)
    {
        Dual x = Vector256.Create(at.X, 1, 0, 0);
        Dual y = Vector256.Create(at.Y, 0, 1, 0);
        Dual z = Vector256.Create(at.Z, 0, 0, 1);
        Dual one = Vector256.Create(1.0, 0, 0, 0);
        Dual belowZ = dimension == 3 ? one - z : one;
        Dual belowY = dimension > 1 ? belowZ - y : one;
        for (Jacobi first = new(0, one); first.Degree <= degree; first.Advance(x, belowY, degree))
        {
            int p = first.Degree;
            if (dimension == 1)
            {
                values[p] = Math.Sqrt(2 * p + 1) * first.Value;
                continue;
            }

            for (
                Jacobi second = new(2 * p + 1, first.Value);
                second.Degree <= degree - p;
                second.Advance(y, belowZ, degree - p)
            )
            {
                int q = second.Degree;
                int n = p + q;
                if (dimension == 2)
                {
                    values[Count(2, n - 1) + q] = Math.Sqrt((2 * p + 1) * (n + 1)) * second.Value;
                    continue;
                }

                for (
                    Jacobi third = new(2 * n + 2, second.Value);
                    third.Degree <= degree - n;
                    third.Advance(z, one, degree - n)
                )
                {
                    int r = third.Degree;
                    values[Count(3, n + r - 1) + Count(2, q + r - 1) + r] =
                        Math.Sqrt((2 * p + 1) * (n + 1) * (2 * (n + r) + 3) / 3.0) * third.Value;
                }
            }
        }
    }

    /// <summary>The basis at each point, one after the other.</summary>
    public static Dual[] Tabulate(int dimension, int degree, IReadOnlyList<Barycentric> points)
    {
        int count = Count(dimension, degree);
        var table = new Dual[count * points.Count];
        for (int point = 0; point < points.Count; point++)
            Evaluate(
                dimension,
                degree,
                Coordinates(points[point]),
                table.AsSpan(point * count, count)
            );
        return table;
    }

    /// <summary>
    /// For each axis, the matrix that takes the coefficients of a polynomial to those of its
    /// derivative.
    /// </summary>
    public static Matrix<double>[] Derivatives(int dimension, int degree) =>
        KnownDerivatives.GetOrAdd((dimension, degree), _ =>
            [
                .. Enumerable
                    .Range(0, dimension)
                    .Select(axis => Operator(dimension, degree, (_, psi) => psi[axis + 1])),
            ]
        );

    /// <summary>
    /// The matrix that multiplies a polynomial by a coordinate, and drops what exceeds the degree.
    /// </summary>
    public static Matrix<double> TimesCoordinate(int dimension, int degree, int axis) =>
        Operator(dimension, degree, (point, psi) => point[axis + 1] * psi[0]);

    private static Matrix<double> Operator(
        int dimension,
        int degree,
        Func<Barycentric, Dual, double> image
    )
    {
        var rule = Rule.Gauss(dimension, degree + 1);
        int count = Count(dimension, degree);
        var table = rule.Basis(degree);
        var tests = Matrix<double>.Build.Dense(count, rule.Count, (i, q) =>
            rule.Weights[q] * table[q * count + i][0]
        );
        var matrix =
            tests
            * Matrix<double>.Build.Dense(rule.Count, count, (q, j) =>
                image(rule.Points[q], table[q * count + j])
            );

        // Entries that vanish by orthogonality must vanish exactly, or a large constant would leak
        // into its derivative.
        matrix.CoerceZero(1e-11);
        return matrix;
    }

    /// <summary>
    /// start × tⁿ Pₙ(2x/t − 1), for the Jacobi polynomials with the weight (1 − x)^alpha.
    /// </summary>
    private struct Jacobi(int alpha, Dual start)
    {
        private Dual previous;

        public int Degree { get; private set; }

        public Dual Value { get; private set; } = start;

        [MethodImpl(Jit.HotInline)]
        public void Advance(Dual x, Dual t, int last)
        {
            int n = ++Degree;
            int s = 2 * n + alpha;
            if (n > last)
                return;
            var next =
                n == 1
                    ? Times(Value, s * x - t)
                    : (
                        Times(Value, (s - 1) * (s * (s - 2) * (x + x - t) + alpha * alpha * t))
                        - 2 * (n + alpha - 1) * (n - 1) * s * Times(Times(previous, t), t)
                    ) / (2 * n * (n + alpha) * (s - 2));
            previous = Value;
            Value = next;
        }

        [MethodImpl(Jit.HotInline)]
        private static Dual Times(Dual a, Dual b) => a * b[0] + b.WithElement(0, 0) * a[0];
    }
}
