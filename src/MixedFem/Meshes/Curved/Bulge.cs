using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace MixedFem.Meshes;

/// <summary>
/// How far a curve lies from its chord, or a surface from its triangle and the bulges of that one's
/// edges. It is the product of the barycentric coordinates, times a polynomial in their
/// differences. So it extends into every cell around it, vanishes on the other edges or faces, and
/// has derivatives of order j that fall as hʲ, which keeps every element's rate.
/// </summary>
internal sealed class Bulge
{
    private static readonly ConcurrentDictionary<int, Fitting> Fittings = new();

    /// <summary>
    /// For each power of the second difference, the coefficients by powers of the first.
    /// </summary>
    private readonly Vector[][] coefficients;

    private Bulge(int[] vertices, Vector[][] coefficients, double error)
    {
        Vertices = vertices;
        this.coefficients = coefficients;
        Error = error;
    }

    public int[] Vertices { get; }

    /// <summary>The largest distance from the shape at the points of the fit.</summary>
    public double Error { get; }

    /// <summary>A bound on its length.</summary>
    public double Height =>
        coefficients.Sum(row => row.Sum(c => c.Length)) / (Vertices.Length == 2 ? 4 : 27);

    public int Degree =>
        coefficients.Length == 0 ? 0 : coefficients[0].Length - 1 + Vertices.Length;

    /// <summary>
    /// The polynomial of lowest degree that meets the tolerance, or else the best one. Null if it
    /// is flat.
    /// </summary>
    /// <param name="vertices">Of the edge or the face.</param>
    /// <param name="displacement">At a point with these weights of the vertices.</param>
    /// <param name="tolerance">The rounding of the coordinates.</param>
    public static Bulge? Fit(int[] vertices, Func<double[], Vector> displacement, double tolerance)
    {
        var fitting = Fittings.GetOrAdd(vertices.Length, count => new(count));
        Vector[] rest = Array.ConvertAll(fitting.Points, weights => displacement(weights));
        List<Vector> modes = [];
        double Left() => Math.Sqrt(rest.Max(miss => miss.LengthSquared));
        int degree = -1;
        while (Left() > tolerance && degree < fitting.HighestDegree)
        {
            for (degree++; modes.Count < fitting.CountUpTo(degree);)
                modes.Add(TakeOut(rest, fitting.Modes[modes.Count]));
        }

        return degree < 0 ? null : new(vertices, fitting.ToPowers([.. modes], degree), Left());
    }

    /// <summary>
    /// One component of its value, and of its derivatives by its vertices' barycentric coordinates.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public T Component<T>(int axis, ReadOnlySpan<T> weights, T one, Span<T> derivatives)
        where T : System.Numerics.IAdditionOperators<T, T, T>,
            System.Numerics.IMultiplyOperators<T, T, T>,
            System.Numerics.IMultiplyOperators<T, double, T>
    {
        bool isFace = weights.Length == 3;
        var zero = one * 0.0;
        var first = weights[1] + weights[0] * -1.0;
        var second = isFace ? weights[2] + weights[0] * -1.0 : zero;
        var value = zero;
        var byFirst = zero;
        var bySecond = zero;
        for (int j = coefficients.Length - 1; j >= 0; j--)
        {
            var row = zero;
            var slope = zero;
            for (int i = coefficients[j].Length - 1; i >= 0; i--)
            {
                slope = slope * first + row;
                row = row * first + one * coefficients[j][i][axis];
            }

            bySecond = bySecond * second + value;
            byFirst = byFirst * second + slope;
            value = value * second + row;
        }

        var third = isFace ? weights[2] : one;
        var bubble = weights[0] * weights[1] * third;
        derivatives[0] = weights[1] * third * value + bubble * (byFirst + bySecond) * -1.0;
        derivatives[1] = weights[0] * third * value + bubble * byFirst;
        if (isFace)
            derivatives[2] = weights[0] * weights[1] * value + bubble * bySecond;
        return bubble * value;
    }

    public Vector At(ReadOnlySpan<double> weights)
    {
        Span<double> unused = stackalloc double[3];
        return new(
            Component(0, weights, 1.0, unused),
            Component(1, weights, 1.0, unused),
            Component(2, weights, 1.0, unused)
        );
    }

    private static Vector TakeOut(Vector[] rest, double[] mode)
    {
        Vector sum = default;
        for (int q = 0; q < rest.Length; q++)
            sum += mode[q] * rest[q];
        for (int q = 0; q < rest.Length; q++)
            rest[q] -= mode[q] * sum;
        return sum;
    }

    /// <summary>
    /// Least squares at points that crowd towards the rim, with the modes sorted by degree.
    /// </summary>
    private sealed class Fitting
    {
        private readonly (int First, int Second)[] powers;
        private readonly Matrix<double> triangle;

        public Fitting(int vertexCount)
        {
            HighestDegree = vertexCount == 2 ? 24 : 14;
            int n = vertexCount == 2 ? 40 : 19;
            double[] shares =
            [
                .. Enumerable.Range(0, n).Select(i => (1 - Math.Cos(Math.PI * (i + 0.5) / n)) / 2),
            ];
            Points =
                vertexCount == 2
                    ? [.. shares.Select(t => new[] { 1 - t, t })]
                    :
                    [
                        .. from s in shares
                        from t in shares
                        select new[] { (1 - s) * (1 - t), s * (1 - t), t },
                    ];
            powers =
            [
                .. from degree in Enumerable.Range(0, HighestDegree + 1)
                from second in Enumerable.Range(0, vertexCount == 2 ? 1 : degree + 1)
                select (degree - second, second),
            ];
            var qr = Matrix<double>
                .Build.Dense(Points.Length, powers.Length, (q, j) =>
                    Points[q].Aggregate((a, b) => a * b)
                    * Math.Pow(Points[q][1] - Points[q][0], powers[j].First)
                    * Math.Pow(Points[q][^1] - Points[q][0], powers[j].Second)
                )
                .QR(QRMethod.Thin);
            Modes = qr.Q.ToColumnArrays();
            triangle = qr.R;
        }

        public int HighestDegree { get; }

        public double[][] Points { get; }

        public double[][] Modes { get; }

        public int CountUpTo(int degree) =>
            powers.Count(power => power.First + power.Second <= degree);

        public Vector[][] ToPowers(Vector[] modes, int degree)
        {
            Vector[][] rows =
            [
                .. Enumerable
                    .Range(0, Points[0].Length == 2 ? 1 : degree + 1)
                    .Select(j => new Vector[degree + 1 - j]),
            ];
            for (int i = modes.Length - 1; i >= 0; i--)
            {
                for (int j = i + 1; j < modes.Length; j++)
                    modes[i] -= triangle[i, j] * modes[j];
                rows[powers[i].Second][powers[i].First] = modes[i] /= triangle[i, i];
            }

            return rows;
        }
    }
}
