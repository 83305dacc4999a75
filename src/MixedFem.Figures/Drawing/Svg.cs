using System.Globalization;
using System.Text;

namespace MixedFem;

/// <summary>Writes a scene as SVG, with no ids, scripts or style sheets.</summary>
internal sealed class Svg
{
    /// <summary>
    /// The room that a bitmap on a page may take, for each square pixel of the page that it covers.
    /// Base64 adds a third to it twice: in the SVG, and in the image that holds the SVG.
    /// </summary>
    private const double BytesPerArea = 0.5;

    private readonly StringBuilder svg = new();
    private readonly bool forPage;

    private Svg(bool forPage) => this.forPage = forPage;

    /// <summary>A document for a file, with no background.</summary>
    public static string Document(Scene scene, string description) =>
        new Svg(forPage: false).Write(scene, description);

    /// <summary>
    /// An HTML image, since sanitisers remove inline SVG from a notebook that is not trusted. An
    /// image cannot see the page's colours, so it has a white ground of its own. It shrinks with
    /// its column, and gives up resolution rather than grow large.
    /// </summary>
    public static string Image(Scene scene, string description)
    {
        const string Style =
            "box-sizing:content-box;max-width:calc(100% - 12px);margin:0;padding:6px;"
            + "background:#fff;border-radius:4px";
        byte[] document = Encoding.UTF8.GetBytes(new Svg(forPage: true).Write(scene, description));
        return Invariant($"<img width=\"{Math.Ceiling(scene.Width)}\" style=\"{Style}\" ")
            + $"alt=\"{Markup.Escape(description)}\" "
            + $"src=\"data:image/svg+xml;base64,{Convert.ToBase64String(document)}\"/>";
    }

    private string Write(Scene scene, string description)
    {
        double width = Math.Ceiling(scene.Width);
        double height = Math.Ceiling(scene.Height);
        string words = Markup.Escape(description);
        Add($"<svg xmlns=\"http://www.w3.org/2000/svg\" ");
        Add($"xmlns:xlink=\"http://www.w3.org/1999/xlink\" role=\"img\" aria-label=\"{words}\" ");
        Add($"width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" ");
        Add($"font-family=\"Helvetica,Arial,sans-serif\" stroke-linejoin=\"round\">");
        Add($"<desc>{words}</desc>");
        if (forPage)
            Add($"<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>");
        scene.Shapes.ForEach(Add);
        return svg.Append("</svg>").ToString();
    }

    private static string Paint(string attribute, Colour colour) =>
        $" {attribute}=\"{(colour.IsInk ? "currentColor" : colour.Hex)}\""
        + (colour.A < 255 ? Invariant($" {attribute}-opacity=\"{colour.A / 255.0:0.##}\"") : "");

    private void Add(FormattableString text) =>
        svg.Append(text.ToString(CultureInfo.InvariantCulture));

    private void Add(Shape shape)
    {
        switch (shape)
        {
            case PathShape { Pieces.Count: > 0 } path:
                AddPath(path);
                break;
            case TextShape text:
                AddText(text);
                break;
            case ImageShape(var box, var bitmap):
                Add(
                    $"<image x=\"{box.Left:0.##}\" y=\"{box.Top:0.##}\" width=\"{box.Width:0.##}\" "
                );
                Add($"height=\"{box.Height:0.##}\" preserveAspectRatio=\"none\" ");
                Add($"xlink:href=\"data:image/png;base64,{Encode(bitmap, box)}\"/>");
                break;
            case InsetShape(var offset, var scene):
                Add($"<g transform=\"translate({offset.X:0.##} {offset.Y:0.##})\">");
                scene.Shapes.ForEach(Add);
                svg.Append("</g>");
                break;
        }
    }

    private string Encode(Bitmap bitmap, Box box)
    {
        byte[] png = Png.Indexed(bitmap);
        double budget = 2000 + BytesPerArea * box.Width * box.Height;
        for (double scale = 1; forPage && png.Length > budget;)
        {
            scale *= 0.9 * Math.Sqrt(budget / png.Length);
            png = Png.Indexed(
                bitmap.Resized((int)(scale * bitmap.Width), (int)(scale * bitmap.Height))
            );
        }

        return Convert.ToBase64String(png);
    }

    private void AddPath(PathShape path)
    {
        svg.Append("<path").Append(path.Fill is { } fill ? Paint("fill", fill) : " fill=\"none\"");
        if (path.Pen is { } pen)
        {
            Add(
                $"{Paint("stroke", pen.Colour)} stroke-width=\"{pen.Width:0.##}\" stroke-linecap=\"round\""
            );
            if (pen.Dash > 0)
                Add($" stroke-dasharray=\"{pen.Dash:0.#}\"");
        }

        svg.Append(" d=\"");
        foreach (var piece in path.Pieces)
        {
            // Steps between rounded positions are short to write, and their errors do not add up.
            long x = 0;
            long y = 0;
            for (int i = 0; i < piece.Length; i++)
            {
                long nextX = (long)Math.Round(10 * piece[i].X);
                long nextY = (long)Math.Round(10 * piece[i].Y);
                svg.Append(
                    i == 0 ? "M"
                    : i == 1 ? "l"
                    : ""
                );
                AddTenths(nextX - x);
                AddTenths(nextY - y);
                x = nextX;
                y = nextY;
            }

            svg.Append(path.Fill is null ? "" : "z");
        }

        svg.Append("\"/>");
    }

    private void AddTenths(long tenths)
    {
        svg.Append(
                tenths < 0 ? "-"
                : char.IsDigit(svg[^1]) ? " "
                : ""
            )
            .Append(Math.Abs(tenths) / 10);
        if (tenths % 10 != 0)
            svg.Append('.').Append(Math.Abs(tenths) % 10);
    }

    private void AddText(TextShape text)
    {
        Add(
            $"<text transform=\"translate({text.At.X:0.#} {text.At.Y:0.#}){(text.Upward ? " rotate(-90)" : "")}\""
        );
        Add(
            $" font-size=\"{text.Size:0.#}\" text-anchor=\"{text.Anchor.ToString().ToLowerInvariant()}\""
        );
        svg.Append(Paint("fill", text.Colour)).Append('>');
        double rise = 0;
        foreach (var (stretch, script) in Typography.Stretches(text.Text))
        {
            double next = Typography.Rise(script) * text.Size;
            double size = Typography.Scale(script) * text.Size;
            if (next == rise)
                svg.Append(Markup.Escape(stretch));
            else
                Add(
                    $"<tspan dy=\"{rise - next:0.##}\" font-size=\"{size:0.#}\">{Markup.Escape(stretch)}</tspan>"
                );
            rise = next;
        }

        svg.Append("</text>");
    }
}
