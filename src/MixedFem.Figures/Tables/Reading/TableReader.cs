namespace MixedFem;

/// <summary>Reads a table from text, and refuses whatever it would have to guess.</summary>
internal sealed class TableReader
{
    private readonly string path;
    private readonly TableLayout layout;
    private readonly bool isOwn;

    private TableReader(string path, string text)
    {
        this.path = path;
        layout = TableLayout.Of(text);
        isOwn = layout.IsOwn;
    }

    /// <summary>The columns, and the lines of text below them.</summary>
    public static (Column[] Columns, string? Note) Read(string path, char? decimalMark)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using var stream = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite
        );
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        string text = MeshFile.Decode(MeshFile.AsUtf8(bytes.ToArray())).TrimEnd('\0', '\u001A');
        return text.Contains('\0') || text.StartsWith("%PDF", StringComparison.Ordinal)
            ? throw new InvalidDataException(
                $"{path} is not text. Save the sheet as CSV, or paste the table into a text file."
            )
            : new TableReader(path, text).Read(decimalMark);
    }

    private (Column[], string?) Read(char? decimalMark)
    {
        if (Array.Find(layout.All, row => row.IsBroken) is { } broken)
            throw Error(broken, "a quotation mark is not closed, or not doubled.");
        if (layout.All.Length == 0)
            throw new InvalidDataException(
                $"{path} is empty. Its first line must name the columns."
            );
        var header = layout.All[layout.HeaderIndex];
        if (!isOwn && header.Fields.All(name => name == "" || PrintedNumber.IsNumber(name)))
            throw Error(header, "expected the names of the columns. Add a line that names them.");

        List<Row> rows = [.. layout.Body.Where(row => isOwn || HasData(row, header))];
        string? note = isOwn ? null : TakeFootnotes(rows, header);
        int width = isOwn ? header.Fields.Length : WidthOf(header, rows);
        if (rows.Find(row => !row.Fits(width)) is { } misfit)
        {
            throw Error(
                misfit,
                $"found {Numbers.Count(misfit.Fields.Length, "field")}, "
                    + $"and the header has {width}. Give each row one field for each column, "
                    + "and quote a field that holds the delimiter."
            );
        }

        var marks = Enumerable.Range(0, width).Select(column => MarksIn(rows, column)).ToArray();
        char[] ofFile = [.. marks.SelectMany(mark => mark).Distinct()];
        char? MarkOf(int column) =>
            decimalMark
            ?? (marks[column], ofFile) switch
            {
                _ when isOwn && ofFile.Contains('.') => '.',
                ([var first, ..], _) => first,
                (_, [var only]) => only,
                _ => null,
            };
        Column[] columns =
        [
            .. Enumerable
                .Range(0, width)
                .Where(column => isOwn || rows.Append(header).Any(row => row.Fields[column] != ""))
                .Select(column =>
                    ReadColumn(Csv.Unguard(header.Fields[column]), rows, column, MarkOf(column))
                ),
        ];
        return (columns, note ?? NoteOnWords(columns));
    }

    private static string? NoteOnWords(Column[] columns) =>
        columns
            .SelectMany(column => column.Entries)
            .Where(entry => entry.Source is not null)
            .ToArray()
            is [var first, ..] words
            ? $"{first.Source}: kept as text among numbers: "
                + $"{Names.Few(words.Select(word => word.Text))}."
            : null;

    /// <summary>Not an empty row, a rule, or the header again after a page break.</summary>
    private static bool HasData(Row row, Row header) =>
        row.Fields.Any(text => text.Trim('-', '–', '=', ':', '`') != "")
        && !row.Fields.SequenceEqual(header.Fields);

    /// <summary>
    /// A delimiter at the end of the header opens a column only if the rows fill it.
    /// </summary>
    private static int WidthOf(Row header, List<Row> rows)
    {
        int Used(Row row) => Array.FindLastIndex(row.Fields, text => text != "") + 1;
        return Math.Min(header.Fields.Length, rows.Append(header).Max(Used));
    }

    /// <summary>
    /// Removes the last rows that are a phrase alone, and returns them as one text.
    /// </summary>
    private static string? TakeFootnotes(List<Row> rows, Row header)
    {
        static bool IsPhrase(Row row) =>
            row is { Filled: 1, HasNumber: false }
            && row.Fields[0] is not [>= '0' and <= '9', ..]
            && row.Fields[0].Contains(' ');
        int count = rows.FindLastIndex(row => !IsPhrase(row)) + 1;
        if (header.Filled < 2 || count == 0 || count == rows.Count)
            return null;
        string note = string.Join(' ', rows.Skip(count).Select(row => row.Fields[0]));
        rows.RemoveRange(count, rows.Count - count);
        return note;
    }

    /// <summary>The decimal marks of the numbers that can be read in one way only.</summary>
    private static char[] MarksIn(List<Row> rows, int column) =>
        [
            .. rows.Select(row => row.Fields[column])
                .SelectMany(text =>
                    (PrintedNumber.Read(text, '.'), PrintedNumber.Read(text, ',')) switch
                    {
                        (not null, null) => ".",
                        (null, not null) => ",",
                        _ => "",
                    }
                )
                .Distinct(),
        ];

    private Column ReadColumn(string name, List<Row> rows, int column, char? mark)
    {
        Entry[] entries = [.. rows.Select(row => ReadEntry(row, row.Fields[column], mark))];
        int numbers = entries.Count(entry => entry.Number is not null);
        int[] words = [.. Enumerable.Range(0, rows.Count).Where(row => entries[row].IsWord)];
        if (numbers == 0)
            return new(name, entries);
        foreach (int row in words)
        {
            if (!isOwn && numbers >= words.Length && !rows[row].Fields[column].StartsWith('\''))
            {
                throw Error(
                    rows[row],
                    $"{Names.Quoted(entries[row].Text)} is no number like "
                        + $"the others in {Names.Quoted(name)}. "
                        + "Correct it, or leave it empty. If it is meant as text, "
                        + "put an apostrophe in front."
                );
            }

            entries[row] = entries[row] with { Source = PlaceOf(rows[row]) };
        }

        return new(name, entries);
    }

    private Entry ReadEntry(Row row, string text, char? mark)
    {
        var word = new Entry(Csv.Unguard(text));
        var number = PrintedNumber.Read(text, mark ?? '.');
        if (mark is not null || number is null || (layout.ImpliesPoint && !text.Contains(',')))
            return number ?? word;
        if (PrintedNumber.Read(text, ',') is not { } other || other.Number == number.Value.Number)
            return number.Value;
        return isOwn
            ? word with
            {
                Source = PlaceOf(row),
            }
            : throw Error(
                row,
                $"\"{text}\" is ambiguous: it may be {number.Value.Text} or {other.Text}. "
                    + "Say which with Table.Read(path, decimalMark: '.'), or ','."
            );
    }

    private string PlaceOf(Row row) => Invariant($"{path}, line {row.Line}");

    private InvalidDataException Error(Row row, string message) =>
        new($"{PlaceOf(row)}: {message}");
}
