using System.Collections;

namespace MixedFem;

/// <summary>
/// An immutable plot of lines and bands, on linear or logarithmic axes:
/// <c>LinePlot.LogLog("unknowns", "error").WithLine("RT0", n, errors).WithSlope(-0.5)</c>.
/// </summary>
public sealed class LinePlot : Figure
{
    /// <summary>An empty plot, to add lines to.</summary>
    /// <param name="x">The label of the horizontal axis.</param>
    /// <param name="y">The label of the vertical axis.</param>
    /// <param name="title">The line above the plot.</param>
    /// <param name="logX">Whether the horizontal axis is logarithmic.</param>
    /// <param name="logY">Whether the vertical axis is logarithmic.</param>
    /// <param name="range">The ends of the vertical axis, if it is not to fit the values.</param>
    /// <param name="width">In pixels.</param>
    /// <exception cref="ArgumentException">The range is empty.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public LinePlot(
        string x = "",
        string y = "",
        string? title = null,
        bool logX = false,
        bool logY = false,
        (double Low, double High)? range = null,
        int? width = null
    )
        : base(width)
    {
        XLabel = x ?? "";
        YLabel = y ?? "";
        Title = title;
        LogX = logX;
        LogY = logY;
        Range = Scale.Chosen(range, logY);
    }

    internal string XLabel { get; }

    internal string YLabel { get; }

    internal string? Title { get; }

    internal bool LogX { get; }

    internal bool LogY { get; }

    internal Scale? Range { get; }

    internal Series[] Series { get; private set; } = [];

    internal override double LeastWidth => 220;

    private protected override double NaturalWidth => 460;

    private int NextStyle => Series.Select(series => series.Style + 1).DefaultIfEmpty().Max();

    /// <summary>An empty plot with two logarithmic axes, as for a convergence history.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static LinePlot LogLog(
        string x = "",
        string y = "",
        string? title = null,
        int? width = null
    ) => new(x, y, title, logX: true, logY: true, width: width);

    /// <summary>
    /// Adds a line through points. One that the axes cannot show, such as a NaN, leaves a gap and
    /// is counted in a note.
    /// </summary>
    /// <param name="name">Its name in the legend; empty for none.</param>
    /// <param name="x">Numbers of any type.</param>
    /// <param name="y">One number for each x.</param>
    /// <param name="dashed">Whether the line is dashed and its markers are hollow.</param>
    /// <param name="like">
    /// The name of an earlier line or band whose colour and marker it takes.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The values are not one number for each x, or there is no line to be like.
    /// </exception>
    public LinePlot WithLine(
        string name,
        IEnumerable x,
        IEnumerable y,
        bool dashed = false,
        string? like = null
    )
    {
        double[] xs = Numbers.From(x, nameof(x));
        return With(
            new(
                SeriesKind.Line,
                name ?? "",
                xs,
                Matching(xs, y, nameof(y)),
                StyleLike(like),
                dashed
            )
        );
    }

    /// <summary>Adds a shaded band between lower and upper bounds, which may be infinite.</summary>
    /// <exception cref="ArgumentException">
    /// The values are not one number for each x, or there is no line to be like.
    /// </exception>
    public LinePlot WithBand(
        string name,
        IEnumerable x,
        IEnumerable lower,
        IEnumerable upper,
        string? like = null
    )
    {
        double[] xs = Numbers.From(x, nameof(x));
        return With(
            new(
                SeriesKind.Band,
                name ?? "",
                xs,
                Matching(xs, lower, nameof(lower)),
                StyleLike(like)
            )
            {
                Upper = Matching(xs, upper, nameof(upper)),
            }
        );
    }

    /// <summary>Adds a horizontal line, such as an exact value or a tolerance.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The axis cannot show the level.</exception>
    public LinePlot WithLevel(string name, double y) =>
        new Scale(0, 1, LogY).CanShow(y)
            ? With(new(SeriesKind.Level, name ?? "", [], [y], Style: -1, Dashed: true))
            : throw new ArgumentOutOfRangeException(
                nameof(y),
                y,
                "A level must be finite, and positive on a logarithmic axis."
            );

    /// <summary>
    /// Adds a triangle of this slope beside the line that was added last: −0.5 for an error that
    /// falls like 1/√N.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The slope is zero, or beyond ±50.</exception>
    /// <exception cref="InvalidOperationException">There is no line on log-log axes.</exception>
    public LinePlot WithSlope(double slope)
    {
        if (slope == 0 || !(Math.Abs(slope) <= 50))
            throw new ArgumentOutOfRangeException(
                nameof(slope),
                slope,
                "A slope lies from -50 to 50, and is not zero."
            );
        int last = Array.FindLastIndex(Series, series => series.Kind == SeriesKind.Line);
        if (!LogX || !LogY || last < 0)
            throw new InvalidOperationException(
                "A slope needs a line on log-log axes. Start with LogLog and WithLine."
            );
        Series[] changed = [.. Series];
        changed[last] = Series[last] with { Slopes = [.. Series[last].Slopes, slope] };
        return Holding(changed);
    }

    /// <summary>A <c>tikzpicture</c> for the package pgfplots, with the numbers in it.</summary>
    public string ToPgfplots() => new Pgfplots(new LineLayout(this)).Write();

    /// <inheritdoc/>
    public override string ToString()
    {
        static string Course(Series series) =>
            (series.Kind, series.Y.Where(double.IsFinite).ToArray()) switch
            {
                (SeriesKind.Band, _) => "a band",
                (_, []) => "no values",
                (_, [var only]) => Numbers.Short(only),
                (_, var values) =>
                    $"from {Numbers.Short(values[0])} to {Numbers.Short(values[^1])}",
            };

        string kind = LogX && LogY ? "Log-log plot" : "Plot";
        string x = XLabel == "" ? "x" : XLabel;
        string y = YLabel == "" ? "y" : YLabel;
        string courses = string.Concat(
            Series.Select(series => $"; {series.Name}: {Course(series)}")
        );
        return $"{(Title is null ? "" : Title + ". ")}{kind} of {y} against {x}{courses}.";
    }

    internal override Scene Draw(double width, double density) =>
        new LineDrawing(new LineLayout(this), width).Scene;

    private static double[] Matching(double[] x, IEnumerable values, string name) =>
        Numbers.From(values, name) is var numbers && numbers.Length == x.Length
            ? numbers
            : throw new ArgumentException(
                $"x has {Numbers.Count(x.Length, "value")}, and {name} {Numbers.Count(numbers.Length)}. Give one for each x.",
                name
            );

    private int StyleLike(string? like) =>
        like is null
            ? NextStyle
            : Array
                .Find(Series, series => series.Name == like && series.Kind != SeriesKind.Level)
                ?.Style
                ?? throw new ArgumentException(
                    $"The plot has no line or band \"{like}\" yet. Add that one first.",
                    nameof(like)
                );

    private LinePlot With(Series series) => Holding([.. Series, series]);

    private LinePlot Holding(Series[] series)
    {
        var copy = (LinePlot)MemberwiseClone();
        copy.Series = series;
        return copy;
    }
}
