using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace MixedFem.Interactive;

/// <summary>Readies a notebook for nbconvert's export to LaTeX.</summary>
internal static class LatexExport
{
    // The export's own typewriter font has no σ, η or ✓, and would drop them without a word.
    private const string Font = """
        \ifdefined\IfFontExistsTF\makeatletter
        \@for\monofont:={Consolas,Menlo,DejaVu Sans Mono}\do{%
        \IfFontExistsTF{\monofont}{\setmonofont{\monofont}[Scale=0.8]}{}}%
        \makeatother\fi
        """;

    private const string Note = $"Figures for LaTeX are written to {LatexBlocks.Folder}.";

    public static void Start()
    {
        Formatters.AddLatex();
        FormattedValue[] forms =
        [
            new("text/html", $"<small>{Note}</small>"),
            new("text/latex", Font),
        ];
        if (KernelInvocationContext.Current is { } cell)
            cell.Publish(new DisplayedValueProduced(Note, cell.Command, forms));
    }
}
