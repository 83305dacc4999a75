using StbImageSharp;

namespace MixedFem.Tests.Figures;

public class PngTests
{
    [Theory]
    [InlineData(200, 0)]
    [InlineData(5000, 11)] // 256 equal cubes of colour have sides of 40, and a mean error of a quarter of that.
    public void Another_decoder_reads_back_the_colours(int colourCount, int tolerance)
    {
        var random = new Random(1);
        uint[] colours =
        [
            0,
            .. Enumerable
                .Range(1, colourCount)
                .Select(_ => Colour.FromRgb(random.Next(1 << 24)).Packed),
        ];
        var bitmap = new Bitmap(97, 61);
        random.GetItems(colours, bitmap.Pixels.AsSpan());

        foreach (
            var (png, allowed) in new[] { (Png.Exact(bitmap), 0), (Png.Indexed(bitmap), tolerance) }
        )
        {
            var pairs = bitmap
                .Pixels.Select(Colour.Unpack)
                .Zip(Decode(png).Data.Chunk(4))
                .ToArray();
            Assert.All(pairs, pair => Assert.Equal(pair.First.A, pair.Second[3]));
            Assert.InRange(
                pairs.Average(pair =>
                    new[] { pair.First.R, pair.First.G, pair.First.B }
                        .Zip(pair.Second, (ours, theirs) => Math.Abs(ours - theirs))
                        .Average()
                ),
                0,
                allowed
            );
        }
    }

    [Fact]
    public void Paint_covers_the_area_of_a_shape()
    {
        static double Inked(Action<Scene> draw)
        {
            var scene = new Scene(60) { Height = 60 };
            draw(scene);
            return Painter
                    .Paint(scene, density: 3)
                    .Pixels.Sum(pixel => 1 - Colour.Unpack(pixel).R / 255.0) / 9;
        }

        Assert.Equal(
            600,
            Inked(scene =>
                scene.Polygon(Colour.Ink, [new(5.3, 7.1), new(45.3, 7.1), new(20, 37.1)])
            ),
            1.0
        );
        Assert.Equal(
            100 + Math.PI,
            Inked(scene => scene.Line(new(Colour.Ink, 2), new(5, 5), new(20, 25), new(35, 45))),
            1.0
        );
        Assert.Equal(
            25 + 5 * Math.PI / 4,
            Inked(scene => scene.Line(new(Colour.Ink, 1, Dash: 5), new(5, 5), new(35, 45))),
            1.0
        );
    }

    [Fact]
    public void A_saved_png_has_its_labels_and_four_times_the_width()
    {
        using var scratch = new Scratch();
        Mesh.UnitSquare(2).Plot("Title", width: 200).Save(scratch["mesh.PNG"]);
        var png = Decode(File.ReadAllBytes(scratch["mesh.PNG"]));
        Assert.Equal(800, png.Width);
        Assert.InRange(Enumerable.Range(0, 800 * 64).Count(i => png.Data[4 * i] < 100), 400, 4000);
    }

    [Fact]
    public void The_stroke_font_has_its_own_glyph_for_every_printable_character()
    {
        static string Shape(char c) =>
            string.Join(' ', StrokeFont.Trace($"{c}").Polygons.SelectMany(polygon => polygon));
        Assert.All(Enumerable.Range('!', 94).Select(code => (char)code).Concat("−×σηθ‖…°"), c =>
            Assert.NotEqual(Shape('中'), Shape(c))
        );
    }

    private static ImageResult Decode(byte[] png) =>
        ImageResult.FromMemory(png, ColorComponents.RedGreenBlueAlpha);
}
