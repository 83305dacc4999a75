namespace MixedFem.Meshes;

/// <summary>Flat meshes in any of the three coordinate planes.</summary>
internal static class Planes
{
    /// <summary>The rows and columns of the six components of a symmetric tensor in VTK.</summary>
    private static readonly (int, int)[] Symmetric =
    [
        (0, 0),
        (1, 1),
        (2, 2),
        (0, 1),
        (1, 2),
        (0, 2),
    ];

    /// <summary>The axis along which the faces have no extent, z first, or −1.</summary>
    public static int NormalOf(MeshDraft draft, ElementList faces)
    {
        for (int axis = 2; axis >= 0; axis--)
        {
            if (FirstVertexOff(draft, faces, axis) < 0)
                return axis;
        }

        return -1;
    }

    /// <summary>
    /// The old axes that become x, y and z once the faces lie in the xy plane. A note says so.
    /// </summary>
    public static int[] Flatten(MeshDraft draft, ElementList faces)
    {
        var first = draft.Vertices[faces.Vertices[0]];
        int normal = NormalOf(draft, faces);
        if (normal < 0)
        {
            int vertex = FirstVertexOff(draft, faces, 2);
            throw draft.VertexError(
                vertex,
                $"The mesh is a surface in 3D, which is not supported: {first} and "
                    + $"{draft.Vertices[vertex]} differ in z. "
                    + "Turn a flat mesh into a coordinate plane, "
                    + "or mesh the solid within (in Gmsh: -3, with a Physical Volume)."
            );
        }

        int[] axes = [.. Enumerable.Range(0, 3).Where(axis => axis != normal), normal];
        char[] letters = Array.ConvertAll(axes, axis => "xyz"[axis]);
        double level = first.FromOrigin[normal];
        string plane = Invariant($"The mesh lies in the plane {letters[2]} = {level + 0:G10}.");
        if (normal != 2)
        {
            draft.Remark(
                $"{plane} It is read as a 2D mesh in ({letters[0]}, {letters[1]}), which are now "
                    + "called x and y, in its vectors and tensors too."
            );
        }
        else if (level != 0)
        {
            draft.Remark($"{plane} Only x and y are kept.");
        }

        return axes;
    }

    /// <summary>An array of vectors or tensors with its components along the new axes.</summary>
    public static CellValues Turned(CellValues array, int[] axes)
    {
        int Entry(int row, int column) =>
            Array.FindIndex(Symmetric, entry => entry == (row, column) || entry == (column, row));
        int[]? source = array.Components switch
        {
            _ when axes[2] == 2 => null,
            3 => axes,
            6 => Array.ConvertAll(Symmetric, entry => Entry(axes[entry.Item1], axes[entry.Item2])),
            9 => [.. axes.SelectMany(_ => axes, (row, column) => 3 * row + column)],
            _ => null,
        };
        if (source is null)
            return array;
        var tuples = array.Values.Chunk(array.Components);
        return array with { Values = [.. tuples.SelectMany(_ => source, (tuple, i) => tuple[i])] };
    }

    /// <summary>
    /// The first vertex of the faces that is further along the axis from their first than rounding
    /// explains, or −1.
    /// </summary>
    private static int FirstVertexOff(MeshDraft draft, ElementList faces, int axis)
    {
        var vertices = faces.Vertices.Where(draft.Exists);
        var first = vertices.Select(vertex => draft.Vertices[vertex]).FirstOrDefault();
        double width = 0;
        foreach (int vertex in vertices)
        {
            var offset = draft.Vertices[vertex] - first;
            width = Math.Max(
                width,
                Math.Abs(offset[(axis + 1) % 3]) + Math.Abs(offset[(axis + 2) % 3])
            );
        }

        double tolerance = 1e-12 * width + 1e-15 * Math.Abs(first.FromOrigin[axis]);
        return vertices.FirstOrDefault(
            vertex => Math.Abs((draft.Vertices[vertex] - first)[axis]) > tolerance,
            -1
        );
    }
}
