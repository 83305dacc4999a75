using System.Globalization;

namespace MixedFem.Meshes;

/// <summary>
/// Unstructured grids and polygonal data in VTK's XML format (VTK's "XML File Formats"). The fields
/// on the points are not decoded.
/// </summary>
internal sealed class VtuReader(MeshFile file, VtuElement root)
{
    private readonly VtuBinary binary = new(file, root);
    private double valuesRead;

    public static MeshDraft Read(MeshFile file)
    {
        var root = VtuElement.Parse(file);
        if (root.Name == "VTKFile" && root["type"] is "UnstructuredGrid" or "PolyData")
            return new VtuReader(file, root).ReadGrid();
        throw file.Error(
            root.Place,
            (
                root.Name == "VTKFile" && root["type"] is { } type
                    ? "Of VTK's data sets only UnstructuredGrid and PolyData are read, "
                        + $"and this is {Names.Quoted(type)}. "
                    : "The format is unknown: this XML is not a VTKFile. "
            )
                + "Save the mesh as one .vtu file (in ParaView: Merge Blocks or Append Datasets, "
                + "then Save Data)."
        );
    }

    private MeshDraft ReadGrid()
    {
        var grid = new VtkGrid(file);
        var dataSet = Child(root, root["type"]!);
        bool isRewritten = false;
        foreach (var piece in dataSet.All("Piece"))
        {
            int pointCount = Count(piece, "NumberOfPoints", 3);
            var cells =
                dataSet.Name == "PolyData" ? PolygonalCells(piece) : UnstructuredCells(piece);
            if (cells is not { Count: > 0 })
                continue;
            var points = Child(Child(piece, "Points"), "DataArray");
            if (Components(points) is not (2 or 3) and var components)
                throw file.Error(
                    points.Place,
                    $"The points have {components} coordinates. Set NumberOfComponents=\"3\"."
                );

            // This library counts the tuples of every array, and others only those of a field.
            isRewritten |= points["NumberOfTuples"] is null;
            var numbers = Arrays(piece, "PointData")
                .FirstOrDefault(array => array["Name"] == VtkVertexNumbers.ArrayName);
            grid.AddPiece(
                ReadTuples(points, pointCount),
                cells,
                ReadCellData(piece, grid, cells.Count),
                numbers is null ? null : ReadTuples(numbers, pointCount)
            );
        }

        var names = Arrays(dataSet, "FieldData")
            .Where(array => VtkNames.IsName(array["Name"] ?? ""))
            .Select(array => ReadTuples(array, Count(array, "NumberOfTuples", 1)));
        return grid.Finish([.. names], isRewritten);
    }

    private VtkCells? UnstructuredCells(VtuElement piece)
    {
        int count = Count(piece, "NumberOfCells", 4);
        if (count == 0)
            return null;
        var (ends, nodes) = ReadCellList(piece, "Cells", count);
        return new(ends, nodes, ReadArray(CellArray(piece, "Cells", "types"), count));
    }

    private VtkCells PolygonalCells(VtuElement piece) =>
        VtkCells.Of(
            from section in VtkCells.PolygonalSections
            let attribute = $"NumberOf{section.Element}"
            let count = piece[attribute] is null ? 0 : Count(piece, attribute, 3)
            where count > 0
            let list = ReadCellList(piece, section.Element, count)
            select (list.Ends, list.Nodes, section.Type)
        );

    private (VtkArray Ends, VtkArray Nodes) ReadCellList(
        VtuElement piece,
        string section,
        int count
    )
    {
        var ends = ReadArray(CellArray(piece, section, "offsets"), count);
        return (
            ends,
            ReadArray(CellArray(piece, section, "connectivity"), ends.Integers(file)[^1])
        );
    }

    private List<VtkArray> ReadCellData(VtuElement piece, VtkGrid grid, int cellCount)
    {
        List<VtkArray> arrays = [];
        foreach (var array in piece.All("CellData").SelectMany(data => data.Children))
        {
            if (string.IsNullOrWhiteSpace(array["Name"]))
                continue;
            if (NumberType.Named(array["type"]) is { } type)
                arrays.Add(ReadTuples(array, cellCount) with { IsInteger = !type.IsReal });
            else
                grid.PassOver(array["Name"]!);
        }

        return arrays;
    }

    private VtkArray ReadTuples(VtuElement array, int count) =>
        ReadArray(array, (long)count * Components(array)) with
        {
            Components = Components(array),
        };

    private VtkArray ReadArray(VtuElement array, long count)
    {
        if (count < 0)
            throw file.Error(
                array.Place,
                "The offsets give this array a negative length. Save the file again."
            );
        if (MeshFile.TooLarge(8 * (valuesRead += count)) is { } reason)
            throw file.Error(array.Place, $"The header claims {reason}");
        string name = array["Name"] ?? "";
        if (array["format"]?.ToUpperInvariant() is "BINARY" or "APPENDED")
            return new(name, binary.Decode(array, (int)count, TypeOf(array)), array.Place);

        List<double> values = [];
        List<int> places = [];
        foreach (var scanner in array.Text.Select(text => new Scanner(file, text.Start, text.End)))
        {
            while (!scanner.AtEnd)
            {
                values.Add(scanner.Real("a value of an array"));
                places.Add(scanner.Place);
            }
        }

        return values.Count == count
            ? new(name, [.. values], array.Place, [.. places])
            : throw file.Error(
                array.Place,
                $"The array has {values.Count} values where the header needs {count}. "
                    + "Correct the file, or save it again."
            );
    }

    private NumberType TypeOf(VtuElement array) =>
        NumberType.Named(array["type"])
        ?? throw file.Error(
            array.Place,
            "The array has no known type of number. Give it one such as Int32 or Float64."
        );

    private int Components(VtuElement array) =>
        array["NumberOfComponents"] is null or ""
            ? 1
            : Math.Max(1, Count(array, "NumberOfComponents", 1));

    private int Count(VtuElement element, string attribute, int numbersEach)
    {
        if (
            !long.TryParse(element[attribute], CultureInfo.InvariantCulture, out long count)
            || count < 0
        )
            throw file.Error(
                element.Place,
                $"{attribute} is missing or is not a count. Correct the file, or save it again."
            );
        return count <= InputLimits.Items
            ? (int)count
            : throw file.Error(
                element.Place,
                InputLimits.Exceeded(count, $"as {attribute}", numbersEach, InputLimits.Items)
            );
    }

    private VtuElement CellArray(VtuElement piece, string section, string name) =>
        Arrays(piece, section)
            .FirstOrDefault(array => name.Equals(array["Name"], StringComparison.OrdinalIgnoreCase))
        ?? throw Missing(piece, $"array \"{name}\"");

    private static IEnumerable<VtuElement> Arrays(VtuElement parent, string section) =>
        parent.All(section).SelectMany(data => data.All("DataArray"));

    private VtuElement Child(VtuElement parent, string name) =>
        parent.All(name).FirstOrDefault() ?? throw Missing(parent, $"<{name}>");

    private MeshException Missing(VtuElement parent, string what) =>
        file.Error(
            parent.Place,
            $"<{parent.Name}> has no {what}. Correct the file, or save it again."
        );
}
