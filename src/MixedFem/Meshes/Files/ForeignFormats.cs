using System.Text.RegularExpressions;

namespace MixedFem.Meshes;

/// <summary>Formats that are known but not read, each with its way into one that is.</summary>
internal static class ForeignFormats
{
    private const string Meshio = "Convert it with \"meshio convert FILE mesh.vtu\"";
    private const string Gmsh = "Convert it with \"gmsh FILE -save -o mesh.msh\"";
    private const string Either = $"{Meshio}, or with \"gmsh FILE -save -o mesh.msh\"";
    private const string Export = "Export the mesh as Abaqus .inp";
    private const string ParaView = "Open it in ParaView, apply Merge Blocks, and save a .vtu file";
    private const string Mesher = "It holds no cells of a domain. Mesh it with gmsh -2 or gmsh -3";

    /// <summary>A signature is looked for in the head of the file, read as Latin-1.</summary>
    private static readonly (
        string Name,
        string? Signature,
        string Extensions,
        string Cure
    )[] Known =
    [
        (
            "Exodus",
            @"\ACDF[\x01\x02\x05]",
            ".e .exo .ex2 .exii .g .gen",
            $"{Meshio}, or save it from ParaView as .vtu"
        ),
        ("XDMF", @"<Xdmf\b", ".xdmf .xmf", $"{Meshio}, with its .h5 file beside it"),
        ("MED", @"(?s)\A\x89HDF.*(ENS_MAA|INFOS_GENERALES)", ".med .rmed", Either),
        ("CGNS", null, ".cgns", ParaView),
        (
            "Nastran",
            @"^(BEGIN BULK|CEND[ \r]*$|GRID\*?[ ,\t]+\d)",
            ".bdf .nas .fem .nastran",
            Either
        ),
        ("UNV (I-DEAS universal)", @"\A\s*-1\s+\d{2,4} *[\r\n]", ".unv", Gmsh),
        (
            "COMSOL",
            @"\A# Created by COMSOL|^\d+ mesh\d+[ \r]*$",
            ".mphtxt .mphbin .mph",
            "Export the mesh from COMSOL as NASTRAN, "
                + "and convert that with \"gmsh mesh.bdf -save -o mesh.msh\""
        ),
        (
            "Netgen",
            @"^mesh3d[ \r]*$",
            ".vol",
            $"{Meshio}, or export it from Netgen in Gmsh2 Format"
        ),
        (
            "MFEM",
            @"\A\s*MFEM .*mesh",
            "",
            "Convert it in MFEM with Mesh::PrintVTK, or its mesh-explorer"
        ),
        ("SU2", @"^[ \t]*(NDIME|NZONE)\s*=", ".su2", Meshio),
        ("DOLFIN XML", @"<dolfin\b", "", Meshio),
        (
            "ANSYS Fluent",
            @"\A\s*\(\d+ ",
            ".cas",
            "Convert it with \"meshio convert -i ansys FILE mesh.vtu\""
        ),
        ("LS-DYNA", @"^\*KEYWORD", ".k .key .dyn", Export),
        ("GAMBIT neutral", @"GAMBIT NEUTRAL FILE", ".neu", Export),
        (
            "AVS UCD",
            null,
            ".avs .ucd",
            "Convert it with \"meshio convert -i avsucd FILE mesh.vtu\""
        ),
        ("Tecplot", @"^[ \t]*VARIABLES\s*=", ".tec .plt", ParaView),
        ("PLY", @"\Aply\s", ".ply", Meshio),
        ("Wavefront OBJ", null, ".obj", Meshio),
        ("STL", null, ".stl", Mesher),
        ("STEP", @"\AISO-10303", ".step .stp", Mesher),
        (
            "HDF5, as Exodus, MED, CGNS and XDMF use it",
            @"\A\x89HDF",
            "",
            $"Give it its usual extension. {Meshio}"
        ),
    ];

    private static readonly Regex?[] Signatures = Array.ConvertAll(Known, format =>
        format.Signature is null ? null : new Regex(format.Signature, RegexOptions.Multiline)
    );

    /// <summary>Why the file is refused, if its content shows another format.</summary>
    public static string? ByContent(MeshFile file, string head)
    {
        int format = Array.FindIndex(Signatures, signature => signature?.IsMatch(head) ?? false);

        // Several formats are HDF5 inside.
        return format == Known.Length - 1 ? ByName(file) ?? Refusal(format) : Refusal(format);
    }

    /// <summary>The same, if its extension does.</summary>
    public static string? ByName(MeshFile file)
    {
        string extension = Path.GetExtension(file.Path).ToLowerInvariant();
        return extension == ""
            ? null
            : Refusal(
                Array.FindIndex(Known, format => format.Extensions.Split(' ').Contains(extension))
            );
    }

    private static string? Refusal(int format) =>
        format < 0
            ? null
            : $"The file's format is {Known[format].Name}, which is not read. "
                + $"{Known[format].Cure}.";
}
