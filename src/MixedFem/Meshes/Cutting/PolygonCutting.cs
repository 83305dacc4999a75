namespace MixedFem.Meshes;

/// <summary>
/// Cuts polygons along diagonals into their constrained Delaunay triangles, which have the largest
/// smallest angle: the triangle on an edge ends at the vertex that sees it under the widest angle.
/// </summary>
internal static class PolygonCutting
{
    /// <summary>Angles this close count as equal, so that rounding decides nothing.</summary>
    private const double SameAngle = 1e-9;

    public static Mesh Triangulate(Mesh mesh)
    {
        var triangles = new Subdivision(mesh);
        long count = mesh.Topology.CellVertices.Length - 2L * mesh.CellCount;
        triangles.Reserve(count, 3 * count);
        Stack<int[]> open = [];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            open.Push(FromFirstCorner(mesh, mesh.Topology.VerticesOf(cell).ToArray()));
            while (open.TryPop(out int[]? piece))
            {
                if (piece.Length < 3)
                    continue;
                Cancellation.Token.ThrowIfCancellationRequested();
                int apex = Apex(Array.ConvertAll(piece, mesh.Vertex))
                    ?? throw new MeshException(
                        $"Cell {cell}, near {mesh.Vertex(piece[0])}, is too thin to cut into "
                            + "triangles in double precision. Mesh it again."
                    );
                triangles.AddChild(cell, piece[0], piece[apex], piece[^1]);
                open.Push(piece[apex..]);
                open.Push(piece[..(apex + 1)]);
            }
        }

        return triangles.ToMesh();
    }

    /// <summary>Starts the polygon at a vertex that no numbering changes.</summary>
    private static int[] FromFirstCorner(Mesh mesh, int[] polygon)
    {
        var origin = mesh.Vertex(polygon[0]);
        int first = polygon.Index().MinBy(v => EdgeOrder.Along(mesh.Vertex(v.Item) - origin)).Index;
        return [.. polygon[first..], .. polygon[..first]];
    }

    /// <summary>
    /// The third vertex of the triangle on the edge from the last vertex to the first.
    /// </summary>
    private static int? Apex(Point[] p)
    {
        if (p.Length == 3)
            return 1;
        double[] angles = Array.ConvertAll(p, apex => (p[^1] - apex).AngleTo(p[0] - apex));
        angles[0] = angles[^1] = 0;
        while (angles.Max() is > 0 and var widest)
        {
            int apex = Array.FindIndex(angles, angle => angle >= widest * (1 - SameAngle));
            if (!IsCrossed(p, 0, apex) && !IsCrossed(p, apex, p.Length - 1))
                return apex;
            angles[apex] = 0;
        }

        return null;
    }

    /// <summary>
    /// Whether some edge of the polygon crosses the segment between two vertices.
    /// </summary>
    private static bool IsCrossed(Point[] p, int from, int to)
    {
        static bool Separates(Point a, Point b, Point first, Point second) =>
            (b - a).Cross(first - a).Z > 0 != (b - a).Cross(second - a).Z > 0;

        if (to == from + 1)
            return false;
        for (int i = 0, j = 1; j < p.Length; i = j++)
        {
            bool isApart = i != from && i != to && j != from && j != to;
            if (
                isApart
                && Separates(p[from], p[to], p[i], p[j])
                && Separates(p[i], p[j], p[from], p[to])
            )
                return true;
        }

        return false;
    }
}
