using MixedFem.Runner;
using MixedFem.Tests;

namespace MixedFem.Interactive.Tests;

/// <summary>
/// The parts of a supplement. .ci/run makes a whole one, which runs its notebook.
/// </summary>
public class SupplementTests
{
    [Fact]
    public void The_files_that_a_notebook_names_go_with_it_and_no_others()
    {
        string[] wanted =
        [
            "a b.ele",
            "a b.node",
            "data/t-1.csv",
            "data/t-2.csv",
            "rock/k/1.txt",
            "sketch.png",
        ];
        string[] others = ["Notes.txt", "data/private.csv", "other.ipynb"];
        using var scratch = new ScratchFolder();
        foreach (string file in wanted.Concat(others))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(scratch[file]));
            File.WriteAllText(scratch[file], "");
        }

        Cell[] cells =
        [
            Code(
                """Mesh.Read("./a b.node"); Table.Read($"data/t-{n}.csv", $"N{n}"); GetFiles("rock", "*");"""
            ),
            Code("""Read("../outside.msh"); Join(".", "/", "");"""),
            new("markdown", "![A sketch](sketch.png), and [more](other.ipynb)", "csharp", []),
        ];
        Assert.Equal(
            wanted,
            DataFiles.Of(cells, scratch.Path).Select(file => file.Replace('\\', '/'))
        );
    }

    [Theory]
    [InlineData("#r \"nuget: MixedFem\"")]
    [InlineData("#r \"nuget:MixedFem,1.0.0\"")]
    [InlineData("#r \"nuget: MixedFem, [1.1.0]\"")]
    public void Each_reference_is_pinned_exactly(string line)
    {
        var packages = new PinnedPackages(new() { ["MixedFem"] = "1.1.0" }, []);
        const string Rest = "\n// #r \"nuget: Other\"\n1";
        Assert.Equal(
            "#r \"nuget: MixedFem, [1.1.0]\"" + Rest,
            packages.Pin(Code(line + Rest)).Source
        );
    }

    [SkippableFact]
    public void A_page_is_printed_with_its_figures_tables_and_folded_parts()
    {
        var pdf = Pdf.Find();
        Skip.If(pdf is null, "No browser is installed.");
        var run = new Problem()
            .WithSource(1)
            .SolveUniformly(Mesh.UnitSquare(2), Element.RaviartThomas(0), 1);
        var cell = Code("runs") with { Outputs = [OutputTests.Display(Run.Compare(run).ToHtml())] };
        var link = new Cell("markdown", "[More](other.ipynb)", "csharp", []);
        using var scratch = new ScratchFolder();
        File.WriteAllText(scratch["page.html"], Page.Render("page", [cell, link]));

        string text = Programs.Run(["pdftotext"], "-layout", pdf.Print(scratch["page.html"]), "-");
        Assert.DoesNotContain("file:", File.ReadAllText(scratch["page.pdf"]));
        Assert.Contains("unknowns N", text);
        Assert.Matches(@"All steps[\s\S]*\b24\b[\s\S]*\b88\b", text);
    }

    private static Cell Code(string source) => new("code", source, "csharp", []);
}
