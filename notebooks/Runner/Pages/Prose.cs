using System.Globalization;
using System.Text.RegularExpressions;
using Markdig;

namespace MixedFem.Runner;

/// <summary>
/// Markdown with formulas. As in Jupyter, the formulas are taken out first, so that their _, * and
/// | stay theirs.
/// </summary>
internal static partial class Prose
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseAutoIdentifiers(Markdig.Extensions.AutoIdentifiers.AutoIdentifierOptions.GitHub)
        .Build();

    public static string ToHtml(string markdown)
    {
        List<string> formulas = [];
        string marked = CodeOrFormula()
            .Replace(markdown, match =>
            {
                if (!match.Groups["tex"].Success)
                    return match.Value;
                formulas.Add(
                    Formula.ToMathML(
                        match.Groups["tex"].Value,
                        display: match.Groups["display"].Success
                    )
                );
                return $"\uE000{formulas.Count - 1}\uE001";
            });
        string html = LinkToNotebook().Replace(Markdown.ToHtml(marked, Pipeline), ".html");
        return Mark()
            .Replace(html, mark =>
                formulas[int.Parse(mark.Groups[1].Value, CultureInfo.InvariantCulture)]
            );
    }

    [GeneratedRegex(
        """
            (?<ticks>`+).*?\k<ticks> | \\\$
            | (?<display>\$\$)(?<tex>.+?)\$\$
            | \$(?<tex>(?:\\.|(?!\n\n)[^$\\])+)\$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline
    )]
    private static partial Regex CodeOrFormula();

    [GeneratedRegex("\uE000([0-9]+)\uE001")]
    private static partial Regex Mark();

    [GeneratedRegex("""(?<=<a href="[\w-]+)\.ipynb(?=["#])""")]
    private static partial Regex LinkToNotebook();
}
