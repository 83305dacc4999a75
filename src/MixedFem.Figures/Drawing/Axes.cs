namespace MixedFem;

/// <summary>Draws ticks and their labels along the foot or the left side of a box.</summary>
internal static class Axes
{
    /// <summary>The room that ticks and labels take under a box.</summary>
    public const double Depth = 20;

    public static Pen Pen { get; } = new(Colour.Ink.Faded(0.7), 0.8);

    public static Colour Muted => Colour.Ink.Faded(0.72);

    /// <summary>The room that ticks and labels take beside a box.</summary>
    public static double Breadth(List<Tick> ticks) =>
        9
        + ticks
            .Select(tick => Typography.Width(tick.Label ?? "", Typography.Small))
            .DefaultIfEmpty()
            .Max();

    /// <summary>
    /// A label that would stick out of the scene is moved in, or left out if there is no room for
    /// that.
    /// </summary>
    public static void Below(Scene scene, Box box, Scale scale, List<Tick> ticks)
    {
        Vector At(Tick tick) => new(box.Left + box.Width * scale.Place(tick.Value), box.Bottom);
        scene.Lines(
            Pen,
            [.. ticks.Select(tick => new[] { At(tick), At(tick) + new Vector(0, Length(tick)) })]
        );
        double taken = 0;
        foreach (var tick in Scale.Labelled(ticks))
        {
            double half = Typography.Width(tick.Label!, Typography.Small) / 2;
            double x = Math.Max(half, Math.Min(At(tick).X, scene.Width - half));
            if (x - half < taken)
                continue;
            taken = x + half + 4;
            scene.Text(new(x, box.Bottom + 17), tick.Label!, Anchor.Middle, Typography.Small);
        }
    }

    public static void Beside(Scene scene, Box box, Scale scale, List<Tick> ticks)
    {
        Vector At(Tick tick) => new(box.Left, box.Bottom - box.Height * scale.Place(tick.Value));
        scene.Lines(
            Pen,
            [.. ticks.Select(tick => new[] { At(tick), At(tick) - new Vector(Length(tick), 0) })]
        );
        foreach (var tick in Scale.Labelled(ticks))
            scene.Text(At(tick) + new Vector(-7, 4), tick.Label!, Anchor.End, Typography.Small);
    }

    private static double Length(Tick tick) => tick.Label is null ? 2.2 : 4;
}
