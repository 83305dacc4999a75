using System.Xml.Linq;

namespace MixedFem.Tests.Figures;

/// <summary>A user's text stays text in every format.</summary>
public class NameTests
{
    private const string Tagged = "<b>R&D_1%</b>";
    private const string Formula = "=1+1";

    private static readonly string[] Names =
    [
        Tagged,
        Formula,
        @"\input{x} $a^2$ #1 ~",
        "[*] a|b `c`",
        "\"it's\", ]]>\u0001\nnext",
        "Übergang σₕ² ≤ 10⁻³ 岩 😀",
    ];

    private static readonly Table Listing = Names.Aggregate(
        new Table(Names[4]).WithColumn("name", Names),
        (table, name) => table.WithColumn(name, Enumerable.Range(-2, Names.Length))
    );

    [Theory]
    [InlineData(Tagged)]
    [InlineData(Formula)]
    public void In_html_and_svg(string name)
    {
        var mesh = Mesh.UnitSquare(2).WithRegion(name, p => p.X < 0.5);
        var problem = new Problem().WithSource(name, 1);
        var estimator = Estimator.FromTerms(name, solution =>
            [EstimateTerm.OverCells(name, solution, _ => 1)]
        );
        var run = problem.SolveOn([mesh], Element.RaviartThomas(0), estimator).Named(name);
        object[] results =
        [
            mesh,
            problem,
            run,
            run.Estimate,
            Run.Compare(run),
            Listing,
            mesh.Plot(name),
            run.PlotTerms(),
        ];
        foreach (object result in results)
        {
            var page = Scenes.Opened(Displays.Html(result));
            Assert.DoesNotContain(page.Descendants(), element => element.Name.LocalName == "b");
            Assert.Contains(name, page.Root.Value);
            Assert.Contains(name, Displays.Text(result));
        }
    }

    [Fact]
    public void Any_characters_give_a_well_formed_svg_and_a_png()
    {
        var figure = Mesh.UnitSquare(1).Plot(string.Join(' ', Names), width: 200);
        Assert.Contains("Übergang", XDocument.Parse(figure.ToSvg()).Root.Value);
        Assert.True(figure.ToPng().Length > 5000);
    }

    [Fact]
    public void In_csv_and_markdown()
    {
        Assert.Contains($"\n'{Formula},-1,", Listing.ToCsv());
        string[] rows = [.. Listing.ToMarkdown().Split('\n').Where(line => line.StartsWith('|'))];
        Assert.Equal(2 + Names.Length, rows.Length);
        Assert.All(rows, row =>
            Assert.Equal(2 + Names.Length, row.Replace(@"\|", "").Count(c => c == '|'))
        );
        Assert.StartsWith(@"| &lt;b&gt;R&amp;D\_1%&lt;/b&gt;", rows[2]);
    }

    [SkippableFact]
    public void Pdflatex_compiles_tables_and_plots()
    {
        var run = Examples
            .LShape.Problem.SolveUniformly(Examples.LShape.Mesh, Element.RaviartThomas(0), 2)
            .Named(Tagged);
        int[] sizes = [.. run.Steps.Select(step => step.Unknowns)];
        var plot = Names
            .Aggregate(run.Plot(Tagged), (lines, name) =>
                lines.WithLine(name, sizes, new[] { 1, 0, 0.1 * name.Length })
            )
            .WithBand(
                "band",
                sizes,
                new[] { 0, 0.1, 0.2 },
                new[] { double.PositiveInfinity, 0.4, 0.3 }
            )
            .WithLevel("level", 0.5);
        using var scratch = new Scratch();
        Listing.Save(scratch["names.tex"]);
        run.Table(enclosures: true).Save(scratch["run.tex"]);
        plot.Save(scratch["plot.tex"]);
        new LinePlot(Names[2], Names[5], range: (-1e-15, 1e-15))
            .WithLine("", new[] { 5e6, 5e6 + 1, 5e6 + 2 }, new[] { -1e-15, 0, 1 })
            .Save(scratch["linear.tex"]);
        string[] parts = ["names", "run", "plot", "linear"];
        string paper = scratch.Write(
            "paper.tex",
            $$"""
            \documentclass{article}\usepackage{booktabs,pgfplots}\pgfplotsset{compat=1.16}
            \begin{document}
            {{string.Join('\n', parts.Select(part => File.ReadAllText(scratch[part + ".tex"])))}}
            \end{document}
            """
        );

        Programs.Run(
            ["pdflatex"],
            "-interaction=nonstopmode",
            "-halt-on-error",
            $"-output-directory={scratch.Folder}",
            paper
        );
        Assert.DoesNotContain("Missing character", File.ReadAllText(scratch["paper.log"]));
    }
}
