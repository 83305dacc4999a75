using System.Collections;

namespace MixedFem;

/// <summary>
/// One place in a table: what is shown, and the unrounded number behind it if there is one.
/// </summary>
internal readonly record struct Entry(string Text, double? Number = null)
{
    public static Entry Blank => new("");

    /// <summary>The file and the line of a word that stands among numbers.</summary>
    public string? Source { get; init; }

    /// <summary>Whether it is neither a number nor a sign that there is none.</summary>
    public bool IsWord => Number is null && !PrintedNumber.IsBlank(Text);

    public static Entry Of(double value, string format) =>
        double.IsNaN(value) ? Blank : new(Numbers.Format(value, format), value);

    /// <summary>An upper (+1) or lower (−1) bound, shown rounded so that it remains one.</summary>
    public static Entry OfBound(double bound, int direction, int digits, string format) =>
        double.IsNaN(bound)
            ? Blank
            : new(Numbers.Format(Numbers.RoundOutwards(bound, direction, digits), format), bound);
}

/// <summary>
/// A column of a table. Neighbours with the same group share a heading above their own.
/// </summary>
internal sealed record Column(string Heading, Entry[] Entries, string? Group = null)
{
    /// <summary>
    /// What it is called where there are no groups and no neighbours to explain its heading.
    /// </summary>
    public string Name { get; init; } = Group is null ? Heading : $"{Group} {Heading}";

    public bool IsWords =>
        Entries.Any(entry => entry.Text != "") && Entries.All(entry => entry.Number is null);

    public static Column Of(string heading, IEnumerable values, string? format = null)
    {
        object?[] items = [.. values.Cast<object?>()];
        double?[] numbers = [.. items.Select(item => item is null ? null : Numbers.From(item))];
        format ??= Numbers.FormatFor(numbers.OfType<double>());
        Entry EntryOf(object? item, double? number) =>
            number is { } value ? Entry.Of(value, format) : new(Invariant($"{item}"));
        return new(heading, [.. items.Zip(numbers, EntryOf)]);
    }
}
