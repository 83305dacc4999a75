using System.Text.Json.Nodes;

namespace MixedFem.Runner;

/// <summary>A restored tool: its entry in the manifest, and the assembly that runs it.</summary>
internal sealed record Tool(string Name, JsonNode Entry, string Assembly)
{
    /// <summary>Its .nupkg, which lies three folders above tools/framework/runtime.</summary>
    public string Package =>
        Path.GetFullPath(Path.Combine(Assembly, "../../../..", $"{Name}.{Entry["version"]}.nupkg"));
}

/// <summary>The folders, notebooks and local tools of one checkout.</summary>
internal sealed class Checkout(string root)
{
    public static Dictionary<string, string> NoTelemetry =>
        new()
        {
            ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
            ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1",
        };

    public string Root => root;

    public string Feed => Path.Combine(root, "feed");

    public string Artifacts => Directory.CreateDirectory(Path.Combine(root, "artifacts")).FullName;

    /// <summary>
    /// Lets a kernel find the feed from any folder, with or without a nuget.config.
    /// </summary>
    public Dictionary<string, string> KernelEnvironment =>
        new(NoTelemetry) { ["RestoreAdditionalProjectSources"] = Feed };

    private string Notebooks => Path.Combine(root, "notebooks");

    public IEnumerable<string> AllNotebooks() =>
        Directory.GetFiles(Notebooks, "*.ipynb").Order(StringComparer.Ordinal);

    public string FindNotebook(string name)
    {
        string[] candidates =
        [
            Path.GetFullPath(name),
            Path.Combine(Notebooks, name),
            Path.Combine(Notebooks, name + ".ipynb"),
        ];
        return candidates.FirstOrDefault(File.Exists)
            ?? throw new RunnerException(
                $"There is no notebook \"{name}\". Give a path, or one of: "
                    + $"{string.Join(", ", AllNotebooks().Select(Path.GetFileNameWithoutExtension))}."
            );
    }

    public Tool Repl() => Restore("dotnet-repl", "dotnet-repl.dll");

    public Tool Interactive() =>
        Restore("microsoft.dotnet-interactive", "Microsoft.DotNet.Interactive.App.dll");

    /// <summary>
    /// Restores a tool of the manifest and gives its assembly. The tool's command would work only
    /// inside the checkout, and a kernel starts in its notebook's folder.
    /// </summary>
    private Tool Restore(string package, string assembly)
    {
        var manifest = JsonNode.Parse(
            File.ReadAllText(Path.Combine(root, ".config", "dotnet-tools.json"))
        )!;
        var listed = manifest["tools"]![package]!.DeepClone();
        string version = (string)listed["version"]!;
        Shell.Require(Shell.Dotnet, ["tool", "restore"], root);

        // The SDK lists where it keeps each tool, which need not be the packages folder that is in
        // force now.
        string home = Environment.GetEnvironmentVariable("DOTNET_CLI_HOME")
            ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string list = Path.Combine(home, ".dotnet", "toolResolverCache", "1", package);
        string? path = !File.Exists(list)
            ? null
            : JsonNode
                .Parse(File.ReadAllText(list))!
                .AsArray()
                .Where(entry => (string?)entry!["Version"] == version)
                .Select(entry => (string?)entry!["PathToExecutable"])
                .FirstOrDefault(File.Exists);
        path ??= Unpacked(package, version, assembly)
            ?? throw new RunnerException(
                $"{package} was restored, but {assembly} cannot be found. Delete {list}, "
                    + "and try again."
            );
        return new(package, listed, path);
    }

    private string? Unpacked(string package, string version, string assembly)
    {
        string listing = Shell.Require(
            Shell.Dotnet,
            ["nuget", "locals", "global-packages", "--list"],
            root
        );
        string folder = Path.Combine(
            listing.Split("global-packages:")[^1].Trim(),
            package,
            version,
            "tools"
        );
        return Directory.Exists(folder)
            ? Directory.GetFiles(folder, assembly, SearchOption.AllDirectories).Max()
            : null;
    }
}
