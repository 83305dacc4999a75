using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace MixedFem;

/// <summary>Reads and writes columns as comma-separated values (RFC 4180).</summary>
internal static class Csv
{
    public static string Write(Column[] columns, int rowCount)
    {
        string Line(Func<Column, string> field) => string.Join(',', columns.Select(field)) + "\n";
        string Field(Entry entry) =>
            entry.Number?.ToString("R", CultureInfo.InvariantCulture) ?? Quote(entry.Text);
        return Line(column => Quote(column.Name))
            + string.Concat(
                Enumerable
                    .Range(0, rowCount)
                    .Select(row => Line(column => Field(column.Entries[row])))
            );
    }

    public static Column[] Read(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using var parser = new TextFieldParser(File.OpenText(path)) { Delimiters = [","] };
        List<string[]> rows = [];
        while (!parser.EndOfData)
        {
            long line = parser.LineNumber;
            try
            {
                rows.Add(parser.ReadFields() ?? []);
            }
            catch (MalformedLineException exception)
            {
                throw new InvalidDataException(
                    $"{path}, line {line}: a quotation mark is not closed, or not doubled.",
                    exception
                );
            }

            if (rows[^1].Length != rows[0].Length)
            {
                throw new InvalidDataException(
                    $"{path}, line {line}: found {Numbers.Count(rows[^1].Length, "field")}, and the first line has "
                        + $"{rows[0].Length}. Separate the fields by commas, and write decimals with a point."
                );
            }
        }

        return rows.Count == 0
            ? throw new InvalidDataException(
                $"{path} is empty. Its first line must name the columns."
            )
            :
            [
                .. rows[0]
                    .Select(
                        (name, i) =>
                            new Column(
                                Unguard(name),
                                [.. rows.Skip(1).Select(row => Parse(row[i]))]
                            )
                    ),
            ];
    }

    private static Entry Parse(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? double.IsFinite(number)
                ? new(field, number)
                : Entry.Of(number, "")
            : new(Unguard(field));

    private static bool LooksLikeFormula(string text) =>
        text.TrimStart() is ['=' or '+' or '-' or '@', ..];

    private static string Unguard(string field) =>
        field.StartsWith('\'') && LooksLikeFormula(field[1..]) ? field[1..] : field;

    private static string Quote(string text)
    {
        text = LooksLikeFormula(text) ? "'" + text : text;
        return text.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
