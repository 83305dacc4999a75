using System.Text;

namespace MixedFem;

/// <summary>
/// Writes text and numbers for pdflatex, with no package and in any font encoding.
/// </summary>
internal static class Latex
{
    private const string Symbols = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ−×·≤≥≈≠±∞∇∂‖√∫∈→⋮<>|";

    private static readonly string[] SymbolCommands = (
        @"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi \pi \rho \sigma \tau "
        + @"\upsilon \varphi \chi \psi \omega \Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega - \times "
        + @"\cdot \le \ge \approx \ne \pm \infty \nabla \partial \| \surd \int \in \to \vdots < > |"
    ).Split(' ');

    private static readonly Dictionary<char, char> Accents = new()
    {
        ['\u0300'] = '`',
        ['\u0301'] = '\'',
        ['\u0302'] = '^',
        ['\u0303'] = '~',
        ['\u0308'] = '"',
        ['\u030a'] = 'r',
        ['\u030c'] = 'v',
        ['\u0327'] = 'c',
    };

    /// <summary>
    /// A character that pdflatex has no glyph for is written as its code, such as [U+4E2D].
    /// </summary>
    public static string Escape(string text) =>
        string.Concat(
            Typography
                .Stretches(text)
                .Select(stretch =>
                    stretch.Script switch
                    {
                        Script.Raised => $"${{}}^{{{stretch.Text.Replace('−', '-')}}}$",
                        Script.Lowered => $"${{}}_{{{stretch.Text.Replace('−', '-')}}}$",
                        _ => string.Concat(stretch.Text.EnumerateRunes().Select(Escape)),
                    }
                )
        );

    /// <summary>
    /// A number as a table shows it. Room is kept for an exponent's sign, so that mantissas line
    /// up.
    /// </summary>
    public static string Number(string text, bool padExponent)
    {
        var (mantissa, exponent) = Numbers.SplitExponent(text);
        mantissa = mantissa.Replace(",", "{,}").Replace("%", @"\%").Replace("∞", @"\infty");
        string padding = padExponent && exponent >= 0 ? @"\phantom{-}" : "";
        return exponent is null
            ? $"${mantissa}$"
            : Invariant($@"${mantissa}\times10^{{{exponent}{padding}}}$");
    }

    private static string Escape(Rune rune) =>
        rune.Value switch
        {
            '&' or '%' or '#' or '_' or '{' or '}' => $@"\{rune}",
            '$' => @"$\$$", // The dollar of the text font is a bitmap in a plain installation.
            '\\' => @"\textbackslash{}",
            '~' => @"\textasciitilde{}",
            '^' => @"\textasciicircum{}",
            '"' => "''",
            '[' or ']' or '*' or '`' => $"{{{rune}}}", // After a row's end, [ and * would be read as its options.
            '–' => "--",
            '—' => "---",
            '…' => @"\dots{}",
            '°' => @"${}^\circ$",
            < ' ' or 0x7f or 0xa0 or 0x2002 => " ",
            _ when rune.IsBmp && Symbols.IndexOf((char)rune.Value) is >= 0 and var symbol =>
                $"${SymbolCommands[symbol]}$",
            < 0x7f or 'ß' or 'æ' or 'Æ' or 'ø' or 'Ø' or 'ł' or 'Ł' or 'µ' => rune.ToString(),
            _ when Rune.IsLetter(rune)
                    && rune.ToString().Normalize(NormalizationForm.FormD)
                        is [< '\x7f' and var letter, var mark]
                    && Accents.TryGetValue(mark, out char accent) => $@"\{accent}{{{letter}}}",
            _ => Invariant($"{{[}}U+{rune.Value:X4}{{]}}"),
        };
}
