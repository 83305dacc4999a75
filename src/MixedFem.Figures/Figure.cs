using System.Text;

namespace MixedFem;

/// <summary>
/// A static figure. It draws itself at the end of a notebook cell, and any program can save it. Get
/// one from <c>Plot()</c> on a mesh, a solution, a field, an estimate or a run.
/// </summary>
public abstract class Figure
{
    /// <summary>Bitmap pixels for each pixel of the page, enough for a sharp screen.</summary>
    private const double ScreenDensity = 2;

    private protected Figure(int? width)
    {
        if (width is < 120 or > 2000)
            throw new ArgumentOutOfRangeException(
                nameof(width),
                width,
                "A figure is from 120 to 2000 pixels wide."
            );
        ChosenWidth = width;
    }

    /// <summary>
    /// The width that the user asked for. Without one, a row may narrow the figure.
    /// </summary>
    internal int? ChosenWidth { get; }

    internal double Width => ChosenWidth ?? NaturalWidth;

    /// <summary>How narrow a row may make the figure.</summary>
    internal virtual double LeastWidth => 130;

    private protected abstract double NaturalWidth { get; }

    /// <summary>
    /// 384 dpi, or half of it for a figure that is wider than any page and will be scaled down.
    /// </summary>
    private double PrintDensity => Width <= 1000 ? 4 : 2;

    /// <summary>Figures side by side.</summary>
    /// <exception cref="ArgumentException">There is no figure.</exception>
    public static Figure Row(params IEnumerable<Figure> figures) =>
        new FigureGrid(int.MaxValue, figures);

    /// <summary>Figures in rows of so many columns.</summary>
    /// <exception cref="ArgumentException">There is no figure, or no column.</exception>
    public static Figure Grid(int columns, params IEnumerable<Figure> figures) =>
        new FigureGrid(columns, figures);

    /// <summary>
    /// The figure for a web page. It is one image on white, which needs no script or network, and
    /// shows in a notebook that is not trusted.
    /// </summary>
    public string ToHtml() => Svg.Image(Draw(Width, ScreenDensity), ToString());

    /// <summary>The figure as an SVG document.</summary>
    public string ToSvg() => Svg.Document(Draw(Width, PrintDensity), ToString());

    /// <summary>
    /// The figure as a PNG on white, four times as wide as on the page; twice if that is above 1000
    /// pixels.
    /// </summary>
    public byte[] ToPng() => Png.Exact(Painter.Paint(Draw(Width, PrintDensity), PrintDensity));

    /// <summary>
    /// Writes a .svg, .png or .html file, or for a line plot pgfplots in .tex. A failed write keeps
    /// the old file.
    /// </summary>
    /// <exception cref="ArgumentException">The name has another extension.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        string[] known =
            this is LinePlot ? [".svg", ".png", ".html", ".tex"] : [".svg", ".png", ".html"];
        byte[] content = Files.ExtensionOf(path, "this figure", known) switch
        {
            ".svg" => Encoding.UTF8.GetBytes(ToSvg()),
            ".png" => ToPng(),
            ".html" => Encoding.UTF8.GetBytes(Files.Page("Figure", ToHtml())),
            _ => Encoding.UTF8.GetBytes(((LinePlot)this).ToPgfplots()),
        };
        SafeFile.Write(path, stream => stream.Write(content));
    }

    /// <summary>What the figure shows, in words. This is also its text alternative.</summary>
    public abstract override string ToString();

    internal abstract Scene Draw(double width, double density);
}
