using static System.Double;

namespace MixedFem.Meshes;

/// <summary>
/// A hierarchy of boxes around some facets, which finds those near a cell. It serves in 3D too.
/// </summary>
internal sealed class FacetTree
{
    /// <summary>
    /// A search that meets more boxes is among long slanting cells, and turns to tighter and dearer
    /// boxes.
    /// </summary>
    private const int Crowd = 256;

    private readonly Mesh mesh;
    private readonly Node[] nodes;
    private readonly Func<int, double> margin;
    private readonly SlantedBox?[] slantedBoxes;

    public FacetTree(Mesh mesh, int[] facets, Func<int, double> margin)
    {
        this.mesh = mesh;
        this.margin = margin;
        nodes = new Node[2 * facets.Length - 1];
        slantedBoxes = new SlantedBox?[nodes.Length];
        Node Leaf(int facet) =>
            new(Around(mesh.Topology.VerticesOfFacet(facet), margin(facet)), facet, 1);
        Node[] leaves = Array.ConvertAll(facets, Leaf);
        Fill(0, leaves, new double[leaves.Length]);
    }

    /// <summary>Lists at least the facets that come within their margin of the cell.</summary>
    public void FindNear(int cell, List<int> facets)
    {
        facets.Clear();
        var box = Around(mesh.Topology.VerticesOf(cell), 0);
        for (int at = 0, visited = 0; at < nodes.Length;)
        {
            ref var node = ref nodes[at];
            bool near =
                node.Box.Meets(box)
                && (++visited < Crowd || !(slantedBoxes[at] ??= SlantedBoxOf(at)).Misses(cell));
            if (near && node.Size == 1)
                facets.Add(node.Facet);
            at += near ? 1 : node.Size;
        }
    }

    private void Fill(int at, Span<Node> leaves, Span<double> keys)
    {
        if (leaves.Length == 1)
        {
            nodes[at] = leaves[0];
            return;
        }

        var centres = new Box(leaves[0].Box.Centre, leaves[0].Box.Centre);
        foreach (ref var leaf in leaves)
            centres = centres.With(new(leaf.Box.Centre, leaf.Box.Centre));
        var extent = centres.Upper - centres.Lower;
        int axis =
            extent.X >= Math.Max(extent.Y, extent.Z) ? 0
            : extent.Y >= extent.Z ? 1
            : 2;
        int half = leaves.Length / 2;
        for (int i = 0; i < leaves.Length; i++)
            keys[i] = (leaves[i].Box.Centre - centres.Lower)[axis];
        keys[..leaves.Length].Sort(leaves);
        Fill(at + 1, leaves[..half], keys);
        Fill(at + 2 * half, leaves[half..], keys);
        nodes[at] = new(
            nodes[at + 1].Box.With(nodes[at + 2 * half].Box),
            -1,
            2 * leaves.Length - 1
        );
    }

    private Box Around(ReadOnlySpan<int> vertices, double margin)
    {
        var first = mesh.Topology.Vertex(vertices[0]);
        var box = new Box(first, first);
        foreach (int vertex in vertices[1..])
        {
            var p = mesh.Topology.Vertex(vertex);
            box = box.With(new(p, p));
        }

        return new(
            box.Lower - new Vector(margin, margin, margin),
            box.Upper + new Vector(margin, margin, margin)
        );
    }

    private SlantedBox SlantedBoxOf(int at)
    {
        var family = new ArraySegment<Node>(nodes, at, nodes[at].Size);
        int[] facets = [.. family.Where(node => node.Size == 1).Select(node => node.Facet)];
        return new(mesh, facets, facets.Max(margin));
    }

    /// <summary>
    /// A node is followed by its descendants, and its size counts itself and them.
    /// </summary>
    private readonly record struct Node(Box Box, int Facet, int Size);

    private readonly record struct Box(Point Lower, Point Upper)
    {
        public Point Centre => Lower + 0.5 * (Upper - Lower);

        public Box With(in Box other) =>
            new(
                new(
                    MinNative(Lower.X, other.Lower.X),
                    MinNative(Lower.Y, other.Lower.Y),
                    MinNative(Lower.Z, other.Lower.Z)
                ),
                new(
                    MaxNative(Upper.X, other.Upper.X),
                    MaxNative(Upper.Y, other.Upper.Y),
                    MaxNative(Upper.Z, other.Upper.Z)
                )
            );

        public bool Meets(in Box other) =>
            Lower.X <= other.Upper.X
            && other.Lower.X <= Upper.X
            && Lower.Y <= other.Upper.Y
            && other.Lower.Y <= Upper.Y
            && Lower.Z <= other.Upper.Z
            && other.Lower.Z <= Upper.Z;
    }
}
