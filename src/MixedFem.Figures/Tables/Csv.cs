using System.Globalization;

namespace MixedFem;

/// <summary>Writes columns as comma-separated values (RFC 4180).</summary>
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

    public static bool LooksLikeFormula(string text) =>
        text.TrimStart() is ['=' or '+' or '-' or '@', ..];

    public static string Unguard(string field) =>
        field.StartsWith('\'') && LooksLikeFormula(field[1..]) ? field[1..] : field;

    private static string Quote(string text)
    {
        text = LooksLikeFormula(text) ? "'" + text : text;
        return text.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
