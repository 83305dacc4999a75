using MathNet.Numerics;

namespace MixedFem;

/// <summary>
/// How a quantity becomes colour. All traces of a figure share one colour axis, which runs from 0
/// to 1.
/// </summary>
internal sealed record Shading(string Name, ColourMap Map, Scale Scale)
{
    /// <summary>A plane figure takes one trace for each level.</summary>
    private const int Levels = 48;

    /// <summary>The layout's colour axis, labelled with the quantity's values.</summary>
    public object ColourAxis
    {
        get
        {
            var ticks = Scale.Ticks(300, horizontal: false).FindAll(tick => tick.Label is not null);
            return new
            {
                cmin = 0,
                cmax = 1,
                colorscale = Generate.LinearSpacedMap(17, 0, 1, place =>
                    new object[] { place, Map.At(place).Hex }
                ),
                colorbar = new
                {
                    title = new { text = Name, side = "right" },
                    tickvals = ticks.ConvertAll(tick => Place(tick.Value)),
                    ticktext = ticks.ConvertAll(tick => tick.Label),
                    thickness = 14,
                    outlinewidth = 0,
                    len = 0.9,
                },
            };
        }
    }

    /// <summary>
    /// The part of a hover template that shows the value in a trace's custom data.
    /// </summary>
    public string HoverLabel => Invariant($"{Name} %{{customdata:.{Digits}~g}}");

    /// <summary>Enough to tell values apart that differ little from a large mean.</summary>
    private int Digits => Numbers.DigitsToSeparate(Scale.Low, Scale.High) + 1;

    public static Shading OfIndicators(IEnumerable<double> indicators) =>
        new("indicator", ColourMap.Indicator, Logarithmic(indicators, decades: 6));

    /// <summary>
    /// On a logarithmic scale if a peak, as at a singular corner, would leave the rest in one
    /// colour.
    /// </summary>
    public static Shading OfMagnitudes(string name, double[] values)
    {
        // Not the median: an adapted mesh has most of its cells near the peak.
        double lowerDecile = values.Order().ElementAt(values.Length / 10);
        bool peaked = lowerDecile > 0 && values.Max() > 10 * lowerDecile;
        return new(
            $"|{name}|",
            ColourMap.Flux,
            peaked ? Logarithmic(values, decades: 4) : Scale.Holding(values, isLog: false)
        );
    }

    public double Rounded(double value) => Patch.Rounded(value, Digits);

    public double Place(double value) =>
        Scale.CanShow(value) ? Math.Round(Math.Clamp(Scale.Place(value), 0, 1), 3) : 0;

    public string Colour(double value) =>
        Map.At((Math.Min((int)(Place(value) * Levels), Levels - 1) + 0.5) / Levels).Hex;

    /// <summary>Its decades are limited, since a few values are often zero to rounding.</summary>
    private static Scale Logarithmic(IEnumerable<double> values, int decades)
    {
        var all = Scale.Holding(values, isLog: true);
        return all with { Low = Math.Max(all.Low, all.High / Math.Pow(10, decades)) };
    }
}
