using System.Collections;

namespace MixedFem;

/// <summary>
/// An immutable table with aligned digits, for a notebook or a paper. Get one from
/// <c>run.Table()</c>, read one from CSV, or build your own: <c>new Table("Sweep").WithColumn("μ",
/// mus).WithColumn("effectivity", ratios, "F3")</c>.
/// </summary>
public class Table
{
    /// <summary>An empty table, to add columns to.</summary>
    public Table(string? title = null)
        : this(title, []) { }

    internal Table(string? title, Column[] content, string? note = null)
    {
        Title = title;
        Content = content;
        Note = note;
    }

    /// <summary>The line above the table, if any.</summary>
    public string? Title { get; }

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Columns => Array.ConvertAll(Content, column => column.Name);

    /// <summary>The number of rows.</summary>
    public int RowCount => Content.Length == 0 ? 0 : Content[0].Entries.Length;

    internal Column[] Content { get; }

    internal string? Note { get; }

    /// <summary>The unrounded numbers of a column, with NaN for a blank or a text.</summary>
    /// <exception cref="ArgumentException">There is no such column.</exception>
    public IReadOnlyList<double> this[string column] =>
        Array.ConvertAll(Find(column).Entries, entry => entry.Number ?? double.NaN);

    /// <summary>
    /// Reads a table that a spreadsheet saved as text, or that was copied from a paper. A row of
    /// names heads the columns, and titles above it are passed over. The delimiter, the decimal
    /// mark and the encoding are recognised. Numbers keep the digits that they are written with.
    /// </summary>
    /// <exception cref="IOException">The file is missing, or cannot be read.</exception>
    /// <exception cref="InvalidDataException">
    /// A row does not fit, a column of numbers holds something else, or a number such as 1,234 can
    /// be read in two ways. The message gives the line.
    /// </exception>
    public static Table Read(string path, string? title = null) => ReadFile(path, null, title);

    /// <summary>Reads a table whose decimal mark is known to be '.' or ','.</summary>
    /// <inheritdoc cref="Read(string, string?)" path="/exception"/>
    public static Table Read(string path, char decimalMark, string? title = null) =>
        decimalMark is '.' or ','
            ? ReadFile(path, decimalMark, title)
            : throw new ArgumentOutOfRangeException(
                nameof(decimalMark),
                $"The decimal mark is '{decimalMark}'. Give '.' or ','."
            );

    /// <summary>Adds a column at the right.</summary>
    /// <param name="name">Its heading.</param>
    /// <param name="values">Numbers of any type, or texts. Null and NaN leave a blank.</param>
    /// <param name="format">
    /// A .NET number format such as "F3" or "e4". Without one, at least four digits are shown.
    /// </param>
    /// <exception cref="ArgumentException">There is not one value for each row.</exception>
    public Table WithColumn(string name, IEnumerable values, string? format = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(values);
        var column = Column.Of(name, values, format);
        if (Content.Length > 0 && column.Entries.Length != RowCount)
        {
            throw new ArgumentException(
                $"\"{name}\" has {Numbers.Count(column.Entries.Length, "value")}, and the table has "
                    + $"{Numbers.Count(RowCount, "row")}. Give one value for each row, with null for a blank.",
                nameof(values)
            );
        }

        return new(Title, [.. Content, column], Note);
    }

    /// <summary>The same table under another title.</summary>
    public Table WithTitle(string? title) => new(title, Content, Note);

    /// <summary>Only these columns, in this order.</summary>
    /// <exception cref="ArgumentException">There is no such column.</exception>
    public Table Select(params string[] columns) =>
        new(Title, Array.ConvertAll(columns, Find), Note);

    /// <summary>Only the rows that have this number in that column.</summary>
    /// <exception cref="ArgumentException">There is no such column.</exception>
    public Table Where(string column, double value)
    {
        var values = this[column];
        return Rows([.. Enumerable.Range(0, RowCount).Where(row => values[row] == value)]);
    }

    /// <summary>Only the first rows.</summary>
    public Table Take(int count) => Rows([.. Enumerable.Range(0, RowCount).Take(count)]);

    /// <summary>
    /// Sets our numbers beside the printed ones of this table, with their relative differences.
    /// </summary>
    /// <param name="ours">
    /// Columns with the names of the printed columns that they are to be compared with.
    /// </param>
    /// <param name="by">
    /// Columns of both tables, such as "N", whose equal values pair the rows. Without any, rows
    /// pair in order.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A column is unknown, or no printed number is paired.
    /// </exception>
    public Agreement CompareWith(Table ours, params string[] by) =>
        Agreement.Between(this, ours, by);

    /// <summary>A <c>tabular</c> for the package booktabs.</summary>
    public string ToLatex() => TableFormats.Booktabs(this);

    /// <summary>
    /// CSV with unrounded numbers. A text that a spreadsheet would run as a formula gets an
    /// apostrophe in front.
    /// </summary>
    public string ToCsv() => Csv.Write(Content, RowCount);

    /// <summary>A pipe table in GitHub's Markdown.</summary>
    public string ToMarkdown() => TableFormats.Markdown(this);

    /// <summary>The table for a web page.</summary>
    public string ToHtml() => new Card().With(this).ToHtml();

    /// <summary>The table as aligned plain text.</summary>
    public override string ToString() => TableFormats.Plain(this);

    /// <summary>
    /// Writes a .tex, .csv, .md, .html or .txt file. A failed write keeps the old file.
    /// </summary>
    /// <exception cref="ArgumentException">The name has another extension.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        string text = Files.ExtensionOf(
            path,
            "a table",
            ".tex",
            ".csv",
            ".md",
            ".html",
            ".txt"
        ) switch
        {
            ".tex" => ToLatex(),
            ".csv" => ToCsv(),
            ".md" => ToMarkdown(),
            ".html" => Files.Page(Title ?? "Table", ToHtml()),
            _ => ToString(),
        };
        SafeFile.WriteText(path, writer => writer.Write(text));
    }

    internal Column Find(string name) =>
        Array.Find(Content, column => column.Name == name)
        ?? throw new ArgumentException(
            $"The table has no column \"{name}\". Its columns: {Names.Few(Columns)}."
        );

    private static Table ReadFile(string path, char? decimalMark, string? title)
    {
        var (columns, note) = TableReader.Read(path, decimalMark);
        return new(title, columns, note);
    }

    internal Table Rows(int[] rows)
    {
        Column Picked(Column column) =>
            column with
            {
                Entries = Array.ConvertAll(rows, row => column.Entries[row]),
            };
        return new(Title, Array.ConvertAll(Content, Picked), Note);
    }
}
