namespace MixedFem.Meshes;

/// <summary>
/// What VTK's legacy and XML formats share: the way from their arrays to a draft.
/// </summary>
internal sealed class VtkGrid(MeshFile file)
{
    private const int PolyLine = 4;
    private const int Strip = 6;
    private const int Pixel = 8;
    private const int Voxel = 11;

    /// <summary>
    /// The bits of vtkGhostType for a copy, a cell that finer ones replace, and a hidden one.
    /// </summary>
    private const int AbsentCell = 1 | 8 | 32;

    private readonly MeshDraft draft = file.NewDraft();
    private readonly Dictionary<Point, int> earlierPoints = [];
    private readonly HashSet<string> integers = [];
    private readonly List<string> unread = [];
    private readonly VtkVertexNumbers vertexNumbers = new();
    private int indexedPoints;
    private int pieceCount;
    private int ghostCount;
    private bool hasJoinedCopies;
    private double valueCount;

    /// <summary>Notes a cell array that holds no numbers, or not one tuple for each cell.</summary>
    public void PassOver(string cellArray) => unread.Add(cellArray);

    /// <param name="points">Their coordinates.</param>
    /// <param name="cells">The cells.</param>
    /// <param name="cellData">The arrays on the cells.</param>
    /// <param name="numbers">
    /// The point array of <see cref="VtkVertexNumbers"/>, if there is one.
    /// </param>
    public void AddPiece(
        VtkArray points,
        VtkCells cells,
        List<VtkArray> cellData,
        VtkArray? numbers
    )
    {
        pieceCount++;
        int[] nodes = cells.Connectivity.Integers(file);
        int missing = Array.FindIndex(nodes, node => (uint)node >= (uint)points.Tuples);
        if (missing >= 0)
        {
            throw file.Error(
                cells.Connectivity.PlaceOf(missing),
                Invariant($"A cell uses point {nodes[missing]}, which does not exist. ")
                    + Invariant($"Use points 0 to {points.Tuples - 1}.")
            );
        }

        numbers = numbers?.Tuples == points.Tuples ? numbers : null;
        bool isLoose = cells.Count > 1 && nodes.Distinct().Count() == nodes.Length;
        nodes = Labels.Gather(AddPoints(points, numbers, isLoose), nodes);

        unread.AddRange(
            cellData.Where(array => array.Tuples != cells.Count).Select(array => array.Name)
        );
        cellData = cellData.FindAll(array => array.Tuples == cells.Count);
        var ghosts = cellData.Find(array => array.Name is "vtkGhostType" or "vtkGhostLevels");
        cellData.RemoveAll(array => ReferenceEquals(array, ghosts));
        integers.UnionWith(cellData.Where(array => array.IsInteger).Select(array => array.Name));
        int valuesOfCell = cellData.Sum(array => array.Components);

        int[] ends = cells.Ends.Integers(file);
        int[] types = cells.Types.Integers(file);
        for (int cell = 0, start = 0; cell < ends.Length; start = ends[cell++])
        {
            if (ends[cell] < start || ends[cell] > nodes.Length)
                throw file.Error(
                    cells.Ends.PlaceOf(cell),
                    $"The offset of cell {cell} is out of range. Save the file again."
                );
            if (IsGhost(ghosts, cell))
            {
                ghostCount++;
                continue;
            }

            int place =
                ends[cell] > start ? cells.Connectivity.PlaceOf(start) : cells.Ends.PlaceOf(cell);
            var corners = nodes.AsSpan(start..ends[cell]);
            var (list, first) = AddCell(types[cell], corners, place, cells.Types.PlaceOf(cell));

            // A strip hands its values to each of its triangles.
            valueCount += (double)valuesOfCell * (list.Count - first);
            if (list.Count > first + 1 && MeshFile.TooLarge(8 * valueCount) is { } reason)
                throw file.Error(place, $"The cell arrays have {reason}");
            foreach (var array in cellData)
            {
                for (int element = first; element < list.Count; element++)
                    list.ArrayNamed(array.Name, array.Components).Add(element, array.Tuple(cell));
            }
        }
    }

    /// <param name="names">The field arrays of <see cref="VtkNames"/>.</param>
    /// <param name="isRewritten">Whether another program than this library wrote the file.</param>
    public MeshDraft Finish(IReadOnlyList<VtkArray> names, bool isRewritten)
    {
        if (VtkRegions.Group(draft, integers) == VtkNames.RegionArray)
            draft.Elements(draft.Dimension).RemoveArray(VtkNames.RegionArray);
        VtkNames.DecodeRegions(names, draft, file);
        VtkNames.DecodeFacets(names, draft, file, vertexNumbers, isRewritten);
        if (hasJoinedCopies)
        {
            draft.Warn(
                "Each cell of the file has its own copies of its points. Copies at one place are "
                    + "joined, which would also close a slit."
            );
        }

        if (ghostCount > 0)
        {
            string ghosts = Invariant($"{ghostCount:N0} ghost cells are left out.");
            if (pieceCount > 1)
                draft.Remark(ghosts);
            else
                draft.Warn($"{ghosts} The file may be one piece of a larger mesh.");
        }

        if (unread.Count > 0)
        {
            draft.Remark(
                $"These cell arrays are left out, since they do not give each cell numbers: "
                    + $"{Names.Few(unread.Distinct())}."
            );
        }

        return draft.WithoutIdleLabels();
    }

    private static bool IsGhost(VtkArray? ghosts, int cell) =>
        ghosts?.Name == "vtkGhostType"
            ? ((int)ghosts.Values[cell] & AbsentCell) != 0
            : ghosts?.Values[cell] > 0;

    /// <summary>
    /// The vertex of each point. Pieces repeat the points where they meet, and so do the cells of a
    /// file with fields that jump.
    /// </summary>
    private int[] AddPoints(VtkArray points, VtkArray? numbers, bool isLoose)
    {
        int firstNew = draft.Vertices.Count;
        for (int vertex = indexedPoints; vertex < firstNew; vertex++)
            earlierPoints.TryAdd(draft.Vertices[vertex], vertex);
        indexedPoints = firstNew;
        var vertexOf = new int[points.Tuples];
        for (int i = 0; i < vertexOf.Length; i++)
        {
            var tuple = points.Tuple(i);
            var point = new Point(tuple[0], tuple[1], tuple.Length == 3 ? tuple[2] : 0);
            int next = draft.Vertices.Count;
            if (VtkVertexNumbers.NumberAt(numbers, i) is int number)
                vertexOf[i] = vertexNumbers.Vertex(number, point, next);
            else
                vertexOf[i] = Joined(point, next, isLoose);
            if (vertexOf[i] == next)
                draft.AddVertex(point, points.PlaceOf(i * points.Components));
        }

        return vertexOf;
    }

    private int Joined(Point point, int next, bool isLoose)
    {
        if (earlierPoints.TryGetValue(point, out int vertex))
        {
            hasJoinedCopies |= vertex >= indexedPoints;
            return vertex;
        }

        if (isLoose)
            earlierPoints[point] = next;
        return next;
    }

    /// <summary>
    /// Returns the list that took the cell, and the first element that it became.
    /// </summary>
    private (ElementList List, int First) AddCell(
        int number,
        Span<int> nodes,
        int place,
        int placeOfType
    )
    {
        if (number is PolyLine or Strip)
        {
            int corners = number == PolyLine ? 2 : 3;
            var list = draft.Elements(corners - 1);
            int first = list.Count;
            for (int start = 0; start + corners <= nodes.Length; start++)
            {
                // A strip turns a corner by repeating a point.
                var simplex = nodes.Slice(start, corners);
                if (!simplex[1..].Contains(simplex[0]) && simplex[^1] != simplex[^2])
                    list.Add(simplex, place);
            }

            return (list, first);
        }

        var type = ElementType.OfVtk(number, nodes.Length)
            ?? throw file.Error(placeOfType, ElementType.UnsupportedInVtk(number));
        if (type.Nodes != nodes.Length)
            throw file.Error(
                place,
                $"A cell of type {number} has {nodes.Length} points, not {type.Nodes}. "
                    + "Correct the file."
            );
        for (int row = 2; number is Pixel or Voxel && row < nodes.Length; row += 4)
            nodes.Slice(row, 2).Reverse();
        return (draft.Elements(type.Dimension), type.AddTo(draft, nodes, place));
    }
}
