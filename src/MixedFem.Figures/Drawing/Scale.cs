namespace MixedFem;

/// <summary>A mark on an axis. A minor one has no label.</summary>
internal readonly record struct Tick(double Value, string? Label);

/// <summary>
/// Maps an interval of values to places from 0 to 1, for an axis or a colour bar.
/// </summary>
internal sealed record Scale(double Low, double High, bool IsLog = false)
{
    /// <summary>
    /// The scale that holds the values that it can show, widened if they are all the same to
    /// rounding.
    /// </summary>
    public static Scale Holding(IEnumerable<double> values, bool isLog)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (double.IsFinite(value) && (!isLog || value > 0))
            {
                low = Math.Min(low, value);
                high = Math.Max(high, value);
            }
        }

        return Between(low, high, isLog);
    }

    /// <summary>The scale for a user's range, if one is given.</summary>
    public static Scale? Chosen((double Low, double High)? range, bool isLog) =>
        range switch
        {
            null => null,
            var (low, high) when low < high && double.IsFinite(high - low) && (!isLog || low > 0) =>
                Between(low, high, isLog),
            var (low, high) => throw new ArgumentException(
                Invariant(
                    $"({low}, {high}) is no range. Give two finite numbers in rising order{(isLog ? ", both positive" : "")}."
                ),
                nameof(range)
            ),
        };

    public static Scale Between(double low, double high, bool isLog)
    {
        if (low > high)
            return isLog ? new(0.1, 10, true) : new(-1, 1);
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (high - low > 1e-11 * size)
            return new(low, high, isLog);
        return isLog ? new(low / 2, high * 2, true)
            : size == 0 ? new(-1, 1)
            : new(low - size / 2, high + size / 2);
    }

    public bool CanShow(double value) => double.IsFinite(value) && (!IsLog || value > 0);

    public double Place(double value) =>
        IsLog
            ? (Math.Log(value) - Math.Log(Low)) / (Math.Log(High) - Math.Log(Low))
            : (value - Low) / (High - Low);

    public double ValueAt(double place) =>
        IsLog
            ? Math.Exp(double.Lerp(Math.Log(Low), Math.Log(High), place))
            : Low + place * (High - Low);

    public Scale Padded(double share) => new(ValueAt(-share), ValueAt(1 + share), IsLog);

    /// <summary>
    /// Moves an end to a round number that is close, since samples fall just short of a field's 0
    /// or 1.
    /// </summary>
    public Scale Snapped()
    {
        double step = RoundStep((High - Low) / 10);
        double Snap(double end, double round) =>
            Math.Abs(round * step - end) < 0.02 * (High - Low) ? round * step : end;
        return IsLog
            ? this
            : new(
                Snap(Low, Math.Floor(Low / step + 1e-6)),
                Snap(High, Math.Ceiling(High / step - 1e-6))
            );
    }

    /// <summary>
    /// As many round values as have room for their labels on an axis of that length.
    /// </summary>
    public List<Tick> Ticks(double length, bool horizontal)
    {
        double Room(Tick tick) =>
            horizontal ? Typography.Width(tick.Label ?? "", Typography.Small) + 12 : 22;
        bool Fits(List<Tick> ticks)
        {
            var major = Labelled(ticks);
            bool AreApart(Tick a, Tick b) =>
                length * (Place(b.Value) - Place(a.Value)) >= (Room(a) + Room(b)) / 2;
            return major.Zip(major.Skip(1)).All(pair => AreApart(pair.First, pair.Second));
        }

        // One label gives no scale, so before a coarser step would leave only one, the two
        // outermost are tried alone.
        var choices =
            IsLog && High / Low > 5.5 ? LogTicks() : LinearTicks(Math.Max(5, length / 50));
        return choices
            .Zip(choices.Skip(1))
            .SelectMany(next =>
                next.Second.Count(IsLabelled) < 2
                    ? [next.First, Outermost(next.First)]
                    : new[] { next.First }
            )
            .First(Fits);
    }

    /// <summary>The smallest of 1, 2 and 5 times a power of ten that is at least this.</summary>
    public static double RoundStep(double least)
    {
        double unit = Math.Pow(10, Numbers.Exponent(least));
        return unit
            * (least / unit) switch
            {
                <= 1.000001 => 1,
                <= 2.000001 => 2,
                <= 5.000001 => 5,
                _ => 10,
            };
    }

    public static List<Tick> Labelled(List<Tick> ticks) => ticks.FindAll(IsLabelled);

    private static bool IsLabelled(Tick tick) => tick.Label is not null;

    private static List<Tick> Outermost(List<Tick> ticks) =>
        ticks.ConvertAll(tick =>
            tick == ticks.Find(IsLabelled) || tick == ticks.FindLast(IsLabelled)
                ? tick
                : tick with
                {
                    Label = null,
                }
        );

    private IEnumerable<List<Tick>> LinearTicks(double most)
    {
        int exponent = Numbers.Exponent(Math.Max(Math.Abs(Low), Math.Abs(High)));
        for (double step = RoundStep((High - Low) / most); ; step = RoundStep(1.5 * step))
        {
            int last = Numbers.Exponent(step);
            string Label(double value) =>
                Numbers.Typeset(
                    exponent < -3 || last > 3 || exponent > 8
                        ? Numbers.Format(
                            value,
                            value == 0
                                ? "0"
                                : Numbers.Digits(Math.Max(1, Numbers.Exponent(value) - last + 1))
                        )
                        : Numbers.Format(value, Invariant($"F{Math.Max(0, -last)}"))
                );

            List<Tick> ticks = [];
            for (long i = (long)Math.Ceiling(Low / step - 1e-6); i <= High / step + 1e-6; i++)
                ticks.Add(new(i * step, Label(i * step)));
            yield return ticks;
        }
    }

    /// <summary>
    /// First 1, 2 and 5 of each decade if there are few, then every decade, every second one, and
    /// so on.
    /// </summary>
    private IEnumerable<List<Tick>> LogTicks()
    {
        int first = Numbers.Exponent(Low);
        int last = Numbers.Exponent(High);
        for (
            int stride = Math.Floor(Math.Log10(High)) - Math.Ceiling(Math.Log10(Low)) < 1 ? 0 : 1;
            ;
            stride++
        )
        {
            List<Tick> ticks = [];
            for (int power = first; power <= last; power++)
            {
                for (int digit = 1; digit <= (last - first > 8 ? 1 : 9); digit++)
                {
                    double value = digit * Math.Pow(10, power);
                    string? label =
                        stride > 0
                            ? digit == 1 && power % stride == 0
                                ? "10" + Typography.Superscript(power)
                                : null
                            : digit is not (1 or 2 or 5)
                                ? null
                                : Numbers.Typeset(
                                    Numbers.Format(value, first >= -3 && last <= 4 ? "0.###" : "e0")
                                );
                    if (CanShow(value) && Place(value) is >= -1e-9 and <= 1 + 1e-9)
                        ticks.Add(new(value, label));
                }
            }

            yield return ticks;
        }
    }
}
