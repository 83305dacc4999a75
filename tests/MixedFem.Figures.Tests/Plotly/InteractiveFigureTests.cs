using System.Text.Json;
using System.Text.Json.Nodes;
using Plotly.NET.CSharp;

namespace MixedFem.Tests.Figures;

public class InteractiveFigureTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(5e6, 1)]
    [InlineData(0, 1e-9)]
    public void A_graph_has_the_values_of_its_field_inside_the_cells(double offset, double size)
    {
        var mesh = Mesh.UnitSquare(2).Transform(p => new(offset + size * p.X, size * p.Y));
        var problem = Problem.Manufactured((x, y) => (x - offset) * y / (size * size));
        var surface = Traces(problem.Solve(mesh, Element.RaviartThomas(2)).ToPlotly()).Single();
        double[] x = Numbers(surface, "x");
        double[] y = Numbers(surface, "y");
        double[] z = Numbers(surface, "z");

        Assert.True(Numbers(surface, "i").Length >= 9 * mesh.CellCount);
        Assert.Equal(size, x.Max(), 1e-3 * size);
        Assert.All(z.Index(), value =>
            Assert.Equal(x[value.Index] * y[value.Index] / (size * size), value.Item, 1e-3)
        );
    }

    [Fact]
    public void The_triangles_of_a_cell_that_is_not_convex_cover_it_once()
    {
        var hook = Mesh.FromArrays(
            [
                [0, 0],
                [3, 0],
                [3, 3],
                [2, 3],
                [2, 1],
                [1, 1],
                [1, 3],
                [0, 3],
                [0, 1],
            ],
            [
                [0, 1, 2, 3, 4, 5, 6, 7, 8],
            ]
        );
        var triangles = Patch
            .Visible(hook, null)
            .Single()
            .Triangles(cuts: 3)
            .Select(piece => piece.Corners);
        Assert.Equal(7, triangles.Sum(p => (p[1] - p[0]).Cross(p[2] - p[0]).Length / 2), 1e-12);
    }

    [Fact]
    public void An_opened_solid_shows_its_whole_surface()
    {
        var surfaces = Traces(Mesh.UnitCube(2).ToPlotly(where: p => p.X < 0.5))
            .Where(trace => (string)trace["type"] == "mesh3d")
            .ToList();
        Assert.Equal(2 * (2 * 4 + 4 * 2), surfaces.Sum(trace => Numbers(trace, "i").Length));
        Assert.Equal(
            ["", "back", "bottom", "front", "left", "top"],
            surfaces.Select(trace => (string)trace["name"]).Order()
        );
    }

    [Fact]
    public void A_zero_solution_has_figures_of_finite_numbers()
    {
        var run = new Problem().SolveUniformly(Mesh.UnitSquare(1), Element.RaviartThomas(0), 1);
        InteractiveFigure[] figures =
        [
            run.ToPlotly(),
            run.Solution.ToPlotly(),
            run.Solution.Flux.ToPlotly(),
            run.Estimate.ToPlotly(),
        ];
        Assert.All(figures, figure => Assert.DoesNotMatch("NaN|Infinity", figure.ToHtml()));
    }

    [Fact]
    public void Too_many_cells_are_refused_with_a_cure_that_works()
    {
        var mesh = Mesh.UnitSquare(224);
        Assert.Contains(
            "100,352. Choose fewer with where:",
            Assert.Throws<ArgumentException>(() => mesh.ToPlotly()).Message
        );
        var corner = mesh.ToPlotly(where: p => p.X < 1 / 224.0 && p.Y < 1 / 224.0);
        Assert.Equal(2, Traces(corner).Sum(trace => trace["customdata"]?.AsArray().Count));
    }

    [Fact]
    public void The_slider_holds_the_chosen_steps()
    {
        var run = new Problem()
            .WithSource(1)
            .SolveUniformly(Mesh.UnitSquare(1), Element.RaviartThomas(0), 3);
        var stops = Json(run.ToPlotly(steps: ^2..))["layout"]["sliders"][0]["steps"].AsArray();
        Assert.Equal(["2", "3"], stops.Select(stop => (string)stop["label"]));
        Assert.Throws<ArgumentOutOfRangeException>(() => run.ToPlotly(steps: ..5));

        // No cell of the first step has its centroid in this corner.
        Assert.Equal(
            4,
            Json(run.ToPlotly(where: p => p.X + p.Y < 0.3))["layout"]
                ["sliders"][0]["steps"]
                .AsArray()
                .Count
        );
        Assert.Contains(
            "Widen the test",
            Assert.Throws<ArgumentException>(() => run.ToPlotly(where: p => p.X < 0)).Message
        );
    }

    [Fact]
    public void A_program_can_go_on_styling_the_chart()
    {
        var styled = Mesh.UnitSquare(1)
            .ToPlotly()
            .Chart.WithXAxisStyle<double, double, string>(TitleText: "metres");
        var axis = Json(new InteractiveFigure(styled))["layout"]["xaxis"];
        Assert.Equal("metres", (string)axis["title"]["text"]);
        Assert.False((bool)axis["showgrid"]);
    }

    [Fact]
    public void Both_libraries_get_the_histories_with_names_as_text()
    {
        var (problem, mesh) = Examples.LShape;
        var run = problem.SolveUniformly(mesh, Element.RaviartThomas(0), 1);
        var comparison = Run.Compare(run, run.Named("<b>'"));
        string xplot = System.Net.WebUtility.HtmlDecode(
            XPlotCharts.Html(comparison.ToXPlot()).Split('\'')[1]
        );
        foreach (
            var lines in new[]
            {
                Traces(comparison.ToPlotly()),
                JsonNode.Parse(xplot)["data"].AsArray(),
            }
        )
        {
            Assert.Equal(4, lines.Count);
            Assert.Equal("&#60;b&#62;'", (string)lines[2]["name"]);
            Assert.Equal(run.Steps.Select(step => step.Estimate.Total), Numbers(lines[2], "y"));
            Assert.Equal(
                run.Steps.Select(step => step.Estimate.TrueError.Value),
                Numbers(lines[3], "y")
            );
        }
    }

    private static JsonNode Json(InteractiveFigure figure) =>
        JsonNode.Parse(Plotly.NET.GenericChart.toJson(figure.Chart));

    private static JsonArray Traces(InteractiveFigure figure) => Json(figure)["data"].AsArray();

    private static double[] Numbers(JsonNode trace, string name) =>
        trace[name].Deserialize<double[]>();
}
