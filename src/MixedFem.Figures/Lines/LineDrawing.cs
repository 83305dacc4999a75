namespace MixedFem;

/// <summary>Draws a line plot into a scene.</summary>
internal sealed class LineDrawing
{
    private const double BandOpacity = 0.24;

    /// <summary>
    /// A circle, a square, a triangle, a diamond and a pentagon, sized to look equally heavy.
    /// </summary>
    private static readonly (int Corners, double Turn, double Size)[] Markers =
    [
        (12, 0, 1),
        (4, 0.125, 1.22),
        (3, 0, 1.35),
        (4, 0, 1.25),
        (5, 0, 1.15),
    ];

    private readonly LineLayout layout;
    private readonly Box frame;

    public LineDrawing(LineLayout layout, double width)
    {
        this.layout = layout;
        var plot = layout.Plot;
        Scene = new(width);
        double height = Math.Round(0.74 * width);
        var yTicks = layout.Y.Ticks(height, horizontal: false);
        double left = Math.Min(
            width / 2,
            Math.Ceiling(Axes.Breadth(yTicks)) + (plot.YLabel == "" ? 0 : 20)
        );
        double centre = (left + width - 10) / 2;
        Scene.Title(plot.Title, centre);
        frame = new(left, Scene.Head + 7, width - left - 10, height);

        DrawAxes(layout.X.Ticks(frame.Width, horizontal: true), yTicks);
        foreach (var series in plot.Series.OrderBy(series => series.Kind == SeriesKind.Line))
            Draw(series);
        layout.Triangles.ForEach(Draw);

        Scene.Height = frame.Bottom + Axes.Depth;
        Scene.Paragraph(plot.XLabel, Typography.Label, Colour.Ink, centre);
        Legend.Add(
            Scene,
            [.. plot.Series.Where(series => series.Name != "").Select(LegendItemOf)],
            centre
        );
        Scene.Paragraph(layout.Note, Typography.Small, Axes.Muted, centre);
    }

    public Scene Scene { get; }

    private static Pen PenOf(Series series) =>
        new(series.Colour, series.Dashed ? 1.2 : 1.6, series.Dashed ? 4 : 0);

    private static void DrawMarkers(
        Scene scene,
        Series series,
        IEnumerable<Vector> points,
        double radius
    )
    {
        var (corners, turn, size) = Markers[series.Style % Markers.Length];
        Vector[][] markers =
        [
            .. points.Select(point => Polylines.Regular(point, size * radius, corners, turn)),
        ];
        scene.Polygons(
            series.Dashed ? Colour.White : series.Colour,
            markers,
            series.Dashed ? new(series.Colour, 1.1) : null
        );
    }

    private static LegendItem LegendItemOf(Series series) =>
        series.Kind == SeriesKind.Band
            ? LegendItem.Patch(series.Name, series.Colour.Faded(BandOpacity))
            : new(series.Name, (scene, box) =>
            {
                LegendItem.Stroke("", PenOf(series)).Sample(scene, box);
                if (series.MarkerRadius > 0)
                    DrawMarkers(scene, series, [box.Centre], 3);
            });

    /// <summary>
    /// Of neighbours in one column of pixels only the first, the extremes and the last can be seen.
    /// </summary>
    private static List<Vector> Thinned(IEnumerable<Vector> points)
    {
        List<Vector> kept = [];
        List<Vector> column = [];
        void Flush()
        {
            kept.AddRange(
                column.Count <= 4
                    ? column
                    : [column[0], column.MinBy(p => p.Y), column.MaxBy(p => p.Y), column[^1]]
            );
            column.Clear();
        }

        foreach (var point in points)
        {
            if (column.Count > 0 && (int)point.X != (int)column[0].X)
                Flush();
            column.Add(point);
        }

        Flush();
        return kept;
    }

    private Vector At(double x, double y) =>
        new(
            frame.Left + frame.Width * layout.X.Place(x),
            frame.Bottom - frame.Height * layout.Y.Place(y)
        );

    private void DrawAxes(List<Tick> xTicks, List<Tick> yTicks)
    {
        var x = layout.X;
        var y = layout.Y;
        Scene.Lines(
            new(Colour.Ink.Faded(0.12), 0.7),
            [
                .. Scale
                    .Labelled(xTicks)
                    .Select(tick => new[] { At(tick.Value, y.Low), At(tick.Value, y.High) }),
                .. Scale
                    .Labelled(yTicks)
                    .Select(tick => new[] { At(x.Low, tick.Value), At(x.High, tick.Value) }),
            ]
        );
        Scene.Frame(Axes.Pen, frame);
        Axes.Below(Scene, frame, x, xTicks);
        Axes.Beside(Scene, frame, y, yTicks);
        string label = Typography.Shorten(layout.Plot.YLabel, Typography.Label, frame.Height);
        Scene.Text(new(12, frame.Centre.Y), label, Anchor.Middle, upward: true);
    }

    private void Draw(Series series)
    {
        if (series.Kind == SeriesKind.Level)
            Stroke(PenOf(series), [At(layout.X.Low, series.Y[0]), At(layout.X.High, series.Y[0])]);
        foreach (int[] stretch in series.Stretches(layout.X, layout.Y))
        {
            if (series.Kind == SeriesKind.Band)
            {
                List<Vector> Side(double[] ends) =>
                    Thinned(stretch.Select(i => At(series.X[i], layout.Bounded(ends[i]))));
                Vector[] outline = [.. Side(series.Y), .. Enumerable.Reverse(Side(series.Upper))];
                Scene.Polygon(series.Colour.Faded(BandOpacity), outline, new(series.Colour, 0.8));
                continue;
            }

            var points = Thinned(stretch.Select(i => At(series.X[i], series.Y[i])));
            Stroke(PenOf(series), points);
            if (series.MarkerRadius > 0 || points.Count == 1)
                DrawMarkers(
                    Scene,
                    series,
                    points.Where(frame.Grown(0.01).Contains),
                    Math.Max(1.5, series.MarkerRadius)
                );
        }
    }

    private void Stroke(Pen pen, List<Vector> points) =>
        Scene.Lines(
            pen,
            Polylines.Join([
                .. Segment
                    .Along(points)
                    .Select(segment => segment.Within(frame.Grown(0.01)))
                    .OfType<Segment>(),
            ])
        );

    private void Draw(SlopeTriangle triangle)
    {
        Vector left = At(triangle.Left.X, triangle.Left.Y);
        Vector right = At(triangle.Right.X, triangle.Right.Y);
        var corner = At(triangle.Corner.X, triangle.Corner.Y);
        Scene.Polygon(
            triangle.Series.Colour.Faded(0.1),
            [left, right, corner],
            new(triangle.Series.Colour, 0.9)
        );
        Scene.Text(
            new((left.X + right.X) / 2, corner.Y + (triangle.IsBelow ? 12 : -4)),
            "1",
            Anchor.Middle,
            Typography.Small
        );
        Scene.Text(
            new(corner.X + (triangle.StandsLeft ? -4 : 4), (left.Y + right.Y) / 2 + 4),
            triangle.Label,
            triangle.StandsLeft ? Anchor.End : Anchor.Start,
            Typography.Small
        );
    }
}
