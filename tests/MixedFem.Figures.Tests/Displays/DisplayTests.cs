using System.Xml.Linq;
using static System.Math;
using static MixedFem.JetMath;

namespace MixedFem.Tests.Figures;

public class DisplayTests
{
    private static readonly Element Lowest = Element.RaviartThomas(0);
    private static readonly Problem Wave = Problem.Manufactured(
        (x, y) => Sin(PI * x) * Sin(PI * y)
    );
    private static readonly Run Study = Wave.SolveUniformly(Mesh.UnitSquare(4), Lowest, 2);
    private static readonly Run Residual = Wave.SolveUniformly(
        Mesh.UnitSquare(4),
        Lowest,
        1,
        Estimator.Barrios2020
    );

    private static readonly Dictionary<string, Func<object>> Results = new()
    {
        ["mesh"] = () => Mesh.Read(Repository.File("notebooks/motor.msh")),
        ["solid"] = () =>
            Mesh.UnitCube(2).WithRegion("a", p => p.X < 0.5).WithRegion("b", p => p.X > 0.5),
        ["outline"] = () => Outline.From((0, 0)).LineTo((1, 0), "flat"),
        ["domain"] = () =>
            new Domain(Outline.Circle((0, 0), 1, "rim"), "disc").WithHole(
                Outline.Circle((0, 0), 0.2)
            ),
        ["example"] = () => Examples.Kellogg,
        ["solution"] = () => Study.Solution,
        ["zero solution"] = () => new Problem().Solve(Mesh.UnitSquare(1), Lowest),
        ["virtual solution"] = () => Wave.Solve(Mesh.Hexagons(3), Element.Virtual(0)),
        ["solid solution"] = () => Examples.Fichera.Problem.Solve(Examples.Fichera.Mesh, Lowest),
        ["potential"] = () => Study.Solution.Potential,
        ["errors"] = () => Study.Solution.Errors,
        ["system"] = () => Study.Solution.HybridisedSystem(),
        ["terms"] = () => Residual.Estimate.Terms,
        ["term"] = () => Residual.Estimate.Terms[1],
        ["step"] = () => Study.Steps[0],
        ["steps"] = () => Study.Steps,
        ["run"] = () => Study,
        ["zero run"] = () => new Problem().SolveAdaptively(Mesh.UnitSquare(1), Lowest),
        ["run on one mesh twice"] = () => Wave.SolveOn([Study.Mesh, Study.Mesh], Lowest),
        ["comparison"] = () => Run.Compare(Study, Study, Residual),
    };

    public static TheoryData<string> Names => [.. Results.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_display_is_small_static_and_described(string name)
    {
        object result = Results[name]();
        string html = Displays.Html(result);
        string text = Displays.Text(result);
        var elements = Scenes.Opened(html).Descendants().ToList();
        Assert.True(html.Length < 250_000);
        Assert.DoesNotContain(elements, element =>
            element.Name.LocalName == "script" || element.Attribute("id") is not null
        );
        Assert.All(elements.Attributes().Where(a => a.Name.LocalName is "href" or "src"), link =>
            Assert.StartsWith("data:", link.Value)
        );
        Assert.DoesNotContain("<svg", html);
        var labels = elements
            .Where(element => element.Name == "img")
            .Select(image => image.Attribute("alt").Value);
        Assert.All(labels, label => Assert.Contains(label, text.Replace('\n', ' ')));
        Assert.DoesNotMatch(
            "NaN|Infinity|MixedFem[.]",
            text + string.Concat(elements.Where(e => !e.HasElements).Select(e => e.Value))
        );
    }

    [Fact]
    public void Every_result_shows_the_warning_of_its_mesh()
    {
        var mesh = Mesh.Read(Repository.File("tests/data/cases/unmerged.msh"));
        var problem = new Problem().WithSource(1);
        var run = problem.SolveAdaptively(mesh, Element.RaviartThomas(0), maxSteps: 1);
        var answer = problem.Enclose(mesh, Goal.Energy, 0.1);
        Assert.All<object>([mesh, run, run.Solution, run.Estimate, run.Energy, answer], result =>
            Assert.Equal(2, Displays.Text(result).Split("has a slit").Length)
        );
    }

    [Fact]
    public void Cell_data_and_boxes_draw_themselves_and_unfinished_boxes_say_what_they_lack()
    {
        var mesh = Mesh.UnitSquare(1).WithCellData("<K>", [1, 2, 3, double.NaN], 2);
        Assert.Contains("&lt;K&gt;[1]", Displays.Html(mesh.CellData["<K>"]));
        Assert.Contains("from 1 to 3", Displays.Text(mesh.CellData));
        Assert.Contains("WithRegion", Displays.Text(new Boxes()));
        Assert.Contains("<img", Displays.Html(new Boxes().WithRegion("a", (0, 0, 0), (1, 1, 1))));
    }

    [Fact]
    public void Every_class_that_the_library_hands_out_has_a_display()
    {
        // These are only passed to a user's integrand or solver, and are gone when it returns.
        Type[] passing = [typeof(CellPoint), typeof(FacetPoint), typeof(HybridSystem)];
        var classes = typeof(Mesh)
            .Assembly.GetExportedTypes()
            .Where(type =>
                type is { IsClass: true, IsAbstract: false }
                && !type.IsAssignableTo(typeof(Exception))
            );
        Assert.DoesNotContain(classes.Except(passing), type =>
            !Displays.Types.Any(type.IsAssignableTo)
        );
    }

    [Fact]
    public void A_program_gets_the_html_that_a_notebook_shows()
    {
        Assert.Contains("✓ Guaranteed", Study.ToHtml());
        Assert.Contains("<img", Study.Solution.Flux.ToHtml());
        Assert.Contains("<table", Card.Of(Study.Steps).ToHtml());
        Assert.Contains("no display", Assert.Throws<ArgumentException>(() => Card.Of(1)).Message);
    }

    [Fact]
    public void Only_a_guaranteed_bound_is_shown_as_one()
    {
        foreach (object result in new object[] { Study, Study.Estimate, Study.Energy })
        {
            Assert.Contains("✓ Guaranteed", Displays.Html(result));
            Assert.DoesNotContain("Not guaranteed", Displays.Text(result));
        }

        var jumping = new Problem()
            .WithSource(1)
            .WithDirichlet("top", 1)
            .SolveOn([Mesh.UnitSquare(2)], Lowest);
        foreach (var run in new[] { Residual, jumping })
        {
            string text = Displays.Text(run);
            Assert.DoesNotContain("✓", Displays.Html(run));
            Assert.Contains(run.Estimate.WhyNotGuaranteed, text);
            Assert.DoesNotMatch("Guaranteed:|is at most|guaranteed bound:", text);
        }

        Assert.Contains("not guaranteed", jumping.Table().ToString());
    }

    [Fact]
    public void A_runs_table_has_its_numbers_and_rates()
    {
        var table = Study.Table(RateBy.MeshSize, enclosures: true);
        double[] errors = [.. Study.Steps.Select(step => step.Solution.Errors.FluxEnergy)];
        Assert.Equal([88.0, 336, 1312], table["N"]);
        Assert.Equal(errors, table["error"]);
        Assert.Equal(Log2(errors[1] / errors[2]), table["error rate"][2], 1e-12);
        Assert.Equal(Study.Estimate.Total / errors[2], table["effectivity"][2], 1e-12);
        Assert.InRange(PI * PI / 2, table["energy lower"][2], table["energy upper"][2]);
        Assert.Equal(1, Residual.Estimate.Table()["share"].Sum(), 1e-12);
        Assert.Contains("1/2", Study.Plot().Texts());
    }

    [Fact]
    public void A_high_degree_is_drawn_inside_its_cells_in_the_colours_of_the_bar()
    {
        var solution = Problem
            .Manufactured((x, y) => x * x * y)
            .Solve(Mesh.UnitSquare(1), Element.RaviartThomas(3));
        var shapes = solution
            .Potential.Plot(range: (0, 1))
            .Drawn()
            .Flattened()
            .Select(item => item.Shape);
        var bitmap = shapes.OfType<ImageShape>().First().Bitmap;
        for (int pixel = 0; pixel < bitmap.Pixels.Length; pixel += 997)
        {
            double x = (pixel % bitmap.Width + 0.5) / bitmap.Width;
            double y = 1 - (pixel / bitmap.Width + 0.5) / bitmap.Height;
            Assert.Contains(
                bitmap.Pixels[pixel],
                new[] { -1e-4, 1e-4 }.Select(slack =>
                    ColourMap.Potential.At(x * x * y + slack).Packed
                )
            );
        }
    }

    [Fact]
    public void Smoothing_keeps_a_linear_field_away_from_the_boundary()
    {
        foreach (var mesh in new[] { Mesh.Squares(6), Mesh.UnitSquare(6), Mesh.UnitCube(6) })
        {
            static double Linear(Point p) => 1 + 2 * p.X - 3 * p.Y + p.Z;
            var point = new Point(0.45, 0.61, mesh.Dimension == 3 ? 0.52 : 0);
            Assert.Equal(
                Linear(point),
                new Smoothing(mesh, (p, _) => Linear(p)).At(point, mesh.Locate(point)),
                1e-12
            );
        }
    }

    [Fact]
    public void The_labels_of_results_are_clear()
    {
        Figure[] figures =
        [
            Study.Estimate.Plot(),
            Study.PlotMeshes(),
            Residual.PlotTerms(),
            Run.Compare(Study, Residual).Plot(),
        ];
        Assert.All(figures, Scenes.AssertLabelsAreClear);
    }
}
