namespace MixedFem;

/// <summary>
/// Printed values beside computed ones, with the relative difference |ours − printed| / |printed|
/// of each pair. Made by <see cref="Table.CompareWith"/>.
/// </summary>
public sealed class Agreement : Table
{
    private readonly Pairing[] pairings;

    private Agreement(string? title, Column[] keys, Pairing[] pairings, string note)
        : base(title, [.. keys, .. pairings.SelectMany(pairing => pairing.Columns)], note) =>
        this.pairings = pairings;

    /// <summary>
    /// The largest relative difference. It is infinite if we have no number where one is printed.
    /// </summary>
    public double LargestDifference => pairings.Max(pairing => pairing.LargestDifference);

    /// <summary>The largest relative difference in some of the compared columns.</summary>
    /// <exception cref="ArgumentException">A column was not compared.</exception>
    public double LargestDifferenceIn(params string[] columns) =>
        Chosen(columns).Max(pairing => pairing.LargestDifference);

    /// <summary>
    /// Whether our numbers round to the printed ones, in these columns or else in all.
    /// </summary>
    /// <exception cref="ArgumentException">A column was not compared.</exception>
    public bool MatchesEveryDigit(params string[] columns) =>
        Chosen(columns).All(pairing => pairing.MatchesEveryDigit);

    internal static Agreement Between(Table printed, Table ours, string[] by)
    {
        ArgumentNullException.ThrowIfNull(ours);
        var rows = PairRows(printed, ours, by);
        var theirs = printed.Rows([.. rows.Select(pair => pair.Printed)]);
        var mine = ours.Rows([.. rows.Select(pair => pair.Ours)]);
        Pairing[] pairings =
        [
            .. ours.Columns.Except(by).Select(name => new Pairing(theirs.Find(name), mine[name])),
        ];
        if (pairings.Length == 0)
        {
            throw new ArgumentException(
                "There is no column to compare. Add one under the name of a printed column.",
                nameof(ours)
            );
        }

        foreach (var pairing in pairings)
            RequireNumbers(pairing.Printed);
        if (
            Array.Find(pairings, pairing =>
                pairing.Printed.Entries.All(entry => entry.Number is null)
            ) is
            { } empty
        )
        {
            throw new ArgumentException(
                $"No row pairs with a printed number in \"{empty.Name}\". Check the rows, "
                    + "and the columns in by.",
                nameof(ours)
            );
        }

        var worst = pairings.MaxBy(pairing => pairing.LargestDifference)!;
        string[] exact =
        [
            .. pairings.Where(pairing => pairing.MatchesEveryDigit).Select(pairing => pairing.Name),
        ];
        string note =
            "The largest relative difference is "
            + $"{Numbers.Typeset(Shown(worst.LargestDifference).Text)}, in {worst.Name}."
            + (
                exact.Length == 0
                    ? ""
                    : $" Every printed digit is reproduced in {string.Join(", ", exact)}."
            )
            + (
                rows.Count < printed.RowCount
                    ? $" This compares {rows.Count} of the {printed.RowCount} printed rows."
                    : ""
            );
        return new(printed.Title ?? ours.Title, Array.ConvertAll(by, theirs.Find), pairings, note);
    }

    /// <summary>A printed value that is skipped would let a comparison pass by accident.</summary>
    private static void RequireNumbers(Column printed)
    {
        if (Array.Find(printed.Entries, entry => entry.IsWord) is not { Text: not null } word)
            return;
        string message =
            $"{Names.Quoted(word.Text)} in the printed column "
            + $"{Names.Quoted(printed.Name)} is no number, "
            + "or not clearly one. Correct it, leave it empty, or give Table.Read the decimalMark.";
        throw word.Source is null
            ? new ArgumentException(message)
            : new InvalidDataException($"{word.Source}: {message}");
    }

    /// <summary>A large difference is easier to judge as a percentage.</summary>
    private static Entry Shown(double difference) =>
        Entry.Of(
            difference,
            difference switch
            {
                0 => "0",
                < 0.001 => "e1",
                < 0.01 => "0.00%",
                < 0.1 => "0.0%",
                _ => "0%",
            }
        );

    /// <summary>
    /// Each printed row takes the first of our rows with the same keys that is still free.
    /// </summary>
    private static List<(int Printed, int Ours)> PairRows(Table printed, Table ours, string[] by)
    {
        static string Exactly(Entry entry) =>
            entry.Number is { } number ? Invariant($"{number}") : entry.Text;
        string Key(Table table, int row) =>
            string.Join('\n', by.Select(name => Exactly(table.Find(name).Entries[row])));

        var free = Enumerable
            .Range(0, ours.RowCount)
            .GroupBy(row => Key(ours, row))
            .ToDictionary(rows => rows.Key, rows => new Queue<int>(rows));
        List<(int, int)> pairs = [];
        for (int row = 0; row < printed.RowCount; row++)
        {
            if (
                free.TryGetValue(Key(printed, row), out var partners)
                && partners.TryDequeue(out int partner)
            )
                pairs.Add((row, partner));
        }

        return pairs;
    }

    private Pairing[] Chosen(string[] columns) =>
        columns.Length == 0 ? pairings : Array.ConvertAll(columns, Compared);

    private Pairing Compared(string name) =>
        Array.Find(pairings, pairing => pairing.Name == name)
        ?? throw new ArgumentException(
            $"\"{name}\" was not compared. These were: {string.Join(", ", pairings.Select(pairing => pairing.Name))}."
        );

    /// <summary>
    /// A printed column and our values for it, which are shown with the same digits.
    /// </summary>
    private sealed record Pairing(Column Printed, IReadOnlyList<double> Ours)
    {
        public string Name => Printed.Name;

        public double LargestDifference =>
            Differences.Where(difference => !double.IsNaN(difference)).Max();

        public bool MatchesEveryDigit =>
            Printed
                .Entries.Zip(Ours)
                .All(pair =>
                    pair.First.Number is not { } number
                    || Math.Abs(pair.Second - number) <= 0.5000001 * LastPlace(pair.First.Text)
                );

        public Column[] Columns =>
            [
                new("printed", [.. Printed.Entries.Select(Tidied)], Name),
                new("ours", [.. Printed.Entries.Zip(Ours, Alike)], Name),
                new("difference", [.. Differences.Select(Shown)], Name),
            ];

        private IEnumerable<double> Differences =>
            Printed.Entries.Zip(Ours, (printed, ours) => printed.Number switch
                {
                    null => double.NaN,
                    { } number when number == ours => 0,
                    { } number => Math.Abs((ours - number) / number) is >= 0 and var difference
                        ? difference
                        : double.PositiveInfinity,
                });

        private static int Decimals(string mantissa) =>
            mantissa.Contains('.') ? mantissa.Length - mantissa.IndexOf('.') - 1 : 0;

        private static double LastPlace(string text)
        {
            var (mantissa, exponent) = Numbers.SplitExponent(text);
            return Math.Pow(10, (exponent ?? 0) - Decimals(mantissa));
        }

        /// <summary>The same digits, with the exponent written as ours is.</summary>
        private Entry Tidied(Entry printed) =>
            printed.Number is { } number ? Alike(printed, number) : printed;

        private Entry Alike(Entry printed, double ours)
        {
            var model = printed.Number is null
                ? Array.Find(Printed.Entries, entry => entry.Number is not null)
                : printed;
            var (mantissa, exponent) = Numbers.SplitExponent(model.Text);
            return Entry.Of(
                ours,
                Invariant($"{(exponent is null ? 'F' : 'e')}{Decimals(mantissa)}")
            );
        }
    }
}
