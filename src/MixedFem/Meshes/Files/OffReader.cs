using System.Text.RegularExpressions;

namespace MixedFem.Meshes;

/// <summary>
/// The object file format as text (Geomview manual, "OFF Files"). Normals and colours are passed
/// over.
/// </summary>
internal static partial class OffReader
{
    public static bool IsKeyword(string word) => Keyword().IsMatch(word);

    public static MeshDraft Read(MeshFile file)
    {
        var scanner = new Scanner(file);
        var draft = file.NewDraft();
        string prefix = ReadPrefix(scanner);
        if (scanner.Accept("BINARY"))
            throw scanner.Error("Binary OFF is not supported. Save the mesh as text.");

        // "NOFF" has normals, and "nOFF" gives its dimension. Some programs write two coordinates
        // without saying so.
        int? declared = prefix.EndsWith('n') ? scanner.Integer("the dimension", 2, 3) : null;
        int vertexCount = scanner.Count("vertices", 2);
        int faceCount = scanner.Count("faces", 2);
        if (!scanner.AtEndOfLine)
            scanner.Integer("the number of edges");
        int words = new Scanner(file, scanner.Position).CountWordsOfLine();
        int dimension = declared ?? (words == 2 ? 2 : 3);
        bool homogeneous = prefix.Contains('4');
        bool hasExtras = prefix.Trim('4', 'n') != "" || (words > 3 && words < 3 * vertexCount);
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            var p = scanner.Point(dimension);
            double weight = homogeneous ? scanner.Real("a weight") : 1;
            draft.AddVertex(new(p.X / weight, p.Y / weight, p.Z / weight), scanner.Place);
            if (hasExtras)
                scanner.RestOfLine();
        }

        var corners = new int[InputLimits.VerticesOfCell];
        for (int face = 0; face < faceCount; face++)
        {
            int count = scanner.Integer("the number of vertices of a face", 1, corners.Length);
            for (int i = 0; i < count; i++)
                corners[i] = scanner.Integer("the number of a vertex");
            draft.Elements(Math.Min(2, count - 1)).Add(corners.AsSpan(0, count), scanner.Place);
            scanner.RestOfLine();
        }

        scanner.ExpectEnd();
        return draft;
    }

    /// <summary>
    /// The letters before "OFF". The keyword may be missing, or be joined to the first count.
    /// </summary>
    private static string ReadPrefix(Scanner scanner)
    {
        var keyword = Keyword().Match(MeshFile.Decode(scanner.Word("OFF")));
        scanner.Position = scanner.Place + keyword.Length;
        return keyword.Groups[1].Value;
    }

    [GeneratedRegex(
        "^((?:ST)?C?N?4?n?)OFF(?![A-Z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Keyword();
}
