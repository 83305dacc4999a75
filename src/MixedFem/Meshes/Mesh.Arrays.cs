using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>
    /// What was changed or noticed when the mesh was read or checked: second-order cells cut down
    /// to their corners, a slit, hanging nodes. Most meshes have no notes.
    /// </summary>
    public IReadOnlyList<string> Notes => Array.ConvertAll(Remarks, note => note.Text);

    internal Note[] Remarks { get; set; } = [];

    /// <summary>The notes that could change an answer, which results must carry.</summary>
    internal IEnumerable<string> Warnings =>
        Remarks.Where(note => note.Kind != NoteKind.Remark).Select(note => note.Text);

    /// <summary>
    /// Where the input's cells do not meet facet to facet. It is found once, and refinement passes
    /// it on.
    /// </summary>
    internal Point? HangingNode { get; set; }

    /// <summary>
    /// The file and the line of the cell that the node hangs on, while the mesh is as it was read.
    /// </summary>
    internal string? HangingNodeSource { get; init; }

    /// <summary>
    /// A mesh from the coordinates of its vertices and the vertices of its cells, counted from 0
    /// and in either orientation. Cells keep their order, vertices that no cell uses are dropped,
    /// and the arrays are copied.
    /// </summary>
    /// <param name="vertices">
    /// Two or three coordinates each. With the same x, y or z throughout, the mesh is 2D.
    /// </param>
    /// <param name="cells">
    /// The vertices around each triangle or polygon, or the four of each tetrahedron.
    /// </param>
    /// <exception cref="MeshException">The cells do not form a mesh.</exception>
    public static Mesh FromArrays(double[][] vertices, int[][] cells)
    {
        ArgumentNullException.ThrowIfNull(vertices);
        ArgumentNullException.ThrowIfNull(cells);
        if (vertices.Length == 0 || cells.Length == 0)
            throw new MeshException(
                "A mesh needs vertices and cells, and one of the arrays is empty. Give at "
                    + "least one cell."
            );

        var draft = new MeshDraft();
        foreach (var vertex in vertices)
        {
            if (vertex is not { Length: 2 or 3 } || vertex.Length != vertices[0].Length)
            {
                throw new MeshException(
                    $"Vertex {draft.Vertices.Count} has {vertex?.Length ?? 0} coordinates. "
                        + "Give all vertices two, or all three."
                );
            }

            draft.AddVertex(new(vertex[0], vertex[1], vertex.Length == 3 ? vertex[2] : 0));
        }

        foreach (var cell in cells)
            draft.Elements(2).Add(cell);
        bool isFlat = Planes.NormalOf(draft, draft.Elements(2)) >= 0;
        if (!isFlat && cells.Any(cell => cell is { Length: 4 or 8 }))
        {
            draft.TakeFacesAsSolids();
            if (Array.FindIndex(cells, cell => cell is not { Length: 4 }) is >= 0 and var other)
            {
                throw new MeshException(
                    $"Cell {other} has {cells[other]?.Length ?? 0} vertices. "
                        + "In 3D only tetrahedra can be "
                        + "given as arrays. Split the cells, or read them from a file."
                );
            }
        }

        return MeshBuilder.Build(draft);
    }

    /// <summary>
    /// Refuses a mesh on which Raviart–Thomas and Brezzi–Douglas–Marini fluxes cannot be
    /// continuous.
    /// </summary>
    internal void RequireConforming()
    {
        if (HangingNode is { } place)
        {
            throw new MeshException(
                (HangingNodeSource is null ? "" : $"{HangingNodeSource}: ")
                    + $"The mesh has a hanging node at {place}: the cells there do not meet "
                    + "facet to facet, as Raviart–Thomas and "
                    + "Brezzi–Douglas–Marini elements need. Split the larger cell there, or "
                    + "mesh the parts together"
                    + (
                        Dimension == 2 && !IsSimplicial
                            ? ", or call Triangulated(), or use Element.Virtual, "
                                + "which allows hanging nodes."
                            : "."
                    )
            );
        }
    }
}
