using System.Globalization;

namespace MixedFem.Meshes;

/// <summary>
/// Turns the nodes of a draft's cells of higher order into the shapes of facets: of all edges in
/// 2D, and in 3D of the boundary, the interfaces and the faces between regions.
/// </summary>
internal sealed class NodeShapes
{
    private const string CornersOnly =
        "Only the corners of the cells are used, with straight sides.";

    private readonly Func<int, Point> pointOf;

    /// <summary>How far the file's rounding may have moved a node off a line or a plane.</summary>
    private readonly double rounding;
    private readonly Dictionary<(int, int), (Point[] Nodes, Rim Rim, bool IsCurved)> edges = [];
    private Point? overhang;

    private NodeShapes(MeshDraft draft, Func<int, Point> pointOf)
    {
        this.pointOf = pointOf;
        int stride = 1 + draft.Vertices.Count / 1000;
        rounding = Rounding([
            .. draft
                .Vertices.Where((_, i) => i % stride == 0)
                .SelectMany(p => new[] { p.X, p.Y, p.Z })
                .Where(x => Math.Abs(x) <= InputLimits.Coordinate),
        ]);
    }

    /// <summary>Null if all facets are flat. The draft gets a note on what was done.</summary>
    /// <param name="draft">With the nodes.</param>
    /// <param name="mesh">The mesh of its corners.</param>
    /// <param name="vertexOf">The mesh's number of each corner.</param>
    /// <param name="axes">The draft's axes that are the mesh's.</param>
    public static Curves? Of(MeshDraft draft, Mesh mesh, int[] vertexOf, int[] axes)
    {
        var cells = draft.Elements(mesh.Dimension);
        if (!cells.HasHigherOrder)
            return null;
        Point PointOf(int node)
        {
            var p = draft.Vertices[node].FromOrigin;
            return new(p[axes[0]], p[axes[1]], mesh.Dimension == 3 ? p[axes[2]] : 0);
        }

        if (cells.HigherOrder.Exists(element => element.Layout is null))
        {
            draft.Warn(
                $"The file has cells of higher order whose curves cannot be read. {CornersOnly} "
                    + "For curved sides, save triangles or complete tetrahedra as Gmsh or VTU."
            );
            return null;
        }

        var reader = new NodeShapes(draft, PointOf);
        var shapes = reader.Shapes(cells, mesh, vertexOf);
        if (reader.overhang is { } place)
        {
            draft.Warn(
                $"Near {place} a side of higher order turns back on itself. {CornersOnly} "
                    + "Check the order of the nodes, or mesh more finely there."
            );
            return null;
        }

        if (shapes.Count == 0)
            return null;
        string count = Invariant(
            $"The file's nodes of higher order curve {shapes.Count:N0} of its facets"
        );
        if (mesh.IsSimplicial)
            draft.Remark($"{count}, and the cells follow them.");
        else
            draft.Warn($"{count}, but only triangles follow curves. Call Triangulated().");
        return Curves.None(mesh.FacetCount).With(shapes);
    }

    /// <summary>From the digits that the coordinates have, taken to be six at least.</summary>
    private static double Rounding(double[] coordinates)
    {
        var culture = CultureInfo.InvariantCulture;
        bool Have(int digits) =>
            Array.TrueForAll(coordinates, x =>
                double.Parse(x.ToString(Invariant($"G{digits}"), culture), culture) == x
            );
        double share = 2 * Math.Pow(10, 1 - Enumerable.Range(6, 9).FirstOrDefault(Have, 15));
        bool areSingle = Array.TrueForAll(coordinates, x =>
            Math.Abs((float)x - x) <= 6e-9 * Math.Abs(x)
        );
        return Math.Max(share, areSingle ? 2e-7 : 0) * coordinates.Append(0).Max(Math.Abs);
    }

    private List<(IEnumerable<int>, Func<Point, Point>)> Shapes(
        ElementList cells,
        Mesh mesh,
        int[] vertexOf
    )
    {
        var flat = Curves.None(mesh.FacetCount);
        var open = Enumerable
            .Range(0, mesh.FacetCount)
            .Where(facet => mesh.Dimension == 2 || CurveFitting.IsWall(mesh, flat, facet))
            .ToDictionary(facet => Topology.FacetKey(mesh.Topology.VerticesOfFacet(facet)));
        int[][] faces =
        [
            [0, 1, 2],
            [0, 1, 3],
            [0, 2, 3],
            [1, 2, 3],
        ];
        List<(IEnumerable<int>, Func<Point, Point>)> shapes = [];
        foreach (var (layout, nodes) in cells.HigherOrder)
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            int count = layout![0].Length;
            var sides = Enumerable.Range(0, count).Select(i => new[] { i, (i + 1) % count });
            foreach (int[] side in mesh.Dimension == 2 ? sides : faces)
            {
                var key = Topology.FacetKey(Array.ConvertAll(side, i => vertexOf[nodes[i]]));
                if (!open.Remove(key, out int facet))
                    continue;
                var shape =
                    side.Length == 3 ? Surface(layout, nodes, side)
                    : Edge(layout, nodes, side[0], side[1]) is (_, var rim, true) ? rim.Project
                    : null;
                if (shape is not null)
                    shapes.Add(([facet], shape));
            }
        }

        return shapes;
    }

    /// <summary>The nodes on some of an element's corners, with their weights of those.</summary>
    private IEnumerable<(int[] Weights, Point Point)> NodesOn(
        int[][] layout,
        int[] nodes,
        int[] side
    )
    {
        for (int node = 0; node < Math.Min(layout.Length, nodes.Length); node++)
        {
            int[] weights = Labels.Gather(layout[node], side);
            if (weights.Sum() == layout[0][0])
                yield return (weights, pointOf(nodes[node]));
        }
    }

    /// <summary>Its nodes run from the corner with the lower number.</summary>
    private (Point[] Nodes, Rim Rim, bool IsCurved) Edge(int[][] layout, int[] nodes, int a, int b)
    {
        (a, b) = nodes[a] < nodes[b] ? (a, b) : (b, a);
        if (edges.TryGetValue((nodes[a], nodes[b]), out var known))
            return known;
        var along = NodesOn(layout, nodes, [a, b]).OrderBy(node => node.Weights[1]).ToArray();
        Point[] points = Array.ConvertAll(along, node => node.Point);
        var (start, end) = (points[0], points[^1]);
        Point OntoChord(Point p) =>
            start + (p - start).Dot(end - start) / (end - start).LengthSquared * (end - start);
        bool isCurved = !points.All(p => IsRounding((OntoChord(p) - p).Length, end - start));
        return edges[(nodes[a], nodes[b])] = isCurved
            ? (points, new(start, end, Through([start, end], along)), true)
            : ([start, .. points[1..^1].Select(OntoChord), end], new(start, end, OntoChord), false);
    }

    /// <summary>
    /// A flat face with a curved edge is a surface too, since it carries that edge.
    /// </summary>
    private Func<Point, Point>? Surface(int[][] layout, int[] nodes, int[] face)
    {
        face = [.. face.OrderBy(corner => nodes[corner])];
        Point[] corners = Array.ConvertAll(face, corner => pointOf(nodes[corner]));
        (Point[] Nodes, Rim Rim, bool IsCurved)[] opposite =
        [
            Edge(layout, nodes, face[1], face[2]),
            Edge(layout, nodes, face[0], face[2]),
            Edge(layout, nodes, face[0], face[1]),
        ];
        Point OnEdge(int[] weights, Point given) =>
            Array.IndexOf(weights, 0) is >= 0 and var i
            && opposite[i].Nodes.Length == weights.Sum() + 1
                ? opposite[i].Nodes[weights[i == 2 ? 1 : 2]]
                : given;
        (int[] Weights, Point Point)[] all =
        [
            .. NodesOn(layout, nodes, face)
                .Select(node => (node.Weights, OnEdge(node.Weights, node.Point))),
        ];
        var normal = (corners[1] - corners[0]).Cross(corners[2] - corners[0]);
        double Height(Point p) => Math.Abs(normal.Dot(p - corners[0])) / normal.Length;
        bool isFlat = all.All(node => IsRounding(Height(node.Point), corners[1] - corners[0]));
        return isFlat && !opposite.Any(edge => edge.IsCurved)
            ? null
            : new RimmedSurface(
                Through(corners, all),
                [.. opposite.Select(edge => edge.Rim)]
            ).Project;
    }

    private bool IsRounding(double distance, Vector edge) =>
        distance <= Math.Min(rounding, 1e-3 * edge.Length);

    private Func<Point, Point> Through(Point[] corners, (int[] Weights, Point Point)[] nodes)
    {
        var facet = new PolynomialFacet(corners, nodes);
        if (!facet.IsGraph)
            overhang ??= corners[0];
        return facet.Project;
    }
}
