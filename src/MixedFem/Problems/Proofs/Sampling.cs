using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// What stands in for a proof where a function is plain code, or has no finite range.
/// </summary>
internal static class Sampling
{
    /// <summary>
    /// How many times the difference of two rules is taken for the error of the first.
    /// </summary>
    private const double Caution = 6;

    private const int Beam = 32;

    /// <summary>
    /// Fits a polynomial by one rule, and takes the moments of the rest by another. For plain code
    /// that one reaches into the corners, where it sees a jump that Gauss's points miss. The result
    /// is for a simplex of measure 1.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static Miss Estimate(in Simplex simplex, Datum datum, int n, int degree, bool isSingular)
    {
        int d = simplex.Dimension;
        int fitted = Math.Min(n - 1, d == 3 ? 4 : 7);
        int count = Polynomials.Count(d, fitted);
        Span<double> fit = stackalloc double[count];
        Span<double> moments =
            stackalloc double[Polynomials.Count(d, Math.Min(fitted, degree + 1))];
        double lower = double.PositiveInfinity;
        double upper = double.NegativeInfinity;
        double size = 0;
        var first = Rule.Gauss(d, n);
        foreach (
            var rule in (ReadOnlySpan<Rule>)
                [first, isSingular ? Rule.Gauss(d, n + 2) : Rule.Closed(d, n + 1)]
        )
        {
            Dual[] basis = rule.Basis(fitted);
            var sums = rule == first ? fit : moments;
            for (int q = 0; q < rule.Count; q++)
            {
                var p = simplex.Corners.At(rule.Points[q]);
                double value = datum.Sample(p, simplex);
                var (least, most) = datum.SampleSpectrum?.Invoke(p) ?? (value, value);
                lower = Math.Min(lower, least);
                upper = Math.Max(upper, most);
                size = Math.Max(size, Math.Abs(value));
                for (int i = 0; i < count && rule != first; i++)
                    value -= fit[i] * basis[q * count + i][0];
                for (int i = 0; i < sums.Length; i++)
                    sums[i] += rule.Weights[q] * value * basis[q * count + i][0];
            }
        }

        double error = Caution * Math.Max(0, Math.Sqrt(Dense.Dot(moments, moments)) - 1e-14 * size);
        return new(
            error,
            error,
            lower > 0 ? Math.Max(lower / 2, lower - error) : lower - error,
            upper + error
        );
    }

    /// <summary>
    /// The mean squares of a function, and of its distance from the polynomials of a degree.
    /// </summary>
    public static (double Square, double Missed) Squares(
        in Simplex simplex,
        Datum datum,
        int degree
    )
    {
        var rule = Rule.Gauss(simplex.Dimension, degree + 2);
        Dual[] basis = rule.Basis(degree);
        var fit = new double[basis.Length / rule.Count];
        double square = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            double value = datum.Sample(simplex.Corners.At(rule.Points[q]), simplex);
            square += rule.Weights[q] * value * value;
            for (int i = 0; i < fit.Length; i++)
                fit[i] += rule.Weights[q] * value * basis[q * fit.Length + i][0];
        }

        return (square, Math.Max(0, square * (1 - 1e-14) - Dense.Dot(fit, fit)));
    }

    /// <summary>
    /// A point at which a formula has no finite range however small the piece; null if small pieces
    /// have one.
    /// </summary>
    public static Point? Pole(Site site, Simplex whole, Datum datum)
    {
        Stack<Simplex> open = new([whole]);
        for (int step = 0; step < 400 && open.TryPop(out var piece); step++)
        {
            site.MoveTo(piece);
            if (double.IsFinite(datum.Enclose!(site).Size))
                continue;
            if (piece.Diameter < 1e-4 * whole.Diameter || !piece.CanBeHalved)
                return Named(piece, whole);
            Array.ForEach(piece.Halves(), open.Push);
        }

        return null;
    }

    /// <summary>
    /// Follows the pieces on which a formula has no finite range. Where they shrink to points, or
    /// the function grows slowly enough for its square to be integrable across a line, samples can
    /// stand for them.
    /// </summary>
    public static (Point Place, bool IsTame) Singularity(
        Site site,
        Simplex whole,
        Datum datum,
        bool needsSquares,
        bool isIsolated
    )
    {
        bool IsUnbounded(Simplex piece)
        {
            site.MoveTo(piece);
            return !double.IsFinite(datum.Enclose!(site).Size);
        }

        Simplex[] pieces = [whole];

        var coarse = (Size: 0.0, Diameter: 0.0);
        double Largest() =>
            pieces.Max(piece =>
                Rule.Gauss(piece.Dimension, 2)
                    .Points.Min(p => Math.Abs(datum.Sample(piece.Corners.At(p), piece)))
            );
        for (int level = 1; level <= 24 * whole.Dimension && pieces[0].CanBeHalved; level++)
        {
            if (
                pieces.SelectMany(piece => piece.Halves()).Where(IsUnbounded).ToArray()
                is not [_, ..] halves
            )
                return (Named(pieces[0], whole), true);
            isIsolated &= halves.Length <= Beam * whole.Dimension;
            pieces = halves[..Math.Min(halves.Length, Beam * whole.Dimension)];
            coarse = level == 6 * whole.Dimension ? (Largest(), pieces[0].Diameter) : coarse;
        }

        double power =
            Math.Log(Largest() / coarse.Size) / Math.Log(coarse.Diameter / pieces[0].Diameter);
        double steepest =
            !isIsolated ? 0.4
            : needsSquares ? 0.45 * whole.Dimension
            : 0.75 * whole.Dimension;
        return (Named(pieces[0], whole), !(power > steepest));
    }

    /// <summary>The place of a small piece, which is most often a vertex of the whole.</summary>
    private static Point Named(Simplex piece, Simplex whole) =>
        Enumerable
            .Range(0, whole.Dimension + 1)
            .Select(i => whole.Corners[i])
            .FirstOrDefault(
                vertex => (vertex - piece.Centroid).Length < 1e-3 * whole.Diameter,
                piece.Corners[0]
            );
}
