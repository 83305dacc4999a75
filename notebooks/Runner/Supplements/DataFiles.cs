using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace MixedFem.Runner;

/// <summary>Finds the files beside a notebook that it reads or shows.</summary>
internal static partial class DataFiles
{
    /// <summary>
    /// The files, relative to the folder, that a string or an image of the notebook names. A hole
    /// in a string matches anything, a folder stands for all in it, and a file brings those that
    /// differ only in their extension, as mesh.node does mesh.ele.
    /// </summary>
    public static string[] Of(IEnumerable<Cell> cells, string folder)
    {
        var names = cells
            .SelectMany(cell => (cell.IsCode ? Quoted() : Image()).Matches(cell.Source))
            .Select(match => Hole().Replace(match.Groups["name"].Value, "*"))
            .Select(name => name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries))
            .Select(parts => Array.FindAll(parts, part => part != "."))
            .Where(IsPath);
        return
        [
            .. names
                .SelectMany(parts => Matches(folder, parts))
                .Select(file => Path.GetRelativePath(folder, file))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
    }

    /// <summary>A label such as $"N{n}" must not bring in every file that starts with N.</summary>
    private static bool IsPath(string[] parts) =>
        parts is [var first, ..]
        && (!first.Contains('*') || Path.GetExtension(parts[^1]).Any(char.IsLetter));

    private static IEnumerable<string> Matches(string path, string[] parts)
    {
        if (!Directory.Exists(path))
            return parts.Length == 0 ? [path] : [];
        if (parts.Length == 0)
            return Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories);

        string[] entries = Directory.GetFileSystemEntries(path);
        string[] named = Array.FindAll(entries, entry =>
            FileSystemName.MatchesSimpleExpression(
                parts[0],
                Path.GetFileName(entry),
                ignoreCase: false
            )
        );
        var stems = named.Where(File.Exists).Select(Path.GetFileNameWithoutExtension).ToHashSet();
        var companions = entries.Where(entry =>
            File.Exists(entry) && stems.Contains(Path.GetFileNameWithoutExtension(entry))
        );
        return named.Union(companions).SelectMany(entry => Matches(entry, parts[1..]));
    }

    [GeneratedRegex("""(?<=")(?<name>[^"\n]+)(?=")""")]
    private static partial Regex Quoted();

    [GeneratedRegex("""!\[[^\]]*\]\((?<name>[^)\s]+)|\bsrc="(?<name>[^"]+)""")]
    private static partial Regex Image();

    [GeneratedRegex(@"\{[^}]*\}?")]
    private static partial Regex Hole();
}
