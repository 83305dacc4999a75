namespace MixedFem.Meshes;

/// <summary>
/// The cells of a piece of a grid. The vertices of each end at its entry in
/// <paramref name="Ends"/>.
/// </summary>
internal sealed record VtkCells(VtkArray Ends, VtkArray Connectivity, VtkArray Types);

/// <summary>
/// What VTK's legacy and XML formats share: the way from their arrays to a draft.
/// </summary>
internal sealed class VtkGrid(MeshFile file)
{
    private const int PolyLine = 4;
    private const int Strip = 6;
    private const int Pixel = 8;

    /// <summary>
    /// What common programs call the cell array that numbers the groups, the most telling first.
    /// </summary>
    private static readonly string[] GroupArrays =
    [
        VtkNames.RegionArray,
        "gmsh:physical",
        "CellEntityIds",
        "material",
        "attribute",
        "MaterialIDs",
        "MaterialID",
        "mat_id",
        "medit:ref",
        "label",
        "subdomain",
        "subdomains",
        "marker",
        "markers",
        "cell_tags",
        "tag",
        "tags",
        "regions",
        "RegionId",
    ];

    private readonly MeshDraft draft = file.NewDraft();
    private readonly Dictionary<Point, int> earlierPoints = [];
    private int indexedPoints;

    /// <summary>
    /// The name of the cell array that numbers the groups, or null. An array of unknown meaning
    /// gets a note.
    /// </summary>
    public string? ChooseGroupArray(IReadOnlyList<(string Name, bool IsInteger)> scalars)
    {
        string? known = GroupArrays
            .SelectMany(name =>
                scalars.Where(array => array.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            )
            .FirstOrDefault()
            .Name;
        string? other = scalars
            .FirstOrDefault(array =>
                array.IsInteger && !array.Name.StartsWith("vtk", StringComparison.Ordinal)
            )
            .Name;
        if (known is null && other is not null && draft.Notes.Count == 0)
            draft.Remark($"The numbered groups are the values of the cell array \"{other}\".");
        return known ?? other;
    }

    public void AddPiece(VtkArray points, int components, VtkCells cells, VtkArray? groups)
    {
        int[] vertexOf = AddPoints(points, components);
        int[] nodes = cells.Connectivity.Integers(file);
        for (int i = 0; i < nodes.Length; i++)
        {
            nodes[i] =
                (uint)nodes[i] < (uint)vertexOf.Length
                    ? vertexOf[nodes[i]]
                    : throw file.Error(
                        cells.Connectivity.PlaceOf(i),
                        Invariant(
                            $"A cell uses point {nodes[i]}, which does not exist. Use points 0 to {vertexOf.Length - 1}."
                        )
                    );
        }

        // An array of a known name may hold a property of the material instead of its number.
        bool grouped =
            groups is not null
            && Array.TrueForAll(groups.Values, value => Scanner.IsWhole(value, int.MaxValue));
        int[] ends = cells.Ends.Integers(file);
        int[] types = cells.Types.Integers(file);
        for (int cell = 0, start = 0; cell < ends.Length; start = ends[cell++])
        {
            if (ends[cell] < start || ends[cell] > nodes.Length)
                throw file.Error(
                    cells.Ends.PlaceOf(cell),
                    $"The offset of cell {cell} is out of range. Save the file again."
                );
            int place =
                ends[cell] > start ? cells.Connectivity.PlaceOf(start) : cells.Ends.PlaceOf(cell);
            int group = grouped ? (int)groups!.Values[cell] : -1;
            AddCell(
                types[cell],
                nodes.AsSpan(start..ends[cell]),
                group,
                place,
                cells.Types.PlaceOf(cell)
            );
        }
    }

    public MeshDraft Finish(IEnumerable<VtkArray> names)
    {
        VtkNames.Decode(names, draft, file);
        return draft.WithoutIdleLabels();
    }

    /// <summary>
    /// The vertex of each point. Pieces repeat the points where they meet, and those are merged.
    /// </summary>
    private int[] AddPoints(VtkArray points, int components)
    {
        for (; indexedPoints < draft.Vertices.Count; indexedPoints++)
            earlierPoints.TryAdd(draft.Vertices[indexedPoints], indexedPoints);
        var vertexOf = new int[points.Values.Length / components];
        for (int i = 0, at = 0; i < vertexOf.Length; i++, at += components)
        {
            var point = new Point(
                points.Values[at],
                points.Values[at + 1],
                components == 3 ? points.Values[at + 2] : 0
            );
            if (earlierPoints.TryGetValue(point, out vertexOf[i]))
                continue;
            vertexOf[i] = draft.Vertices.Count;
            draft.AddVertex(point, points.PlaceOf(at));
        }

        return vertexOf;
    }

    private void AddCell(int number, Span<int> nodes, int group, int place, int placeOfType)
    {
        if (number is PolyLine or Strip)
        {
            var (corners, simplex) = number == PolyLine ? (2, 3) : (3, 5);
            for (int first = 0; first + corners <= nodes.Length; first++)
                AddCell(simplex, nodes.Slice(first, corners), group, place, placeOfType);
            return;
        }

        var type = ElementType.OfVtk(number, nodes.Length)
            ?? throw file.Error(placeOfType, ElementType.UnsupportedInVtk(number));
        if (type.Nodes != nodes.Length)
            throw file.Error(
                place,
                $"A cell of type {number} has {nodes.Length} points, not {type.Nodes}. Correct the file."
            );
        if (number == Pixel)
            nodes[2..].Reverse();
        int element = type.AddTo(draft, nodes, place);
        if (group >= 0)
            draft.Elements(type.Dimension).AddToGroup(group, element);
    }
}
