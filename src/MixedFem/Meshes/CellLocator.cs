namespace MixedFem.Meshes;

/// <summary>
/// A tree of boxes around the cells. It halves boxes and not counts, so it follows any grading of
/// the mesh.
/// </summary>
internal sealed class CellLocator
{
    private const int LeafSize = 8;
    private readonly Mesh mesh;
    private readonly int[] cells;
    private readonly Node root;

    public CellLocator(Mesh mesh)
    {
        this.mesh = mesh;
        cells = [.. Enumerable.Range(0, mesh.CellCount)];
        root = Build(
            Array.ConvertAll(cells, cell => mesh.Straight.Centroid(cell).FromOrigin),
            0,
            cells.Length
        );
    }

    public int Find(Point point)
    {
        // A point meant to be on the boundary may miss it by the rounding of its coordinates.
        var at = point.FromOrigin;
        double slack = 4e-16 * at.Length + 1e-13 * (root.Box.Upper - root.Box.Lower).Length;
        slack += mesh.ShapeError;
        double nearest = slack;
        int found = -1;
        void Search(Node node)
        {
            if (nearest == 0 || !node.Box.Reaches(at, slack))
                return;
            if (node.Halves is var (first, second))
            {
                Search(first);
                Search(second);
                return;
            }

            foreach (int cell in cells.AsSpan(node.Range))
            {
                if (Distance(cell, point) is var distance && distance < nearest)
                {
                    nearest = distance;
                    found = cell;
                }
            }
        }

        Search(root);
        return found;
    }

    private Node Build(Vector[] centroids, int start, int end)
    {
        var box = new Box(centroids[start], centroids[start]);
        for (int i = start; i < end; i++)
            box = box.With(centroids[i]);
        var size = box.Upper - box.Lower;
        int axis =
            size.X >= Math.Max(size.Y, size.Z) ? 0
            : size.Y >= size.Z ? 1
            : 2;
        int middle = start;
        double cut = box.Lower[axis] + size[axis] / 2;
        for (int i = start; i < end && end - start > LeafSize; i++)
        {
            if (centroids[i][axis] >= cut)
                continue;
            (centroids[i], centroids[middle], cells[i], cells[middle]) = (
                centroids[middle],
                centroids[i],
                cells[middle],
                cells[i]
            );
            middle++;
        }

        if (middle > start && middle < end)
        {
            Node first = Build(centroids, start, middle);
            Node second = Build(centroids, middle, end);
            return new(
                first.Box.With(second.Box.Lower).With(second.Box.Upper),
                start..end,
                (first, second)
            );
        }

        foreach (int cell in cells.AsSpan(start..end))
        {
            foreach (int vertex in mesh.Topology.VerticesOf(cell))
            {
                var reach = (mesh.MapOf(cell)?.Reach ?? 0) * new Vector(1, 1, mesh.Dimension - 2);
                box = box.With(mesh.Vertex(vertex).FromOrigin - reach)
                    .With(mesh.Vertex(vertex).FromOrigin + reach);
            }
        }

        return new(box, start..end, null);
    }

    /// <summary>Zero inside the cell; outside, about the distance from it.</summary>
    private double Distance(int cell, Point point)
    {
        if (mesh.MapOf(cell) is { } map)
            return map.Distance(point);
        var topology = mesh.Topology;
        double distance = mesh.Dimension == 3 ? 0 : double.PositiveInfinity;
        bool inside = false;
        foreach (int facet in topology.FacetsOf(cell))
        {
            var vertices = topology.VerticesOfFacet(facet);
            Vector a = topology.Vertex(vertices[0]) - point;
            Vector b = topology.Vertex(vertices[1]) - point;
            if (mesh.Dimension == 3)
            {
                distance = Math.Max(
                    distance,
                    (topology.FirstCell(facet) == cell ? -1 : 1)
                        * mesh.Straight.FacetNormal(facet).Dot(a)
                );
                continue;
            }

            inside ^= a.Y > 0 != b.Y > 0 && a.Cross(b).Z > 0 == b.Y > a.Y;
            distance = Math.Min(
                distance,
                (a + Math.Clamp(a.Dot(a - b) / (a - b).LengthSquared, 0, 1) * (b - a)).Length
            );
        }

        return inside ? 0 : distance;
    }

    private sealed record Node(Box Box, Range Range, (Node, Node)? Halves);

    private readonly record struct Box(Vector Lower, Vector Upper)
    {
        public Box With(Vector p) =>
            new(
                new(Math.Min(Lower.X, p.X), Math.Min(Lower.Y, p.Y), Math.Min(Lower.Z, p.Z)),
                new(Math.Max(Upper.X, p.X), Math.Max(Upper.Y, p.Y), Math.Max(Upper.Z, p.Z))
            );

        public bool Reaches(Vector p, double slack) =>
            p.X >= Lower.X - slack
            && p.Y >= Lower.Y - slack
            && p.Z >= Lower.Z - slack
            && p.X <= Upper.X + slack
            && p.Y <= Upper.Y + slack
            && p.Z <= Upper.Z + slack;
    }
}
