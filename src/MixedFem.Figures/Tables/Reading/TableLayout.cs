using System.Globalization;

namespace MixedFem;

/// <summary>
/// One way to split a text into a table: its delimiter, its header and the rows below.
/// </summary>
internal sealed class TableLayout
{
    /// <summary>The delimiter is chosen on so many rows.</summary>
    private const int Sample = 200;

    private const char None = '\0';
    private const char Gap = ' ';
    private const char WideGap = '\u2003';

    private readonly char delimiter;

    private TableLayout(string text, char delimiter, int mostRows)
    {
        this.delimiter = delimiter;
        var rows = delimiter is Gap or WideGap
            ? Rows.Spaced(text, delimiter == WideGap)
            : Rows.Delimited(text, delimiter);
        All = [.. rows.Take(mostRows)];
        HeaderIndex = FindHeader();
    }

    /// <summary>With the rows above the header.</summary>
    public Row[] All { get; }

    public int HeaderIndex { get; }

    public IEnumerable<Row> Body => All.Skip(HeaderIndex + 1);

    /// <summary>
    /// Whether a point can be taken for the decimal mark, where nothing says otherwise.
    /// </summary>
    public bool ImpliesPoint => delimiter is ',' or None;

    /// <summary>
    /// Whether <see cref="Table.ToCsv"/> could have written the text. Its columns may mix numbers
    /// and words, and its rows may be empty.
    /// </summary>
    public bool IsOwn =>
        ImpliesPoint
        && HeaderIndex == 0
        && Array.TrueForAll(All, row => row.Fields.Length == All[0].Fields.Length)
        && Array.Exists(All, row => row.Fields[^1] != "")
        && Body.SelectMany(row => row.Fields).All(IsAsWritten);

    private int Width => All[HeaderIndex].Fields.Length;

    private IEnumerable<Row> Fitting =>
        Body.Where(row => row.Fields.Length >= All[HeaderIndex].Filled);

    /// <summary>
    /// The delimiter that splits the header and leaves the most of the text as numbers.
    /// </summary>
    public static TableLayout Of(string text)
    {
        var best = $",;\t|{WideGap}{Gap}"
            .Select(delimiter => new TableLayout(text, delimiter, Sample))
            .Where(layout => layout.IsPlausible())
            .MaxBy(layout =>
                (layout.Numbers().Sum(number => number.Length), layout.Fitting.Count())
            );
        return new(text, best?.delimiter ?? None, int.MaxValue);
    }

    private static bool IsAsWritten(string text) =>
        PrintedNumber.Plain(text)?.Number is { } number
            ? text == number.ToString("R", CultureInfo.InvariantCulture)
            : !Csv.LooksLikeFormula(text);

    private IEnumerable<string> Numbers() =>
        Fitting.SelectMany(row => row.Fields).Where(PrintedNumber.IsNumber);

    /// <summary>Blanks and bars also stand within texts, so they must set numbers apart.</summary>
    private bool IsPlausible() =>
        All.Length > 0
        && Width > 1
        && delimiter switch
        {
            ',' => true,
            ';' or '\t' => 2 * Body.Count(row => row.Fields.Length > 1) >= Body.Count(),
            _ => 2 * Numbers().Count() > Body.Sum(row => row.Filled),
        };

    /// <summary>
    /// The header is the row of words, above the first row of numbers, whose count of fields is
    /// nearest to theirs. Of two that are alike it is the first, so that a row of units is not
    /// taken
    /// for it, unless an empty line parts them.
    /// </summary>
    private int FindHeader()
    {
        int width = All.Take(Sample)
            .Where(row => row.HasNumber)
            .Select(row => row.Filled)
            .DefaultIfEmpty()
            .Max();
        bool IsData(Row row) => row.HasNumber && row.Filled > Math.Min(width - 1, 2);
        int Misfit(Row row) => Math.Abs(row.Filled - width);
        int data = Array.FindIndex(All, IsData);
        int header = 0;

        // The corner above the labels of the rows is often empty.
        if (
            All is [{ Fields: ["", _, ..] names }, ..]
            && All[0].Filled == names.Length - 1
            && width == names.Length
        )
            return header;
        for (int row = 1; row < data; row++)
        {
            bool followsGap = All[row - 1].Filled == 0 || All[row].Line > All[row - 1].Line + 1;
            bool isTitle = All[header].Filled < width || !All[data].Fits(All[header].Fields.Length);
            int gain = isTitle ? Misfit(All[header]) - Misfit(All[row]) : 0;
            bool hasNames = !All[row].HasNumber && All[row].Filled >= Math.Min(width, 2);
            if (hasNames && (gain > 0 || (followsGap && All[row].Filled >= width)))
                header = row;
        }

        // Under a title, a header may hold numbers too, as "k, 0, 1, 2" does.
        bool isUnderTitle = data > header && All[header].Fields.Length == 1 && width > 1;
        return isUnderTitle && !PrintedNumber.IsNumber(All[data].Fields[0]) ? data : header;
    }
}
