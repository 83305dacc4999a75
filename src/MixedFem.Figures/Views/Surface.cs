namespace MixedFem;

/// <summary>
/// The polygons that can be seen of a mesh, here called faces: in 2D its cells, in 3D its boundary
/// facets and the sections of its cells by a cut.
/// </summary>
internal sealed class Surface
{
    public required Vector[] Positions { get; init; }

    /// <summary>
    /// Where each face starts in <see cref="Corners"/>, which are indices of positions.
    /// </summary>
    public required int[] Start { get; init; }

    public required int[] Corners { get; init; }

    /// <summary>In 3D, what each face belongs to. The facet of a section is −1.</summary>
    public List<(int Cell, int Facet, Vector Normal)>? Owners { get; init; }

    /// <summary>The boundary of a 2D domain; the creases and rims of a 3D one.</summary>
    public required List<Segment> Outline { get; init; }

    /// <summary>The lines between different regions.</summary>
    public required List<Segment> Seams { get; init; }

    /// <summary>
    /// The creases of what a cut has taken away, moved behind the rest so that they cross no
    /// colours.
    /// </summary>
    public List<Segment> Ghost { get; init; } = [];

    /// <summary>Positions that the picture has to hold.</summary>
    public required Vector[] Extremes { get; init; }

    public int FaceCount => Start.Length - 1;

    public static Surface Of(Viewpoint viewpoint)
    {
        var mesh = viewpoint.Mesh;
        var topology = viewpoint.Mesh.Topology;
        var positions = new Vector[mesh.VertexCount];
        for (int vertex = 0; vertex < positions.Length; vertex++)
            positions[vertex] = topology.Vertex(vertex) - viewpoint.Centre;
        if (mesh.Dimension == 3)
            return new Slicer(viewpoint, positions).Surface();

        List<Segment> outline = [];
        List<Segment> seams = [];
        for (int facet = 0; facet < mesh.FacetCount; facet++)
        {
            var lines =
                topology.IsBoundary(facet) ? outline
                : IsSeam(mesh, facet) ? seams
                : null;
            lines?.Add(
                new(
                    positions[topology.FacetVertices[2 * facet]],
                    positions[topology.FacetVertices[2 * facet + 1]]
                )
            );
        }

        return new()
        {
            Positions = positions,
            Start = topology.CellStart,
            Corners = topology.CellVertices,
            Outline = outline,
            Seams = seams,
            Extremes = [.. viewpoint.Corners],
        };
    }

    /// <summary>Whether an inner facet lies between different regions.</summary>
    public static bool IsSeam(Mesh mesh, int facet)
    {
        int[] labels = mesh.CellLabels.LabelOf;
        return labels[mesh.Topology.FirstCell(facet)] != labels[mesh.Topology.SecondCell(facet)];
    }

    public ReadOnlySpan<int> CornersOf(int face) =>
        Corners.AsSpan(Start[face], Start[face + 1] - Start[face]);

    public int CellOf(int face) => Owners is null ? face : Owners[face].Cell;

    public int FacetOf(int face) => Owners is null ? -1 : Owners[face].Facet;
}
