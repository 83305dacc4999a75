namespace MixedFem;

/// <summary>Whether a stretch of text is lowered, on the line or raised.</summary>
internal enum Script
{
    Lowered = -1,
    Normal,
    Raised,
}

/// <summary>
/// Measures and breaks labels. A label is plain Unicode, such as "‖σ − σₕ‖" or "10⁻³", with no
/// markup that a user's text could trip over. Few fonts have all the raised and lowered characters,
/// so each format sets those in its own way.
/// </summary>
internal static class Typography
{
    public const double Title = 13.5;
    public const double Label = 12;
    public const double Small = 11;

    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵈᵏⁿʳᐟ";
    private const string RaisedAs = "0123456789+−()dknr/";
    private const string Lowered = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜₓ";
    private const string LoweredAs = "0123456789+−aehijklmnoprstx";

    public static double Scale(Script script) => script == Script.Normal ? 1 : 0.75;

    /// <summary>
    /// How far above the baseline a script stands, as a share of the size of the text.
    /// </summary>
    public static double Rise(Script script) =>
        script switch
        {
            Script.Raised => 0.4,
            Script.Lowered => -0.22,
            _ => 0,
        };

    public static string Superscript(int power) =>
        string.Concat(
            Invariant($"{power}").Select(digit => digit == '-' ? '⁻' : Raised[digit - '0'])
        );

    /// <summary>The text in stretches of ordinary characters, each with its script.</summary>
    public static List<(string Text, Script Script)> Stretches(string text)
    {
        List<(string, Script)> stretches = [];
        for (int start = 0, end = 0; start < text.Length; start = end)
        {
            var script = ScriptOf(text[start]);
            while (end < text.Length && ScriptOf(text[end]) == script)
                end++;
            stretches.Add(
                (
                    script == Script.Normal
                        ? text[start..end]
                        : string.Concat(text[start..end].Select(Ordinary)),
                    script
                )
            );
        }

        return stretches;
    }

    /// <summary>
    /// A generous estimate for Helvetica and its relatives: the reader's font is not known.
    /// </summary>
    public static double Width(string text, double size)
    {
        double ems = 0;
        foreach (char c in text)
            ems += ScriptOf(c) == Script.Normal ? Ems(c) : Scale(ScriptOf(c)) * Ems(Ordinary(c));
        return ems * size;
    }

    /// <summary>Breaks at spaces, and inside a word that is too long for a line.</summary>
    public static List<string> Wrap(string text, double size, double width)
    {
        List<string> lines = [];
        for (text = text.Trim(); text.Length > 0;)
        {
            int end = Fitting(text, size, width);
            if (end < text.Length && text.LastIndexOf(' ', end) is > 0 and var space)
                end = space;
            lines.Add(text[..end]);
            text = text[end..].TrimStart();
        }

        return lines;
    }

    public static string Shorten(string text, double size, double width) =>
        Fitting(text, size, width) == text.Length
            ? text
            : text[..Fitting(text, size, width - size)] + "…";

    /// <summary>
    /// How many characters fit: at least one, and never half of a surrogate pair.
    /// </summary>
    private static int Fitting(string text, double size, double width)
    {
        int count = 0;
        while (
            count < text.Length
            && ((width -= Width(text[count].ToString(), size)) >= -0.01 || count == 0)
        )
            count++;
        return count < text.Length && char.IsLowSurrogate(text[count]) ? count + 1 : count;
    }

    private static Script ScriptOf(char c) =>
        c < 128 ? Script.Normal
        : Raised.Contains(c) ? Script.Raised
        : Lowered.Contains(c) ? Script.Lowered
        : Script.Normal;

    private static char Ordinary(char c) =>
        Raised.Contains(c) ? RaisedAs[Raised.IndexOf(c)] : LoweredAs[Lowered.IndexOf(c)];

    private static double Ems(char c) =>
        c switch
        {
            'i' or 'j' or 'l' or '\'' or '|' => 0.25,
            ' ' or '.' or ',' or ':' or ';' or '!' or 'f' or 't' or 'I' or '/' or '[' or ']' =>
                0.29,
            'r' or '(' or ')' or '-' => 0.35,
            'm' or 'M' or 'W' or '%' or '@' or '…' or '—' or >= '\u2e80' => 1,
            'w' or '&' => 0.74,
            >= '0' and <= '9' or >= 'a' and <= 'z' => 0.56,
            _ => char.IsUpper(c) ? 0.74 : 0.62,
        };
}
