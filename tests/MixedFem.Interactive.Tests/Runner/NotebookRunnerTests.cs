using System.Text.Json.Nodes;
using MixedFem.Runner;

namespace MixedFem.Interactive.Tests;

public sealed class NotebookRunnerTests : IDisposable
{
    private const string Bare = """
        { "cells": [{ "cell_type": "markdown", "source": "# On $x^2$" }, { "cell_type": "code", "source": ["1 <", " 2"] }] }
        """;

    private readonly string root = Directory.CreateTempSubdirectory("mixedfem-runner-").FullName;

    public NotebookRunnerTests() => File.WriteAllText(Notebook, Bare);

    private string Notebook => Path.Combine(root, "bare.ipynb");

    private string Page => File.ReadAllText(Path.Combine(root, "artifacts", "bare.html"));

    public void Dispose() => Directory.Delete(root, recursive: true);

    [Fact]
    public void A_plain_run_writes_a_page_and_leaves_the_notebook_alone()
    {
        Assert.True(Run(new Host(OutputTests.Display("<b>True</b>")), save: false));
        Assert.Equal(Bare, File.ReadAllText(Notebook));
        Assert.Contains("<b>True</b>", Page);
        Assert.Contains("<msup>", Page);
        Assert.Contains("&lt;", Page);
        Assert.DoesNotContain("<script", Page);
    }

    [Fact]
    public void Saving_adds_the_outputs_and_the_kernel_metadata_and_is_repeatable()
    {
        Assert.True(Run(new Host(OutputTests.Display("True")), save: true));
        string saved = File.ReadAllText(Notebook);
        var cell = JsonNode.Parse(saved)["cells"][1];
        Assert.Equal("csharp", (string)cell["metadata"]["polyglot_notebook"]["kernelName"]);
        Assert.Equal("True", (string)cell["outputs"][0]["data"]["text/html"][0]);

        Assert.True(Run(new Host(OutputTests.Display("True")), save: true));
        Assert.Equal(saved, File.ReadAllText(Notebook));
    }

    [Fact]
    public void Images_in_the_text_are_in_the_page_and_pasted_ones_are_saved()
    {
        File.WriteAllBytes(Path.Combine(root, "a b.png"), [1, 2, 3]);
        File.WriteAllText(
            Notebook,
            """
            { "cells": [{ "cell_type": "markdown", "source": "![](a%20b.png) ![](attachment:c.png)",
              "attachments": { "c.png": { "image/png": "BAUG" } } }] }
            """
        );
        Assert.True(Run(new Host(OutputTests.Display("True")), save: true));
        Assert.Contains("src=\"data:image/png;base64,AQID\"", Page);
        Assert.Contains("src=\"data:image/png;base64,BAUG\"", Page);
        Assert.Contains("BAUG", File.ReadAllText(Notebook));
    }

    [Theory]
    [InlineData("a failing cell")]
    [InlineData("a crash")]
    [InlineData("too much output")]
    public void A_notebook_that_fails_is_not_saved(string trouble)
    {
        var host = trouble switch
        {
            "a failing cell" => new Host(new() { ["output_type"] = "error", ["evalue"] = "No." }),
            "a crash" => new Host(OutputTests.Display("True"), ExitCode: 134),
            _ => new Host(OutputTests.Display(new string('x', 3_000_000))),
        };
        Assert.False(Run(host, save: true));
        Assert.Equal(Bare, File.ReadAllText(Notebook));
    }

    [Fact]
    public void An_edit_made_during_the_run_is_kept()
    {
        Assert.False(
            Run(
                new Host(OutputTests.Display("True"), Meanwhile: () =>
                    File.WriteAllText(Notebook, "edited")
                ),
                save: true
            )
        );
        Assert.Equal("edited", File.ReadAllText(Notebook));
    }

    [Fact]
    public void The_package_version_follows_the_content_of_the_sources_and_nothing_else()
    {
        string library = Path.Combine(root, "src", "A");
        string source = Path.Combine(library, "A.cs");
        Directory.CreateDirectory(Path.Combine(library, "obj"));
        File.WriteAllText(source, "class A;\n");
        string first = PackageFeed.Version(root);
        Assert.Matches(@"^0\.0\.0\.[1-9][0-9]*$", first);

        foreach (string stray in new[] { "obj/B.cs", "A.cs~", ".DS_Store", ".#A.cs" })
            File.WriteAllText(Path.Combine(library, stray), "stray");
        File.WriteAllText(source, "class A;\r\n");
        File.SetLastWriteTimeUtc(source, DateTime.UnixEpoch);
        Assert.Equal(first, PackageFeed.Version(root));

        File.WriteAllText(source, "class B;");
        File.SetLastWriteTimeUtc(source, DateTime.UnixEpoch);
        Assert.NotEqual(first, PackageFeed.Version(root));
    }

    private bool Run(Host host, bool save) =>
        new NotebookRunner(host, new Checkout(root).Artifacts, save).Run(Notebook);

    /// <summary>Gives every cell the same output.</summary>
    private sealed record Host(JsonObject Shown, int ExitCode = 0, Action Meanwhile = null) : IHost
    {
        public (int ExitCode, string Output) Execute(string input, string output, string folder)
        {
            var cells = NotebookFile.Parse(File.ReadAllText(input));
            File.WriteAllText(
                output,
                NotebookFile.Format(cells.Select(cell => cell with { Outputs = [Shown] }))
            );
            Meanwhile?.Invoke();
            return (ExitCode, "");
        }
    }
}
