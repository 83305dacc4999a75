using System.Globalization;

namespace MixedFem.Meshes;

/// <summary>
/// Unstructured grids in VTK's XML format (VTK's "XML File Formats"). Only the arrays that a mesh
/// needs are decoded.
/// </summary>
internal sealed class VtuReader(MeshFile file, VtuElement root)
{
    private readonly VtuBinary binary = new(file, root);
    private double valuesRead;

    public static MeshDraft Read(MeshFile file)
    {
        var root = VtuElement.Parse(file);
        if (root.Name == "VTKFile" && root["type"] == "UnstructuredGrid")
            return new VtuReader(file, root).ReadGrid();
        throw file.Error(
            root.Place,
            "The format is unknown: this XML is not a VTKFile of type UnstructuredGrid. Save the mesh as one .vtu file "
                + "(in ParaView: Append Datasets, then Save Data)."
        );
    }

    private MeshDraft ReadGrid()
    {
        var grid = new VtkGrid(file);
        var dataSet = Child(root, "UnstructuredGrid");
        foreach (var piece in dataSet.All("Piece"))
        {
            int pointCount = Count(piece, "NumberOfPoints", 3);
            int cellCount = Count(piece, "NumberOfCells", 4);
            if (cellCount == 0)
                continue;
            var ends = ReadArray(CellArray(piece, "offsets"), cellCount);
            var connectivity = ReadArray(CellArray(piece, "connectivity"), ends.Integers(file)[^1]);
            var cells = new VtkCells(
                ends,
                connectivity,
                ReadArray(CellArray(piece, "types"), cellCount)
            );

            var points = Child(Child(piece, "Points"), "DataArray");
            int components = Components(points);
            if (components is not (2 or 3))
                throw file.Error(
                    points.Place,
                    $"The points have {components} coordinates. Set NumberOfComponents=\"3\"."
                );
            var coordinates = ReadArray(points, (long)components * pointCount);
            grid.AddPiece(coordinates, components, cells, ReadGroups(piece, grid, cellCount));
        }

        var names = Arrays(dataSet, "FieldData")
            .Where(array => VtkNames.IsName(array["Name"] ?? ""));
        return grid.Finish(
            names.Select(array =>
                ReadArray(array, (long)Count(array, "NumberOfTuples", 1) * Components(array))
            )
        );
    }

    private VtkArray? ReadGroups(VtuElement piece, VtkGrid grid, int cellCount)
    {
        var scalars = Arrays(piece, "CellData")
            .Where(array =>
                array["Name"] is not null
                && Components(array) == 1
                && NumberType.Named(array["type"]) is not null
            )
            .ToList();
        string? name = grid.ChooseGroupArray([
            .. scalars.Select(array => (array["Name"]!, !TypeOf(array).IsReal)),
        ]);
        return name is null
            ? null
            : ReadArray(scalars.First(array => array["Name"] == name), cellCount);
    }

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
                $"The array has {values.Count} values where the header needs {count}. Correct the file, or save it again."
            );
    }

    private NumberType TypeOf(VtuElement array) =>
        NumberType.Named(array["type"])
        ?? throw file.Error(
            array.Place,
            "The array has no known type of number. Give it one such as Int32 or Float64."
        );

    private int Components(VtuElement array) =>
        array["NumberOfComponents"] is null or "" ? 1 : Count(array, "NumberOfComponents", 1);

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

    private VtuElement CellArray(VtuElement piece, string name) =>
        Arrays(piece, "Cells")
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
