namespace MixedFem;

/// <summary>
/// Colours values, and draws the key to them. A pointed end says that values lie beyond it.
/// </summary>
internal sealed record ColourBar(string Name, ColourMap Map, Scale Scale, double Least, double Most)
{
    private const double Thickness = 10;

    /// <summary>The values at which contours are drawn.</summary>
    public double[] Levels { get; init; } = [];

    /// <summary>Takes the chosen scale, or else the one that holds the values.</summary>
    public static ColourBar For(
        string name,
        ColourMap map,
        double[] values,
        bool isLog,
        Scale? chosen
    )
    {
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (double.IsFinite(value))
            {
                least = double.MinNative(least, value);
                most = double.MaxNative(most, value);
            }
        }

        var scale = chosen
            ?? (isLog ? Scale.Holding(values, isLog) : Scale.Between(least, most, isLog).Snapped());
        return new(name, map, scale, least, most);
    }

    /// <summary>
    /// The value that this share of the positive ones lies below, judged from a sample; zero if
    /// there are none.
    /// </summary>
    public static double Quantile(double[] values, double share)
    {
        List<double> sample = [];
        for (int i = 0, stride = values.Length / 20_000 | 1; i < values.Length; i += stride)
        {
            if (values[i] is > 0 and < double.PositiveInfinity)
                sample.Add(values[i]);
        }

        sample.Sort();
        return sample.Count == 0 ? 0 : sample[(int)(share * sample.Count)];
    }

    /// <summary>
    /// A point source would take the whole scale for a few pixels, on either side.
    /// </summary>
    public ColourBar WithoutPoles(double[] values)
    {
        double low = Most - Quantile(Array.ConvertAll(values, value => Most - value), 0.997);
        double high = Least + Quantile(Array.ConvertAll(values, value => value - Least), 0.997);
        double margin = 0.2 * (high - low);
        var usual = new Scale(Math.Max(Least, low - margin), Math.Min(Most, high + margin));
        return high > low ? this with { Scale = usual.Snapped() } : this;
    }

    /// <summary>Says so if there is only one value, which no colour could show.</summary>
    public string? Note =>
        Least <= Most && Most - Least <= 1e-11 * Math.Abs(Most)
            ? $"The value is {Numbers.Short(Most)} throughout."
            : null;

    public Colour ColourOf(double value) =>
        double.IsNaN(value)
            ? Palette.Missing
            : Map.At(value <= Scale.Low ? 0 : Math.Min(1, Scale.Place(value)));

    public Pen PenAt(double level) => new(ColourOf(level).Contrasting.Faded(0.6), 0.7);

    public void Add(Scene scene, double centre, double width)
    {
        var box = new Box(
            Math.Round(centre - width / 2),
            Math.Ceiling(scene.Height) + 8,
            Math.Round(width),
            Thickness
        );
        var strip = new Bitmap(ColourMap.Levels, 1);
        for (int level = 0; level < strip.Width; level++)
            strip.Pixels[level] = Map.At((level + 0.5) / strip.Width).Packed;
        scene.Image(box, strip);
        foreach (double level in Levels)
        {
            double x = box.Left + box.Width * Scale.Place(level);
            scene.Line(PenAt(level), new(x, box.Top), new(x, box.Bottom));
        }

        Vector[] End(double x, double outwards, double place, bool isPointed)
        {
            Vector[] end =
            [
                new(x, box.Top),
                new(x + (isPointed ? outwards : 0), box.Centre.Y),
                new(x, box.Bottom),
            ];
            scene.Polygon(Map.At(place), end);
            return end;
        }

        double slack = 1e-6 * (Scale.IsLog ? Scale.Low : Scale.High - Scale.Low);
        Vector[] low = End(box.Left, -9, 0, Least < Scale.Low - slack);
        Vector[] high = End(box.Right, 9, 1, Most > Scale.High + slack);
        scene.Line(Axes.Pen, [.. low, .. Enumerable.Reverse(high), low[0]]);
        Axes.Below(scene, box, Scale, Scale.Ticks(box.Width, horizontal: true));
        scene.Height = box.Bottom + Axes.Depth;
        scene.Paragraph(Name, Typography.Label, Colour.Ink, centre);
    }
}
