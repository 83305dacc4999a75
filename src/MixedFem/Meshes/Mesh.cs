using MixedFem.Meshes;

namespace MixedFem;

/// <summary>
/// An immutable mesh of triangles, polygons or tetrahedra, with named regions, boundary parts and
/// interfaces. Every operation returns a new mesh, so they chain.
/// </summary>
public sealed partial class Mesh
{
    internal Mesh(Topology topology, Labels? cellLabels = null, Labels? facetLabels = null)
    {
        Topology = topology;
        CellLabels = cellLabels ?? Labels.None(topology.CellCount);
        FacetLabels = facetLabels ?? Labels.None(topology.FacetCount);
    }

    /// <summary>2 or 3.</summary>
    public int Dimension => Topology.Dimension;

    /// <summary>The number of vertices. One that no cell uses is not kept.</summary>
    public int VertexCount => Topology.VertexCount;

    /// <summary>The number of cells.</summary>
    public int CellCount => Topology.CellCount;

    /// <summary>The number of facets: edges in 2D, faces in 3D.</summary>
    public int FacetCount => Topology.FacetCount;

    /// <summary>Whether all cells are triangles, or all tetrahedra.</summary>
    public bool IsSimplicial => Topology.IsSimplicial;

    internal Topology Topology { get; }

    internal Labels CellLabels { get; private set; }

    internal Labels FacetLabels { get; private set; }

    internal Ancestry Ancestry { get; set; } = new();

    /// <summary>The position of a vertex.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such vertex.</exception>
    public Point Vertex(int vertex) => Topology.Vertex(Checked(vertex, VertexCount));

    /// <summary>The vertices of a cell, anticlockwise in 2D.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    public IReadOnlyList<int> VerticesOf(int cell) =>
        Topology.VerticesOf(Checked(cell, CellCount)).ToArray();

    /// <summary>The facets of a cell.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    public IReadOnlyList<int> FacetsOf(int cell) =>
        Topology.FacetsOf(Checked(cell, CellCount)).ToArray();

    /// <summary>The vertices of a facet.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such facet.</exception>
    public IReadOnlyList<int> VerticesOfFacet(int facet) =>
        Topology.VerticesOfFacet(Checked(facet, FacetCount)).ToArray();

    /// <summary>The one or two cells of a facet. Its normal leaves the first.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such facet.</exception>
    public IReadOnlyList<int> CellsOfFacet(int facet) =>
        Topology.CellsOf(Checked(facet, FacetCount)).ToArray();

    /// <summary>The kind of mesh and its counts.</summary>
    public override string ToString() =>
        Invariant($"Mesh of {CellCount:N0} {CellKind} and {VertexCount:N0} vertices");

    internal string CellKind =>
        Dimension == 3 ? "tetrahedra"
        : IsSimplicial ? "triangles"
        : "polygons";

    /// <summary>
    /// The cells that have so many vertices, or more, on the given facets, in rising order.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    internal int[] CellsAround(int[] facets, int vertices)
    {
        var isOnFacet = new bool[VertexCount];
        foreach (int facet in facets)
        {
            foreach (int vertex in Topology.VerticesOfFacet(facet))
                isOnFacet[Topology.OriginalOf(vertex)] = true;
        }

        List<int> cells = [];
        for (int cell = 0; cell < CellCount; cell++)
        {
            int count = 0;
            foreach (int vertex in Topology.VerticesOf(cell))
                count += isOnFacet[Topology.OriginalOf(vertex)] ? 1 : 0;
            if (count >= vertices)
                cells.Add(cell);
        }

        return [.. cells];
    }

    /// <summary>The cells that can be reached from some, across facets that pass a test.</summary>
    internal HashSet<int> Fan(IEnumerable<int> starts, Func<int, bool> isOpen)
    {
        HashSet<int> reached = [.. starts];
        Stack<int> waiting = new(reached);
        while (waiting.TryPop(out int cell))
        {
            foreach (int facet in Topology.FacetsOf(cell))
            {
                int other = Topology.Across(facet, cell);
                if (other >= 0 && isOpen(facet) && reached.Add(other))
                    waiting.Push(other);
            }
        }

        return reached;
    }

    /// <summary>
    /// The corners of cells that can be reached from some, around their vertex and across inner
    /// facets that pass a test. Across a periodic side the vertex becomes its twin.
    /// </summary>
    internal HashSet<(int Cell, int Vertex)> FanOfCorners(
        IEnumerable<(int Cell, int Vertex)> starts,
        Func<int, bool> isOpen
    )
    {
        HashSet<(int Cell, int Vertex)> reached = [.. starts];
        Stack<(int Cell, int Vertex)> waiting = new(reached);
        while (waiting.TryPop(out var corner))
        {
            foreach (int facet in Topology.FacetsOf(corner.Cell))
            {
                if (
                    Topology.IsBoundary(facet)
                    || !isOpen(facet)
                    || !Topology.VerticesOfFacet(facet, corner.Cell).Contains(corner.Vertex)
                )
                    continue;
                var next = CornerAcross(facet, corner.Cell, corner.Vertex);
                if (reached.Add(next))
                    waiting.Push(next);
            }
        }
        return reached;
    }

    internal (int Cell, int Vertex) CornerAcross(int facet, int cell, int vertex) =>
        (Topology.Across(facet, cell), Topology.VertexAcross(facet, cell, vertex));

    /// <summary>
    /// A copy that shares all arrays, for an operation to change before it hands it out.
    /// </summary>
    private Mesh Copy(Action<Mesh> change)
    {
        var copy = (Mesh)MemberwiseClone();
        copy.ForgetShape();
        change(copy);
        return copy;
    }

    /// <summary>The same cells with all that belongs to them, and other facets.</summary>
    private Mesh Like(
        Topology topology,
        Labels facetLabels,
        Curves? shapes,
        PeriodicSides? sides
    ) =>
        new(topology, CellLabels, facetLabels)
        {
            Ancestry = Ancestry,
            Curves = shapes,
            PeriodicSides = sides,
            StartsAtRefinementEdges = StartsAtRefinementEdges,
            FaceMarks = FaceMarks,
            HangingNode = HangingNode,
            HangingNodeSource = HangingNodeSource,
            Remarks = Remarks,
        };

    internal static int Checked(
        int index,
        int count,
        [CallerArgumentExpression(nameof(index))] string name = ""
    ) => (uint)index < (uint)count ? index : throw OutOfRange(index, count, name);

    private static ArgumentOutOfRangeException OutOfRange(int index, int count, string name) =>
        new(
            name,
            Invariant($"There is no {name} {index}: they are numbered from 0 to {count - 1}.")
        );
}
