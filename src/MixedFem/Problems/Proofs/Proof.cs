using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// For each of a list of simplices, a rule that resolves its data, and bounds on what that rule
/// misses.
/// </summary>
internal sealed partial class Proof
{
    private const int Block = 256;

    /// <summary>
    /// More simplices than this without a finite range do not lie around a few points.
    /// </summary>
    private const int MostSingular = 300;

    /// <summary>
    /// Closer to a singular point than so many diameters, Cauchy's estimate says little.
    /// </summary>
    private const int Near = 4;

    /// <summary>
    /// Data that one rule misses by less than this share are smooth on a few pieces.
    /// </summary>
    private const double NearlyResolved = 2e-3;

    private readonly Func<int, Simplex> simplexOf;
    private readonly Demand demand;
    private readonly int width;
    private readonly Rule?[] rules;
    private readonly Miss[] misses;
    private readonly int[] unbounded;
    private readonly SortedSet<string> assumptions;

    /// <param name="data">The problem on its mesh.</param>
    /// <param name="tape">The formulas of the functions.</param>
    /// <param name="functions">
    /// For each simplex, as many functions; or null if it has nothing to resolve.
    /// </param>
    /// <param name="simplexOf">
    /// The simplices. Those of full dimension are the cells, by their numbers.
    /// </param>
    /// <param name="demand">What the rules are for.</param>
    public Proof(
        ProblemData data,
        Tape tape,
        Datum[]?[] functions,
        Func<int, Simplex> simplexOf,
        Demand demand
    )
    {
        this.simplexOf = simplexOf;
        this.demand = demand;
        assumptions = new(tape.Assumptions, StringComparer.Ordinal);
        int[] varying = ItemsWith(functions.Length, [MethodImpl(Jit.Hot)] (item) =>
            functions[item] is not null
        );
        width = varying is [var first, ..] ? functions[first]!.Length : 0;
        rules = new Rule?[width == 0 ? 0 : functions.Length];
        misses = HugePages.Zeros<Miss>(width * functions.Length);
        unbounded = new int[rules.Length];
        if (width == 0)
            return;
        int[] few =
        [
            .. Enumerable
                .Range(0, 48)
                .Select(i => varying[(int)(i * 0.6180339887 % 1 * varying.Length)])
                .Distinct(),
        ];
        double[] scales = Scales(new(tape, data.Mesh), functions, few);
        var relaxed = demand with
        {
            Accuracy = Math.Max(demand.Accuracy, 1e-4 * Roughness(functions, few)),
        };
        Prover NewProver() => new(new(tape, data.Mesh), relaxed, scales);
        var excesses = new double[functions.Length];

        Array.Fill(unbounded, -1);
        void Keep(int item, Verdict verdict)
        {
            rules[item] = verdict.Rule;
            verdict.Misses.CopyTo(misses, item * width);
            excesses[item] = verdict.Excess;
            unbounded[item] = verdict.Unbounded;
        }

        Loops.For(
            varying.Length,
            NewProver,
            (prover, start, end) =>
                ProveWhole(prover, data.Mesh, functions, varying.AsSpan(start..end), Keep),
            data.IsThreadSafe && demand.IsThreadSafe,
            Block
        );

        bool isPlain = Array.Exists(functions[varying[0]]!, datum => datum.Enclose is null);

        // Pieces are dear, and none is spent on what is as small as rounding.
        double negligible = Math.Max(1, 1e-14 / relaxed.Accuracy);
        relaxed = relaxed with { Accuracy = negligible * relaxed.Accuracy };
        int[] open = ItemsWith(functions.Length, [MethodImpl(Jit.Hot)] (item) =>
            (excesses[item] > 0 && excesses[item] > negligible * simplexOf(item).Measure)
            || IsSingular(item)
        );
        var site = new Site(tape, data.Mesh);
        int[] suspects = Array.FindAll(open, IsSingular);
        Point[] poles =
            suspects.Length < MostSingular
                ?
                [
                    .. suspects
                        .Select(item =>
                            Sampling.Pole(site, simplexOf(item), functions[item]![unbounded[item]])
                        )
                        .OfType<Point>(),
                ]
                : [];

        // Smooth data are resolved in the end, so they are worth more pieces, but in 3D refining
        // the mesh costs less.
        int[] budgets = Budgets(
            open,
            excesses,
            varying.Length,
            tape.HasBranches,
            isSmooth: data.Mesh.Dimension == 2
                && !tape.HasBranches
                && poles is []
                && suspects.Length < MostSingular
                && !isPlain
        );
        Loops.For(
            open.Length,
            NewProver,
            (prover, index, _) =>
            {
                int item = open[index];
                var simplex = simplexOf(item);
                prover.Stiffness = StiffnessOf(item);
                prover.IsNearSingularity = Array.Exists(poles, pole =>
                    (pole - simplex.Centroid).Length < Near * simplex.Diameter
                );
                if (
                    budgets[index] < 3 * rules[item]!.Count
                    && !tape.HasBranches
                    && !prover.IsNearSingularity
                )
                    return;
                double missed = excesses[item] / simplex.Measure * relaxed.Accuracy / negligible;
                var verdict = prover.InPieces(
                    simplex,
                    functions[item]!,
                    budgets[index],
                    isNearlyResolved: missed < NearlyResolved && !IsSingular(item)
                );
                if (negligible * verdict.Excess < excesses[item] || IsSingular(item))
                    Keep(item, verdict);
            },
            data.IsThreadSafe && demand.IsThreadSafe,
            chunkSize: 1
        );

        if (poles is [var pole, ..])
            assumptions.Add(
                Invariant(
                    $"A formula has no finite range at {pole}. Within {Near} of their diameters from such points, cells are only sampled."
                )
            );
        int[] singular = [.. open.Where(IsSingular).OrderByDescending(item => excesses[item])];
        foreach (int item in singular.Take(4).TakeWhile(_ => Obstacle is null))
            NoteSingularity(
                site,
                simplexOf(item),
                functions[item]![unbounded[item]],
                mayBeIsolated: poles.Length > 0
            );
        NotePlainCode(functions, varying);
    }

    public bool IsEmpty => width == 0;

    /// <summary>What is taken on trust.</summary>
    public IEnumerable<string> Assumptions => assumptions;

    /// <summary>Why not even samples can stand for the data, if they cannot.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>Null for a simplex with nothing to resolve.</summary>
    [MethodImpl(Jit.HotInline)]
    public Rule? RuleOf(int item) => width == 0 ? null : rules[item];

    [MethodImpl(Jit.HotInline)]
    public Miss MissOf(int item, int function = 0) =>
        width == 0 ? default : misses[item * width + function];

    /// <summary>Replaces a miss with one that follows from it.</summary>
    public void Replace(int item, int function, Miss miss) =>
        misses[item * width + function] = miss;

    /// <summary>Whether a formula has no finite range on a simplex.</summary>
    [MethodImpl(Jit.HotInline)]
    public bool IsSingular(int item) => width > 0 && unbounded[item] >= 0;

    [MethodImpl(Jit.Hot)]
    private static int[] ItemsWith(int count, Func<int, bool> test)
    {
        var items = HugePages.Uninitialised<int>(count);
        int found = 0;
        for (int item = 0; item < count; item++)
        {
            if (test(item))
                items[found++] = item;
        }

        return found == count ? items : items[..found];
    }

    private double StiffnessOf(int item) => demand.Stiffness?.Invoke(item) ?? 1;

    /// <summary>
    /// The size of each function where it is typical, from a few of the simplices.
    /// </summary>
    private double[] Scales(Site site, Datum[]?[] functions, int[] items)
    {
        (double Value, double Spread) Sizes(int item, int i)
        {
            var simplex = simplexOf(item);
            var datum = functions[item]![i];
            site.MoveTo(simplex);
            var hull = datum.Enclose?.Invoke(site) ?? datum.Sample(simplex.Centroid, simplex);
            return (
                double.IsFinite(hull.Centre) ? Math.Abs(hull.Centre) / StiffnessOf(item) : 0,
                Math.Min(hull.Upper - hull.Lower, 1e100) / StiffnessOf(item)
            );
        }

        return
        [
            .. Enumerable
                .Range(0, width)
                .Select(i => Array.ConvertAll(items, item => Sizes(item, i)))
                .Select(sizes =>
                    Math.Max(
                        sizes.Average(size => size.Value),
                        sizes.Select(size => size.Spread).Order().ElementAt(sizes.Length / 4)
                    )
                ),
        ];
    }

    /// <summary>
    /// The share of the data's squares that the element's own polynomials miss. The relative error
    /// of the energy is hardly less.
    /// </summary>
    private double Roughness(Datum[]?[] functions, int[] items) =>
        demand.ElementDegree is not int degree
            ? 0
            : Enumerable
                .Range(0, width)
                .Max(i =>
                {
                    var squares = Array.ConvertAll(items, item =>
                        Sampling.Squares(simplexOf(item), functions[item]![i], degree)
                    );
                    return functions[items[0]]![i].IsRelative
                        ? squares
                            .Select(pair => pair.Missed / pair.Square)
                            .Order()
                            .ElementAt(items.Length / 10)
                        : squares.Sum(pair => pair.Missed)
                            / (squares.Sum(pair => pair.Square) + 1e-300);
                });

    /// <summary>One hull on a box around many small cells serves them all.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryAsBlock(Prover prover, Mesh mesh, Datum[]?[] functions, ReadOnlySpan<int> items)
    {
        var data = functions[items[0]]!;
        if (
            items.Length < 8
            || Array.Exists(data, datum => datum.Enclose is null)
            || simplexOf(items[0]).Dimension < mesh.Dimension
        )
            return false;
        var box = CellBox.Empty;
        Span<double> measures = stackalloc double[items.Length];
        var largest = (Measure: 0.0, Item: 0);
        for (int at = 0; at < items.Length; at++)
        {
            if (functions[items[at]] != data || mesh.IsCurved(items[at]))
                return false;
            box = box.With(mesh.Topology, items[at]);
            measures[at] = mesh.CellMeasure(items[at]);
            largest = measures[at] > largest.Measure ? (measures[at], items[at]) : largest;
        }

        Span<Miss> perMeasure = stackalloc Miss[width];
        if (
            prover.OnBox(box, data, demand.Fewest(simplexOf(largest.Item)), perMeasure) is not int n
        )
            return false;
        for (int at = 0; at < items.Length; at++)
        {
            rules[items[at]] = Rule.Gauss(mesh.Dimension, n);
            for (int i = 0; i < width; i++)
                misses[items[at] * width + i] = perMeasure[i].On(measures[at]);
        }

        return true;
    }

    /// <summary>Rules for whole cells, in blocks where that serves.</summary>
    private void ProveWhole(
        Prover prover,
        Mesh mesh,
        Datum[]?[] functions,
        ReadOnlySpan<int> items,
        Action<int, Verdict> keep
    )
    {
        prover.Stiffness = Math.Min(StiffnessOf(items[0]), StiffnessOf(items[^1]));
        if (items.Length == 1)
        {
            keep(items[0], prover.OnWhole(simplexOf(items[0]), functions[items[0]]!));
        }
        else if (!TryAsBlock(prover, mesh, functions, items))
        {
            ProveWhole(prover, mesh, functions, items[..(items.Length / 2)], keep);
            ProveWhole(prover, mesh, functions, items[(items.Length / 2)..], keep);
        }
    }

    /// <summary>
    /// In points. The pieces cost about as much as the mesh does, and the worst simplices get most.
    /// </summary>
    private int[] Budgets(int[] open, double[] excesses, int count, bool branches, bool isSmooth)
    {
        if (open is [])
            return [];
        int dimension = simplexOf(open[0]).Dimension;
        double total =
            dimension == 1
                ? 40_000 + 20.0 * count
                : 150_000 + 40.0 * count + (isSmooth ? Math.Min(2e6, 800.0 * count) : 0);
        double[] shares = Array.ConvertAll(open, item => Math.Pow(excesses[item], 0.2));
        double sum = shares.Sum() + 1e-300;

        // Enough for the cuts along a straight jump.
        double least = branches ? 4 * dimension * (8 + Math.Pow(demand.Least, dimension)) : 0;
        double forSingular = 40_000.0 * dimension * dimension / Math.Max(8, open.Count(IsSingular));
        return
        [
            .. open.Select(
                (item, index) =>
                    (int)
                        Math.Max(
                            Math.Clamp(total * shares[index] / sum, least, total / 8),
                            unbounded[item] >= 0 ? forSingular : 0
                        )
            ),
        ];
    }
}
