using NetTopologySuite.Geometries;

namespace MixedFem.Meshes;

/// <summary>
/// Polygons that tile a domain and share their vertices exactly, while they are tidied into a mesh.
/// </summary>
internal sealed class Tiling
{
    private readonly List<Coordinate> points = [];
    private readonly int cornerCount;
    private readonly double[] areas;

    // Anticlockwise. A polygon that was merged into another is left empty.
    private readonly List<int>[] rings;
    private readonly Dictionary<(int, int), int> leftOf = [];

    public Tiling(Polygon[] faces, Polygon domain)
    {
        Dictionary<Coordinate, int> numbers = [];
        int Number(Coordinate point)
        {
            if (numbers.TryAdd(point, points.Count))
                points.Add(point);
            return numbers[point];
        }

        List<int> Ring(Polygon face) =>
            [
                .. (face.Shell.IsCCW ? face.Coordinates : Enumerable.Reverse(face.Coordinates))
                    .Skip(1)
                    .Select(Number),
            ];
        cornerCount = Ring(domain).Count;
        rings = Array.ConvertAll(faces, Ring);
        areas = Array.ConvertAll(faces, face => face.Area);
        for (int face = 0; face < rings.Length; face++)
            Claim(face);
    }

    /// <summary>
    /// A re-entrant corner can cut a Voronoi cell in two. This joins the smallest polygons to
    /// neighbours.
    /// </summary>
    public void MergeSmallest(int count)
    {
        int excess = rings.Length - count;
        PriorityQueue<int, double> smallest = new(areas.Select((area, face) => (face, area)));
        while (excess > 0 && smallest.TryDequeue(out int face, out double area))
        {
            if (area < areas[face])
            {
                smallest.Enqueue(face, areas[face]);
                continue;
            }

            var neighbours = Edges(rings[face])
                .GroupBy(edge => leftOf.GetValueOrDefault((edge.B, edge.A), -1), Length)
                .Where(shared => shared.Key >= 0)
                .OrderByDescending(shared => shared.Sum());
            if (neighbours.Any(neighbour => TryMerge(face, neighbour.Key)))
                excess--;
        }
    }

    /// <summary>
    /// Four sites on one circle, which smoothing often brings about, leave an edge of almost no
    /// length.
    /// </summary>
    public void CollapseEdgesBelow(double length)
    {
        bool IsOuter((int A, int B) edge) => !leftOf.ContainsKey((edge.B, edge.A));
        var edges = rings.SelectMany(Edges).ToList();
        var onBoundary = edges.Where(IsOuter).Select(edge => edge.A).ToHashSet();
        int Rank(int vertex) =>
            vertex < cornerCount ? 2
            : onBoundary.Contains(vertex) ? 1
            : 0;

        int[] target = [.. Enumerable.Range(0, points.Count)];
        int Final(int vertex) => target[vertex] == vertex ? vertex : Final(target[vertex]);
        foreach (var edge in edges.Where(edge => Length(edge) < length))
        {
            // The domain keeps its shape: a corner never moves, and a boundary vertex only along
            // its side.
            int a = Final(edge.A);
            int b = Final(edge.B);
            var (moved, kept) = Rank(a) < Rank(b) ? (a, b) : (b, a);
            bool leavesPolygons =
                rings[leftOf[edge]].Select(Final).Distinct().Count() > 3
                && (
                    IsOuter(edge)
                    || rings[leftOf[(edge.B, edge.A)]].Select(Final).Distinct().Count() > 3
                );
            if (leavesPolygons && Rank(moved) <= (IsOuter(edge) ? 1 : 0))
                target[moved] = kept;
        }

        for (int face = 0; face < rings.Length; face++)
            rings[face] =
            [
                .. Edges(rings[face])
                    .Where(edge => Final(edge.A) != Final(edge.B))
                    .Select(edge => Final(edge.A)),
            ];
    }

    public Topology ToTopology(Func<Coordinate, Point> position)
    {
        List<int> starts = [0];
        foreach (var ring in rings.Where(ring => ring.Count > 0))
            starts.Add(starts[^1] + ring.Count);
        return Topology.OfUsedVertices(
            2,
            vertex => position(points[vertex]),
            [.. starts],
            [.. rings.SelectMany(ring => ring)]
        );
    }

    private static IEnumerable<(int A, int B)> Edges(List<int> ring) =>
        ring.Select((a, i) => (a, ring[(i + 1) % ring.Count]));

    private double Length((int A, int B) edge) => points[edge.A].Distance(points[edge.B]);

    private void Claim(int face)
    {
        foreach (var edge in Edges(rings[face]))
            leftOf[edge] = face;
    }

    /// <summary>Fails if the union would touch itself or have a hole.</summary>
    private bool TryMerge(int face, int into)
    {
        var both = Edges(rings[face]).Concat(Edges(rings[into])).ToList();
        var next = both.Where(edge => !both.Contains((edge.B, edge.A)))
            .ToLookup(edge => edge.A, edge => edge.B);
        if (next.Any(ways => ways.Count() > 1))
            return false;
        List<int> ring = [next.First().Key];
        while (next[ring[^1]].First() != ring[0])
            ring.Add(next[ring[^1]].First());
        if (ring.Count < next.Count)
            return false;

        rings[into] = ring;
        rings[face] = [];
        areas[into] += areas[face];
        Claim(into);
        return true;
    }
}
