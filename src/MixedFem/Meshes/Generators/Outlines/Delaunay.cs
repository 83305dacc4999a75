using NetTopologySuite.Geometries;

namespace MixedFem.Meshes;

/// <summary>
/// A Delaunay triangulation that grows by the insertion of Bowyer and Watson, inside a frame of
/// four far vertices. Triangle t is made of the half-edges 3t, 3t + 1 and 3t + 2, anticlockwise.
/// </summary>
internal sealed class Delaunay
{
    private readonly List<int> origins = [0, 1, 2, 0, 2, 3];
    private readonly List<int> twins = [-1, -1, 3, 2, -1, -1];
    private readonly List<int> edgeFrom = [0, 1, 2, 5];
    private readonly List<int> cavity = [];
    private readonly List<(int From, int To, int Twin)> rim = [];
    private readonly Stack<int> open = [];

    public Delaunay(Envelope box)
    {
        double far = 2 * box.Diameter;
        double left = box.MinX - far;
        double right = box.MaxX + far;
        double bottom = box.MinY - far;
        double top = box.MaxY + far;
        Points = [new(left, bottom), new(right, bottom), new(right, top), new(left, top)];
    }

    public List<Point> Points { get; }

    public int TriangleCount => origins.Count / 3;

    /// <summary>The triangles that the last insertion made.</summary>
    public IReadOnlyList<int> Created => cavity;

    public static int Next(int edge) => edge % 3 == 2 ? edge - 2 : edge + 1;

    public static int Previous(int edge) => edge % 3 == 0 ? edge + 2 : edge - 1;

    public int From(int edge) => origins[edge];

    public int To(int edge) => origins[Next(edge)];

    public Point Apex(int edge) => Points[origins[Previous(edge)]];

    /// <summary>The same edge in the neighbouring triangle, or −1 on the frame.</summary>
    public int Twin(int edge) => twins[edge];

    public bool Encircles(int triangle, Point point) =>
        Predicates.InCircle(
            Points[From(3 * triangle)],
            Points[To(3 * triangle)],
            Apex(3 * triangle),
            point
        );

    /// <summary>The half-edge between two inner vertices, or −1.</summary>
    public int Edge(int from, int to)
    {
        int edge = edgeFrom[from];
        while (To(edge) != to)
        {
            edge = twins[Previous(edge)];
            if (edge == edgeFrom[from])
                return -1;
        }

        return edge;
    }

    /// <summary>Adds a vertex, looking for its place from a vertex near it.</summary>
    public int Insert(Point point, int near)
    {
        int triangle = edgeFrom[near] / 3;
        for (int i = 0; i < 3; i++)
        {
            int edge = 3 * triangle + i;
            if (Points[From(edge)] == point)
                throw Arrangement.TooFine(point);
            if (Predicates.IsRight(Points[From(edge)], Points[To(edge)], point))
            {
                triangle = twins[edge] / 3;
                i = -1;
            }
        }

        TryInsert(point, triangle, (_, _) => false);
        return Points.Count - 1;
    }

    /// <summary>
    /// Adds a vertex inside the circle of a triangle, unless an edge objects. Each edge that the
    /// vertex would be joined to or would remove is asked, and told whether it would be removed.
    /// </summary>
    public bool TryInsert(Point point, int triangle, Func<int, bool, bool> objects)
    {
        // The cavity has no inner vertex, so its triangles form a tree, and this walk meets its rim
        // in anticlockwise order.
        cavity.Clear();
        rim.Clear();
        open.Clear();
        cavity.Add(triangle);
        for (int i = 2; i >= 0; i--)
            open.Push(3 * triangle + i);
        while (open.TryPop(out int edge))
        {
            int twin = twins[edge];
            bool removed = twin >= 0 && Encircles(twin / 3, point);
            if (objects(edge, removed))
                return false;
            if (removed)
            {
                cavity.Add(twin / 3);
                open.Push(Previous(twin));
                open.Push(Next(twin));
            }
            else
            {
                rim.Add((From(edge), To(edge), twin));
            }
        }

        FillCavity(point);
        return true;
    }

    private void FillCavity(Point point)
    {
        cavity.AddRange(TriangleCount, TriangleCount + 1);
        origins.AddRange(0, 0, 0, 0, 0, 0);
        twins.AddRange(0, 0, 0, 0, 0, 0);
        for (int i = 0; i < rim.Count; i++)
        {
            var (from, to, twin) = rim[i];
            int edge = 3 * cavity[i];
            int following = 3 * cavity[(i + 1) % rim.Count];
            origins[edge] = from;
            origins[edge + 1] = to;
            origins[edge + 2] = Points.Count;
            twins[edge] = twin;
            twins[edge + 1] = following + 2;
            twins[following + 2] = edge + 1;
            if (twin >= 0)
                twins[twin] = edge;
            edgeFrom[from] = edge;
        }

        edgeFrom.Add(3 * cavity[0] + 2);
        Points.Add(point);
    }
}
