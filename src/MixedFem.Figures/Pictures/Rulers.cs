namespace MixedFem;

/// <summary>
/// The axes of a picture in 2D. They stand a little off, so that they do not look like its
/// boundary.
/// </summary>
internal sealed class Rulers(Scale x, Scale y, double height)
{
    public const double Depth = Gap + Axes.Depth;

    private const double Gap = 6;

    private readonly List<Tick> yTicks = y.Ticks(height, horizontal: false);

    public double Breadth => Math.Ceiling(Gap + Axes.Breadth(yTicks));

    /// <summary>What stands for the axes in 3D: three short arrows.</summary>
    public static void DrawTriad(Scene scene, Viewpoint viewpoint, Vector origin)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            var direction = new Vector(viewpoint.Right[axis], -viewpoint.Up[axis]);
            if (direction.Length < 0.2)
                continue;
            var tip = origin + 18 * direction;
            scene.Line(Axes.Pen, origin, tip);
            scene.Polygon(Axes.Muted, Polylines.ArrowHead(tip, direction, 4.5));
            var beyond = tip + 6 / direction.Length * direction + new Vector(0, 3);
            scene.Text(beyond, $"{"xyz"[axis]}", Anchor.Middle, Typography.Small);
        }
    }

    public void Draw(Scene scene, Box box)
    {
        Box below = box with { Top = box.Top + Gap };
        Box beside = box with { Left = box.Left - Gap };
        scene.Lines(Axes.Pen, [below.Corners[2..], [beside.Corners[0], beside.Corners[3]]]);
        Axes.Below(scene, below, x, x.Ticks(box.Width, horizontal: true));
        Axes.Beside(scene, beside, y, yTicks);
    }
}
