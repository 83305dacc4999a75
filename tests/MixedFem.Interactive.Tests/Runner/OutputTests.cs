using System.Text.Json.Nodes;
using MixedFem.Runner;

namespace MixedFem.Interactive.Tests;

public class OutputTests
{
    [Theory]
    [InlineData(
        "<div><div></div><div><strong>Installing Packages</strong><ul><li><span>MixedFem</span></li></ul></div></div>"
    )]
    [InlineData(
        "<div><div></div><div></div><div><strong>Installed Packages</strong><ul><li>MixedFem</li></ul></div></div>"
    )]
    [InlineData("Loading extension script from `/home/a/.nuget/packages/x/extension.dib`")]
    [InlineData(
        "\r\n<div><script type='text/javascript'>\r\nasync function probeAddresses(probingAddresses) {}</script></div>"
    )]
    public void The_hosts_chatter_is_dropped(string chatter) =>
        Assert.Equal(["<svg/>"], Outputs.Clean([Display(chatter), Display("<svg/>")]).Select(Html));

    [Fact]
    public void Both_hosts_give_the_same_outputs()
    {
        var result = Display("a\r\nb");
        result["output_type"] = "execute_result";
        result["execution_count"] = 7;
        result["metadata"] = new JsonObject { ["time"] = "2026-01-01T00:00:00" };
        var jupyter = Outputs.Clean([Stream("one"), Stream("\n"), Stream("two\n"), result]);
        var repl = Outputs.Clean([Stream("one\ntwo\n"), Display("a\nb")]);
        Assert.Equal(2, repl.Count);
        Assert.Equal(
            repl.Select(output => output.ToJsonString()),
            jupyter.Select(output => output.ToJsonString())
        );
    }

    [Theory]
    [InlineData("Wrote /home/ann/fem/notebooks/a.vtu", "Wrote a.vtu")]
    [InlineData("in /home/ann/fem/notebooks", "in .")]
    [InlineData("/home/ann/.nuget and /home/anna/x", ".nuget and /home/anna/x")]
    [InlineData("base64,AAA/home/ann/BBB", "base64,AAA/home/ann/BBB")]
    public void Folders_of_the_machine_are_cut(string text, string expected) =>
        Assert.Equal(
            expected,
            Html(
                Outputs.Clean([Display(text)], "/", "/home/ann", "/home/ann/fem/notebooks").Single()
            )
        );

    internal static JsonObject Display(string html) =>
        new()
        {
            ["output_type"] = "display_data",
            ["data"] = new JsonObject { ["text/html"] = html },
        };

    private static JsonObject Stream(string text) =>
        new()
        {
            ["output_type"] = "stream",
            ["name"] = "stdout",
            ["text"] = text,
        };

    private static string Html(JsonObject output) => NotebookFile.Text(output["data"]["text/html"]);
}
