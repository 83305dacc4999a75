using System.Runtime.Intrinsics;
using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// Finds a rule that resolves the data on a simplex. A rule with positive weights that is exact for
/// the degree D errs on f p by twice the distance of f from the polynomials of degree D − deg p at
/// most. It raises the degree where the data are analytic, and divides the simplex where they are
/// not.
/// </summary>
/// <param name="site">This thread's.</param>
/// <param name="demand">What the rule is for.</param>
/// <param name="scales">
/// For each function, a size below which its value does not set the aim.
/// </param>
internal sealed class Prover(Site site, Demand demand, double[] scales)
{
    /// <summary>A piece with this share of a side, or less, stands for a singular point.</summary>
    private const double Tiny = 1e-4;

    /// <summary>What judging a piece costs, in points of a rule.</summary>
    private const int PointsPerHull = 8;

    /// <summary>The share of a miss of the norm that counts here.</summary>
    private double normShare = 1;

    /// <summary>That of the current simplex.</summary>
    public double Stiffness { get; set; } = 1;

    /// <summary>
    /// Whether samples may stand for a formula whose range shows no peak that they miss.
    /// </summary>
    public bool IsNearSingularity { get; set; }

    /// <summary>Without dividing.</summary>
    public Verdict OnWhole(in Simplex simplex, Datum[] data)
    {
        normShare = NormShare(simplex.Diameter);
        return Judge(simplex, data, demand.Fewest(simplex), simplex.Dimension == 3 ? 9 : 20);
    }

    /// <summary>
    /// The points along each axis that serve all cells in a box, and what they miss; null if few
    /// points do not.
    /// </summary>
    public int? OnBox(in CellBox box, Datum[] data, int fewest, Span<Miss> perMeasure)
    {
        var (lower, upper, extent) = box;
        normShare = NormShare(1.5 * Math.Sqrt(Vector256.Dot(extent, extent)));
        double reach = site.MoveTo(
            new(lower[0], lower[1], lower[2]),
            new(upper[0], upper[1], upper[2])
        );
        Span<Hull> hulls = stackalloc Hull[data.Length];
        for (int i = 0; i < data.Length; i++)
            hulls[i] = data[i]
                .Enclose!(site)
                .OnPart(Math.Max(extent[0], Math.Max(extent[1], extent[2])) / reach);

        // In 3D one more point along each axis costs more than a hull for each cell.
        int most = fewest + (data[0].IsRelative && extent[2] == 0 ? 4 : 2);
        for (int n = fewest; n <= most; n++)
        {
            // The range of K bounds it from below on every cell, and must not be wide.
            if (Meets(hulls, data, n, perMeasure))
                return data[0].IsRelative && !(hulls[0].Upper < 0.3 * perMeasure[0].Lower)
                    ? null
                    : n;
        }

        return null;
    }

    /// <summary>What n points miss of functions with these hulls.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Meets(ReadOnlySpan<Hull> hulls, Datum[] data, int n, Span<Miss> perMeasure)
    {
        bool meets = true;
        for (int i = 0; i < data.Length; i++)
        {
            double error = hulls[i].DistanceFromPolynomials(demand.InIntegral(n));
            double inNorm = hulls[i].DistanceFromPolynomials(demand.InNorm(n));
            var (lower, upper) = data[i].EncloseSpectrum?.Invoke(site)
                ?? (hulls[i].Lower, hulls[i].Upper);
            perMeasure[i] = new(2 * error, 2 * inNorm, lower, upper);
            meets &= Shortfall(data, i, perMeasure[i], hulls[i].Centre) <= 1;
        }

        return meets;
    }

    /// <summary>Cuts the worst piece, until the pieces have cost so many points.</summary>
    public Verdict InPieces(in Simplex whole, Datum[] data, int budget, bool isNearlyResolved)
    {
        int fewest = demand.Least + (Array.Exists(data, datum => datum.Enclose is null) ? 2 : 0);
        normShare = NormShare(whole.Diameter);

        // A small budget goes further in many pieces of a low degree, unless a few will do.
        int extra = whole.Dimension switch
        {
            1 => 14,
            2 when isNearlyResolved => 14,
            2 => Math.Clamp((int)Math.Sqrt(budget / 30.0) - fewest, 3, 14),
            _ => 6,
        };
        double tiny = whole.Measure * Math.Pow(Tiny, whole.Dimension);
        PriorityQueue<Piece, (double, double)> open = new();
        List<Piece> done = [];
        void Add(Simplex simplex, Barycentric[] corners)
        {
            var piece = new Piece(simplex, corners, Judge(simplex, data, fewest, extra));
            budget -= PointsPerHull + piece.Verdict.Rule.Count;
            piece = piece with { Crossing = site.Crossing };
            bool isSuspect = piece.Verdict.Unbounded >= 0 && simplex.Measure > tiny;
            if ((piece.Verdict.Excess > 0 || isSuspect) && simplex.CanBeHalved)
                open.Enqueue(piece, (isSuspect ? -simplex.Measure : 0, -piece.Verdict.Excess));
            else
                done.Add(piece);
        }

        Add(whole, [.. Enumerable.Range(0, whole.Dimension + 1).Select(Rule.Vertex)]);
        while (budget > 0 && open.TryDequeue(out var piece, out var priority))
        {
            // What is below the aim for the whole simplex is not worth a piece.
            if (priority.Item1 == 0 && piece.Verdict.Excess * (open.Count + 1) < whole.Measure)
            {
                done.Add(piece);
                break;
            }

            budget += piece.Verdict.Rule.Count;
            var (a, b, share) = Cut(piece);
            foreach (
                var (moved, kept, along) in (ReadOnlySpan<(int, int, double)>)
                    [(a, b, share), (b, a, 1 - share)]
            )
            {
                Barycentric[] corners = [.. piece.Corners];
                corners[moved] += along * (corners[kept] - corners[moved]);
                Add(piece.Simplex.Part(moved, kept, along), corners);
            }
        }

        return Joined(whole, [.. done, .. open.UnorderedItems.Select(entry => entry.Element)]);
    }

    /// <summary>
    /// Where a branch changes along a straight line, a few cuts on that line settle it. Otherwise
    /// the longest edge is halved.
    /// </summary>
    private static (int A, int B, double Share) Cut(Piece piece)
    {
        for (int edge = 0; edge < 16 && piece.Crossing is { } test; edge++)
        {
            var (a, b) = Math.DivRem(edge, 4);
            if (
                a < b
                && b <= piece.Simplex.Dimension
                && test[a] / (test[a] - test[b]) is > 1e-12 and < 1 - 1e-12 and var share
            )
                return (a, b, share);
        }

        var (start, end) = piece.Simplex.LongestEdge();
        return (start, end, 0.5);
    }

    private static Verdict Joined(in Simplex whole, Piece[] pieces)
    {
        if (pieces.Length == 1)
            return pieces[0].Verdict;
        List<Barycentric> points = [];
        List<double> weights = [];
        foreach (var (simplex, corners, verdict, _) in pieces)
        {
            foreach (var (p, weight) in verdict.Rule.Points.Zip(verdict.Rule.Weights))
            {
                var point = Barycentric.Zero;
                for (int i = 0; i < corners.Length; i++)
                    point += p[i] * corners[i];
                points.Add(point);
                weights.Add(weight * simplex.Measure / whole.Measure);
            }
        }

        return new(
            new(whole.Dimension, [.. points], [.. weights]) { IsComposite = true },
            pieces
                .Select(piece => piece.Verdict.Misses)
                .Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]),
            pieces.Sum(piece => piece.Verdict.Excess),
            pieces.Max(piece => piece.Verdict.Unbounded)
        );
    }

    private double NormShare(double diameter) => Math.Min(1, diameter / demand.Length);

    /// <summary>How many times a miss on a unit measure is what was aimed at.</summary>
    [MethodImpl(Jit.Hot)]
    private double Shortfall(Datum[] data, int i, Miss miss, double size)
    {
        double scale =
            double.MaxNumber(
                double.IsFinite(size) ? Math.Abs(size) : 0,
                data[i].IsRelative ? 0 : Stiffness * scales[i]
            ) + 1e-280;
        double inNorm = demand.Stiffness is null ? 0 : Square(normShare * miss.Norm / scale);
        return Math.Min(1e200, Math.Max(miss.Integral / scale, inNorm) / demand.Accuracy);
    }

    [MethodImpl(Jit.Hot)]
    private Verdict Judge(in Simplex simplex, Datum[] data, int fewest, int mostExtra)
    {
        site.MoveTo(simplex);
        Span<Hull> hulls = stackalloc Hull[data.Length];
        var misses = new Miss[data.Length];
        Span<bool> isSampled = stackalloc bool[data.Length];
        int unbounded = -1;
        for (int i = 0; i < data.Length; i++)
        {
            hulls[i] = data[i].Enclose?.Invoke(site) ?? 0;
            isSampled[i] =
                data[i].Enclose is null || !double.IsFinite(hulls[i].Upper - hulls[i].Lower);
            unbounded = isSampled[i] && data[i].Enclose is not null ? i : unbounded;
            hulls[i] = isSampled[i] ? 0 : hulls[i];
        }

        // More points are worth it only if they gain a digit.
        int most = Math.Min(
            fewest + (IsNearSingularity ? 2 : mostExtra),
            simplex.Dimension == 3 ? Math.Max(11, demand.Least + 5) : Rule.MostPointsPerAxis - 2
        );
        int n = fewest;
        while (!Meets(hulls, data, n, misses) && n < most && Improves(hulls, data, misses, n, most))
            n++;
        double excess = 0;
        for (int i = 0; i < data.Length; i++)
        {
            double shortfall = Shortfall(data, i, misses[i], hulls[i].Centre);
            if (isSampled[i] || (IsNearSingularity && shortfall > 1))
            {
                var sampled = Sampling.Estimate(
                    simplex,
                    data[i],
                    n,
                    2 * n - 1 - demand.InIntegral(n),
                    isSingular: data[i].Enclose is not null
                );
                if (isSampled[i] || misses[i].Size <= 1000 * sampled.Size)
                    misses[i] = isSampled[i]
                        ? sampled
                        : misses[i] with
                        {
                            Integral = sampled.Integral,
                            Norm = sampled.Norm,
                        };
                shortfall = Shortfall(data, i, misses[i], sampled.Size);
            }

            excess = Math.Max(excess, shortfall > 1 ? simplex.Measure * shortfall : 0);
            misses[i] = misses[i].On(simplex.Measure);
        }

        return new(Rule.Gauss(simplex.Dimension, n), misses, excess, unbounded);
    }

    [MethodImpl(Jit.Hot)]
    private bool Improves(ReadOnlySpan<Hull> hulls, Datum[] data, Miss[] misses, int n, int most)
    {
        for (int i = 0; i < hulls.Length; i++)
        {
            bool gains =
                hulls[i].DistanceFromPolynomials(demand.InIntegral(most))
                    < 0.1 * hulls[i].DistanceFromPolynomials(demand.InIntegral(n))
                || hulls[i].DistanceFromPolynomials(demand.InNorm(most))
                    < 0.1 * hulls[i].DistanceFromPolynomials(demand.InNorm(n));
            if (!gains && Shortfall(data, i, misses[i], hulls[i].Centre) > 1)
                return false;
        }

        return true;
    }

    private sealed record Piece(
        Simplex Simplex,
        Barycentric[] Corners,
        Verdict Verdict,
        Vector256<double>? Crossing = null
    );
}
