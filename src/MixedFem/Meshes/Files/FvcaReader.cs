namespace MixedFem.Meshes;

/// <summary>
/// The .typ1 and .typ2 files of the FVCA benchmarks: a heading, a count and a list, for the
/// vertices and then for the cells, which count their vertices from 1.
/// </summary>
internal static class FvcaReader
{
    public static MeshDraft Read(MeshFile file)
    {
        var scanner = new Scanner(file);
        var draft = file.NewDraft();
        draft.FirstVertexNumber = 1;
        scanner.Expect("vertices");
        int count = scanner.Count("vertices", 2);
        for (int vertex = 0; vertex < count; vertex++)
            draft.AddVertex(scanner.Point(2), scanner.Place);

        while (!scanner.AtEnd)
        {
            if (scanner.AtNumber)
                throw scanner.Unexpected(
                    "a heading after the data that are counted",
                    scanner.Word("a heading")
                );
            string heading = scanner.Keyword();
            while (!scanner.AtEnd && !scanner.AtNumber && !scanner.AtEndOfLine)
                scanner.Word("a heading");
            switch (heading)
            {
                case "CELLS" or "CONTROL" or "VOLUMES" or "POLYGONS":
                    ReadCells(scanner, draft, corners: null);
                    break;
                case "TRIANGLES" or "QUADRANGLES" or "PENTAGONS" or "HEXAGONS":
                    ReadCells(scanner, draft, 3 + "TQPH".IndexOf(heading[0]));
                    break;
                case "CENTERS" or "CENTRES" or "EDGES" or "ALL":
                    // All of these follow from the cells.
                    while (scanner.AtNumber)
                        scanner.Word("a number");
                    break;
                default:
                    throw scanner.Damaged($"The heading {Names.Quoted(heading)} is unknown.");
            }
        }

        return draft;
    }

    private static void ReadCells(Scanner scanner, MeshDraft draft, int? corners)
    {
        for (int left = scanner.Count("cells", 3); left > 0; left--)
        {
            var cell = new int[
                corners
                    ?? scanner.Integer(
                        "the number of vertices of a cell",
                        3,
                        InputLimits.VerticesOfCell
                    )
            ];
            for (int i = 0; i < cell.Length; i++)
                cell[i] = scanner.Integer("the number of a vertex") - 1;
            draft.Elements(2).Add(cell, scanner.Place);
        }
    }
}
