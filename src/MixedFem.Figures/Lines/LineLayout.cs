namespace MixedFem;

/// <summary>
/// A slope triangle, by the values at the ends of its long side. Its right angle lies below or
/// above that side.
/// </summary>
internal sealed record SlopeTriangle(
    Series Series,
    Vector Left,
    Vector Right,
    double Slope,
    bool IsBelow
)
{
    /// <summary>Whether the upright side is the left one.</summary>
    public bool StandsLeft => IsBelow == Slope < 0;

    public Vector Corner => StandsLeft ? new(Left.X, Right.Y) : new(Right.X, Left.Y);

    /// <summary>
    /// Whether a place is on the triangle or on one of its two labels, with all in shares of the
    /// axes.
    /// </summary>
    public bool Touches(Vector p)
    {
        double side = IsBelow ? -1 : 1;
        double along = (p.X - Left.X) / (Right.X - Left.X);
        bool isOnIt =
            p.X > Left.X - 0.02
            && p.X < Right.X + 0.02
            && side * (p.Y - double.Lerp(Left.Y, Right.Y, along)) > -0.03
            && side * (p.Y - Corner.Y) < 0.025;
        Vector middle = (Left + Right) / 2;
        Vector beside = new(Corner.X + (StandsLeft ? -0.04 : 0.04), middle.Y);
        return isOnIt
            || (p - beside).Length < 0.055
            || (p - new Vector(middle.X, Corner.Y + 0.03 * side)).Length < 0.04;
    }

    /// <summary>The size of the slope, as a fraction if it is a simple one.</summary>
    public string Label
    {
        get
        {
            double size = Math.Abs(Slope);
            int below = Enumerable
                .Range(1, 9)
                .FirstOrDefault(n => Math.Abs(size * n - Math.Round(size * n)) < 1e-9);
            return below > 1 ? Invariant($"{size * below:0}/{below}") : Invariant($"{size:0.##}");
        }
    }
}

/// <summary>
/// What a line plot looks like in any format: the ends of its axes, and a free place for each slope
/// triangle.
/// </summary>
internal sealed class LineLayout
{
    // In shares of the axes: the room for the labels of a triangle, and between the values and the
    // frame.
    private const double LabelWidth = 0.1;
    private const double LabelHeight = 0.075;
    private const double Margin = 0.05;

    public LineLayout(LinePlot plot)
    {
        Plot = plot;
        X = Scale.Holding(plot.Series.SelectMany(series => series.X), plot.LogX);
        Y = plot.Range
            ?? Scale.Holding(
                plot.Series.SelectMany(series => series.Y.Concat(series.Upper)),
                plot.LogY
            );
        List<Vector> taken =
        [
            .. plot
                .Series.Where(_ => plot.Series.Any(series => series.Slopes.Length > 0))
                .SelectMany(Trace),
        ];
        foreach (var series in plot.Series)
        {
            foreach (double slope in series.Slopes)
                PlaceTriangle(series, slope, taken);
        }

        taken.AddRange(new Vector(0, 0), new Vector(1, 1));
        X = new Scale(
            X.ValueAt(taken.Min(p => p.X)),
            X.ValueAt(taken.Max(p => p.X)),
            X.IsLog
        ).Padded(Margin);
        Y = plot.Range
            ?? new Scale(
                Y.ValueAt(taken.Min(p => p.Y)),
                Y.ValueAt(taken.Max(p => p.Y)),
                Y.IsLog
            ).Padded(Margin);
    }

    public LinePlot Plot { get; }

    public Scale X { get; }

    public Scale Y { get; }

    public List<SlopeTriangle> Triangles { get; } = [];

    public string? Note =>
        Plot.Series.Sum(series =>
            series.X.Length - series.Stretches(X, Y).Sum(stretch => stretch.Length)
        )
            is > 0
                and var count
            ? $"Not drawn: {Numbers.Count(count, "point")} without a {(X.IsLog || Y.IsLog ? "positive" : "finite")} value."
            : null;

    /// <summary>The end of a band, held inside the frame.</summary>
    public double Bounded(double value) => Math.Clamp(value, Y.Low, Y.High);

    /// <summary>Closely spaced places along a line, or along both edges of a band.</summary>
    private List<Vector> Trace(Series series)
    {
        List<Vector> places = [];
        foreach (
            double[] values in series.Kind == SeriesKind.Band
                ? [series.Y, series.Upper]
                : new[] { series.Y }
        )
        {
            foreach (int[] stretch in series.Stretches(X, Y))
            {
                Vector[] points =
                [
                    .. stretch.Select(i => new Vector(
                        X.Place(series.X[i]),
                        Y.Place(Bounded(values[i]))
                    )),
                ];
                int steps = 1 + 100 / points.Length;
                foreach (var segment in Segment.Along(points))
                    places.AddRange(
                        Enumerable
                            .Range(0, steps + 1)
                            .Select(step => segment.At((double)step / steps))
                    );
            }
        }

        return places;
    }

    /// <summary>
    /// Tries places from the end of the line backwards, below and above it, and takes the first
    /// that is least crowded.
    /// </summary>
    private void PlaceTriangle(Series series, double slope, List<Vector> taken)
    {
        var line = Trace(series);
        if (line.Count == 0)
            return;
        double rise = slope * Math.Log(X.High / X.Low) / Math.Log(Y.High / Y.Low);
        double first = line.Min(p => p.X);
        double last = line.Max(p => p.X);
        var candidates =
            from gap in (double[])[0.045, 0.08, 0.12, 0.17]
            from back in (double[])[0.05, 0, 0.15, 0.27, 0.4]
            from shrink in (double[])[0, 0.35]
            orderby gap + 0.6 * Math.Abs(back - 0.05) + 0.2 * shrink
            let width = (1 - shrink) * Math.Min(0.2, 0.3 / Math.Abs(rise))
            from side in (int[])[-1, 1]
            let left = line[^1].X < line[0].X ? first + back : Math.Max(first, last - back - width)
            let near = line.Where(p => p.X >= left && p.X <= left + width).DefaultIfEmpty(line[^1])
            let height = side * (near.Max(p => side * (p.Y - rise * (p.X - left))) + gap)
            select new SlopeTriangle(
                series,
                new(left, height),
                new(left + width, height + rise * width),
                slope,
                IsBelow: side < 0
            );

        static Box Room(SlopeTriangle t) =>
            new(
                t.Left.X - (t.StandsLeft ? LabelWidth : 0),
                Math.Min(t.Left.Y, t.Right.Y) - (t.IsBelow ? LabelHeight : 0),
                t.Right.X - t.Left.X + LabelWidth,
                Math.Abs(t.Right.Y - t.Left.Y) + LabelHeight
            );
        bool LeavesRange(SlopeTriangle t) =>
            Plot.Range is not null && (Room(t).Top < 0 || Room(t).Bottom > 1);
        int Crowding(SlopeTriangle t) => LeavesRange(t) ? int.MaxValue : taken.Count(t.Touches);

        var best = candidates.MinBy(Crowding)!;
        if (LeavesRange(best))
            return;
        var room = Room(best);
        for (int i = 0; i < 36; i++)
            taken.Add(
                new(room.Left + room.Width * (i % 6) / 5, room.Top + room.Height * (i / 6) / 5)
            );
        Vector Value(Vector place) => new(X.ValueAt(place.X), Y.ValueAt(place.Y));
        Triangles.Add(best with { Left = Value(best.Left), Right = Value(best.Right) });
    }
}
