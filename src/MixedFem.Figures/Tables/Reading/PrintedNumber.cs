using System.Globalization;
using System.Text.RegularExpressions;

namespace MixedFem;

/// <summary>Numbers as papers and spreadsheets print them.</summary>
internal static partial class PrintedNumber
{
    private const string Typeset =
        "−–‒—‐‑﹣－⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹０１２３４５６７８９．\u00A0\u202F\u2009\u2007’";
    private const string Typed = "---------+01234567890123456789.    '";

    public static bool IsNumber(string text) => (Read(text, '.') ?? Read(text, ',')) is not null;

    /// <summary>Whether a text stands for no value, as a dash does for the first rate.</summary>
    public static bool IsBlank(string text) => Blank().IsMatch(text);

    /// <summary>The number with its digits, in plain notation, or null.</summary>
    public static Entry? Read(string text, char decimalMark)
    {
        if ((decimalMark == '.' || !text.Contains('.')) && Plain(text) is { } plain)
            return plain;
        if (decimalMark == ',' && !MayGroupThousands(text))
            return null;

        // A raised digit is an exponent, and after anything but 10 it marks a footnote.
        string typed = string.Concat(
            Raised()
                .Replace(text, "^$0")
                .Select(c => Typeset.IndexOf(c) is >= 0 and var i ? Typed[i] : c)
        );
        if (Infinity().IsMatch(typed))
            return Plain(typed[0] == '-' ? "-Infinity" : "Infinity");
        if (Power().Match(typed) is { Success: true, Groups: var power })
            return Plain($"{power["sign"]}1e{power["exponent"]}");

        // With the two marks swapped, one pattern serves both conventions.
        if (decimalMark == ',')
            typed = string.Concat(
                typed.Select(c =>
                    c == ',' ? '.'
                    : c == '.' ? ','
                    : c
                )
            );
        var parts = Number().Match(typed).Groups;
        string mantissa = string.Concat(
            parts["mantissa"].Value.Where(c => c is '.' or (>= '0' and <= '9'))
        );
        string exponent = parts["exponent"].Value.Replace(" ", "", StringComparison.Ordinal);
        return Plain($"{parts["sign"]}{mantissa}{(exponent == "" ? "" : "e")}{exponent}");
    }

    public static Entry? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? double.IsFinite(number)
                ? new(text, number)
                : Entry.Of(number, "")
            : null;

    /// <summary>A quick test that spares most numbers the patterns.</summary>
    private static bool MayGroupThousands(string text) =>
        text.LastIndexOf('.') is var point
        && (point < 0 || text.Contains(',') || text.Length == point + 4);

    /// <summary>
    /// Thousands are grouped by one separator, and never before an exponent. A power of ten that a
    /// PDF has flattened needs its sign: ×10−1 is clear, and ×102 is not.
    /// </summary>
    [GeneratedRegex(
        """
            ^(?<sign>[+-]?)[ ]?
            ( (?<mantissa> [1-9][0-9]{0,2} (?<group>[,'\ ])[0-9]{3} (\k<group>[0-9]{3})* (\.[0-9]+)? )
            | (?<mantissa> [0-9]+ | [0-9]*\.([0-9]{3}[ ])*[0-9]+ | [0-9]+\.(?=[eEdD]) )
              ( [ ]?[eE][ ]?(?<exponent>[+-]?[ ]?[0-9]+)
              | [dD](?<exponent>[+-][0-9]+)
              | [ ]?\((?<exponent>[+-][0-9]+)\)
              | [ ]?[×xX·⋅∙*][ ]?10[ ]?
                ( \^(?<exponent>[+-]?[0-9]+)
            | \^[{(](?<exponent>[+-]?[0-9]+)[})]
            | (?<exponent>[+-][ ]?[0-9]+) )
              )?
            )$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Number();

    [GeneratedRegex(@"^(?<sign>[+-]?)10\^\{?(?<exponent>[+-]?[0-9]+)\}?$")]
    private static partial Regex Power();

    [GeneratedRegex("^[+-]?(∞|[Ii]nf)$")]
    private static partial Regex Infinity();

    [GeneratedRegex("[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+")]
    private static partial Regex Raised();

    [GeneratedRegex(
        @"^(:?[-−–‒—]*:?|\*+|\.{2,}|…|n/?a|n\.a\.|#n/a|nan|null|none)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Blank();
}
