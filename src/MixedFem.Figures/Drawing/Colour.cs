namespace MixedFem;

/// <summary>
/// An sRGB colour with an opacity, or the ink: black, or the colour of the text of a page that
/// takes a saved SVG into its own markup.
/// </summary>
internal readonly record struct Colour(byte R, byte G, byte B, byte A = 255, bool IsInk = false)
{
    public static Colour Ink => new(0, 0, 0, IsInk: true);

    public static Colour White => new(255, 255, 255);

    /// <summary>For lines on a coloured cell, which looks the same on every page.</summary>
    public static Colour Charcoal => new(28, 32, 40);

    public string Hex => Invariant($"#{R:x2}{G:x2}{B:x2}");

    public uint Packed => (uint)(R | G << 8 | B << 16 | A << 24);

    /// <summary>From 0 for black to 255 for white.</summary>
    public double Brightness => 0.30 * R + 0.59 * G + 0.11 * B;

    /// <summary>White or charcoal, whichever shows on this colour.</summary>
    public Colour Contrasting => Brightness < 125 ? White : Charcoal;

    public static Colour FromRgb(int rgb) => new((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb);

    public static Colour Unpack(uint packed) =>
        new((byte)packed, (byte)(packed >> 8), (byte)(packed >> 16), (byte)(packed >> 24));

    /// <summary>
    /// From lightness, chroma and hue in degrees, in Ottosson's perceptually uniform OKLab space.
    /// </summary>
    public static Colour FromOklch(double lightness, double chroma, double hue)
    {
        double a = chroma * Math.Cos(double.DegreesToRadians(hue));
        double b = chroma * Math.Sin(double.DegreesToRadians(hue));
        double l = Math.Pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
        double m = Math.Pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
        double s = Math.Pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
        return new(
            Gamma(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
            Gamma(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
            Gamma(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)
        );
    }

    public Colour Faded(double opacity) => this with { A = (byte)(A * opacity + 0.5) };

    public Colour Shaded(double light) =>
        new((byte)(R * light), (byte)(G * light), (byte)(B * light), A);

    /// <summary>Moves a share of the way to another colour, and keeps its own opacity.</summary>
    public Colour Towards(Colour other, double share) =>
        new(Mix(R, other.R, share), Mix(G, other.G, share), Mix(B, other.B, share), A);

    private static byte Mix(byte from, byte to, double share) =>
        (byte)(from + share * (to - from) + 0.5);

    private static byte Gamma(double linear)
    {
        double encoded =
            linear <= 0.0031308 ? 12.92 * linear : 1.055 * Math.Pow(linear, 1 / 2.4) - 0.055;
        return (byte)Math.Round(255 * Math.Clamp(encoded, 0, 1));
    }
}
