using System.Security.Cryptography;

namespace MixedFem;

/// <summary>The parts of a display in LaTeX, each shrunk if it is wider than the page.</summary>
internal static class LatexBlocks
{
    /// <summary>Where figures go, in the current folder, which is the notebook's.</summary>
    public const string Folder = "latex-figures";

    /// <summary>A tabular cannot break, so a long table is cut into pages.</summary>
    private const int RowsOnPage = 40;

    private const double PointsInPixel = 0.6;

    public static string Of(string text) =>
        string.Join(@"\par ", text.Split('\n').Select(Latex.Escape));

    /// <summary>The file is named by its content, so notebooks can share the folder.</summary>
    public static string Of(Figure figure)
    {
        byte[] png = figure.ToPng();
        string path = $"{Folder}/{Convert.ToHexStringLower(SHA256.HashData(png))[..16]}.png";
        Directory.CreateDirectory(Folder);
        SafeFile.Write(path, stream => stream.Write(png));
        double width = PointsInPixel * figure.Width;
        return Invariant($@"\adjustimage{{width={width:0}pt,max width=\linewidth}}{{{path}}}");
    }

    public static string Of(Table table)
    {
        string title = table.Title is null
            ? ""
            : $@"\textbf{{{Latex.Escape(table.Title)}}}\par\nopagebreak\noindent";
        var pieces = Enumerable
            .Range(0, table.RowCount)
            .Chunk(RowsOnPage)
            .DefaultIfEmpty([])
            .Select(rows => TableFormats.Booktabs(table.Rows(rows)))
            .Select(tabular =>
                $"\\begin{{adjustbox}}{{max width=\\linewidth}}\\small\n{tabular}\\end{{adjustbox}}"
            );
        return title + string.Join(@"\par\noindent", pieces);
    }
}
