using System.Text;
using System.Text.RegularExpressions;

namespace MixedFem;

/// <summary>The trimmed fields of a row, and the line on which it begins.</summary>
internal sealed record Row(int Line, string[] Fields, bool IsBroken = false)
{
    public int Filled => Fields.Count(text => text != "");

    public bool HasNumber => Array.Exists(Fields, PrintedNumber.IsNumber);

    /// <summary>Whether it has these fields, and beyond them only empty ones.</summary>
    public bool Fits(int width) =>
        Fields.Length >= width && Fields.Skip(width).All(text => text == "");
}

/// <summary>Splits text into rows. Empty lines give none.</summary>
internal static partial class Rows
{
    /// <summary>
    /// With the quotes of RFC 4180. A row whose quotes do not pair is broken, and the last.
    /// </summary>
    public static IEnumerable<Row> Delimited(string text, char delimiter)
    {
        for (int at = 0, line = 1; at < text.Length; at++)
        {
            int start = at;
            List<string> fields = [];
            do
            {
                if (Field(text, ref at, delimiter) is not { } field)
                {
                    yield return new(line, [], IsBroken: true);
                    yield break;
                }

                fields.Add(field.Trim());
            } while (at < text.Length && text[at] == delimiter && ++at > 0);

            if (fields is not [""] || text.AsSpan(start..at).Contains('"'))
                yield return new(line, [.. fields]);
            at += text.AsSpan(at).StartsWith("\r\n") ? 1 : 0;
            line += LineEnd().Count(text.AsSpan(start..Math.Min(at + 1, text.Length)));
        }
    }

    /// <summary>
    /// Fields between runs of blanks, as copied from a PDF or printed by a program.
    /// </summary>
    public static IEnumerable<Row> Spaced(string text, bool byWideGaps)
    {
        using var reader = new StringReader(text);
        for (int line = 1; reader.ReadLine() is { } content; line++)
        {
            if (content.Trim() is not "" and var trimmed)
                yield return new(
                    line,
                    byWideGaps ? WideGap().Split(trimmed) : Gap().Split(trimmed)
                );
        }
    }

    private static string? Field(string text, ref int at, char delimiter)
    {
        int start = at;
        ReadOnlySpan<char> ends = [delimiter, '\r', '\n'];
        while (at < text.Length && text[at] is ' ' or '\t' && text[at] != delimiter)
            at++;
        var quoted = at < text.Length && text[at] == '"' ? new StringBuilder() : null;
        while (quoted is not null && at < text.Length && text[at] == '"')
        {
            int close = text.IndexOf('"', at + 1);
            if (close < 0)
                return null;
            quoted.Append(text, at, close - at);
            start = at = close + 1;
        }

        at = text.AsSpan(at).IndexOfAny(ends) is >= 0 and var length ? at + length : text.Length;
        if (quoted is null)
            return text[start..at];
        return text.AsSpan(start..at).IsWhiteSpace() ? quoted.ToString()[1..] : null;
    }

    [GeneratedRegex("\r\n?|\n")]
    private static partial Regex LineEnd();

    /// <summary>The blanks in 5 × 10⁻¹ part nothing.</summary>
    [GeneratedRegex(@"(?<![×·⋅ \t])(?>[ \t]+)(?![×·⋅] ?10)")]
    private static partial Regex Gap();

    [GeneratedRegex(@"[ \t]{2,}")]
    private static partial Regex WideGap();
}
