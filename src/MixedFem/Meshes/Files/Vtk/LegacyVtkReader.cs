namespace MixedFem.Meshes;

/// <summary>
/// Unstructured grids and polygonal data in VTK's legacy format, versions 1.0 to 5.1 (VTK's "Simple
/// Legacy Formats").
/// </summary>
internal sealed class LegacyVtkReader(MeshFile file, Scanner scanner)
{
    private readonly VtkGrid grid = new(file);
    private readonly Dictionary<string, (VtkArray Ends, VtkArray Connectivity)> cellLists = [];
    private readonly List<VtkArray> cellData = [];
    private readonly List<VtkArray> names = [];
    private VtkArray? points;
    private VtkArray? types;
    private VtkArray? vertexNumbers;

    /// <summary>
    /// CELL_DATA or POINT_DATA with its count, or nothing while the geometry lasts.
    /// </summary>
    private (string Keyword, int Count) attributes = ("", 0);

    public static MeshDraft Read(MeshFile file, int start) =>
        new LegacyVtkReader(file, new(file, start)).ReadSections();

    private MeshDraft ReadSections()
    {
        bool isPolygonal = ReadHeader();
        while (!scanner.AtEnd)
            ReadSection();

        if (isPolygonal || cellLists.Count > 0)
        {
            var cells = isPolygonal ? PolygonalCells() : UnstructuredCells();
            grid.AddPiece(
                points ?? throw scanner.Truncated("POINTS"),
                cells,
                cellData,
                vertexNumbers
            );
        }

        return grid.Finish(names, isRewritten: true);
    }

    private bool ReadHeader()
    {
        // The title may be missing, or look like anything.
        for (
            string form = "";
            !(form is "ASCII" or "BINARY" && scanner.Accept("DATASET"));
            file.IsBinary = form == "BINARY"
        )
        {
            scanner.RestOfLine();
            form = scanner.AtEnd
                ? throw scanner.Truncated("ASCII or BINARY, and then DATASET,")
                : scanner.Keyword();
        }

        scanner.BigEndian = true;
        return scanner.Keyword() switch
        {
            "UNSTRUCTURED_GRID" => false,
            "POLYDATA" => true,
            _ => throw scanner.Error(
                "Of VTK's data sets only UNSTRUCTURED_GRID and POLYDATA are supported. "
                    + "Convert this one (in ParaView: Append Datasets)."
            ),
        };
    }

    private void ReadSection()
    {
        string keyword = scanner.Keyword();
        switch (keyword)
        {
            case "POINTS":
                int count = scanner.Count("points", 3);
                points = ReadValues("", 3L * count, ReadType(), components: 3);
                break;
            case "CELLS" or "VERTICES" or "LINES" or "POLYGONS" or "TRIANGLE_STRIPS":
                cellLists[keyword] = ReadCellList();
                break;
            case "CELL_TYPES":
                types = ReadValues("", scanner.Count("cell types", 1), NumberType.Int32);
                break;
            case "CELL_DATA" or "POINT_DATA":
                attributes = (keyword, scanner.Integer("the number of values", 0));
                break;
            case "FIELD":
                ReadField();
                break;
            default:
                ReadAttribute(keyword);
                break;
        }
    }

    private void ReadAttribute(string keyword)
    {
        int place = scanner.Place;
        string name = ReadName();
        switch (keyword)
        {
            case "SCALARS":
                string type = scanner.Keyword();
                int components = scanner.AtEndOfLine
                    ? 1
                    : scanner.Integer("the number of components", 1);
                if (scanner.Accept("LOOKUP_TABLE"))
                    ReadName();
                ReadArray(name, components, attributes.Count, type);
                break;
            case "VECTORS"
            or "NORMALS"
            or "TENSORS"
            or "TENSORS6"
            or "GLOBAL_IDS"
            or "PEDIGREE_IDS"
            or "EDGE_FLAGS":
                int size = keyword switch
                {
                    "VECTORS" or "NORMALS" => 3,
                    "TENSORS" => 9,
                    "TENSORS6" => 6,
                    _ => 1,
                };
                ReadArray(
                    keyword.EndsWith("_IDS", StringComparison.Ordinal) ? null : name,
                    size,
                    attributes.Count,
                    scanner.Keyword()
                );
                break;
            case "TEXTURE_COORDINATES":
                ReadArray(
                    null,
                    scanner.Integer("the number of components", 1),
                    attributes.Count,
                    scanner.Keyword()
                );
                break;
            case "COLOR_SCALARS":
                ReadColours(name);
                break;
            case "LOOKUP_TABLE":
                ReadValues(name, 4L * scanner.Count("colours", 4), new(1));
                break;
            default:
                scanner.Position = place;
                throw scanner.Unexpected("a keyword", scanner.Word("a keyword"));
        }
    }

    /// <summary>
    /// VTK saves any scalars of one byte as colours, which as text run from 0 to 1.
    /// </summary>
    private void ReadColours(string name)
    {
        int components = scanner.Integer("the number of components", 1);
        var array = ReadValues(
            name,
            (long)components * attributes.Count,
            new(1, IsSigned: false),
            components
        );
        Keep(
            file.IsBinary
                ? array
                : array with
                {
                    Values = Array.ConvertAll(array.Values, value => Math.Round(255 * value)),
                }
        );
    }

    private void ReadField()
    {
        ReadName();
        for (int left = scanner.Count("arrays", 1); left > 0; left--)
        {
            string name = ReadName();
            if (name == "NULL_ARRAY")
                continue;
            int components = scanner.Integer("the number of components", 0);
            int tuples = scanner.Integer("the number of tuples", 0);
            ReadArray(name, components, tuples, scanner.Keyword());
        }
    }

    /// <summary>An array without a name is passed over.</summary>
    private void ReadArray(string? name, int components, int tuples, string typeName)
    {
        long count = (long)components * tuples;
        if (typeName is "STRING" or "UTF8_STRING")
        {
            SkipStrings(scanner.CheckCount(count, "strings", 1));
            SkipMetadata(components);
            if (attributes.Keyword == "CELL_DATA" && name is not null)
                grid.PassOver(name);
            return;
        }

        var type = TypeOf(typeName);
        var array = ReadValues(
            name ?? "",
            typeName == "BIT" && file.IsBinary ? (count + 7) / 8 : count,
            type,
            components
        );
        if (name is not null && components > 0)
            Keep(array);
    }

    private void Keep(VtkArray array)
    {
        if (attributes.Keyword == "CELL_DATA")
            cellData.Add(array);
        else if (attributes.Keyword == "POINT_DATA" && array.Name == VtkVertexNumbers.ArrayName)
            vertexNumbers = array;
        else if (attributes.Keyword == "" && VtkNames.IsName(array.Name))
            names.Add(array);
    }

    private VtkArray ReadValues(string name, long count, NumberType type, int components = 1)
    {
        int checkedCount = scanner.CheckCount(count, "values", 1, InputLimits.Values);
        if (file.IsBinary)
            scanner.RestOfLine();
        scanner.Binary = file.IsBinary;
        var array = VtkArray.Read(name, scanner, checkedCount, type);
        scanner.Binary = false;
        SkipMetadata(components);
        return array with { Components = components, IsInteger = !type.IsReal };
    }

    /// <summary>
    /// As text a string is a line. In binary its length comes first, in as many bytes as its first
    /// two bits say.
    /// </summary>
    private void SkipStrings(int count)
    {
        scanner.RestOfLine();
        for (int i = 0; i < count; i++)
        {
            if (!file.IsBinary || scanner.Rest.IsEmpty)
            {
                scanner.RestOfLine();
                continue;
            }

            var before = scanner.Rest;
            int size = 8 >> (before[0] >> 6);
            scanner.Skip(size, "a string");
            long length = before[0] & 63;
            foreach (byte next in before[1..size])
                length = length << 8 | next;
            scanner.Skip(length, "a string");
        }
    }

    /// <summary>
    /// A blank line ends the metadata of an array, but a component without a name is a blank line
    /// too.
    /// </summary>
    private void SkipMetadata(int components)
    {
        if (!scanner.Accept("METADATA"))
            return;
        int linesOfNames = scanner.Accept("COMPONENT_NAMES")
            ? scanner.CheckCount(components, "names of components", 1)
            : 0;
        for (int line = 0; line <= linesOfNames; line++)
            scanner.RestOfLine();
        while (!scanner.RestOfLine().Trim(" \t"u8).IsEmpty)
            continue;
    }

    private (VtkArray Ends, VtkArray Connectivity) ReadCellList()
    {
        int count = scanner.Count("cells", 1);
        long size = scanner.Long("the length of the list of cells", NumberType.Int32);
        if (scanner.Accept("OFFSETS"))
        {
            var offsets = ReadValues("", count, ReadType());
            scanner.Expect("CONNECTIVITY");
            return (
                Select(offsets, [.. Enumerable.Range(0, count).Skip(1)]),
                ReadValues("", size, ReadType())
            );
        }

        // Before version 5, each cell begins with its number of points.
        var list = ReadValues("", size, NumberType.Int32);
        var ends = new double[count];
        List<int> nodes = [];
        for (int cell = 0, at = 0; cell < count; cell++)
        {
            int place = at < size ? list.PlaceOf(at) : scanner.Place;
            if (
                at == size
                || list.Values[at] < 0
                || !Scanner.IsWhole(list.Values[at], size - at - 1)
            )
                throw file.Error(
                    place,
                    $"Cell {cell} does not fit in the list of cells. Correct its count, or "
                        + "the list's."
                );
            for (int left = (int)list.Values[at++]; left > 0; left--)
                nodes.Add(at++);
            ends[cell] = nodes.Count;
        }

        return (new("", ends, list.Place), Select(list, [.. nodes]));
    }

    private static VtkArray Select(VtkArray array, int[] indices) =>
        array with
        {
            Values = Array.ConvertAll(indices, index => array.Values[index]),
            Places = array.Places is null ? null : Array.ConvertAll(indices, array.PlaceOf),
        };

    private VtkCells UnstructuredCells()
    {
        if (!cellLists.TryGetValue("CELLS", out var list) || types is null)
            throw scanner.Truncated("CELLS and CELL_TYPES");
        return types.Values.Length == list.Ends.Values.Length
            ? new(list.Ends, list.Connectivity, types)
            : throw file.Error(
                types.Place,
                $"There are {types.Values.Length} types for {list.Ends.Values.Length} "
                    + "cells. Give each cell one type."
            );
    }

    private VtkCells PolygonalCells() =>
        VtkCells.Of(
            from section in VtkCells.PolygonalSections
            where cellLists.ContainsKey(section.Keyword)
            let list = cellLists[section.Keyword]
            select (list.Ends, list.Connectivity, section.Type)
        );

    private string ReadName() => Uri.UnescapeDataString(MeshFile.Decode(scanner.Word("a name")));

    private NumberType ReadType() => TypeOf(scanner.Keyword());

    private NumberType TypeOf(string name) =>
        name.Replace("UNSIGNED_", "", StringComparison.Ordinal) switch
        {
            "BIT" or "CHAR" or "SIGNED_CHAR" => new(1, IsSigned: name[0] != 'U'),
            "SHORT" => new(2, IsSigned: name[0] != 'U'),
            "INT" or "VTKIDTYPE" => new(4, IsSigned: name[0] != 'U'),
            "LONG" or "LONG_LONG" => new(8, IsSigned: name[0] != 'U'),
            "FLOAT" => new(4, IsReal: true),
            "DOUBLE" => NumberType.Float64,
            "" => throw scanner.Truncated("a type of number"),
            _ => NumberType.Named(name.Replace("VTKTYPE", "", StringComparison.Ordinal))
                ?? throw scanner.Unexpected(
                    "a type of number",
                    new Scanner(file, scanner.Place).Word("a type")
                ),
        };
}
