namespace MixedFem;

/// <summary>Paints a scene on white, with smooth edges and in managed code alone.</summary>
internal sealed class Painter
{
    /// <summary>
    /// Each row of pixels is cut by this many scan lines. Along them, coverage is exact.
    /// </summary>
    private const int LinesInRow = 4;

    private readonly Bitmap bitmap;
    private readonly double density;

    private Painter(Bitmap bitmap, double density)
    {
        this.bitmap = bitmap;
        this.density = density;
    }

    public static Bitmap Paint(Scene scene, double density)
    {
        var bitmap = new Bitmap(
            (int)Math.Ceiling(density * scene.Width),
            (int)Math.Ceiling(density * scene.Height)
        );
        Array.Fill(bitmap.Pixels, Colour.White.Packed);
        new Painter(bitmap, density).Paint(scene, offset: default);
        return bitmap;
    }

    /// <summary>
    /// The line as polygons that all turn the same way, so that the non-zero rule gives their
    /// union.
    /// </summary>
    public static IEnumerable<Vector[]> Thicken(Vector[] line, Pen pen)
    {
        foreach (var (from, to) in Dashes(line, pen.Dash))
        {
            yield return Polylines.Regular(from, pen.Width / 2, 10);
            yield return Polylines.Regular(to, pen.Width / 2, 10);
            var side =
                pen.Width / 2 / (to - from).Length * new Vector(to.Y - from.Y, from.X - to.X);
            if (from != to)
                yield return [from + side, to + side, to - side, from - side];
        }
    }

    private static Vector[] Closed(Vector[] polygon) => [.. polygon, .. polygon.Take(1)];

    private static IEnumerable<Segment> Dashes(Vector[] line, double dash)
    {
        double travelled = 0;
        foreach (var segment in Segment.Along(line))
        {
            double length = (segment.To - segment.From).Length;
            if (dash == 0)
                yield return segment;
            for (
                double start = -(travelled % (2 * dash));
                dash > 0 && length > 0 && start < length;
                start += 2 * dash
            )
            {
                double from = Math.Max(0, start);
                double to = Math.Min(length, start + dash);
                if (from < to)
                    yield return new(segment.At(from / length), segment.At(to / length));
            }

            travelled += length;
        }
    }

    private void Paint(Scene scene, Vector offset)
    {
        foreach (var shape in scene.Shapes)
        {
            switch (shape)
            {
                case PathShape(var pieces, var pen, var fill):
                    if (fill is { } colour)
                        Fill(pieces, offset, colour);
                    if (pen is not null)
                        Fill(
                            pieces.SelectMany(line =>
                                Thicken(fill is null ? line : Closed(line), pen)
                            ),
                            offset,
                            pen.Colour
                        );
                    break;
                case TextShape text:
                    Fill(Lettering.Outlines(text), offset, text.Colour);
                    break;
                case ImageShape(var box, var image):
                    Copy(image, box with { Left = box.Left + offset.X, Top = box.Top + offset.Y });
                    break;
                case InsetShape inset:
                    Paint(inset.Scene, offset + inset.Offset);
                    break;
            }
        }
    }

    private void Copy(Bitmap image, Box box)
    {
        int left = (int)Math.Round(density * box.Left);
        int top = (int)Math.Round(density * box.Top);
        int width = (int)Math.Round(density * box.Width);
        int height = (int)Math.Round(density * box.Height);
        for (int y = Math.Max(0, -top); y < Math.Min(height, bitmap.Height - top); y++)
        {
            for (int x = Math.Max(0, -left); x < Math.Min(width, bitmap.Width - left); x++)
            {
                var colour = Colour.Unpack(
                    image.Pixels[y * image.Height / height * image.Width + x * image.Width / width]
                );
                Blend((top + y) * bitmap.Width + left + x, colour, 1);
            }
        }
    }

    private void Fill(IEnumerable<Vector[]> polygons, Vector offset, Colour colour)
    {
        var coverage = new double[bitmap.Width + 1];
        foreach (
            var row in Crossings(polygons, offset).GroupBy(crossing => crossing.Line / LinesInRow)
        )
        {
            double start = 0;
            int winding = 0;
            int first = bitmap.Width;
            int last = 0;
            foreach (var (_, x, turn) in row)
            {
                if (winding == 0)
                    start = x;
                if ((winding += turn) != 0)
                    continue;
                first = Math.Min(first, (int)start);
                last = Math.Max(last, (int)x);
                for (int pixel = (int)start; pixel < x; pixel++)
                    coverage[pixel] +=
                        (Math.Min(x, pixel + 1) - Math.Max(start, pixel)) / LinesInRow;
            }

            for (int pixel = first; pixel <= last; coverage[pixel++] = 0)
            {
                if (coverage[pixel] > 0)
                    Blend(row.Key * bitmap.Width + pixel, colour, Math.Min(1, coverage[pixel]));
            }
        }
    }

    private List<(int Line, double X, int Turn)> Crossings(
        IEnumerable<Vector[]> polygons,
        Vector offset
    )
    {
        List<(int, double, int)> crossings = [];
        foreach (var polygon in polygons)
        {
            for (int i = 0; i < polygon.Length; i++)
            {
                Vector a = density * (polygon[i] + offset);
                Vector b = density * (polygon[(i + 1) % polygon.Length] + offset);
                int end = Math.Min(
                    LinesInRow * bitmap.Height,
                    (int)Math.Ceiling(LinesInRow * Math.Max(a.Y, b.Y) - 0.5)
                );
                for (
                    int line = Math.Max(
                        0,
                        (int)Math.Ceiling(LinesInRow * Math.Min(a.Y, b.Y) - 0.5)
                    );
                    line < end;
                    line++
                )
                {
                    double x = a.X + ((line + 0.5) / LinesInRow - a.Y) / (b.Y - a.Y) * (b.X - a.X);
                    crossings.Add((line, Math.Clamp(x, 0, bitmap.Width), Math.Sign(b.Y - a.Y)));
                }
            }
        }

        crossings.Sort();
        return crossings;
    }

    private void Blend(int pixel, Colour colour, double coverage) =>
        bitmap.Pixels[pixel] = Colour
            .Unpack(bitmap.Pixels[pixel])
            .Towards(colour, coverage * colour.A / 255)
            .Packed;
}
