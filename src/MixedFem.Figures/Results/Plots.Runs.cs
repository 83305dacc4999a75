namespace MixedFem;

public static partial class Plots
{
    private const int MostSlopes = 3;

    /// <summary>
    /// Draws the estimate and the true error of each step on logarithmic axes, with a triangle for
    /// the final slope.
    /// </summary>
    /// <param name="run">The run.</param>
    /// <param name="title">The line above the plot.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="range">The ends of the vertical axis, if it is not to fit the values.</param>
    /// <param name="by">
    /// Whether the horizontal axis is the number of unknowns or the mesh size.
    /// </param>
    /// <param name="errors">
    /// Whether the true errors are drawn where they are known. They take about as long as the
    /// solves.
    /// </param>
    /// <exception cref="ArgumentException">The range is empty.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static LinePlot Plot(
        this Run run,
        string? title = null,
        int? width = null,
        (double Low, double High)? range = null,
        RateBy by = RateBy.Unknowns,
        bool errors = true
    )
    {
        ArgumentNullException.ThrowIfNull(run);
        return History(
            run,
            Convergence(by, NormOf(run), title, range, width),
            by,
            errors ? Effort.All : Effort.None
        );
    }

    /// <summary>
    /// Draws the estimate of each run, and dashed its true error, on logarithmic axes with slope
    /// triangles.
    /// </summary>
    /// <param name="comparison">The runs.</param>
    /// <param name="title">The line above the plot.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="range">The ends of the vertical axis, if it is not to fit the values.</param>
    /// <param name="by">
    /// Whether the horizontal axis is the number of unknowns or the mesh size.
    /// </param>
    /// <param name="errors">
    /// Whether the true errors are drawn where they are known. They take about as long as the
    /// solves.
    /// </param>
    /// <exception cref="ArgumentException">The range is empty.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static LinePlot Plot(
        this Comparison comparison,
        string? title = null,
        int? width = null,
        (double Low, double High)? range = null,
        RateBy by = RateBy.Unknowns,
        bool errors = true
    )
    {
        ArgumentNullException.ThrowIfNull(comparison);
        return Histories(
            comparison,
            label => Convergence(by, label, title, range, width),
            by,
            errors ? Effort.All : Effort.None
        );
    }

    /// <summary>
    /// Draws the estimate and each of its terms against the number of unknowns. A term that is
    /// always zero is left out.
    /// </summary>
    /// <exception cref="ArgumentException">The range is empty.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static LinePlot PlotTerms(
        this Run run,
        string? title = null,
        int? width = null,
        (double Low, double High)? range = null
    )
    {
        ArgumentNullException.ThrowIfNull(run);
        double[] sizes = Sizes(run, RateBy.Unknowns);
        var plot = WithEstimate(
            Convergence(RateBy.Unknowns, "", title, range, width),
            "estimate",
            run,
            RateBy.Unknowns
        );
        double? Total(Step step, string name) =>
            step.Estimate.Terms.FirstOrDefault(term => term.Name == name)?.Total;
        var terms = run.Steps.SelectMany(step => step.Estimate.Terms).Where(term => term.Total > 0);
        foreach (string name in terms.Select(term => term.Name).Distinct())
            plot = plot.WithLine(name, sizes, run.Steps.Select(step => Total(step, name)));
        return plot;
    }

    /// <summary>Draws a strip of meshes, from the first step to the last.</summary>
    /// <param name="run">The run.</param>
    /// <param name="count">How many meshes at most. They are spread evenly over the steps.</param>
    /// <param name="title">The line above the figure.</param>
    /// <param name="width">In pixels, of the whole strip.</param>
    /// <param name="window">
    /// The part to zoom into: (left, right, bottom, top), or <see cref="Window.Around"/>.
    /// </param>
    /// <param name="cut">In 3D, a plane to look inside at.</param>
    /// <exception cref="ArgumentException">
    /// The count is below 1, or an option does not fit the mesh.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static Figure PlotMeshes(
        this Run run,
        int count = 5,
        string? title = null,
        int? width = null,
        Window? window = null,
        Cut? cut = null
    )
    {
        ArgumentNullException.ThrowIfNull(run);
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        int shown = Math.Min(count, run.Steps.Count);
        int last = run.Steps.Count - 1;
        var steps = Enumerable
            .Range(0, shown)
            .Select(i => shown == 1 ? last : (int)Math.Round((double)i * last / (shown - 1)));
        return Strip(
            [.. steps.Select(step => (Invariant($"step {step}"), run.Steps[step]))],
            title,
            width,
            window,
            cut
        );
    }

    internal static Figure Strip(
        (string Name, Step Step)[] steps,
        string? title = null,
        int? width = null,
        Window? window = null,
        Cut? cut = null
    )
    {
        Framing Small(string name, Step step) =>
            new(
                new(step.Mesh, window, cut),
                $"{name}, N\u00a0=\u00a0{Numbers.Count(step.Unknowns)}",
                HasAxes: false
            )
            {
                IsSmall = true,
            };

        var framings = Array.ConvertAll(steps, named => Small(named.Name, named.Step));
        var pictures = framings.Select(framing => new MeshPicture(framing, showsParts: false));
        return new FigureGrid(framings[0].Viewpoint.IsWide ? 2 : 6, pictures, title, width);
    }

    internal static LinePlot Convergence(
        RateBy by,
        string label,
        string? title = null,
        (double, double)? range = null,
        int? width = null
    ) =>
        new(
            by == RateBy.MeshSize ? "mesh size h" : "unknowns N",
            label,
            title,
            logX: true,
            logY: true,
            range,
            width
        );

    internal static string NormOf(Run run) => $"error in the {run.Estimate.Norm.Name}";

    internal static LinePlot History(Run run, LinePlot plot, RateBy by, Effort effort)
    {
        string name = run.Steps.All(step => step.Estimate.IsGuaranteed)
            ? "guaranteed bound"
            : "estimate";
        return WithErrors(WithEstimate(plot, name, run, by), "true error", name, run, by, effort);
    }

    internal static LinePlot Histories(
        Comparison comparison,
        Func<string, LinePlot> empty,
        RateBy by,
        Effort effort
    )
    {
        bool hasErrors = comparison.Runs.Any(run => effort.Errors(run).Length > 0);
        var plot = empty(hasErrors ? "estimate (solid), true error (dashed)" : "estimate");
        foreach (var (run, name) in comparison.Runs.Zip(Tables.NamesOf(comparison)))
            plot = WithErrors(WithEstimate(plot, name, run, by), "", name, run, by, effort);
        return plot;
    }

    private static double[] Sizes(Run run, RateBy by) =>
        [
            .. run.Steps.Select(step =>
                by == RateBy.MeshSize ? step.Mesh.LargestDiameter : step.Unknowns
            ),
        ];

    private static LinePlot WithErrors(
        LinePlot plot,
        string name,
        string like,
        Run run,
        RateBy by,
        Effort effort
    ) =>
        effort.Errors(run) is { Length: > 0 } errors
            ? plot.WithLine(name, Sizes(run, by)[..errors.Length], errors, dashed: true, like)
            : plot;

    private static LinePlot WithEstimate(LinePlot plot, string name, Run run, RateBy by)
    {
        double[] slopes = [.. plot.Series.SelectMany(series => series.Slopes)];
        plot = plot.WithLine(name, Sizes(run, by), run.Steps.Select(step => step.Estimate.Total));
        int lastSteps = Math.Max(
            2,
            run.Steps.Count(step => 4L * step.Unknowns >= run.Solution.Unknowns)
        );
        double rate = RoundRate(run.FittedRate(by: by, lastSteps: lastSteps));
        double slope = rate / (by == RateBy.MeshSize ? 1 : -run.Mesh.Dimension);
        bool isNew =
            slopes.Length < MostSlopes && !slopes.Any(other => Math.Abs(other / slope - 1) < 0.1);
        return isNew && Math.Abs(slope) is > 0.02 and < 20 ? plot.WithSlope(slope) : plot;
    }

    /// <summary>
    /// A triangle is a ruler to hold the line against, so it takes a whole rate, or a corner's 2/3,
    /// if near.
    /// </summary>
    private static double RoundRate(double rate)
    {
        double whole = Math.Round(rate);
        double third = Math.Round(3 * rate) / 3;
        bool IsNear(double round, double share) => Math.Abs(round - rate) <= share * Math.Abs(rate);
        return IsNear(whole, 0.12) ? whole
            : rate < 1.5 && IsNear(third, 0.07) ? third
            : rate;
    }
}
