namespace MixedFem;

/// <summary>A name, and how to draw its sample in a small box.</summary>
internal sealed record LegendItem(string Name, Action<Scene, Box> Sample)
{
    public static LegendItem Patch(string name, Colour colour) =>
        new(name, (scene, box) =>
            scene.Polygon(colour, box.Corners, new(Colour.Ink.Faded(0.35), 0.5))
        );

    public static LegendItem Stroke(string name, Pen pen) =>
        new(name, (scene, box) =>
            scene.Line(pen, new(box.Left + 1, box.Centre.Y), new(box.Right - 1, box.Centre.Y))
        );
}

/// <summary>
/// Sets a legend in centred rows at the foot of a scene, where it can hide nothing.
/// </summary>
internal static class Legend
{
    private const int MostItems = 24;
    private const double SampleWidth = 20;
    private const double Gap = 5;
    private const double Spacing = 14;
    private const double RowHeight = 17;

    public static void Add(Scene scene, IReadOnlyList<LegendItem> items, double centre)
    {
        double room = scene.Width - 6;
        string Name(LegendItem item) =>
            Typography.Shorten(item.Name, Typography.Label, room - SampleWidth - Gap);
        double Width(LegendItem item) =>
            SampleWidth + Gap + Typography.Width(Name(item), Typography.Label) + Spacing;

        var waiting = new Queue<LegendItem>(items.Take(MostItems));
        scene.Height += items.Count > 0 ? 4 : 0;
        while (waiting.Count > 0)
        {
            List<LegendItem> row = [waiting.Dequeue()];
            while (waiting.TryPeek(out var next) && row.Sum(Width) + Width(next) - Spacing <= room)
                row.Add(waiting.Dequeue());
            double width = row.Sum(Width) - Spacing;
            double x = Math.Max(3, Math.Min(centre - width / 2, scene.Width - 3 - width));
            scene.Height += RowHeight;
            foreach (var item in row)
            {
                item.Sample(scene, new(x, scene.Height - 13, SampleWidth, 10));
                scene.Text(new(x + SampleWidth + Gap, scene.Height - 4), Name(item));
                x += Width(item);
            }
        }

        if (items.Count > MostItems)
            scene.Paragraph(
                $"and {Numbers.Count(items.Count - MostItems)} more",
                Typography.Small,
                Axes.Muted,
                centre
            );
    }
}
