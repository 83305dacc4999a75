using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MixedFem.Runner;

/// <summary>
/// Keeps of a cell's outputs what a reader wants, in a form that is the same under every host and
/// on every machine.
/// </summary>
internal static partial class Outputs
{
    /// <summary>
    /// Drops the hosts' chatter and the progress frames, joins console text, and cuts folders from
    /// paths.
    /// </summary>
    public static List<JsonObject> Clean(IEnumerable<JsonObject> outputs, params string[] folders)
    {
        string Portable(JsonNode? node) =>
            folders
                .OrderByDescending(folder => folder.Length)
                .Where(folder => Path.GetPathRoot(folder) != folder)
                .Aggregate(NotebookFile.Text(node).ReplaceLineEndings("\n"), WithoutFolder);

        List<JsonObject> kept = [];
        foreach (var output in outputs)
        {
            if (Type(output) == "error")
            {
                kept.Add(output);
            }
            else if (Type(output) == "stream")
            {
                string name = (string?)output["name"] ?? "stdout";
                string text = Portable(output["text"]);
                if (kept is [.., var last] && (string?)last["name"] == name)
                    last["text"] = NotebookFile.Lines(NotebookFile.Text(last["text"]) + text);
                else
                    kept.Add(
                        new()
                        {
                            ["name"] = name,
                            ["output_type"] = "stream",
                            ["text"] = NotebookFile.Lines(text),
                        }
                    );
            }
            else if (
                output["data"] is JsonObject { Count: > 0 } data
                && !data.Any(form => IsChatter(form.Value))
            )
            {
                JsonObject forms = [];
                foreach (
                    var (mimeType, value) in data.OrderBy(form => form.Key, StringComparer.Ordinal)
                )
                    forms[mimeType] =
                        value is JsonObject
                            ? value.DeepClone()
                            : NotebookFile.Lines(Portable(value));
                kept.Add(
                    new()
                    {
                        ["data"] = forms,
                        ["metadata"] = new JsonObject(),
                        ["output_type"] = "display_data",
                    }
                );
            }
        }

        return kept;
    }

    public static string? Type(JsonObject output) => (string?)output["output_type"];

    /// <summary>The message of an error output, with its stack trace down to the cell.</summary>
    public static string ErrorText(JsonObject error)
    {
        string message = NotebookFile.Text(error["evalue"]);
        string traceback = string.Join(
            '\n',
            (error["traceback"] as JsonArray ?? []).Select(line => (string?)line)
        );
        string text = traceback.Contains(message, StringComparison.Ordinal)
            ? traceback
            : $"{message}\n{traceback}";
        return text.Split("--- End of stack trace from previous location ---")[0].Trim();
    }

    private static string WithoutFolder(string text, string folder) =>
        Regex.Replace(
            text,
            $@"(?<![\w./\\]){Regex.Escape(folder)}(?:(?<inside>[/\\])|(?![\w.-]))",
            match => match.Groups["inside"].Success ? "" : "."
        );

    private static bool IsChatter(JsonNode? form) => Chatter().IsMatch(NotebookFile.Text(form));

    [GeneratedRegex(
        """
            \A<div\ class="mixedfem-progress" | \ALoading\ extensions?\ (script\ )?from | async\ function\ probeAddresses
            | <strong>(Install(ing|ed)\ Packages|Restore\ sources)</strong> | \A<div>(<div></div>)+</div>\z
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Chatter();
}
