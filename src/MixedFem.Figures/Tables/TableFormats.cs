namespace MixedFem;

/// <summary>
/// Sets a table in each format that a reader sees. Numbers stand at the right of their column,
/// words at the left.
/// </summary>
internal static class TableFormats
{
    public static string Html(Table table)
    {
        string[] classes = Array.ConvertAll(table.Content, column =>
            column.IsWords ? " class=\"words\"" : ""
        );
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, i) => $"<{tag}{classes[i]}>{cell}</{tag}>"))}</tr>";
        string Cell(Entry entry) =>
            Markup.Html(entry.Number is null ? entry.Text : entry.Text.Replace('-', '−'));
        string Spanning((string? Name, int First, int Count) group) =>
            $"<th colspan=\"{group.Count}\">{(group.Name is null ? "" : $"<div>{Markup.Html(group.Name)}</div>")}</th>";

        return (table.Title is null ? "" : $"<strong>{Markup.Html(table.Title)}</strong>")
            + "<table><thead>"
            + (HasGroups(table) ? $"<tr>{string.Concat(Groups(table).Select(Spanning))}</tr>" : "")
            + Row("th", table.Content.Select(column => Markup.Html(column.Heading)))
            + "</thead><tbody>"
            + string.Concat(Rows(table, (_, entry) => Cell(entry)).Select(row => Row("td", row)))
            + "</tbody></table>";
    }

    public static string Booktabs(Table table)
    {
        List<string> lines =
        [
            .. new[] { table.Title, table.Note }
                .OfType<string>()
                .Select(text => "% " + Latex.Escape(text)),
        ];
        void Row(IEnumerable<string> cells) => lines.Add(string.Join(" & ", cells) + @" \\");
        string Cell(Column column, Entry entry) =>
            entry.Number is null || entry.Text.Any(c => !"0123456789.,+-eE% ∞".Contains(c))
                ? Latex.Escape(entry.Text)
                : Latex.Number(
                    entry.Text,
                    column.Entries.Any(other => Numbers.SplitExponent(other.Text).Exponent < 0)
                );

        string alignments = string.Concat(
            table.Content.Select(column => column.IsWords ? 'l' : 'r').DefaultIfEmpty('l')
        );
        lines.Add($@"\begin{{tabular}}{{{alignments}}}");
        lines.Add(@"\toprule");
        if (HasGroups(table))
        {
            Row(
                Groups(table)
                    .Select(group =>
                        $@"\multicolumn{{{group.Count}}}{{c}}{{{Latex.Escape(group.Name ?? "")}}}"
                    )
            );
            lines.Add(
                string.Join(
                    ' ',
                    Groups(table)
                        .Where(group => group.Name is not null)
                        .Select(group =>
                            $@"\cmidrule(lr){{{group.First + 1}-{group.First + group.Count}}}"
                        )
                )
            );
        }

        // In braces, since a rule would take a heading that starts with a bracket for its option.
        Row(table.Content.Select(column => $"{{{Latex.Escape(column.Heading)}}}"));
        lines.Add(@"\midrule");
        Rows(table, Cell).ForEach(Row);
        return string.Join('\n', [.. lines, @"\bottomrule", @"\end{tabular}", ""]);
    }

    public static string Markdown(Table table)
    {
        List<string[]> rows =
        [
            [.. table.Columns.Select(EscapeMarkdown)],
            .. Rows(table, (_, entry) => EscapeMarkdown(entry.Text)),
        ];
        int[] widths = Widths(rows, least: 3);
        string Rule(Column column, int i) =>
            column.IsWords ? ":".PadRight(widths[i], '-') : ":".PadLeft(widths[i], '-');
        rows.Insert(1, [.. table.Content.Select(Rule)]);
        return (table.Title is null ? "" : $"**{EscapeMarkdown(table.Title.Trim())}**\n\n")
            + string.Concat(
                Padded(table, rows, widths).Select(row => $"| {string.Join(" | ", row)} |\n")
            )
            + (table.Note is null ? "" : $"\n{EscapeMarkdown(table.Note)}\n");
    }

    public static string Plain(Table table)
    {
        List<string[]> rows =
        [
            [.. table.Content.Select(column => column.Heading)],
            .. Rows(table, (_, entry) => entry.Text),
        ];
        if (HasGroups(table))
            rows.Insert(
                0,
                [
                    .. Groups(table)
                        .SelectMany(g => Enumerable.Repeat("", g.Count - 1).Prepend(g.Name ?? "")),
                ]
            );
        var lines = Padded(table, rows, Widths(rows, least: 0))
            .Select(row => string.Join("  ", row).ReplaceLineEndings(" ").TrimEnd());
        return string.Concat(
            lines
                .Prepend(table.Title)
                .Append(table.Note)
                .OfType<string>()
                .Select(line => line + "\n")
        );
    }

    private static List<string[]> Rows(Table table, Func<Column, Entry, string> cell) =>
        [
            .. Enumerable
                .Range(0, table.RowCount)
                .Select(row => Array.ConvertAll(table.Content, c => cell(c, c.Entries[row]))),
        ];

    private static int[] Widths(List<string[]> rows, int least) =>
        [.. rows[0].Select((_, i) => Math.Max(least, rows.Max(row => row[i].Length)))];

    private static IEnumerable<IEnumerable<string>> Padded(
        Table table,
        List<string[]> rows,
        int[] widths
    )
    {
        bool[] isWords = Array.ConvertAll(table.Content, column => column.IsWords);
        return rows.Select(row =>
            row.Select((cell, i) => isWords[i] ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))
        );
    }

    private static bool HasGroups(Table table) =>
        table.Content.Any(column => column.Group is not null);

    private static IEnumerable<(string? Name, int First, int Count)> Groups(Table table)
    {
        for (int first = 0, count; first < table.Content.Length; first += count)
        {
            string? name = table.Content[first].Group;
            count = table.Content.Skip(first).TakeWhile(column => column.Group == name).Count();
            yield return (name, first, count);
        }
    }

    private static string EscapeMarkdown(string text) =>
        string.Concat(
            text.Select(c =>
                c switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    < ' ' => " ",
                    _ => @"\`*_[]|~$".Contains(c) ? $@"\{c}" : $"{c}",
                }
            )
        );
}
