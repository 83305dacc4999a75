namespace MixedFem.Meshes;

/// <summary>
/// FreeFEM's .msh: three counts, and then vertices, cells and facets, each with a label.
/// </summary>
internal static class FreeFemReader
{
    /// <summary>
    /// Whether the file has just the numbers that a planar mesh with facets needs, or else any
    /// mesh. OFF without its keyword begins alike.
    /// </summary>
    public static bool Fits(MeshFile file, bool inAnyDimension = false)
    {
        var scanner = new Scanner(file);
        double Count() => Scanner.TryParse(scanner.Word("a count"), out double n) ? n : double.NaN;
        double vertices = Count();
        double cells = Count();
        double facets = Count();
        double words = 0;
        while (!scanner.AtEnd)
            words += scanner.CountWordsOfLine();
        double planar = 3 * vertices + 4 * cells + 3 * facets;
        return (facets > 0 && words == planar)
            || (inAnyDimension && (words == planar || words == planar + vertices + cells + facets));
    }

    public static MeshDraft Read(MeshFile file)
    {
        var scanner = new Scanner(file);
        var draft = file.NewDraft();
        draft.FirstVertexNumber = 1;
        int vertexCount = scanner.Count("vertices", 3);
        int cellCount = scanner.Count("cells", 4);
        int facetCount = scanner.Count("facets", 3);
        int dimension = new Scanner(file, scanner.Position).CountWordsOfLine() == 4 ? 3 : 2;
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            draft.AddVertex(scanner.Point(dimension), scanner.Place);
            scanner.Integer("the label of a vertex");
        }

        new ElementType(dimension, dimension + 1, dimension + 1).ReadLabelled(
            scanner,
            draft,
            cellCount,
            NumberType.Int32
        );
        new ElementType(dimension - 1, dimension, dimension).ReadLabelled(
            scanner,
            draft,
            facetCount,
            NumberType.Int32
        );
        scanner.ExpectEnd();
        return draft;
    }
}
