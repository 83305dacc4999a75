namespace MixedFem.Meshes;

/// <summary>
/// The .node and .ele files of Shewchuk's Triangle and of TetGen. The cells' last attribute numbers
/// the regions, and an .edge, .poly or .face file of the same name numbers the facets.
/// </summary>
internal sealed class TriangleReader
{
    private readonly MeshDraft draft;
    private readonly NodeNumbers nodeNumbers = new();
    private readonly HashSet<int> vertexMarkers = [];
    private int dimension;

    private TriangleReader(MeshFile nodes, MeshFile elements)
    {
        draft = new()
        {
            DescribeVertexPlace = nodes.Describe,
            DescribeElementPlace = elements.Describe,
        };
        ReadNodes(new(nodes));
        ReadElements(new(elements));
        bool hasFacets =
            dimension == 3
                ? TryReadFacets(nodes, ".face")
                : TryReadFacets(nodes, ".edge") || TryReadFacets(nodes, ".poly");
        if (!hasFacets && vertexMarkers.Count(marker => marker != 0) > 1)
        {
            draft.Remark(
                "The markers of the vertices are not used, since they leave open where a "
                    + "boundary part ends. "
                    + "Keep the .poly, .edge or .face file beside the mesh, or name the "
                    + "parts with WithBoundary."
            );
        }
    }

    /// <summary>Whether the path is that of a file which belongs with a .node file.</summary>
    public static bool IsCompanion(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".ELE" or ".POLY" or ".EDGE" or ".FACE";

    public static MeshDraft Read(MeshFile file) =>
        new TriangleReader(
            IsCompanion(file.Path) ? Partner(file, ".node") : file,
            Partner(file, ".ele")
        ).draft.WithoutIdleLabels();

    private static MeshFile Partner(MeshFile file, string extension) =>
        Beside(file, extension)
        ?? throw file.Error(
            0,
            "This looks like one of Triangle's files, but "
                + $"\"{Path.ChangeExtension(file.Path, extension)}\" is missing. "
                + "Keep the .node and .ele files in one folder, under the same name."
        );

    private static MeshFile? Beside(MeshFile file, string extension)
    {
        string[] spellings =
        [
            extension,
            extension.ToUpperInvariant(),
            extension[..2].ToUpperInvariant() + extension[2..],
        ];
        string? path = spellings
            .Select(spelling => Path.ChangeExtension(file.Path, spelling))
            .FirstOrDefault(File.Exists);
        return path is null ? null : MeshFile.Open(path);
    }

    /// <summary>A header may stop early, and the rest then has its usual value.</summary>
    private static int Optional(Scanner scanner, string expected, int usual, int least, int most) =>
        scanner.AtEndOfLine ? usual : scanner.Integer(expected, least, most);

    private void ReadNodes(Scanner scanner)
    {
        int count = scanner.Count("vertices", 3);
        dimension = Optional(scanner, "the dimension", 2, 2, 3);
        int attributes = Optional(scanner, "the number of attributes", 0, 0, int.MaxValue);
        bool hasMarkers = Optional(scanner, "the number of markers", 0, 0, 1) == 1;
        for (int vertex = 0; vertex < count; vertex++)
        {
            int number = scanner.Integer("the number of a vertex");
            nodeNumbers.Add(number, scanner);
            if (vertex == 0)
                draft.FirstVertexNumber = number;
            draft.AddVertex(scanner.Point(dimension), scanner.Place);
            for (int i = 0; i < attributes; i++)
                scanner.Real("an attribute");
            if (hasMarkers && !scanner.AtEndOfLine)
                vertexMarkers.Add(scanner.Integer("a marker"));
            scanner.RestOfLine();
        }

        scanner.ExpectEnd();
    }

    private void ReadElements(Scanner scanner)
    {
        int count = scanner.Count("cells", 4);
        int nodeCount = Optional(
            scanner,
            "the number of nodes of a cell",
            dimension + 1,
            1,
            int.MaxValue
        );
        var type = (dimension, nodeCount) switch
        {
            (2, 3 or 6) or (3, 4 or 10) => new ElementType(dimension, dimension + 1, nodeCount),
            (3, 3 or 6) => new ElementType(2, 3, nodeCount),
            _ => throw scanner.Error(
                ElementType.Unsupported($"In this format, a cell with {nodeCount} nodes")
            ),
        };
        type = type with
        {
            Numbering = Numbering.Shewchuk,
            Order = nodeCount > type.Corners ? 2 : 1,
        };
        int attributes = Optional(scanner, "the number of attributes", 0, 0, int.MaxValue);
        var cells = draft.Elements(type.Dimension);
        bool allWhole = true;
        for (int cell = 0; cell < count; cell++)
        {
            ReadElement(scanner, type);
            double region = 0;
            for (int i = 1; i <= attributes; i++)
            {
                region = scanner.Real("an attribute");
                cells.ArrayNamed(Invariant($"attribute {i}"), 1).Add(cell, [region]);
            }

            allWhole &= Scanner.IsWhole(region, int.MaxValue);
            if (allWhole)
                cells.AddToGroup((int)region, cell);
            scanner.RestOfLine();
        }

        scanner.ExpectEnd();
        if (!allWhole)
        {
            cells.Groups.Clear();
            draft.Remark(
                "The attributes of the cells are not whole numbers, "
                    + "so they are not taken as regions. They are in CellData."
            );
        }
    }

    private int ReadElement(Scanner scanner, ElementType type)
    {
        scanner.Integer("the number of an element");
        Span<int> nodes = stackalloc int[type.Nodes];
        foreach (ref int node in nodes)
            node = nodeNumbers.Find(scanner.Integer("the number of a vertex"), scanner);
        return type.AddTo(draft, nodes, scanner.Place);
    }

    private bool TryReadFacets(MeshFile nodes, string extension)
    {
        if (Beside(nodes, extension) is not { } file)
            return false;
        var scanner = new Scanner(file);
        if (extension == ".poly")
        {
            // One that lists vertices of its own is Triangle's input, whose segments are not those
            // of the mesh.
            if (scanner.Integer("the number of vertices") != 0)
                return false;
            scanner.RestOfLine();
        }

        int count = scanner.Count("facets", dimension + 1);
        if (Optional(scanner, "the number of markers", 0, 0, 1) == 0)
            return false;

        // TetGen lists the three nodes on the sides of a second-order face before its marker.
        bool hasSideNodes =
            draft.Elements(3).HasHigherOrder
            && new Scanner(file, scanner.Position).CountWordsOfLine() >= 8;
        var type = new ElementType(dimension - 1, dimension, hasSideNodes ? 6 : dimension);
        for (int left = count; left > 0; left--)
        {
            int facet = ReadElement(scanner, type);
            if (scanner.Integer("a marker") is not 0 and var marker)
                draft.Elements(dimension - 1).AddToGroup(marker, facet);
            scanner.RestOfLine();
        }

        return true;
    }
}
