namespace MixedFem;

/// <summary>
/// Projects a viewpoint, in parallel, into a box at the origin of the page. Z is the nearness to
/// the viewer.
/// </summary>
internal sealed class Camera
{
    /// <summary>
    /// A plane domain that is more slender than this would be a mere line, and is stretched.
    /// </summary>
    private const double MostSlender = 12;
    private const double Stretched = 5;

    private readonly Vector middle;
    private readonly double scaleX;
    private readonly double scaleY;

    public Camera(Viewpoint viewpoint, IReadOnlyList<Vector> extremes, double width, double height)
    {
        Viewpoint = viewpoint;
        (double Middle, double Size) Extent(Vector axis)
        {
            double low = extremes.Min(axis.Dot);
            double high = extremes.Max(axis.Dot);
            return ((low + high) / 2, high - low);
        }

        var across = Extent(viewpoint.Right);
        var upright = Extent(viewpoint.Up);
        double shape = across.Size / upright.Size;
        Stretch =
            viewpoint.Mesh.Dimension == 3 ? 1
            : shape > MostSlender ? Scale.RoundStep(shape / Stretched)
            : shape < 1 / MostSlender ? 1 / Scale.RoundStep(1 / (shape * Stretched))
            : 1;
        double scale = Math.Min(width / across.Size, height / (Stretch * upright.Size));
        Box = new(
            0,
            0,
            Math.Max(2, Math.Round(scale * across.Size)),
            Math.Max(2, Math.Round(scale * Stretch * upright.Size))
        );
        scaleX = Box.Width / across.Size;
        scaleY = Box.Height / upright.Size;
        middle = new(across.Middle, upright.Middle);
    }

    public Viewpoint Viewpoint { get; }

    public Box Box { get; }

    /// <summary>How many times longer a unit of y is drawn than one of x.</summary>
    public double Stretch { get; }

    public Vector Direction(Vector v) =>
        new(
            scaleX * v.Dot(Viewpoint.Right),
            -scaleY * v.Dot(Viewpoint.Up),
            scaleX * v.Dot(Viewpoint.Towards)
        );

    public Vector ToPage(Vector position) =>
        Direction(position) + Box.Centre + new Vector(-scaleX * middle.X, scaleY * middle.Y);

    /// <summary>
    /// How the nearness of a plane with this normal grows along x and y of the page.
    /// </summary>
    public Vector SlopeOf(Vector normal) =>
        new Vector(-normal.Dot(Viewpoint.Right), scaleX / scaleY * normal.Dot(Viewpoint.Up))
        / normal.Dot(Viewpoint.Towards);

    public Point FromPage(Vector p) =>
        Viewpoint.Centre
        + (
            (middle.X + (p.X - Box.Width / 2) / scaleX) * Viewpoint.Right
            + (middle.Y - (p.Y - Box.Height / 2) / scaleY) * Viewpoint.Up
            + p.Z / scaleX * Viewpoint.Towards
        );
}
