using System.Text;

namespace MixedFem;

/// <summary>Writes text into HTML and SVG so that it stays text.</summary>
internal static class Markup
{
    /// <summary>
    /// Safe in an element and in a quoted attribute. Characters that XML forbids become spaces.
    /// </summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            escaped.Append(
                rune.Value switch
                {
                    '&' => "&amp;",
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '"' => "&quot;",
                    '\'' => "&#39;",
                    < ' ' or 0xfffe or 0xffff => " ",
                    _ => rune.ToString(),
                }
            );
        }

        return escaped.ToString();
    }

    /// <summary>The same, with raised and lowered characters set as such.</summary>
    public static string Html(string text) =>
        string.Concat(
            Typography
                .Stretches(text)
                .Select(stretch =>
                    stretch.Script switch
                    {
                        Script.Raised => $"<sup>{stretch.Text}</sup>",
                        Script.Lowered => $"<sub>{stretch.Text}</sub>",
                        _ => Escape(stretch.Text),
                    }
                )
        );
}
