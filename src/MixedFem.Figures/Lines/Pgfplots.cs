namespace MixedFem;

/// <summary>
/// Writes a line plot for LaTeX's pgfplots, so that it takes the paper's own fonts.
/// </summary>
internal sealed class Pgfplots(LineLayout layout)
{
    private static readonly string[] Marks = ["*", "square*", "triangle*", "diamond*", "pentagon*"];

    private readonly Vector origin = new(OriginOf(layout.X), OriginOf(layout.Y));

    public string Write()
    {
        var plot = layout.Plot;
        var x = layout.X;
        var y = layout.Y;
        static string Mode(Scale scale) => scale.IsLog ? "log" : "normal";
        static string Label(string text, double origin) =>
            Latex.Escape(
                origin == 0
                    ? text
                    : $"{text} {(origin > 0 ? '−' : '+')} {Numbers.Typeset(Numbers.Format(Math.Abs(origin), "G14"))}"
            );

        return string.Join(
            '\n',
            [
                @"% Needs \usepackage{pgfplots} and \pgfplotsset{compat=1.16} or later.",
                .. layout.Note is { } note ? ["% " + note] : Array.Empty<string>(),
                @"\begin{tikzpicture}",
                .. plot
                    .Series.Where(series => series.Kind != SeriesKind.Level)
                    .DistinctBy(series => series.Style)
                    .Select(series =>
                        $@"\definecolor{{{ColourName(series)}}}{{HTML}}{{{series.Colour.Hex[1..].ToUpperInvariant()}}}"
                    ),
                @"\begin{axis}[",
                Invariant(
                    $"  width={0.68 * plot.Width:0}pt, height={0.56 * plot.Width:0}pt, xmode={Mode(x)}, ymode={Mode(y)},"
                ),
                Invariant($"  xmin={x.Low - origin.X:G10}, xmax={x.High - origin.X:G10},"),
                Invariant($"  ymin={y.Low - origin.Y:G10}, ymax={y.High - origin.Y:G10},"),
                $"  title={{{Latex.Escape(plot.Title ?? "")}}},",
                $"  xlabel={{{Label(plot.XLabel, origin.X)}}}, ylabel={{{Label(plot.YLabel, origin.Y)}}},",
                .. LogTicks('x', x, 0.8 * plot.Width),
                .. LogTicks('y', y, 0.6 * plot.Width),
                "  tick label style={/pgf/number format/precision=5},",
                "  grid=major, grid style={black!12}, legend cell align=left, legend columns=2,",
                @"  legend style={at={(0.5,0)}, anchor=north, yshift=-3.2em, draw=none, font=\small, column sep=0.4em}]",
                .. plot.Series.SelectMany(Commands),
                .. layout.Triangles.Select(Command),
                @"\end{axis}",
                @"\end{tikzpicture}",
                "",
            ]
        );
    }

    /// <summary>
    /// Left to itself, pgfplots labels a short logarithmic axis with fractional powers of ten.
    /// </summary>
    private static IEnumerable<string> LogTicks(char axis, Scale scale, double length)
    {
        if (!scale.IsLog)
            yield break;
        var ticks = scale.Ticks(length, horizontal: axis == 'x');
        string Values(bool major) =>
            string.Join(
                ',',
                ticks
                    .Where(tick => tick.Label is not null == major)
                    .Select(tick => Invariant($"{tick.Value:G10}"))
            );
        string labels = string.Join(
            ',',
            Scale.Labelled(ticks).Select(tick => $"{{{Latex.Escape(tick.Label!)}}}")
        );
        yield return $"  {axis}tick={{{Values(major: true)}}}, {axis}ticklabels={{{labels}}},";
        yield return $"  minor {axis}tick={{{Values(major: false)}}},";
    }

    private static string ColourName(Series series) => Invariant($"series{series.Style}");

    /// <summary>
    /// TeX computes with five digits, so a short axis far from zero is measured from a round value
    /// near it.
    /// </summary>
    private static double OriginOf(Scale scale)
    {
        double unit = Math.Pow(10, Numbers.Exponent(scale.High - scale.Low) + 1);
        return scale.IsLog || Math.Abs(scale.Low) < 100 * unit
            ? 0
            : unit * Math.Round(scale.Low / unit);
    }

    /// <summary>
    /// A point very far outside a chosen range would overflow TeX's lengths, and is brought nearer.
    /// </summary>
    private string Pair(double x, double y) =>
        Invariant(
            $"{x - origin.X:G10},{Math.Clamp(y, layout.Y.ValueAt(-20), layout.Y.ValueAt(21)) - origin.Y:G10}"
        );

    private IEnumerable<string> Commands(Series series)
    {
        string colour = ColourName(series);
        string style = series.Kind switch
        {
            SeriesKind.Level => "black!70, dashed",
            SeriesKind.Band => $"{colour}, fill={colour}, fill opacity=0.24, area legend",
            _ => Invariant(
                $"{colour}, {(series.Dashed ? "dashed" : "thick")}, mark size={0.6 * series.MarkerRadius:0.#}pt, "
            )
                + $"mark={(series.MarkerRadius > 0 ? Marks[series.Style % Marks.Length] : "none")}, "
                + $"mark options={{solid, fill={(series.Dashed ? "white" : colour)}}}",
        };
        string Plot(IEnumerable<string> pairs, string end = "") =>
            $@"\addplot[{style}, forget plot] coordinates {{({string.Join(") (", pairs)})}}{end};";

        if (series.Kind == SeriesKind.Level)
            yield return Plot([Pair(layout.X.Low, series.Y[0]), Pair(layout.X.High, series.Y[0])]);
        foreach (int[] stretch in series.Stretches(layout.X, layout.Y))
        {
            IEnumerable<string> Side(double[] ends) =>
                stretch.Select(i => Pair(series.X[i], layout.Bounded(ends[i])));
            yield return series.Kind == SeriesKind.Band
                ? Plot(Side(series.Y).Concat(Side(series.Upper).Reverse()), " -- cycle")
                : Plot(stretch.Select(i => Pair(series.X[i], series.Y[i])));
        }

        if (series.Name != "")
            yield return $@"\addlegendimage{{{style}}} \addlegendentry{{{Latex.Escape(series.Name)}}}";
    }

    private string Command(SlopeTriangle triangle)
    {
        string At(Vector p) => $"(axis cs:{Pair(p.X, p.Y)})";
        var (level, upright) = triangle.StandsLeft
            ? (triangle.Right, triangle.Left)
            : (triangle.Left, triangle.Right);
        return $@"\draw[draw={ColourName(triangle.Series)}, font=\small] {At(level)} "
            + $"-- node[{(triangle.IsBelow ? "below" : "above")}] {{1}} {At(triangle.Corner)} "
            + $"-- node[{(triangle.StandsLeft ? "left" : "right")}] {{{triangle.Label}}} {At(upright)} -- cycle;";
    }
}
