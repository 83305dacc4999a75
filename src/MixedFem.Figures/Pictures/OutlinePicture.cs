namespace MixedFem;

/// <summary>
/// The outlines of a domain before it has a mesh, with the names of its regions and sides.
/// </summary>
internal sealed class OutlinePicture(IReadOnlyList<Layer> layers, string description) : Figure(null)
{
    private const int StepsInArc = 90;

    private readonly Side[] allSides = [.. layers.SelectMany(layer => layer.Outline.Sides)];

    private protected override double NaturalWidth => Extent().Shape < 0.4 ? 700 : 400;

    public override string ToString() => description + ".";

    internal override Scene Draw(double width, double density)
    {
        var (x, y, shape) = Extent();
        double length = Math.Min(width - 80, 0.8 * width / shape);
        var rulers = new Rulers(x, y, shape * length);
        var box = new Box(rulers.Breadth, 7, length, shape * length);
        Vector Place(Point p) =>
            new(box.Left + box.Width * x.Place(p.X), box.Bottom - box.Height * y.Place(p.Y));
        Vector[] OnPage(IEnumerable<Side> path) =>
            Polylines.Simplify([.. path.SelectMany(PointsOf).Select(Place)]);

        var scene = new Scene(Math.Max(width, box.Right + 10))
        {
            Height = box.Bottom + Rulers.Depth,
        };
        List<string> regions =
        [
            .. layers.Select(layer => layer.Region).OfType<string>().Distinct(),
        ];
        Colour FillOf(string? region) =>
            region is null ? Palette.Unnamed : Palette.Region(regions.IndexOf(region));
        foreach (
            var layer in layers.Where(layer =>
                layer.Outline.IsClosed && layer.Kind != LayerKind.Line
            )
        )
            scene.Polygon(
                layer.Kind == LayerKind.Hole ? Colour.White : FillOf(layer.Region),
                OnPage(layer.Outline.Sides)
            );

        List<LegendItem> parts = [];
        foreach (
            var sides in allSides.GroupBy(side => side.Name).OrderBy(sides => sides.Key is not null)
        )
        {
            Pen pen = sides.Key is null
                ? new(Colour.FromRgb(0x747a84), 1.1)
                : new(Palette.Series(regions.Count + parts.Count), 2.8);
            scene.Lines(
                pen,
                Polylines.Join([.. sides.SelectMany(side => Segment.Along(OnPage([side])))])
            );
            if (sides.Key is not null)
                parts.Add(LegendItem.Stroke(sides.Key, pen));
        }

        rulers.Draw(scene, box);
        LegendItem[] holes = layers.Any(layer => layer.Kind == LayerKind.Hole)
            ? [LegendItem.Patch("hole", Colour.White)]
            : [];
        Legend.Add(
            scene,
            [.. regions.Select(region => LegendItem.Patch(region, FillOf(region))), .. holes],
            box.Centre.X
        );
        Legend.Add(scene, parts, box.Centre.X);
        return scene;
    }

    /// <summary>The axes, and the height of the drawing over its width.</summary>
    private (Scale X, Scale Y, double Shape) Extent()
    {
        Point[] points = [.. allSides.SelectMany(PointsOf)];
        Scale x = Scale.Holding(points.Select(p => p.X), isLog: false);
        Scale y = Scale.Holding(points.Select(p => p.Y), isLog: false);
        return (x, y, Math.Clamp((y.High - y.Low) / (x.High - x.Low), 0.08, 12));
    }

    private static IEnumerable<Point> PointsOf(Side side) =>
        side.IsArc
            ? Enumerable.Range(0, StepsInArc + 1).Select(step => side.At((double)step / StepsInArc))
            : [side.Start, side.End];
}
