using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MixedFem.Runner;

/// <summary>
/// A cell: "code", "markdown" or "raw". A code cell has the name of its kernel, and outputs as in
/// nbformat.
/// </summary>
internal sealed record Cell(
    string Type,
    string Source,
    string Kernel,
    IReadOnlyList<JsonObject> Outputs
)
{
    /// <summary>The images that were pasted into a text cell.</summary>
    public JsonObject? Attachments { get; init; }

    public bool IsCode => Type == "code";

    public bool Failed => Outputs.Any(output => (string?)output["output_type"] == "error");
}

/// <summary>
/// Reads any version 4 notebook, and writes it in one form, with the metadata that every host needs
/// and no other.
/// </summary>
internal static partial class NotebookFile
{
    public const string KernelName = ".net-csharp";

    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        IndentSize = 1,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static List<Cell> Parse(string json)
    {
        try
        {
            var notebook = JsonNode.Parse(json);
            var cells = notebook?["cells"]?.AsArray()
                ?? throw new JsonException("It has no \"cells\".");
            string kernel = (string?)notebook["metadata"]?["kernelspec"]?["language"]
                is "F#"
                    or "fsharp"
                ? "fsharp"
                : "csharp";
            return
            [
                .. cells
                    .OfType<JsonObject>()
                    .Select(cell => new Cell(
                        (string?)cell["cell_type"] ?? "raw",
                        Text(cell["source"]),
                        (string?)cell["metadata"]?["polyglot_notebook"]?["kernelName"] ?? kernel,
                        [.. cell["outputs"]?.AsArray().OfType<JsonObject>() ?? []]
                    )
                    {
                        Attachments = cell["attachments"] as JsonObject,
                    }),
            ];
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw new RunnerException(
                $"This is not a Jupyter notebook of version 4. {exception.Message}"
            );
        }
    }

    public static string Format(IEnumerable<Cell> cells)
    {
        int count = 0;
        var notebook = new JsonObject
        {
            ["cells"] = new JsonArray([
                .. cells.Select(cell => cell.IsCode ? Code(cell, ++count) : Prose(cell)),
            ]),
            ["metadata"] = JsonNode.Parse(
                $$"""
                {
                  "kernelspec": { "display_name": ".NET (C#)", "language": "C#", "name": "{{KernelName}}" },
                  "language_info": {
                    "file_extension": ".cs", "mimetype": "text/x-csharp", "name": "C#", "pygments_lexer": "csharp"
                  }
                }
                """
            ),
            ["nbformat"] = 4,
            ["nbformat_minor"] = 4,
        };
        return notebook.ToJsonString(Layout) + "\n";
    }

    /// <summary>nbformat holds a text as one string or as a list of lines.</summary>
    public static string Text(JsonNode? node) =>
        node is JsonArray lines
            ? string.Concat(lines.Select(line => (string?)line))
            : node?.ToString() ?? "";

    public static JsonArray Lines(string text) =>
        [.. Line().Matches(text).Select(line => (JsonNode)line.Value)];

    private static JsonObject Prose(Cell cell)
    {
        var prose = new JsonObject
        {
            ["cell_type"] = cell.Type,
            ["metadata"] = new JsonObject(),
            ["source"] = Lines(cell.Source),
        };
        if (cell.Attachments is { Count: > 0 })
            prose["attachments"] = cell.Attachments.DeepClone();
        return prose;
    }

    private static JsonObject Code(Cell cell, int count) =>
        new()
        {
            ["cell_type"] = cell.Type,
            ["execution_count"] = cell.Outputs.Count > 0 ? count : null,
            // Without these, dotnet-repl finds no kernel for #r.
            ["metadata"] = new JsonObject
            {
                ["dotnet_interactive"] = new JsonObject { ["language"] = cell.Kernel },
                ["polyglot_notebook"] = new JsonObject { ["kernelName"] = cell.Kernel },
            },
            ["outputs"] = new JsonArray([.. cell.Outputs.Select(output => output.DeepClone())]),
            ["source"] = Lines(cell.Source),
        };

    [GeneratedRegex(@"[^\n]*\n|[^\n]+")]
    private static partial Regex Line();
}
