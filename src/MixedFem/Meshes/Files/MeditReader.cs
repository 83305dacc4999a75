namespace MixedFem.Meshes;

/// <summary>
/// Medit's .mesh and its binary form .meshb (Frey, INRIA report RT-0253, and libMeshb's keywords).
/// </summary>
internal sealed class MeditReader(MeshFile file)
{
    /// <summary>The keywords that are used or refused, by their codes in binary files.</summary>
    private static readonly (int Code, string Name)[] Keywords =
    [
        (3, "DIMENSION"),
        (4, "VERTICES"),
        (54, "END"),
        (5, "EDGES"),
        (25, "EDGESP2"),
        (92, "EDGESP3"),
        (93, "EDGESP4"),
        (6, "TRIANGLES"),
        (24, "TRIANGLESP2"),
        (90, "TRIANGLESP3"),
        (91, "TRIANGLESP4"),
        (7, "QUADRILATERALS"),
        (27, "QUADRILATERALSQ2"),
        (88, "QUADRILATERALSQ3"),
        (89, "QUADRILATERALSQ4"),
        (8, "TETRAHEDRA"),
        (30, "TETRAHEDRAP2"),
        (96, "TETRAHEDRAP3"),
        (97, "TETRAHEDRAP4"),
        (9, "PRISMS"),
        (86, "PRISMSP2"),
        (10, "HEXAHEDRA"),
        (33, "HEXAHEDRAQ2"),
        (49, "PYRAMIDS"),
        (87, "PYRAMIDSP2"),
    ];

    private readonly Scanner scanner = new(file);
    private readonly MeshDraft draft = file.NewDraft();
    private NumberType integer = NumberType.Int32;
    private NumberType real = NumberType.Float64;
    private int dimension = 3;

    public static MeshDraft ReadText(MeshFile file) => new MeditReader(file).ReadTextSections();

    public static MeshDraft ReadBinary(MeshFile file) => new MeditReader(file).ReadBinarySections();

    private MeshDraft ReadTextSections()
    {
        while (!scanner.AtEnd)
        {
            if (scanner.AtNumber)
                throw scanner.Unexpected(
                    "a keyword after the data that the header counts",
                    scanner.Word("a keyword")
                );
            string keyword = scanner.Keyword();
            if (keyword == "END")
                break;
            if (ReadSection(keyword))
                continue;
            if (scanner.AtEnd)
                throw scanner.Truncated("the data of the last keyword");
            if (keyword.StartsWith('"'))
                scanner.RestOfLine();
            while (scanner.AtNumber)
                scanner.Word("a number");
        }

        return draft.WithoutIdleLabels();
    }

    private MeshDraft ReadBinarySections()
    {
        file.IsBinary = true;
        scanner.Binary = true;
        scanner.BigEndian = file.Bytes[0] == 0;
        scanner.Position = 4;
        int version = scanner.Integer("the version", 1, 4);
        integer = new(version == 4 ? 8 : 4);
        real = new(version == 1 ? 4 : 8, IsReal: true);
        while (KeywordOf(scanner.Integer("a keyword")) is var keyword and not "END")
        {
            long next = scanner.Long("the place of the next keyword", new(version >= 3 ? 8 : 4));
            if (!ReadSection(keyword))
                scanner.Skip(next - scanner.Position, "the next keyword");
        }

        return draft.WithoutIdleLabels();
    }

    private static string KeywordOf(int code) =>
        Array.Find(Keywords, keyword => keyword.Code == code).Name ?? "";

    /// <summary>Reads nothing, and returns false, if the section is of no use.</summary>
    private bool ReadSection(string keyword)
    {
        var (shape, order) = keyword is [.. var stem, 'P' or 'Q', >= '1' and <= '4' and var digit]
            ? (stem, digit - '0')
            : (keyword, 1);
        switch (shape)
        {
            case "DIMENSION":
                dimension = scanner.Integer("the dimension", 2, 3);
                return true;
            case "VERTICES":
                draft.FirstVertexNumber = 1;
                for (int left = scanner.Count("vertices", dimension + 1, integer); left > 0; left--)
                {
                    draft.AddVertex(scanner.Point(dimension, real), scanner.Place);
                    scanner.Long("the label of a vertex", integer);
                }

                return true;
            case "EDGES":
                return ReadElements(ElementType.Line(order));
            case "TRIANGLES":
                return ReadElements(ElementType.Triangle(order));
            case "QUADRILATERALS" or "QUADRANGLES":
                return ReadElements(ElementType.Quadrilateral(order));
            case "TETRAHEDRA" or "TETRAEDRA":
                return ReadElements(ElementType.Tetrahedron(order));
            case "HEXAHEDRA" or "HEXAEDRA":
                return ReadElements(ElementType.Hexahedron(order));
            case "PRISMS" or "PENTAHEDRA":
                return ReadElements(ElementType.Prism(order));
            case "PYRAMIDS":
                return ReadElements(ElementType.Pyramid(order));
            case "POLYGONS" or "POLYHEDRA":
                return scanner.Count("elements", 1, integer) == 0
                    ? true
                    : throw scanner.Error(
                        ElementType.Unsupported(
                            $"The cell type {shape[0]}{shape[1..].ToLowerInvariant()}"
                        )
                    );
            case "PERIODIC" or "PERIODICVERTICES" or "PERIODICEDGES" or "PERIODICTRIANGLES":
                draft.NotePeriodicity();
                return false;
            default:
                return false;
        }
    }

    private bool ReadElements(ElementType type)
    {
        int count = scanner.Count("elements", type.Nodes + 1, integer);
        (type with { Nodes = NodesInRows(count, type.Nodes) }).ReadLabelled(
            scanner,
            draft,
            count,
            integer
        );
        return true;
    }

    /// <summary>
    /// Gmsh writes some elements of higher order under the keywords of the first.
    /// </summary>
    private int NodesInRows(int count, int usual)
    {
        var ahead = new Scanner(file, scanner.Position);
        long words = 0;
        int first = 0;
        for (; !file.IsBinary && ahead.AtNumber && (first == 0 || first > usual + 1); words++)
        {
            ahead.Word("a number");
            if (first == 0 && ahead.AtEndOfLine)
                first = (int)words + 1;
        }

        return count > 1 && first > usual + 1 && words == (long)count * first ? first - 1 : usual;
    }
}
