namespace MixedFem;

/// <summary>
/// A path through OKLab whose lightness changes at a constant rate. So equal steps of a value look
/// equal, and their order survives colour blindness and a grey print.
/// </summary>
internal sealed class ColourMap
{
    public const int Levels = 128;

    private readonly Colour[] colours = new Colour[Levels];

    private ColourMap(double firstLightness, double lastLightness, double[] chromas, double[] hues)
    {
        for (int level = 0; level < Levels; level++)
        {
            double t = level / (Levels - 1.0);
            colours[level] = Colour.FromOklch(
                double.Lerp(firstLightness, lastLightness, t),
                Along(chromas, t),
                Along(hues, t)
            );
        }
    }

    /// <summary>Violet through teal to yellow.</summary>
    public static ColourMap Potential { get; } =
        new(0.32, 0.94, [0.125, 0.105, 0.095, 0.145, 0.165], [305, 258, 198, 150, 108]);

    /// <summary>Cream through green to deep blue.</summary>
    public static ColourMap Flux { get; } =
        new(0.97, 0.33, [0.035, 0.085, 0.105, 0.115, 0.13], [105, 160, 208, 248, 275]);

    /// <summary>Cream through orange to purple.</summary>
    public static ColourMap Indicator { get; } =
        new(0.97, 0.33, [0.04, 0.125, 0.175, 0.18, 0.13], [100, 68, 28, -12, -52]);

    /// <summary>The colour at a place from 0 to 1. Places outside take the nearest end.</summary>
    public Colour At(double place) => colours[Math.Clamp((int)(place * Levels), 0, Levels - 1)];

    private static double Along(double[] knots, double t)
    {
        double place = t * (knots.Length - 1);
        int knot = Math.Min((int)place, knots.Length - 2);
        return double.Lerp(knots[knot], knots[knot + 1], place - knot);
    }
}
