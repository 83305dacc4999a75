namespace MixedFem;

/// <summary>
/// The display of a result: a heading, then facts, tables and figures. A notebook shows it by
/// itself. Any other host or program gets it from <see cref="Of"/>.
/// </summary>
public sealed class Card
{
    private const int MostRows = 200;

    // Colours come from the page. The hosts' own rules for tables are specific, so ours have to be
    // marked important.
    private const string Style =
        "<style>.mixedfem{font:13px/1.45 Helvetica,Arial,sans-serif;text-align:left}"
        + ".mixedfem>div{margin:0 0 7px;max-width:940px;overflow-x:auto}"
        + ".mixedfem summary{display:list-item;cursor:pointer}"
        + ".mixedfem .badge{display:inline-block;border-radius:4px;padding:0 "
        + "7px;margin-right:6px;font-weight:600}"
        + ".mixedfem dt{float:none;width:auto;margin:6px 0 0;font-weight:400}"
        + ".mixedfem dd{float:none;width:auto;margin:0 0 0 2em}"
        + ".mixedfem code{background:none;color:inherit;padding:0;white-space:pre-wrap}"
        + ".mixedfem .tails{display:inline-flex;flex-direction:column-reverse;vertical-align:9px;"
        + "font-size:12px;line-height:12px;opacity:.6;margin-left:1px}.mixedfem .tails "
        + "i{display:none}"
        + ".mixedfem sub,.mixedfem sup{line-height:0}"
        + ".mixedfem "
        + "table{border-collapse:collapse!important;table-layout:auto!important;width:auto!important;"
        + "margin:2px "
        + "0!important;color:inherit!important;font:inherit!important;font-variant-numeric:tabular-nums!important;"
        + "border:solid currentColor!important;border-width:1.5px 0!important}"
        + ".mixedfem tr,.mixedfem thead{background:none!important;border:0!important}"
        + ".mixedfem td,.mixedfem th{padding:1px "
        + "9px!important;border:0!important;text-align:right!important;"
        + "white-space:nowrap!important;font-weight:400!important;max-width:none!important}"
        + ".mixedfem th{padding:3px 9px!important;vertical-align:bottom!important}"
        + ".mixedfem thead tr:last-child th{border-bottom:1px solid!important}"
        + ".mixedfem th div{border-bottom:1px solid #888;text-align:center}"
        + ".mixedfem .words{text-align:left!important;white-space:normal!important}</style>";

    private readonly List<Block> blocks = [];

    /// <summary>A card with a heading in bold, and facts after it on the same line.</summary>
    internal Card(string? heading = null, params string?[] facts)
    {
        string rest = string.Concat(facts.OfType<string>().Select(fact => " · " + fact));
        if (heading is not null)
            With(
                () => $"<strong>{Markup.Html(heading)}</strong>{Markup.Html(rest)}",
                () => heading + rest,
                () => $@"\textbf{{{Latex.Escape(heading)}}}{Latex.Escape(rest)}"
            );
    }

    /// <summary>The display of a mesh, a solution, a run or any other result.</summary>
    /// <exception cref="ArgumentException">The value is not of a type of this library.</exception>
    public static Card Of(object result) => Displays.CardOf(result);

    /// <summary>The display as a part of a web page. It needs no script or network.</summary>
    public string ToHtml() =>
        // The classes keep MathJax from reading dollar signs in a user's names as formulas.
        $"<div class=\"mixedfem tex2jax_ignore mathjax_ignore\">{Style}{Body()}</div>";

    /// <summary>The display as plain text, with its figures in words.</summary>
    public override string ToString() =>
        string.Join('\n', blocks.Select(block => block.Text().TrimEnd('\n')));

    /// <summary>For the packages adjustbox and booktabs. It writes each figure to a file.</summary>
    internal string ToLatex() =>
        string.Concat(blocks.Select(block => $"\\par\\smallskip\\noindent {block.Latex()}\\par\n"));

    internal Card With(Card inner)
    {
        blocks.AddRange(inner.blocks);
        return this;
    }

    internal Card With(Figure figure) =>
        With(figure.ToHtml, figure.ToString, () => LatexBlocks.Of(figure));

    /// <summary>A long table shows its first and last rows, and says so.</summary>
    internal Card With(Table table)
    {
        int half = MostRows / 2;
        int hidden = table.RowCount - MostRows;
        Column Ends(Column whole) =>
            whole with
            {
                Entries = [.. whole.Entries[..half], new("⋮"), .. whole.Entries[^half..]],
            };
        var shown = new Table(
            table.Title,
            hidden > 0 ? Array.ConvertAll(table.Content, Ends) : table.Content
        );
        return With(() => TableFormats.Html(shown), shown.ToString, () => LatexBlocks.Of(shown))
            .WithNote(
                hidden > 0 ? $"{Numbers.Count(hidden, "row")} not shown; Save writes all." : null
            )
            .WithNote(table.Note);
    }

    internal Card WithText(string? text) =>
        text is null ? this : With(() => Markup.Html(text), () => text);

    /// <summary>Pieces of code, each with the lines that explain it.</summary>
    internal Card WithEntries(IReadOnlyList<(string Code, string[] Lines)> entries)
    {
        static string Html((string Code, string[] Lines) entry) =>
            $"<dt><code>{Markup.Escape(entry.Code)}</code></dt>"
            + string.Concat(entry.Lines.Select(line => $"<dd>{Markup.Html(line)}</dd>"));
        static string Text((string Code, string[] Lines) entry) =>
            string.Join("\n    ", [entry.Code, .. entry.Lines]);
        return With(
            () => $"<dl>{string.Concat(entries.Select(Html))}</dl>",
            () => string.Join('\n', entries.Select(Text))
        );
    }

    /// <summary>Blocks that the reader opens with a click, which needs no script.</summary>
    internal Card WithFolded(string summary, Card inner) =>
        With(
            () => $"<details><summary>{Markup.Html(summary)}</summary>{inner.Body()}</details>",
            inner.ToString,
            inner.ToLatex
        );

    /// <summary>A sentence that must not be overlooked.</summary>
    internal Card WithWarning(string? warning) =>
        warning is null
            ? this
            : With(
                () =>
                    $"<div style=\"border-left:3px solid #b87400;padding-left:8px\">{Markup.Html(warning)}</div>",
                () => warning
            );

    internal Card WithWarnings(IEnumerable<string> warnings) =>
        warnings.Distinct().Aggregate(this, (card, warning) => card.WithWarning(warning));

    /// <summary>A quantity in large type, with the digits that its bounds share in bold.</summary>
    internal Card WithDigits(string name, CertainDigits digits)
    {
        // Where a sanitiser removes the style sheet, the stacked tails read as 0.056[823, 901].
        string tails =
            digits.Lower == digits.Upper
                ? $"<span style=\"opacity:.6;font-size:13px\"> {digits.Lower}</span>"
                : $"<span class=\"tails\"><i>[</i><span>{digits.Lower}</span><i>, </i><span>{digits.Upper}</span><i>]</i></span>";
        string text =
            digits.Lower == digits.Upper ? $" {digits.Lower}" : $"[{digits.Lower}, {digits.Upper}]";
        return With(
            () =>
                $"{Markup.Html(name)} = <span style=\"font-size:22px;white-space:nowrap\"><strong>{digits.Shared}</strong>{tails}{Markup.Html(digits.Power)}</span>",
            () => $"{name} = {digits.Shared}{text}{digits.Power}"
        );
    }

    internal Card WithNote(string? note) =>
        note is null
            ? this
            : With(() => $"<span style=\"opacity:.75\">{Markup.Html(note)}</span>", () => note);

    /// <summary>
    /// A statement after a badge that tells, by its word, sign, colour and border, whether it is
    /// guaranteed.
    /// </summary>
    internal Card WithVerdict(bool isGuaranteed, string statement)
    {
        string word = isGuaranteed ? "Guaranteed" : "Not guaranteed";
        string look = isGuaranteed
            ? "background:#0b7a55;color:#fff;border:1.5px solid #0b7a55"
            : "background:#fff3d6;color:#6b4200;border:1.5px dashed #b87400";
        return With(
            () =>
                $"<span class=\"badge\" style=\"{look}\">{(isGuaranteed ? "✓" : "≈")} {word}</span> {Markup.Html(statement)}",
            () => $"{word}: {statement}"
        );
    }

    private Card With(Func<string> html, Func<string> text, Func<string>? latex = null)
    {
        blocks.Add(new(html, text, latex ?? (() => LatexBlocks.Of(text()))));
        return this;
    }

    private string Body() => string.Concat(blocks.Select(block => $"<div>{block.Html()}</div>"));

    private sealed record Block(Func<string> Html, Func<string> Text, Func<string> Latex);
}
