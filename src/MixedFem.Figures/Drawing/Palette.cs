namespace MixedFem;

/// <summary>Colours for things that have names, not values.</summary>
internal static class Palette
{
    // After the colour-blind safe set of Okabe and Ito, moved to a middle lightness that shows on
    // light and dark pages.
    private static readonly int[] Strong =
    [
        0x2380c4,
        0xdc6214,
        0x0a9e73,
        0xcc6fa5,
        0xd9a000,
        0x56b4e9,
        0x8a6fd1,
        0x8a9a2b,
    ];

    public static Colour Unnamed => Colour.FromRgb(0xe9edf2);

    public static Colour Marked => Colour.FromRgb(0xf0592b);

    /// <summary>For a value that is not a finite number.</summary>
    public static Colour Missing => Colour.FromRgb(0x9a9a9a);

    public static Colour Series(int index) =>
        index < Strong.Length ? Colour.FromRgb(Strong[index]) : Spread(index, 0.64, 0.13);

    /// <summary>Pale enough for the edges of the cells to show on it.</summary>
    public static Colour Region(int index) =>
        index < Strong.Length
            ? Series(index).Towards(Colour.White, index % 2 == 0 ? 0.58 : 0.66)
            : Spread(index, 0.84, 0.08);

    /// <summary>Steps of the golden angle keep any number of hues apart.</summary>
    private static Colour Spread(int index, double lightness, double chroma) =>
        Colour.FromOklch(lightness + 0.05 * (index % 3 - 1), chroma, 137.508 * index);
}
