namespace MixedFem.Meshes;

/// <summary>The one way from unchecked input to a mesh.</summary>
internal static class MeshBuilder
{
    public static Mesh Build(MeshDraft draft)
    {
        int dimension = draft.Dimension;
        CheckLists(draft, dimension);
        RequireFinite(draft, draft.Elements(dimension));
        SolidCutting.Apply(draft);
        var cells = draft.Elements(dimension);
        MeshLimits.Require(
            cells.Count,
            (double)cells.Vertices.Count / cells.Count,
            "Use a coarser mesh."
        );
        int[] newNumber = NumberUsedVertices(draft, cells, out int vertexCount);
        int[] axes = dimension == 2 ? Planes.Flatten(draft, cells) : [0, 1, 2];
        CellValues[] arrays = [.. Arrays(draft, cells).Select(array => Planes.Turned(array, axes))];

        var coordinates = new double[dimension * vertexCount];
        for (int vertex = 0; vertex < newNumber.Length; vertex++)
        {
            for (int axis = 0; axis < dimension && newNumber[vertex] >= 0; axis++)
                coordinates[dimension * newNumber[vertex] + axis] = draft
                    .Vertices[vertex]
                    .FromOrigin[axes[axis]];
        }

        int[] cellVertices = [.. cells.Vertices];
        foreach (ref int vertex in cellVertices.AsSpan())
            vertex = newNumber[vertex];

        try
        {
            var topology = Connect(dimension, coordinates, [.. cells.Starts], cellVertices);
            var facetParts = FacetGroups.Match(draft, topology, newNumber);
            var seams = new Seams(new Mesh(topology));
            if (seams.Closed() is var closed && closed != topology)
            {
                facetParts = FacetGroups.Transfer(facetParts, topology, closed);
                topology = closed;
            }

            var regions = Label(topology.CellCount, cells.Parts());
            var sides = Label(topology.FacetCount, facetParts);
            return new Mesh(topology, regions, sides)
            {
                Curves = NodeShapes.Of(draft, new(topology, regions, sides), newNumber, axes),
                Ancestry = new() { Arrays = arrays },
                Remarks = seams.Replacing(draft.Notes),
                HangingNode = seams.HangingNode,
                HangingNodeSource = seams.HangingNode is null
                    ? null
                    : draft.DescribeElementPlace?.Invoke(cells.Places[seams.HangingCell]),
            };
        }
        catch (MeshException fault) when (draft.DescribeElementPlace is not null)
        {
            throw draft.ElementError(cells, fault.Cell ?? 0, fault.Message);
        }
    }

    /// <summary>Orients the cells in place, and refuses flat, folded and repeated ones.</summary>
    public static Topology Connect(
        int dimension,
        double[] coordinates,
        int[] starts,
        int[] vertices
    )
    {
        CellShapes.CheckAndOrient(dimension, coordinates, starts, vertices);
        try
        {
            var topology = new Topology(dimension, coordinates, starts, vertices);
            RequireNoFold(new Mesh(topology));
            return topology;
        }
        catch (MeshException)
        {
            // A repeated cell shows as a fold or as a facet with three cells, so it is worth a
            // search only now.
            RequireNoRepeat(starts, vertices);
            throw;
        }
    }

    private static void CheckLists(MeshDraft draft, int dimension)
    {
        ElementList cells = draft.Elements(dimension);
        ElementList facets = draft.Elements(dimension - 1);
        for (int cell = 0; cell < cells.Count; cell++)
        {
            if (cells[cell].Length is (< 3 or > InputLimits.VerticesOfCell) and var count)
            {
                throw draft.ElementError(
                    cells,
                    cell,
                    $"Cell {cell} has {count} vertices. "
                        + Invariant($"Give each 2D cell from 3 to {InputLimits.VerticesOfCell:N0}.")
                );
            }
        }

        foreach (var (list, kind) in new[] { (cells, "Cell"), (facets, "Facet") })
        {
            int slot = list.Vertices.FindIndex(vertex => !draft.Exists(vertex));
            if (slot < 0)
                continue;
            int element = list.Starts.FindLastIndex(start => start <= slot);
            long first = draft.FirstVertexNumber;
            long last = first + draft.Vertices.Count - 1;
            long used = first + list.Vertices[slot];
            throw draft.ElementError(
                list,
                element,
                Invariant(
                    $"{kind} {element} uses vertex {used}, which does not exist. Use vertices {first} to {last}."
                )
            );
        }
    }

    /// <summary>The number of each vertex among those that cells use, or −1.</summary>
    private static int[] NumberUsedVertices(MeshDraft draft, ElementList cells, out int count)
    {
        var number = new int[draft.Vertices.Count];
        Array.Fill(number, -1);
        foreach (int vertex in cells.Vertices)
            number[vertex] = 0;
        count = 0;
        for (int vertex = 0; vertex < number.Length; vertex++)
        {
            if (number[vertex] == 0)
                number[vertex] = count++;
        }

        return number;
    }

    private static void RequireFinite(MeshDraft draft, ElementList cells)
    {
        foreach (int vertex in cells.Vertices)
        {
            var p = draft.Vertices[vertex];
            if (!(Math.Abs(p.X) + Math.Abs(p.Y) + Math.Abs(p.Z) <= InputLimits.Coordinate))
            {
                throw draft.VertexError(
                    vertex,
                    Invariant($"Vertex {vertex + draft.FirstVertexNumber} is at {p}. ")
                        + Invariant(
                            $"Give it finite coordinates, below {InputLimits.Coordinate:0e0}."
                        )
                );
            }
        }
    }

    /// <summary>
    /// Filling many arrays that each cover a few cells would take the square of the file's size.
    /// </summary>
    private static List<CellValues> Arrays(MeshDraft draft, ElementList cells)
    {
        double given = cells.Arrays.Sum(array => (double)array.Count * array.Components);
        double room = Math.Min(InputLimits.Values, InputLimits.Filling * (given + cells.Count));
        List<CellValues> arrays = [];
        List<string> leftOut = [];
        foreach (var array in cells.Arrays)
        {
            room -= (double)array.Components * cells.Count;
            if (room >= 0)
                arrays.Add(cells.ValuesOf(array));
            else
                leftOut.Add(array.Name);
        }

        if (leftOut.Count > 0)
            draft.Remark(
                $"These cell arrays are past the limit, and are left out: {Names.Few(leftOut)}."
            );
        return arrays;
    }

    /// <summary>
    /// Once all cells are oriented, two neighbours must run through their facet in opposite
    /// directions.
    /// </summary>
    private static void RequireNoFold(Mesh mesh) => Loops.For(mesh.FacetCount, (start, end) =>
        {
            var topology = mesh.Topology;
            for (int facet = start; facet < end; facet++)
            {
                int cell = topology.SecondCell(facet);
                int first = topology.VerticesOfFacet(facet)[0];
                if (cell < 0)
                    continue;
                int vertex = topology.CellVertices[topology.SlotOf(cell, facet)];
                var inward = topology.Vertex(vertex) - topology.Vertex(first);
                if (
                    mesh.Dimension == 2 ? vertex == first : mesh.ScaledNormal(facet).Dot(inward) < 0
                )
                {
                    throw new MeshException(
                        $"Cells {topology.FirstCell(facet)} and {cell} overlap: both lie on "
                            + "the same side of their facet at "
                            + $"{mesh.FacetCentroid(facet)}, so the mesh is folded. Move the "
                            + "vertex that has crossed over, or mesh again."
                    )
                    {
                        Cell = cell,
                    };
                }
            }
        });

    private static void RequireNoRepeat(int[] starts, int[] vertices)
    {
        Dictionary<int, int> seen = new(
            new SameVertices(cell => vertices.AsSpan(starts[cell]..starts[cell + 1]))
        );
        for (int cell = 0; cell + 1 < starts.Length; cell++)
        {
            if (!seen.TryAdd(cell, cell))
                throw new MeshException(
                    $"Cell {cell} repeats cell {seen[cell]}. Remove one of them."
                )
                {
                    Cell = cell,
                };
        }
    }

    private static Labels Label(
        int itemCount,
        IEnumerable<(Part Part, IEnumerable<int> Members)> parts
    )
    {
        var groupCount = new int[itemCount];
        var lastPart = new int[itemCount];
        var checkedParts = parts.Select(
            (group, part) => (group.Part, group.Members.Where(item => Joins(item, part + 1)))
        );
        return Labels.From(itemCount, checkedParts);

        bool Joins(int item, int part)
        {
            if (lastPart[item] == part)
                return false;
            lastPart[item] = part;
            return ++groupCount[item] <= InputLimits.GroupsOfElement
                ? true
                : throw new MeshException(InputLimits.TooManyGroups);
        }
    }
}
