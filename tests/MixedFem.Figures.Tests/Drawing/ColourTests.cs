namespace MixedFem.Tests.Figures;

public class ColourTests
{
    // The weights of red, green and blue in the luminance: for normal sight, and roughly for
    // protanopia and deuteranopia.
    [Theory]
    [InlineData(0.2126, 0.7152, 0.0722)]
    [InlineData(0.11, 0.78, 0.11)]
    [InlineData(0.28, 0.67, 0.05)]
    public void Colour_maps_change_in_lightness_at_an_even_rate(
        double red,
        double green,
        double blue
    )
    {
        static double Linear(byte c) =>
            c <= 10 ? c / 255.0 / 12.92 : Math.Pow((c / 255.0 + 0.055) / 1.055, 2.4);
        double CieLightness(Colour c) =>
            116 * Math.Cbrt(red * Linear(c.R) + green * Linear(c.G) + blue * Linear(c.B)) - 16;

        foreach (var map in new[] { ColourMap.Potential, ColourMap.Flux, ColourMap.Indicator })
        {
            double[] lightness =
            [
                .. Enumerable.Range(0, 9).Select(i => CieLightness(map.At(i / 8.0))),
            ];
            double meanStep = (lightness[^1] - lightness[0]) / 8;
            Assert.True(Math.Abs(meanStep) > 7);
            Assert.All(lightness.Zip(lightness.Skip(1)), pair =>
                Assert.InRange((pair.Second - pair.First) / meanStep, 0.6, 1.4)
            );
        }
    }

    [Fact]
    public void A_hundred_regions_get_a_hundred_colours() =>
        Assert.Equal(100, Enumerable.Range(0, 100).Select(Palette.Region).Distinct().Count());
}
