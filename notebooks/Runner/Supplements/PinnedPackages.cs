using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace MixedFem.Runner;

/// <summary>The packages that a notebook's #r lines resolve to, with all that they need.</summary>
/// <param name="Versions">The version of each package, by its name in any case.</param>
/// <param name="Files">Their .nupkg files.</param>
internal sealed partial record PinnedPackages(Dictionary<string, string> Versions, string[] Files)
{
    public static PinnedPackages Resolve(IEnumerable<Cell> cells, string folder, string feed)
    {
        var references = cells
            .Where(cell => cell.IsCode)
            .SelectMany(cell => Reference().Matches(cell.Source))
            .DistinctBy(match => match.Groups["name"].Value, StringComparer.OrdinalIgnoreCase)
            .Select(match => new XElement(
                "PackageReference",
                new XAttribute("Include", match.Groups["name"].Value),
                new XAttribute(
                    "Version",
                    match.Groups["version"] is { Length: > 0 } given ? given.Value : "*"
                )
            ));
        var properties = new XElement(
            "PropertyGroup",
            new XElement("TargetFramework", "net10.0"),
            new XElement("NuGetAudit", false),
            new XElement("RestoreRootConfigDirectory", folder),
            new XElement("RestoreAdditionalProjectSources", feed)
        );
        using var scratch = new ScratchFolder();
        new XElement(
            "Project",
            new XAttribute("Sdk", "Microsoft.NET.Sdk"),
            properties,
            new XElement("ItemGroup", references)
        ).Save(scratch["packages.csproj"]);
        Shell.Require(Shell.Dotnet, ["restore"], scratch.Path);
        return Read(JsonNode.Parse(File.ReadAllText(scratch["obj/project.assets.json"]))!);
    }

    /// <summary>Puts the exact version in each #r. A bare version is only a minimum.</summary>
    public Cell Pin(Cell cell)
    {
        string Pinned(Match line) =>
            $"#r \"nuget: {line.Groups["name"]}, [{Versions[line.Groups["name"].Value]}]\"";
        return cell.IsCode ? cell with { Source = Reference().Replace(cell.Source, Pinned) } : cell;
    }

    private static PinnedPackages Read(JsonNode assets)
    {
        string[] stores = [.. assets["packageFolders"]!.AsObject().Select(store => store.Key)];
        Dictionary<string, string> versions = new(StringComparer.OrdinalIgnoreCase);
        List<string> files = [];
        foreach (var (nameAndVersion, library) in assets["libraries"]!.AsObject())
        {
            versions[nameAndVersion.Split('/')[0]] = nameAndVersion.Split('/')[1];
            string path = (string)library!["path"]!;
            string file = Path.Combine(path, $"{path.Replace('/', '.')}.nupkg");
            files.Add(stores.Select(store => Path.Combine(store, file)).First(File.Exists));
        }

        return new(versions, [.. files]);
    }

    [GeneratedRegex(
        @"(?<=^[ \t]*)#r\s+""nuget:\s*(?<name>[\w.-]+)\s*(,\s*(Version\s*=\s*)?(?<version>[^""]*?)\s*)?""",
        RegexOptions.Multiline | RegexOptions.IgnoreCase
    )]
    private static partial Regex Reference();
}
