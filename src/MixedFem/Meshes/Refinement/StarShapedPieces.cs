namespace MixedFem.Meshes;

/// <summary>
/// Cuts a polygon along diagonals until each piece is star-shaped about the average of its
/// vertices.
/// </summary>
internal static class StarShapedPieces
{
    // Angles that differ by less than this count as equal, so that rounding decides nothing.
    private const double SameAngle = 1e-5;

    public static List<int[]> Of(Mesh mesh, int cell)
    {
        List<int[]> pieces = [];
        Stack<int[]> open = new([mesh.Topology.VerticesOf(cell).ToArray()]);
        while (open.TryPop(out int[]? piece))
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            if (IsStarShaped(mesh, piece))
            {
                pieces.Add(piece);
                continue;
            }

            var (i, j) = Diagonal(Array.ConvertAll(piece, mesh.Vertex))
                ?? throw new MeshException(
                    $"Cell {cell}, near {mesh.Vertex(piece[0])}, is too thin to divide in "
                        + "double precision. Stop refining earlier."
                );
            open.Push(piece[i..(j + 1)]);
            open.Push([.. piece[j..], .. piece[..(i + 1)]]);
        }

        return pieces;
    }

    /// <summary>
    /// Whether the centre sees every edge, with a margin that keeps slivers out. Over each edge of
    /// a convex polygon with m vertices the centre stands at least 1/m as high as any vertex, so
    /// those always pass.
    /// </summary>
    public static bool IsStarShaped(Mesh mesh, ReadOnlySpan<int> polygon)
    {
        var topology = mesh.Topology;
        for (int i = 0; i < polygon.Length; i++)
        {
            var start = topology.Vertex(polygon[i]);
            var edge = topology.Vertex(polygon[(i + 1) % polygon.Length]) - start;
            double sum = 0;
            double highest = 0;
            foreach (int vertex in polygon)
            {
                double height = edge.Cross(topology.Vertex(vertex) - start).Z;
                sum += height;
                highest = Math.Max(highest, height);
            }

            if (sum <= 0.47 * highest)
                return false;
        }

        return true;
    }

    /// <summary>
    /// The diagonal from the most reflex vertex whose smallest angle with the edges is largest.
    /// </summary>
    private static (int, int)? Diagonal(Point[] p)
    {
        int m = p.Length;
        double Turn(int at, int towards) =>
            AngleBetween(p[(at + 1) % m] - p[at], p[towards] - p[at]);
        double Inner(int at) => Turn(at, (at + m - 1) % m);
        double Clearance(int at, int towards) =>
            Math.Min(Turn(at, towards), Inner(at) - Turn(at, towards));

        int from = Best(p, [.. Enumerable.Range(0, m)], Inner);
        double Merit(int to) => Math.Min(Clearance(from, to), Clearance(to, from));
        List<int> ends =
        [
            .. Enumerable.Range(from + 2, m - 3).Select(i => i % m).Where(to => Merit(to) > 0),
        ];
        while (ends.Count > 0)
        {
            int to = Best(p, ends, Merit);
            if (IsClear(p, from, to))
                return (Math.Min(from, to), Math.Max(from, to));
            ends.Remove(to);
        }

        return null;
    }

    private static int Best(Point[] p, List<int> candidates, Func<int, double> merit)
    {
        double best = candidates.Max(merit);
        return candidates
            .Where(i => merit(i) >= best - SameAngle)
            .MinBy(i => EdgeOrder.Along(p[i] - p[0]));
    }

    /// <summary>Whether a diagonal crosses no edge and grazes no vertex.</summary>
    private static bool IsClear(Point[] p, int from, int to)
    {
        var diagonal = p[to] - p[from];
        for (int i = 0; i < p.Length; i++)
        {
            int j = (i + 1) % p.Length;
            if (i == from || i == to)
                continue;
            if (Math.Abs(AngleBetween(p[from] - p[i], p[to] - p[i]) - Math.PI) < SameAngle)
                return false;
            var edge = p[j] - p[i];
            bool straddles =
                (diagonal.Cross(p[i] - p[from]).Z > 0) != (diagonal.Cross(p[j] - p[from]).Z > 0);
            if (
                j != from
                && j != to
                && straddles
                && (edge.Cross(p[from] - p[i]).Z > 0) != (edge.Cross(p[to] - p[i]).Z > 0)
            )
                return false;
        }

        return true;
    }

    /// <summary>Anticlockwise from a to b, in [0, 2π).</summary>
    private static double AngleBetween(Vector a, Vector b) => (a.AngleTo(b) + Math.Tau) % Math.Tau;
}
