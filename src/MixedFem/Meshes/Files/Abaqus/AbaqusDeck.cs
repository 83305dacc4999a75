using System.Text;

namespace MixedFem.Meshes;

/// <summary>
/// A keyword line, such as <c>*Element, type=C3D4</c>. Case and blanks do not count.
/// </summary>
internal sealed record AbaqusKeyword(string Name, Dictionary<string, string> Parameters)
{
    public string? this[string parameter] => Parameters.GetValueOrDefault(parameter);
}

/// <summary>
/// The lines of an Abaqus input file and of those that it includes. Places run on from one file to
/// the next.
/// </summary>
internal sealed class AbaqusDeck
{
    private readonly List<(MeshFile File, int Offset)> files = [];
    private readonly Stack<(Scanner Scanner, int Offset)> open = [];
    private readonly HashSet<string> included = [];
    private readonly string folder;
    private string[]? next;
    private int nextPlace;

    public AbaqusDeck(MeshFile file)
    {
        folder = Path.GetDirectoryName(Path.GetFullPath(file.Path))!;
        included.Add(Path.GetFullPath(file.Path));
        Open(file);
    }

    /// <summary>Where the last line that was taken began.</summary>
    public int Place { get; private set; }

    /// <summary>Of all the files so far.</summary>
    public long Bytes { get; private set; }

    public string Describe(int place)
    {
        var (file, offset) = files.FindLast(file => file.Offset <= place);
        return file.Describe(place - offset);
    }

    public MeshException Error(string message) => new($"{Describe(Place)}: {message}");

    /// <summary>Passes any data lines. Null at the end.</summary>
    public AbaqusKeyword? NextKeyword()
    {
        while (NextData() is not null)
            continue;
        if (Take() is not { } fields)
            return null;
        var keyword = Parse(fields);
        if (keyword.Name is "NODE" or "ELEMENT" && keyword["INPUT"] is { } path)
            Include(path);
        return keyword;
    }

    /// <summary>The fields of the next line, or null if a keyword or the end comes first.</summary>
    public string[]? NextData() => Peek() is null or [['*', ..], ..] ? null : Take();

    public double Real(string field) =>
        field == "" ? 0
        : Scanner.TryParse(Encoding.UTF8.GetBytes(field), out double value) ? value
        : throw Error($"Expected a number, but found {Names.Quoted(field)}. Correct the file.");

    public int Integer(string field) =>
        Real(field) is var value && field != "" && Scanner.IsWhole(value, int.MaxValue)
            ? (int)value
            : throw Error(
                $"Expected a whole number, but found {Names.Quoted(field)}. Correct the file."
            );

    private static string Squeezed(string word) =>
        string.Concat(word.Where(c => !char.IsWhiteSpace(c))).ToUpperInvariant();

    private static AbaqusKeyword Parse(string[] fields)
    {
        Dictionary<string, string> parameters = [];
        foreach (string[] pair in fields.Skip(1).Select(field => field.Split('=', 2)))
            parameters[Squeezed(pair[0])] = pair is [_, var value] ? value.Trim() : "";
        return new(Squeezed(fields[0][1..]), parameters);
    }

    /// <summary>Splits at the commas outside quotes. A comma at the end opens no field.</summary>
    private static string[] Fields(string line)
    {
        List<string> fields = [];
        bool isQuoted = false;
        for (int at = 0, start = 0; at <= line.Length && start < line.Length; at++)
        {
            isQuoted ^= at < line.Length && line[at] == '"';
            if (at < line.Length && (isQuoted || line[at] != ','))
                continue;
            fields.Add(line[start..at].Replace("\"", "", StringComparison.Ordinal).Trim());
            start = at + 1;
        }

        return [.. fields];
    }

    private string[]? Take()
    {
        string[]? fields = Peek();
        Place = fields is null ? Place : nextPlace;
        next = null;
        return fields;
    }

    private string[]? Peek()
    {
        while (next is null && open.TryPeek(out var current))
        {
            var (scanner, offset) = current;
            if (scanner.Rest.IsEmpty)
            {
                open.Pop();
                continue;
            }

            Cancellation.Token.ThrowIfCancellationRequested();
            nextPlace = offset + scanner.Position;
            string line = MeshFile.Decode(scanner.RestOfLine()).Trim();
            if (line is "" or ['*', '*', ..])
                continue;
            next = Fields(line[0] == '*' ? WholeKeyword(line, scanner) : line);
            if (line[0] != '*' || Parse(next) is not { Name: "INCLUDE" } include)
                continue;
            Take();
            Include(include["INPUT"] ?? "");
        }

        return next;
    }

    /// <summary>A keyword line that ends in a comma goes on, if a parameter follows.</summary>
    private static string WholeKeyword(string line, Scanner scanner)
    {
        var whole = new StringBuilder(line);
        while (whole[^1] == ',')
        {
            int before = scanner.Position;
            string more = MeshFile.Decode(scanner.RestOfLine()).Trim();
            bool goesOn =
                more is not ['*', ..]
                && (
                    more.Contains('=')
                    || more.Equals("generate", StringComparison.OrdinalIgnoreCase)
                );
            if (!goesOn)
            {
                scanner.Position = before;
                break;
            }

            whole.Append(more);
        }

        return whole.ToString();
    }

    private void Include(string name)
    {
        string path = name.Contains('\0') ? "" : Path.GetFullPath(name.Replace('\\', '/'), folder);
        string within = Path.TrimEndingDirectorySeparator(folder) + Path.DirectorySeparatorChar;
        if (!path.StartsWith(within, StringComparison.Ordinal) || !File.Exists(path))
        {
            throw Error(
                $"The included file {Names.Quoted(name)} is not in this file's folder or below it. "
                    + "Put it there, and give its relative path."
            );
        }

        if (!included.Add(path))
            throw Error($"{Names.Quoted(name)} is included twice. Paste its lines in instead.");
        Open(MeshFile.Open(path));
    }

    private void Open(MeshFile file)
    {
        if (MeshFile.TooLarge(Bytes + file.Bytes.Length) is { } reason && files.Count > 0)
            throw Error($"With the included files there are {reason}");
        files.Add((file, (int)Bytes));
        open.Push((new(file), (int)Bytes));
        Bytes += file.Bytes.Length + 1;
    }
}
