namespace MixedFem;

/// <summary>A rectangle on the page, where y runs downwards.</summary>
internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public Vector Centre => new(Left + Width / 2, Top + Height / 2);

    public Vector[] Corners =>
        [new(Left, Top), new(Right, Top), new(Right, Bottom), new(Left, Bottom)];

    public bool Contains(Vector p) => p.X >= Left && p.X <= Right && p.Y >= Top && p.Y <= Bottom;

    public Box Grown(double margin) =>
        new(Left - margin, Top - margin, Width + 2 * margin, Height + 2 * margin);
}

/// <summary>How a line is drawn. A dash of zero is a solid line.</summary>
internal sealed record Pen(Colour Colour, double Width, double Dash = 0);

/// <summary>Which part of a text lies at its position.</summary>
internal enum Anchor
{
    Start,
    Middle,
    End,
}

internal abstract record Shape;

/// <summary>Polylines, which are closed if they are filled.</summary>
internal sealed record PathShape(IReadOnlyList<Vector[]> Pieces, Pen? Pen, Colour? Fill) : Shape;

/// <summary>
/// One line of text, placed by its baseline. An upward one is turned by a quarter.
/// </summary>
internal sealed record TextShape(
    Vector At,
    string Text,
    Anchor Anchor,
    double Size,
    Colour Colour,
    bool Upward
) : Shape;

internal sealed record ImageShape(Box Box, Bitmap Bitmap) : Shape;

internal sealed record InsetShape(Vector Offset, Scene Scene) : Shape;

/// <summary>
/// A drawing in CSS pixels, from back to front, that is written as SVG or painted into a bitmap.
/// </summary>
internal sealed class Scene(double width)
{
    public double Width { get; } = width;

    public double Height { get; set; }

    /// <summary>
    /// The height of the title, by which neighbours in a row are moved down to start level.
    /// </summary>
    public double Head { get; private set; }

    public List<Shape> Shapes { get; } = [];

    public void Line(Pen pen, params Vector[] points) => Lines(pen, [points]);

    public void Lines(Pen pen, IReadOnlyList<Vector[]> lines) =>
        Shapes.Add(new PathShape(lines, pen, null));

    public void Polygon(Colour fill, Vector[] corners, Pen? pen = null) =>
        Polygons(fill, [corners], pen);

    public void Polygons(Colour fill, IReadOnlyList<Vector[]> polygons, Pen? pen = null) =>
        Shapes.Add(new PathShape(polygons, pen, fill));

    public void Frame(Pen pen, Box box) => Line(pen, [.. box.Corners, new(box.Left, box.Top)]);

    public void Text(
        Vector at,
        string text,
        Anchor anchor = Anchor.Start,
        double size = Typography.Label,
        Colour? colour = null,
        bool upward = false
    )
    {
        if (text != "")
            Shapes.Add(new TextShape(at, text, anchor, size, colour ?? Colour.Ink, upward));
    }

    public void Image(Box box, Bitmap bitmap) => Shapes.Add(new ImageShape(box, bitmap));

    public void Inset(Vector offset, Scene scene) => Shapes.Add(new InsetShape(offset, scene));

    public void Title(string? title, double centre)
    {
        Paragraph(title, Width < 220 ? Typography.Label : Typography.Title, Colour.Ink, centre);
        Head = Height = Math.Ceiling(Height);
    }

    /// <summary>
    /// Adds centred lines of text at the foot of the scene, which grows to hold them.
    /// </summary>
    public void Paragraph(string? text, double size, Colour colour, double centre)
    {
        foreach (string line in Typography.Wrap(text ?? "", size, Width - 8))
        {
            double half = Typography.Width(line, size) / 2;
            Height += 1.35 * size;
            double x = Math.Max(half + 2, Math.Min(centre, Width - half - 2));
            Text(new(x, Height - 0.35 * size), line, Anchor.Middle, size, colour);
        }
    }
}
