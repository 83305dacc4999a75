using System.Xml.Linq;
using MixedFem.Runner;

namespace MixedFem.Interactive.Tests;

public class FormulaTests
{
    [Theory]
    [InlineData(@"x_i^2", "msubsup(x i 2)")]
    [InlineData(@"x^2_i", "msubsup(x i 2)")]
    [InlineData(@"x^23", "(msup(x 2) 3)")]
    [InlineData(@"\frac12 a", "(mfrac(1 2) a)")]
    [InlineData(@"\sqrt[3]{a+b}", "mroot((a + b) 3)")]
    [InlineData(@"\sum_{T} \eta_T", "(munder(∑ T) msub(η T))")]
    [InlineData(@"\int_0^1", "msubsup(∫ 0 1)")]
    [InlineData(@"u'", "msup(u ′)")]
    [InlineData(@"-0.5 < 1{,}000", "(− 0.5 < 1,000)")]
    [InlineData(
        @"\mathbb R \mathbb{E} \mathcal T \mathcal{E} \boldsymbol\sigma \mathbf n",
        "(ℝ 𝔼 𝒯 ℰ 𝝈 𝐧)"
    )]
    [InlineData(@"\left\| a \right.", "(‖ a ())")]
    [InlineData(@"\text{<b>}", "<b>")]
    [InlineData(
        @"\begin{cases} 1 & a \\[2pt] 0 & b \\ \end{cases}",
        "({ mtable(mtr(mtd(1) mtd(a)) mtr(mtd(0) mtd(b))))"
    )]
    public void Has_the_structure_of_its_TeX(string tex, string expected) =>
        Assert.Equal(
            expected,
            Outline(XElement.Parse(Formula.ToMathML(tex, display: false)).Elements().Single())
        );

    [Theory]
    [InlineData(@"\jump{u}", @"\jump is not known")]
    [InlineData(@"{a", "expected } and found the end")]
    [InlineData(@"a}", "expected the end and found }")]
    [InlineData(@"\frac{a}", "an argument is missing")]
    [InlineData(@"\left( a", @"expected \right")]
    [InlineData(@"\begin{tabular} a \end{tabular}", "tabular is not known")]
    public void What_is_not_understood_is_named(string tex, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<RunnerException>(() => Formula.ToMathML(tex, display: true)).Message
        );

    [Fact]
    public void Any_tokens_give_well_formed_MathML_or_our_error()
    {
        string[] tokens =
            @"a 12 { } ^ _ ' < & \\ ( ] [ \frac \sqrt \left \right \text \mathbf \sin \big \begin{cases} \end{cases}".Split();
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            string tex = string.Join(' ', random.GetItems(tokens, random.Next(1, 8)));
            Assert.True(
                Record.Exception(() => XElement.Parse(Formula.ToMathML(tex, display: false)))
                    is null
                        or RunnerException,
                tex
            );
        }
    }

    [Fact]
    public void Prose_keeps_code_and_escaped_dollars_and_shields_formulas_from_Markdown()
    {
        string html = Prose.ToHtml(
            "RT$_0$ costs \\$5, `$x$` and $a*b*c$\n\n|a|b|\n|-|-|\n|$|x|$|[next](gallery.ipynb)|\n\n$$a\n= b$$"
        );
        var page = XElement.Parse($"<div>{html}</div>");
        Assert.Equal(
            ["0", "a∗b∗c", "|x|", "a=b"],
            page.Descendants("math").Select(math => math.Value)
        );
        Assert.Equal("block", page.Descendants("math").Last().Attribute("display")?.Value);
        Assert.Equal("$x$", page.Descendants("code").Single().Value);
        Assert.Equal("gallery.html", page.Descendants("a").Single().Attribute("href")?.Value);
        Assert.Contains("costs $5", page.Value);
    }

    /// <summary>Tokens as their text, rows as brackets, and other elements by name.</summary>
    private static string Outline(XElement element) =>
        (element.Name.LocalName, element.Elements().ToArray()) switch
        {
            ("mi" or "mn" or "mo" or "mtext", _) => element.Value,
            ("mrow", [var only]) => Outline(only),
            var (name, parts) =>
                $"{(name == "mrow" ? "" : name)}({string.Join(' ', parts.Select(Outline))})",
        };
}
