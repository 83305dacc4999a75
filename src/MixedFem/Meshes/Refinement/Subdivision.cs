namespace MixedFem.Meshes;

/// <summary>
/// Collects the new vertices and the children of a mesh's cells, and makes the finer mesh of them.
/// Every refinement goes through here, so names, curved parts and ancestry are handed down in one
/// place.
/// </summary>
internal sealed class Subdivision(Mesh whole)
{
    private const string Cure = "Mark fewer cells, or stop refining earlier.";

    private readonly Mesh parent = whole.Unglued;
    private readonly Topology coarse = whole.Topology.Unglued;
    private readonly List<Point> points = [];

    // For each new vertex, the ends of the edge that it halves; −1 if it was placed inside a cell.
    private readonly List<(int A, int B)> ends = [];
    private readonly Dictionary<(int, int), int> midpoints = [];
    private int[] cellStart = [];
    private int[] cellVertices = [];
    private int[] parentCell = [];
    private int cellCount;

    public int VertexCount => coarse.VertexCount + points.Count;

    public Point Vertex(int vertex) =>
        vertex < coarse.VertexCount ? coarse.Vertex(vertex) : points[vertex - coarse.VertexCount];

    public int AddInnerVertex(Point point) => AddVertex(point, -1, -1);

    /// <summary>
    /// Adds a vertex in the middle of each facet to be split, in 2D. The others get −1.
    /// The result is by unglued facet, since each side of a glued one has its own vertex.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int[] HalveFacets(bool[] split)
    {
        points.Capacity = ends.Capacity = split.AsSpan().Count(true);
        var midpoint = HugePages.Uninitialised<int>(coarse.FacetCount);
        for (int facet = 0; facet < midpoint.Length; facet++)
            midpoint[facet] = split[whole.Topology.GluedFacetOf(facet)]
                ? Halve(coarse.FacetVertices[2 * facet], coarse.FacetVertices[2 * facet + 1])
                : -1;
        return midpoint;
    }

    /// <summary>
    /// The vertex in the middle of an edge, which is added when it is first asked for.
    /// </summary>
    public int Midpoint(int a, int b)
    {
        if (!midpoints.TryGetValue(Key(a, b), out int vertex))
            midpoints[Key(a, b)] = vertex = Halve(a, b);
        return vertex;
    }

    public bool HasMidpoint(int a, int b) => midpoints.ContainsKey(Key(a, b));

    /// <summary>
    /// Makes room for exactly this many children, with this many vertices between them.
    /// </summary>
    public void Reserve(long cells, long slots)
    {
        RequireCapacity(cells, slots);
        cellStart = HugePages.Zeros<int>((int)cells + 1);
        cellVertices = HugePages.Uninitialised<int>((int)slots);
        parentCell = HugePages.Uninitialised<int>((int)cells);
    }

    public static void RequireCapacity(long cells, long slots) =>
        MeshLimits.Require(cells, (double)slots / cells, Cure);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddChild(int cell, params ReadOnlySpan<int> vertices)
    {
        int at = cellStart[cellCount];
        foreach (int vertex in vertices)
            cellVertices[at++] = vertex;
        parentCell[cellCount++] = cell;
        cellStart[cellCount] = at;
    }

    [MethodImpl(Jit.Hot)]
    public Mesh ToMesh(bool startsAtRefinementEdges = false, FaceMarks[]? faceMarks = null)
    {
        Cancellation.Token.ThrowIfCancellationRequested();
        int d = coarse.Dimension;
        var coordinates = HugePages.Uninitialised<double>(d * VertexCount);
        coarse.Coordinates.CopyTo(coordinates, 0);
        var fine = new Topology(d, coordinates, cellStart, cellVertices);
        for (int i = 0; i < points.Count; i++)
            fine.Place(coarse.VertexCount + i, points[i]);

        int[] parentFacet = ParentFacets(fine);
        var mesh = new Mesh(
            fine,
            parent.CellLabels.Through(parentCell),
            parent.FacetLabels.Through(parentFacet)
        )
        {
            Ancestry = new(parent.Ancestry, parentCell),
            Curves = parent.Curves?.Through(parentFacet),
            StartsAtRefinementEdges = startsAtRefinementEdges,
            FaceMarks = faceMarks,
            PeriodicSides = parent.PeriodicSides?.Through(parentFacet),
            HangingNode = parent.HangingNode,
            Remarks = parent.Remarks,
        };
        if (mesh.HasCurvedParts)
            CurveFitting.Fit(mesh, ends);
        else if (mesh.FirstUnsoundCell() is int flat)
            throw TooSmall(fine.Vertex(fine.VerticesOf(flat)[0]));
        return mesh.Glued();
    }

    private static (int, int) Key(int a, int b) => a < b ? (a, b) : (b, a);

    private static MeshException TooSmall(Point where) =>
        new(
            $"The cells near {where} are too small or too thin to be divided in double precision. "
                + "Stop refining earlier, or move the mesh so that this point is the origin."
        );

    private int AddVertex(Point point, int a, int b)
    {
        points.Add(point);
        ends.Add((a, b));
        return VertexCount - 1;
    }

    [MethodImpl(Jit.Hot)]
    private int Halve(int a, int b)
    {
        Point p = Vertex(a);
        Point q = Vertex(b);
        return MeshLimits.IsResolved(p, q, coarse.Dimension)
            ? AddVertex(EdgeOrder.Midpoint(p, q), a, b)
            : throw TooSmall(p);
    }

    /// <summary>For each fine facet, the named or curved facet that it lies in, or −1.</summary>
    [MethodImpl(Jit.Hot)]
    private int[] ParentFacets(Topology fine)
    {
        Dictionary<(int, int, int), int> facetAt = [];
        var isNear = new bool[VertexCount];
        for (int facet = 0; facet < coarse.FacetCount; facet++)
        {
            if (
                parent.FacetLabels.LabelOf[facet] == 0
                && parent.Curves?[facet] is null
                && (parent.PeriodicSides?.SideOf[facet] ?? 0) == 0
            )
                continue;
            facetAt[Topology.FacetKey(coarse.VerticesOfFacet(facet))] = facet;
            foreach (int vertex in coarse.VerticesOfFacet(facet))
                isNear[vertex] = true;
        }

        for (int i = 0; i < ends.Count; i++)
            isNear[coarse.VertexCount + i] =
                ends[i].A >= 0 && isNear[ends[i].A] && isNear[ends[i].B];

        var parentFacet = HugePages.Uninitialised<int>(fine.FacetCount);
        Array.Fill(parentFacet, -1);
        List<int> roots = [];
        for (int facet = 0; facet < fine.FacetCount; facet++)
        {
            var vertices = fine.VerticesOfFacet(facet);
            if (!isNear[vertices[0]] || !isNear[vertices[1]] || !isNear[vertices[^1]])
                continue;
            roots.Clear();
            foreach (int vertex in vertices)
                AddRoots(vertex, roots);
            if (roots.Count == fine.Dimension)
                parentFacet[facet] = facetAt.GetValueOrDefault(Topology.FacetKey([.. roots]), -1);
        }

        return parentFacet;
    }

    /// <summary>Adds the coarse vertices between which a vertex lies.</summary>
    private void AddRoots(int vertex, List<int> roots)
    {
        if (vertex >= coarse.VertexCount)
        {
            AddRoots(ends[vertex - coarse.VertexCount].A, roots);
            AddRoots(ends[vertex - coarse.VertexCount].B, roots);
        }
        else if (!roots.Contains(vertex))
        {
            roots.Add(vertex);
        }
    }
}
