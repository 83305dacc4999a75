using System.Globalization;

namespace MixedFem.Tests.Figures;

public class FigureTests
{
    private static readonly int[] Sizes = [10, 100, 1000, 10_000];
    private static readonly Mesh Square = Mesh.UnitSquare(4);

    private static readonly LinePlot Convergence = LinePlot
        .LogLog("N", "error")
        .WithLine("slow", Sizes, Sizes.Select(n => Math.Pow(n, -1.0 / 3)))
        .WithSlope(-1.0 / 3)
        .WithLine("fast", Sizes, Sizes.Select(n => 1 / Math.Sqrt(n)))
        .WithSlope(-0.5);

    private static readonly Dictionary<string, Func<Figure>> Awkward = new()
    {
        ["wide and far away"] = () =>
            Mesh.Rectangle((5e6, 4e6), (5e6 + 1000, 4e6 + 1), 20, 2).Plot(),
        ["tall"] = () =>
            Mesh.Rectangle((0, 0), (1, 300), 2, 20).PlotCells(Enumerable.Range(0, 80), "number"),
        ["tiny"] = () => Mesh.Rectangle((-1e-9, 0), (1e-9, 3e-9), 2, 2).Plot(),
        ["many long names"] = () =>
            Enumerable
                .Range(0, 32)
                .Aggregate(Square, (mesh, cell) =>
                    mesh.WithRegion($"{cell} {new string('W', 4 * cell)}", p =>
                        p == Square.Centroid(cell)
                    )
                )
                .Plot(),
        ["narrow with a long title"] = () =>
            Square.Plot(string.Join(' ', Enumerable.Repeat("title", 20)), width: 120),
        ["deep zoom"] = () => Square.Plot(window: Window.Around((0.5, 0.5), 1e-9)),
        ["zeros on a log scale"] = () => Square.PlotCells(new double[32], log: true),
        ["not numbers"] = () =>
            Square.PlotCells(Enumerable.Range(0, 32).Select(cell => (cell % 3 - 1.0) / (cell % 2))),
        ["solid from above"] = () =>
            Mesh.UnitCube(2).Plot(from: new(0, 1, 0), window: Window.Around((1, 1, 1), 0.3)),
        ["window in a hole"] = () =>
            Mesh.UnitCube(2).Where(p => p.X < 0.5 || p.Y < 0.5).Plot(window: (0.7, 0.9, 0.7, 0.9)),
        ["no lines"] = () => LinePlot.LogLog(),
        ["one point"] = () =>
            LinePlot.LogLog("N").WithLine("a", new[] { 8 }, new[] { 0.1 }).WithSlope(-1),
        ["open band"] = () =>
            new LinePlot().WithBand(
                "b",
                new[] { 1, 2 },
                new[] { 1, 1 },
                new[] { double.PositiveInfinity, 2 }
            ),
        ["nested"] = () =>
            Figure.Row(
                Convergence,
                Square.Plot("Mesh"),
                Figure.Grid(1, Square.Plot(), Square.Plot())
            ),
    };

    public static TheoryData<string> AwkwardNames => [.. Awkward.Keys];

    [Theory]
    [MemberData(nameof(AwkwardNames))]
    public void Awkward_input_gives_a_clean_figure(string name)
    {
        var figure = Awkward[name]();
        figure.AssertLabelsAreClear();
        Assert.NotEmpty(figure.Texts());
        var scene = figure.Drawn();
        var points = scene
            .Flattened()
            .SelectMany(item =>
                (item.Shape as PathShape)
                    ?.Pieces.SelectMany(piece => piece)
                    .Select(p => p + item.Offset)
                ?? []
            );
        Assert.All(points, point =>
            Assert.True(
                new Box(0, 0, scene.Width, scene.Height).Grown(1).Contains(point),
                $"{point}"
            )
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_point_source_does_not_take_the_whole_colour_scale(int sign)
    {
        double[] values = [.. Enumerable.Range(1, 10_000).Select(i => sign * 1e4 / i)];
        var bar = ColourBar.For("u", ColourMap.Potential, values, false, null).WithoutPoles(values);
        Assert.InRange(bar.Scale.High - bar.Scale.Low, 100, 1000);
    }

    [Fact]
    public void A_figure_is_the_same_in_any_locale_and_on_any_number_of_threads()
    {
        static string Draw() =>
            Displays.Html(
                Figure.Row(Convergence, Mesh.UnitCube(3).PlotCells(Enumerable.Range(-80, 162)))
            ) + Convergence.ToPgfplots();
        string usual = Draw();
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat = new()
        {
            NumberDecimalSeparator = ",",
            NumberGroupSeparator = ".",
            NegativeSign = "~",
        };
        (CultureInfo.CurrentCulture, Loops.Threads) = (culture, 1);
        Assert.Equal(usual, Draw());
    }

    [Fact]
    public void A_slope_triangle_has_its_slope_and_names_it()
    {
        var triangles = new LineLayout(Convergence).Triangles;
        Assert.Equal(["1/3", "1/2"], triangles.Select(triangle => triangle.Label));
        Assert.All(triangles, t =>
            Assert.Equal(
                t.Slope,
                Math.Log(t.Right.Y / t.Left.Y) / Math.Log(t.Right.X / t.Left.X),
                1e-12
            )
        );
    }

    [Fact]
    public void Points_that_cannot_be_drawn_are_counted() =>
        Assert.Contains(
            "Not drawn: 2 points without a positive value.",
            LinePlot.LogLog().WithLine("a", Sizes, new double?[] { 1, 0, null, 2 }).Texts()
        );

    [Fact]
    public void A_line_of_a_hundred_thousand_noisy_points_stays_small()
    {
        var (x, random) = (Enumerable.Range(0, 100_000), new Random(5));
        Assert.InRange(
            new LinePlot().WithLine("noise", x, x.Select(_ => random.NextDouble())).ToHtml().Length,
            5000,
            50_000
        );
    }

    [Fact]
    public void Mistakes_are_refused_at_the_call_with_their_cure()
    {
        static void Refused(string cure, Func<object> call) =>
            Assert.Contains(cure, Assert.ThrowsAny<Exception>(call).Message);
        Refused("(left, right, bottom, top)", () => Square.Plot(window: (2, 3, 0, 1)));
        Refused("a 3D mesh", () => Square.Plot(cut: Cut.X(0.5)));
        Refused("leaves nothing", () => Mesh.UnitCube(1).Plot(cut: Cut.Z(-1)));
        Refused("from 0 to 31", () => Square.Plot(marked: [32]));
        Refused("120 to 2000", () => Square.Plot(width: 100_000));
        Refused("32 cells", () => Square.PlotCells(Sizes));
        Refused("both positive", () => Square.PlotCells(new double[32], range: (0, 1), log: true));
        Refused("one for each x", () => Convergence.WithLine("a", Sizes, new[] { 1 }));
        Refused("LogLog", () => new LinePlot().WithSlope(1));
    }
}
