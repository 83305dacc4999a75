using MixedFem.Meshes;

namespace MixedFem.Solvers;

/// <summary>
/// The unknowns of the <see cref="VertexSpace"/>. As a rule a vertex is one node, or none on a
/// fixed facet. But two good conductors that touch only at a vertex, as on a chequerboard, may have
/// different potentials at little cost in energy, and a continuous function cannot follow that.
/// Such a vertex gets one node for each conductor.
/// </summary>
internal sealed class Nodes
{
    // Conductors count as apart when every way round the vertex from one to the other is this many
    // times poorer than both.
    private const double Contrast = 16;

    private readonly HybridSystem system;
    private readonly Topology topology;
    private readonly double[] stiffness;

    [MethodImpl(Jit.Hot)]
    public Nodes(HybridSystem system)
    {
        this.system = system;
        topology = system.Mesh.Topology;
        stiffness = HugePages.Uninitialised<double>(topology.CellCount);
        Loops.For(stiffness.Length, MeasureStiffness);
        var isUneven = FindUnevenVertices();
        var isFixed = new bool[Count = topology.VertexCount];
        for (int facet = 0; facet < topology.FacetCount; facet++)
        {
            foreach (int vertex in system.Fixed[facet] ? topology.VerticesOfFacet(facet) : [])
                isFixed[topology.OriginalOf(vertex)] = true;
        }

        OfCorners = HugePages.Uninitialised<int>(topology.FacetVertices.Length);
        var uneven = new List<long>();
        for (int corner = 0; corner < OfCorners.Length; corner++)
        {
            int vertex = topology.OriginalOf(topology.FacetVertices[corner]);
            OfCorners[corner] = isFixed[vertex] ? -1 : vertex;
            if (isUneven[vertex])
                uneven.Add((long)vertex << 32 | (uint)corner);
        }

        uneven.Sort();
        var star = new Star(this);
        for (int i = 0; i < uneven.Count; i++)
        {
            star.Add((int)uneven[i]);
            if (i + 1 == uneven.Count || uneven[i + 1] >> 32 != uneven[i] >> 32)
                star.Split();
        }
    }

    /// <summary>A bound on the numbers of the nodes, not all of which are used.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// For each entry of <see cref="Topology.FacetVertices"/> its node, or −1 where the value is
    /// zero.
    /// </summary>
    public int[] OfCorners { get; }

    /// <summary>
    /// The smallest diagonal entry for a facet's mean, which is about K h^(d − 2).
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void MeasureStiffness(int start, int end)
    {
        for (int cell = start; cell < end; cell++)
        {
            var matrix = system.WritableMatrix(cell);
            double smallest = matrix[0];
            for (
                int i = 0, step = (system.CellOrder(cell) + 1) * system.UnknownsPerFacet;
                i < matrix.Length;
                i += step
            )
                smallest = double.MinNative(smallest, matrix[i]);
            stiffness[cell] = smallest;
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool[] FindUnevenVertices()
    {
        double[] lowest = new double[topology.VertexCount];
        double[] highest = new double[topology.VertexCount];
        lowest.AsSpan().Fill(double.PositiveInfinity);
        for (int cell = 0; cell < stiffness.Length; cell++)
        {
            foreach (int corner in topology.VerticesOf(cell))
            {
                int vertex = topology.OriginalOf(corner);
                lowest[vertex] = double.MinNative(lowest[vertex], stiffness[cell]);
                highest[vertex] = double.MaxNative(highest[vertex], stiffness[cell]);
            }
        }

        var isUneven = new bool[lowest.Length];
        for (int vertex = 0; vertex < lowest.Length; vertex++)
            isUneven[vertex] = highest[vertex] > Contrast * lowest[vertex];
        return isUneven;
    }

    /// <summary>
    /// The cells round one vertex. Member 0 stands for the fixed facets, a conductor without
    /// resistance.
    /// </summary>
    private sealed class Star(Nodes nodes)
    {
        private readonly List<int> cells = [-1];
        private readonly List<int> parents = [0];
        private readonly List<Link> links = [];

        [MethodImpl(Jit.Hot)]
        public void Add(int corner)
        {
            int facet = corner / nodes.topology.Dimension;
            int across = nodes.topology.SecondCell(facet);
            int a = Member(nodes.topology.FirstCell(facet));
            int b = across < 0 ? a : Member(across);
            if (nodes.system.Fixed[facet])
                links.AddRange(
                    new Link(Stiffness(a), corner, 0, a),
                    new Link(Stiffness(b), corner, 0, b)
                );
            else
                links.Add(
                    Stiffness(a) >= Stiffness(b)
                        ? new(Stiffness(b), corner, a, b)
                        : new(Stiffness(a), corner, b, a)
                );
        }

        /// <summary>
        /// Joins cells across their best facets first. The root of each group is its stiffest
        /// member.
        /// </summary>
        [MethodImpl(Jit.Hot)]
        public void Split()
        {
            links.Sort();
            foreach (var link in links)
            {
                int a = Root(link.Stiffer);
                int b = Root(link.Softer);
                (a, b) = Stiffness(a) >= Stiffness(b) ? (a, b) : (b, a);
                if (Stiffness(b) <= Contrast * link.Weight)
                    parents[b] = a;
            }

            foreach (var link in links)
                nodes.OfCorners[link.Corner] = Root(link.Stiffer) is var root and > 0
                    ? nodes.Count + root - 1
                    : -1;
            nodes.Count += cells.Count - 1;
            cells.RemoveRange(1, cells.Count - 1);
            parents.RemoveRange(1, parents.Count - 1);
            links.Clear();
        }

        private double Stiffness(int member) =>
            member == 0 ? double.PositiveInfinity : nodes.stiffness[cells[member]];

        private int Member(int cell)
        {
            if (cells.IndexOf(cell) is var known and >= 0)
                return known;
            parents.Add(cells.Count);
            cells.Add(cell);
            return cells.Count - 1;
        }

        private int Root(int member)
        {
            while (parents[member] != member)
                member = parents[member];
            return member;
        }
    }

    /// <summary>A facet between two members of a star. The best conducting comes first.</summary>
    private readonly record struct Link(double Weight, int Corner, int Stiffer, int Softer)
        : IComparable<Link>
    {
        public int CompareTo(Link other) =>
            Weight != other.Weight ? other.Weight.CompareTo(Weight) : Corner - other.Corner;
    }
}
