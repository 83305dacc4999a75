namespace MixedFem;

/// <summary>
/// The polygons that can be seen of a mesh, here called faces: in 2D its cells, in 3D its boundary
/// facets and the sections of its cells by a cut. A curved side has more corners in 2D, and is
/// several faces in 3D.
/// </summary>
internal sealed class Surface
{
    public required Vector[] Positions { get; init; }

    /// <summary>
    /// Where each face starts in <see cref="Corners"/>, which are indices of positions.
    /// </summary>
    public required int[] Start { get; init; }

    public required int[] Corners { get; init; }

    /// <summary>In 2D, the cells, whose vertices are the first positions.</summary>
    public Topology? Cells { get; init; }

    /// <summary>In 3D, how many times smaller each face is than what it is a piece of.</summary>
    public List<int>? Steps { get; init; }

    /// <summary>
    /// The places in <see cref="Corners"/> at which a side ends that is no edge of the mesh, since
    /// it only parts two pieces of one face.
    /// </summary>
    public HashSet<int>? Joints { get; init; }

    /// <summary>In 2D, the segments of a facet.</summary>
    public Func<int, IEnumerable<Segment>> Along { get; init; } = _ => [];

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
        if (mesh.Dimension == 3)
            return new Slicer(viewpoint).Surface();
        var topology = mesh.Topology;
        List<Vector> positions = new(mesh.VertexCount);
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++)
            positions.Add(topology.Vertex(vertex) - viewpoint.Centre);
        var arcs = Arcs(viewpoint, positions);
        IEnumerable<Segment> Along(int facet) =>
            Segment.Along([
                positions[topology.FacetVertices[2 * facet]],
                .. arcs.GetValueOrDefault(facet, []).Select(corner => positions[corner]),
                positions[topology.FacetVertices[2 * facet + 1]],
            ]);

        List<Segment> outline = [];
        List<Segment> seams = [];
        for (int facet = 0; facet < mesh.FacetCount; facet++)
        {
            var lines =
                topology.IsBoundary(facet) ? outline
                : IsSeam(mesh, facet) ? seams
                : null;
            lines?.AddRange(Along(facet));
        }

        var (start, corners) = Polygons(topology, arcs);
        return new()
        {
            Positions = [.. positions],
            Start = start,
            Corners = corners,
            Cells = topology,
            Along = Along,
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

    /// <summary>How thick the cell or the facet of a face is on the page.</summary>
    public double SizeOf(int face, Vector[] onPage) =>
        Cells is null
            ? Steps![face] * Edges.SizeOf(CornersOf(face), onPage)
            : Edges.SizeOf(Cells.VerticesOf(face), onPage);

    public ReadOnlySpan<int> CornersOf(int face) =>
        Corners.AsSpan(Start[face], Start[face + 1] - Start[face]);

    public int CellOf(int face) => Owners is null ? face : Owners[face].Cell;

    public int FacetOf(int face) => Owners is null ? -1 : Owners[face].Facet;

    /// <summary>
    /// The positions between the ends of each curved edge, which are added to the list.
    /// </summary>
    private static Dictionary<int, int[]> Arcs(Viewpoint viewpoint, List<Vector> positions)
    {
        var mesh = viewpoint.Mesh;
        int steps = Tessellation.Steps(mesh, (viewpoint.Upper - viewpoint.Lower).Length, 1);
        Dictionary<int, int[]> arcs = [];
        foreach (int facet in mesh.CurvedCells.SelectMany(mesh.FacetsOf).Distinct())
        {
            if (mesh.MapOfFacet(facet) is not { } map)
                continue;
            Point[] ends = [.. mesh.VerticesOfFacet(facet).Select(mesh.Vertex)];
            arcs[facet] = [.. Enumerable.Range(positions.Count, steps - 1)];
            positions.AddRange(
                Tessellation
                    .Along(map, ends[0], ends[1], steps)
                    .Skip(1)
                    .Select(p => p - viewpoint.Centre)
            );
        }

        return arcs;
    }

    private static (int[] Start, int[] Corners) Polygons(
        Topology topology,
        Dictionary<int, int[]> arcs
    )
    {
        if (arcs.Count == 0)
            return (topology.CellStart, topology.CellVertices);
        var start = new int[topology.CellCount + 1];
        List<int> corners = [];
        for (int cell = 0; cell < topology.CellCount; cell++)
        {
            for (int slot = topology.CellStart[cell]; slot < topology.CellStart[cell + 1]; slot++)
            {
                int facet = topology.CellFacets[slot];
                corners.Add(topology.CellVertices[slot]);
                if (arcs.TryGetValue(facet, out int[]? arc))
                    corners.AddRange(
                        topology.FirstCell(facet) == cell ? arc : Enumerable.Reverse(arc)
                    );
            }

            start[cell + 1] = corners.Count;
        }

        return (start, [.. corners]);
    }
}
