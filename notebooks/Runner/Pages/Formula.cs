using System.Net;
using System.Text.RegularExpressions;

namespace MixedFem.Runner;

/// <summary>
/// Turns everyday TeX into MathML, which browsers draw with no script. What it does not know is an
/// error.
/// </summary>
internal sealed partial class Formula(string tex)
{
    private const string ThinSpace = "<mspace width=\"0.17em\"/>";
    private int position;
    private string? alphabet;

    public static string ToMathML(string tex, bool display)
    {
        var formula = new Formula(tex);
        string row = formula.Row();
        formula.Expect("");
        return $"<math{(display ? " display=\"block\"" : "")}>{row}</math>";
    }

    private string Row(string closer = "}")
    {
        List<string> items = [];
        bool afterOperand = false;
        while (
            Peek() is var token and not ("" or "}" or "&" or @"\\" or @"\right" or @"\end")
            && token != closer
        )
        {
            if (token is @"\displaystyle" or @"\textstyle")
                items.Add(
                    $"<mrow displaystyle=\"{(Take() == @"\displaystyle" ? "true" : "false")}\">{Row(closer)}</mrow>"
                );
            else if (!afterOperand && token is "-" or "+" or @"\pm")
                items.Add($"<mo form=\"prefix\">{TexSymbols.Operators[Take()]}</mo>");
            else if (TexSymbols.Functions.Contains(token) || token == @"\operatorname")
                items.AddRange([
                    afterOperand ? ThinSpace : "",
                    Scripted(),
                    Peek() is "(" or @"\left" ? "" : ThinSpace,
                ]);
            else
                items.Add(Scripted());
            if (!TexSymbols.Spaces.ContainsKey(token))
                afterOperand =
                    !TexSymbols.Operators.ContainsKey(token) && token is not ("(" or "[" or @"\{");
        }

        return $"<mrow>{string.Concat(items)}</mrow>";
    }

    private string Scripted()
    {
        bool limits = TexSymbols.TakeLimits.Contains(Peek());
        string nucleus = Peek() is "^" or "_" ? "<mrow></mrow>" : Atom();
        string primes = "";
        limits = Accept(@"\limits") || (limits && !Accept(@"\nolimits"));
        string? below = null;
        string? above = null;
        while (true)
        {
            if (Accept("'"))
                primes += "′";
            else if (below is null && Accept("_"))
                below = Argument();
            else if (above is null && Accept("^"))
                above = Argument();
            else
                break;
        }

        if (primes != "")
            above = $"<mrow><mo lspace=\"0\" rspace=\"0\">{primes}</mo>{above}</mrow>";
        string? tag = (below, above) switch
        {
            (null, null) => null,
            (_, null) => limits ? "munder" : "msub",
            (null, _) => limits ? "mover" : "msup",
            _ => limits ? "munderover" : "msubsup",
        };
        return tag is null ? nucleus : $"<{tag}>{nucleus}{below}{above}</{tag}>";
    }

    /// <summary>A group or one token, which of a number is one digit: \frac12 is a half.</summary>
    private string Argument()
    {
        if (Peek() is not [>= '0' and <= '9', ..] number)
            return Atom();
        Take();
        position -= number.Length - 1;
        return $"<mn>{number[0]}</mn>";
    }

    private string Atom() =>
        Take() switch
        {
            "{" => Until("}"),
            @"\frac" => $"<mfrac>{Argument()}{Argument()}</mfrac>",
            @"\tfrac" => $"<mfrac displaystyle=\"false\">{Argument()}{Argument()}</mfrac>",
            @"\dfrac" => $"<mfrac displaystyle=\"true\">{Argument()}{Argument()}</mfrac>",
            @"\binom" =>
                $"<mrow><mo>(</mo><mfrac linethickness=\"0\">{Argument()}{Argument()}</mfrac><mo>)</mo></mrow>",
            @"\sqrt" => Accept("[") ? Stacked("mroot", Until("]")) : $"<msqrt>{Argument()}</msqrt>",
            @"\overset" or @"\stackrel" => Stacked("mover", Argument()),
            @"\underset" => Stacked("munder", Argument()),
            @"\underbrace" => $"<munder>{Argument()}<mo stretchy=\"true\">⏟</mo></munder>",
            @"\overline" =>
                $"<mrow style=\"border-top: 0.05em solid; padding-top: 0.1em\">{Argument()}</mrow>",
            @"\underline" =>
                $"<mrow style=\"border-bottom: 0.05em solid; padding-bottom: 0.1em\">{Argument()}</mrow>",
            @"\boxed" =>
                $"<mrow style=\"border: 0.05em solid; padding: 0.3em\">{Argument()}</mrow>",
            @"\left" => $"<mrow>{Fence()}{Until(@"\right")}{Fence()}</mrow>",
            @"\middle" => Fence(),
            @"\text" or @"\textrm" or @"\mbox" => $"<mtext>{Verbatim()}</mtext>",
            @"\operatorname" =>
                $"<mtext>{Verbatim().Replace(@"\,", "\u2009", StringComparison.Ordinal)}</mtext>",
            @"\tag" => $"<mrow><mspace width=\"2em\"/><mtext>({Verbatim()})</mtext></mrow>",
            @"\begin" => Table(Verbatim()),
            var token when Big().Match(token) is { Success: true } big => Fence(
                TexSymbols.Sizes[big.Groups[1].Value]
            ),
            var token when TexSymbols.Accents.TryGetValue(token, out string? accent) =>
                $"<mover accent=\"true\">{Argument()}<mo stretchy=\"false\">{accent}</mo></mover>",
            var token when TexSymbols.IsAlphabet(token) => InAlphabet(token),
            var token => Symbol(token),
        };

    private string Symbol(string token) =>
        token switch
        {
            "" or "}" or "&" or "^" or "_" => throw Error("an argument is missing"),
            [>= '0' and <= '9', ..] =>
                $"<mn>{token.Replace("{,}", ",", StringComparison.Ordinal)}</mn>",
            [var letter] when char.IsLetter(letter) => TexSymbols.Letter(letter, alphabet),
            _ when TexSymbols.Greek.TryGetValue(token, out string? letter) => TexSymbols.Letter(
                letter[0],
                alphabet
            ),
            _ when TexSymbols.Ordinary.TryGetValue(token, out string? sign) =>
                $"<mi mathvariant=\"normal\">{sign}</mi>",
            _ when TexSymbols.Fences.TryGetValue(token, out string? fence) =>
                $"<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">{fence}</mo>",
            _ when TexSymbols.Operators.TryGetValue(token, out string? sign) => $"<mo>{sign}</mo>",
            _ when TexSymbols.Spaces.TryGetValue(token, out string? width) =>
                $"<mspace style=\"margin-left: {width}em\"/>",
            _ when TexSymbols.Functions.Contains(token) =>
                $"<mo movablelimits=\"true\" lspace=\"0\" rspace=\"0\">{token[1..]}</mo>",
            [not '\\'] => $"<mo>{WebUtility.HtmlEncode(token)}</mo>",
            _ => throw Error(
                $"{token} is not known. Write it another way, or add it to TexSymbols.cs"
            ),
        };

    private string Until(string closer)
    {
        string row = Row(closer);
        Expect(closer);
        return row;
    }

    /// <summary>TeX gives the small part first, and MathML second.</summary>
    private string Stacked(string tag, string small) => $"<{tag}>{Argument()}{small}</{tag}>";

    private string InAlphabet(string name)
    {
        (string? outer, alphabet) = (alphabet, name);
        string letters = Argument();
        alphabet = outer;
        return letters;
    }

    private string Fence(string? size = null)
    {
        string token = Take();
        string height = size is null ? "" : $" minsize=\"{size}em\" maxsize=\"{size}em\"";
        return token == "." ? "<mrow></mrow>"
            : TexSymbols.Fences.TryGetValue(token, out string? fence)
                ? $"<mo stretchy=\"true\" symmetric=\"true\" lspace=\"0\" rspace=\"0\"{height}>{fence}</mo>"
            : throw Error($"{token} is not a bracket");
    }

    private string Table(string environment)
    {
        var (open, close, layout) = environment switch
        {
            "aligned" or "align" or "align*" or "split" => ("", "", "aligned"),
            "gathered" or "matrix" => ("", "", "matrix"),
            "cases" => ("<mo>{</mo>", "", "cases"),
            "pmatrix" => ("<mo>(</mo>", "<mo>)</mo>", "matrix"),
            "bmatrix" => ("<mo>[</mo>", "<mo>]</mo>", "matrix"),
            _ => throw Error(
                $"the environment {environment} is not known. Use aligned, gathered, cases "
                    + "or a matrix"
            ),
        };
        string rows = "";
        do
        {
            rows += $"<mtr><mtd>{Row()}</mtd>";
            while (Accept("&"))
                rows += $"<mtd>{Row()}</mtd>";
            rows += "</mtr>";
        } while (AcceptLineBreak() && Peek() != @"\end");

        Expect(@"\end");
        return Verbatim() == environment
            ? $"<mrow>{open}<mtable class=\"{layout}\">{rows}</mtable>{close}</mrow>"
            : throw Error($"{environment} is ended by another name");
    }

    private bool AcceptLineBreak()
    {
        bool found = Accept(@"\\");
        position += found ? ExtraHeight().Match(tex, position).Length : 0;
        return found;
    }

    /// <summary>The text in braces. MathML would drop the spaces at its ends.</summary>
    private string Verbatim()
    {
        Expect("{");
        int start = position;
        position = tex.IndexOf('}', start) is >= 0 and var end
            ? end + 1
            : throw Error("a } is missing");
        return WebUtility.HtmlEncode(tex[start..(position - 1)]).Replace(' ', '\u00A0');
    }

    /// <summary>The next command, number or character; empty at the end.</summary>
    private string Peek() => Token().Match(tex, position).Groups[1].Value;

    private string Take()
    {
        var match = Token().Match(tex, position);
        position += match.Length;
        return match.Groups[1].Value;
    }

    private bool Accept(string token) => Peek() == token && Take() == token;

    private void Expect(string token)
    {
        static string Name(string token) => token == "" ? "the end" : token;

        if (!Accept(token))
            throw Error($"expected {Name(token)} and found {Name(Peek())}");
    }

    private RunnerException Error(string cause) => new($"In the formula ${tex}$, {cause}.");

    [GeneratedRegex(
        @"\G\s*(\\[a-zA-Z]+|\\.|[0-9]+(?:(?:\.|\{,\})[0-9]+)*|:=|.|)",
        RegexOptions.Singleline
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"^\\([bB]igg?)[lrm]?$")]
    private static partial Regex Big();

    [GeneratedRegex(@"\G\[[0-9.]+[a-z]{2}\]")]
    private static partial Regex ExtraHeight();
}
