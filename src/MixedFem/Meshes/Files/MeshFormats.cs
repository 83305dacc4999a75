using System.Text;
using System.Text.RegularExpressions;

namespace MixedFem.Meshes;

/// <summary>
/// Chooses the reader for a file by its content, and the writer by its extension.
/// </summary>
internal static partial class MeshFormats
{
    /// <summary>How many bytes are searched for the marks of a format.</summary>
    private const int Head = 65536;

    public static Mesh Read(string path)
    {
        var file = MeshFile.Open(path);
        var draft = ReaderFor(file)(file);
        if (draft.Elements(2).Count + draft.Elements(3).Count == 0)
        {
            throw file.Error(
                file.Bytes.Length,
                (
                    draft.Elements(1).Count > 0
                        ? "The file has lines, but no cells of a 2D or 3D domain. "
                        : "The file ends without any cells: it was saved before meshing, "
                            + "or was cut short. "
                )
                    + "Once there are physical groups, Gmsh saves only their elements, so it "
                    + "needs a Physical Surface or Volume."
            );
        }

        return MeshBuilder.Build(draft);
    }

    public static void Write(string path, Mesh mesh)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (HasExtension(path, ".msh"))
            GmshWriter.Write(path, mesh);
        else if (HasExtension(path, ".vtu"))
            VtuWriter.Write(path, mesh);
        else
            throw new ArgumentException(
                $"\"{path}\" must end in .msh for Gmsh, or in .vtu for ParaView.",
                nameof(path)
            );
    }

    private static bool HasExtension(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static Func<MeshFile, MeshDraft> ReaderFor(MeshFile file)
    {
        var scanner = new Scanner(file);
        bool startsWithNumber = scanner.AtNumber;
        string first = scanner.Keyword();
        string head = Encoding.Latin1.GetString(file.Bytes, 0, Math.Min(file.Bytes.Length, Head));
        return first switch
        {
            _ when IsBinaryMedit(file.Bytes) => MeditReader.ReadBinary,
            "$MESHFORMAT" or "$NOD" or "$NODES" or "$COMMENTS" or "$PHYSICALNAMES" =>
                GmshReader.Read,
            "MESHVERSIONFORMATTED" or "DIMENSION" => MeditReader.ReadText,
            "VERTICES" => FvcaReader.Read,
            _ when VtkHeader().Match(head) is { Success: true, Index: var start }
                    && (first == "" || start <= scanner.Place) => _ =>
                LegacyVtkReader.Read(file, start),
            ['<', ..] when head.Contains("<VTKFile", StringComparison.Ordinal) => VtuReader.Read,
            _ when OffReader.IsKeyword(first) => OffReader.Read,
            _ when head.Contains("$MeshFormat", StringComparison.Ordinal) => GmshReader.Read,
            _ when ForeignFormats.ByContent(file, head) is { } refusal => throw file.Error(
                0,
                refusal
            ),
            _ when AbaqusKeyword().IsMatch(head) || first is ['*', '*', ..] => AbaqusReader.Read,
            _ when first != "" && ForeignFormats.ByName(file) is { } refusal => throw file.Error(
                0,
                refusal
            ),
            ['<', ..] => VtuReader.Read,
            _ when startsWithNumber && BareReaderFor(file) is { } reader => reader,
            _ => throw Unknown(file, scanner.Place, first),
        };
    }

    /// <summary>The number 1 and a version up to 4, in either byte order.</summary>
    private static bool IsBinaryMedit(byte[] bytes) =>
        bytes is [1, 0, 0, 0, <= 4, 0, 0, 0, ..] or [0, 0, 0, 1, 0, 0, 0, <= 4, ..];

    /// <summary>
    /// The formats that begin with a line of counts. Where their lines look alike, the extension
    /// decides.
    /// </summary>
    private static Func<MeshFile, MeshDraft>? BareReaderFor(MeshFile file) =>
        new Scanner(file).CountWordsOfLine() switch
        {
            _ when TriangleReader.IsCompanion(file.Path) => TriangleReader.Read,
            3 when HasExtension(file.Path, ".off") && !FreeFemReader.Fits(file) => OffReader.Read,
            3 when HasExtension(file.Path, ".msh") => FreeFemReader.Read,
            3 when FreeFemReader.Fits(file, !HasExtension(file.Path, ".node")) =>
                FreeFemReader.Read,
            var words when words == 4 || HasExtension(file.Path, ".node") => TriangleReader.Read,
            _ => null,
        };

    private static MeshException Unknown(MeshFile file, int place, string firstWord) =>
        file.Error(
            place,
            file.Bytes switch
            {
                _ when firstWord == "" => "The file is empty. Save the mesh again.",
                [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..] =>
                    "The file is a compressed archive. Unpack it first.",
                _ when HasExtension(file.Path, ".geo") =>
                    "The file is a geometry, not a mesh. Mesh it first with gmsh -2 or gmsh -3.",
                _ => "The format is unknown: the file begins with "
                    + $"{MeshFile.Quote(new Scanner(file, place).RestOfLine())}. "
                    + "Save the mesh as Gmsh 2.2 or 4.1, VTK, VTU, Abaqus, Medit, OFF, "
                    + "FreeFEM, FVCA, or Triangle's .node and .ele.",
            }
        );

    [GeneratedRegex(
        "#.{0,2}vtk.{1,2}DataFile",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex VtkHeader();

    [GeneratedRegex(
        @"(^|[\r\n])[ \t]*\*(heading|node|part|include)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex AbaqusKeyword();
}
