using System.Numerics;
using MixedFem.Fields;
using MixedFem.Integration;
using MixedFem.Meshes;
using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>
/// The continuous piecewise polynomials on a mesh of simplices: a number for each node, shared
/// between cells.
/// </summary>
internal sealed class LagrangeSpace
{
    private readonly Mesh mesh;
    private readonly Topology topology;

    /// <summary>In 3D, the edges found so far, listed at their lower vertex.</summary>
    private readonly List<(int Other, int Next)> edges = [];
    private readonly int[] firstEdge;

    [MethodImpl(Jit.Hot)]
    public LagrangeSpace(ProblemData data, int degree)
    {
        mesh = data.Mesh;
        topology = mesh.Topology;
        Element = LagrangeElement.Of(mesh.Dimension, degree);
        int d = mesh.Dimension;
        int n = Element.Count;
        int[] inside = Element.CountInside;
        int[] supports = Element.Supports;
        int[] ranks = Element.Ranks;
        int firstOfFacets = mesh.VertexCount;
        int firstOfCells = checked(firstOfFacets + mesh.FacetCount * inside[d - 1]);
        int firstOfEdges = checked(firstOfCells + mesh.CellCount * inside[d]);
        firstEdge = new int[d == 3 ? mesh.VertexCount : 0];
        Array.Fill(firstEdge, -1);
        NodesByCell = HugePages.Uninitialised<int>(checked(mesh.CellCount * n));

        // Edges in 3D are numbered as they are met, which takes one thread.
        Loops.For(
            mesh.CellCount,
            () => 0,
            [MethodImpl(Jit.Hot)]
        (_, start, end) =>
            {
                CellFrame frame = default;
                for (int cell = start; cell < end; cell++)
                {
                    frame.Reset(mesh, cell);
                    var vertices = topology.VerticesOf(cell);
                    for (int i = 0; i < n; i++)
                    {
                        int support = supports[i];
                        int size = BitOperations.PopCount((uint)support);
                        int missing = BitOperations.TrailingZeroCount(~support);
                        int first = vertices[frame.Order[BitOperations.TrailingZeroCount(support)]];
                        NodesByCell[cell * n + i] =
                            ranks[i]
                            + (
                                size == 1 ? first
                                : size == d + 1 ? firstOfCells + cell * inside[d]
                                : size == d
                                    ? firstOfFacets
                                        + inside[d - 1]
                                            * topology.FacetsOf(cell)[
                                                frame.FacetOpposite(missing, d)
                                            ]
                                : firstOfEdges
                                    + inside[1]
                                        * Edge(
                                            first,
                                            vertices[frame.Order[BitOperations.Log2((uint)support)]]
                                        )
                            );
                    }
                }
            },
            parallel: d == 2
        );
        NodeCount = Pinches.Separate(data, NodesByCell, n, firstOfEdges + edges.Count * inside[1]);
        if (mesh.IsPeriodic)
            NodeCount = JoinPeriodicNodes(data);
    }

    public LagrangeElement Element { get; }

    public int NodeCount { get; }

    public int[] NodesByCell { get; }

    public ReadOnlySpan<int> NodesOf(int cell) =>
        NodesByCell.AsSpan(cell * Element.Count, Element.Count);

    /// <summary>The nodes on a boundary facet, by their number in its cell.</summary>
    public int[] LocalNodesOn(int facet) => LocalNodesOn(facet, topology.FirstCell(facet));

    /// <summary>
    /// From a cell's node to the same node on a boundary facet: zero, or some periods.
    /// </summary>
    public Vector ShiftTo(int facet, int cell, int localNode)
    {
        if (!mesh.IsPeriodic)
            return default;
        Point FirstVertex(int owner, int i) =>
            Corners.Of(topology, topology.VerticesOf(owner))[
                BitOperations.TrailingZeroCount(Element.Supports[i])
            ];

        int other = topology.FirstCell(facet);
        int same = LocalNodesOn(facet).First(i => NodesOf(other)[i] == NodesOf(cell)[localNode]);
        return FirstVertex(other, same) - FirstVertex(cell, localNode);
    }

    /// <summary>
    /// The nodes on one side of a facet, in the order of the facet's own element.
    /// </summary>
    public int[] NodesOn(int facet, int cell) =>
        Array.ConvertAll(LocalNodesOn(facet, cell), i => NodesOf(cell)[i]);

    /// <summary>Adds up values given for each cell's nodes, in a fixed order.</summary>
    [MethodImpl(Jit.Hot)]
    public void Gather(double[] byCell, double[] byNode)
    {
        Array.Clear(byNode);
        int[] nodes = NodesByCell;
        for (int i = 0; i < nodes.Length; i++)
            byNode[nodes[i]] += byCell[i];
    }

    private int[] LocalNodesOn(int facet, int cell) =>
        Element.OnFacet(new CellFrame(mesh, cell).VertexOpposite(topology.FacetsOf(cell), facet));

    /// <summary>
    /// Makes one node of the twins on each glued facet that is no contact, and returns the new
    /// count.
    /// </summary>
    private int JoinPeriodicNodes(ProblemData data)
    {
        var twins = topology
            .GluedFacets.Where(facet => !data.Conditions.IsContact(facet))
            .SelectMany(facet =>
                NodesOn(facet, topology.FirstCell(facet))
                    .Zip(NodesOn(facet, topology.SecondCell(facet)))
            );
        int[] numbers = Seams.Components(NodeCount, twins);
        int count = 0;
        for (int node = 0; node < numbers.Length; node++)
            numbers[node] = numbers[node] == node ? count++ : numbers[numbers[node]];
        Labels.Gather(numbers, NodesByCell).CopyTo(NodesByCell, 0);
        return count;
    }

    [MethodImpl(Jit.HotInline)]
    private int Edge(int from, int to)
    {
        int edge = firstEdge[from];
        while (edge >= 0 && edges[edge].Other != to)
            edge = edges[edge].Next;
        if (edge >= 0)
            return edge;
        edges.Add((to, firstEdge[from]));
        return firstEdge[from] = edges.Count - 1;
    }
}
