namespace MixedFem.Meshes;

/// <summary>
/// Fills the domain with an equilateral lattice, and mends the rest by Ruppert's Delaunay
/// refinement: a triangle that is too large or too thin gets a new vertex inside its circle, unless
/// that would crowd a chord, which is then split instead.
/// </summary>
internal sealed class QualityRefinement(Skeleton skeleton, double size)
{
    /// <summary>
    /// The usual edge as a share of the longest allowed. Edges from the lattice to an outline need
    /// the rest.
    /// </summary>
    public const double UsualEdge = 0.75;

    // The refinement is known to end for angles up to 20.7°.
    private const double SmallestAngle = 20.5 * Math.PI / 180;

    private readonly Delaunay delaunay = skeleton.Delaunay;
    private readonly HashSet<Chord> crowded = [];
    private List<int> layers = [];

    /// <summary>Returns for each triangle the layer that shows there, or −1.</summary>
    public List<int> Run()
    {
        Sweep(TryLatticePoint);
        for (Sweep(TryImprove); crowded.Count > 0; Sweep(TryImprove))
        {
            skeleton.Split(crowded);
            crowded.Clear();
        }

        return layers;
    }

    /// <summary>
    /// Offers each triangle of the domain, and each new one, to a rule that may insert a vertex.
    /// </summary>
    private void Sweep(Func<int, bool> tryInsert)
    {
        layers = skeleton.Layers();
        for (
            Queue<int> waiting = new(Enumerable.Range(0, layers.Count));
            waiting.TryDequeue(out int triangle);

        )
        {
            if (layers[triangle] < 0 || !tryInsert(triangle))
                continue;
            skeleton.RequireCapacity(delaunay.Points[^1]);
            layers.AddRange(layers[triangle], layers[triangle]);
            foreach (int created in delaunay.Created)
                waiting.Enqueue(created);
        }
    }

    private Point Start(int edge) => delaunay.Points[delaunay.From(edge)];

    private Point End(int edge) => delaunay.Points[delaunay.To(edge)];

    private double Length(int edge) => (End(edge) - Start(edge)).Length;

    /// <summary>
    /// Inserts the lattice point next to a triangle's centroid, if it keeps clear of vertices and
    /// chords.
    /// </summary>
    private bool TryLatticePoint(int triangle)
    {
        Point origin = delaunay.Points[0];
        Point a = Start(3 * triangle);
        Point b = End(3 * triangle);
        Point c = delaunay.Apex(3 * triangle);
        var centroid = (a - origin + (b - origin) + (c - origin)) / 3;
        double spacing = UsualEdge * size;
        double rise = Math.Sqrt(0.75) * spacing;
        double row = Math.Round(centroid.Y / rise);
        var point =
            origin
            + new Vector(
                (Math.Round(centroid.X / spacing - row / 2) + row / 2) * spacing,
                row * rise
            );
        bool IsNear(Point vertex) => (vertex - point).Length < 0.6 * spacing;
        bool Objects(int edge, bool removed) =>
            IsNear(Start(edge)) || Crowded(edge, removed, point) is not null;
        return !IsNear(a)
            && !IsNear(b)
            && !IsNear(c)
            && delaunay.Encircles(triangle, point)
            && delaunay.TryInsert(point, triangle, Objects);
    }

    private bool TryImprove(int triangle)
    {
        int edge = 3 * triangle;
        for (int other = edge + 1; other < 3 * triangle + 3; other++)
            edge = Length(other) < Length(edge) ? other : edge;
        Point p = Start(edge);
        Point q = End(edge);
        Point apex = delaunay.Apex(edge);
        Point middle = EdgeOrder.Midpoint(p, q);
        double left = (apex - p).Length;
        double right = (apex - q).Length;
        bool isThin =
            (p - apex).Cross(q - apex).Z < Math.Sin(SmallestAngle) * left * right
            && !IsForced(edge);
        bool isLarge = Math.Max(left, right) > size;
        if (!isThin && !isLarge)
            return false;

        // Üngör's off-centre: no further from the shortest edge than makes a good triangle with it.
        var towardsCentre = PlaneVectors.Circumcentre(p, q, apex) - middle;
        double height = isThin
            ? 0.48 * Length(edge) / Math.Tan(SmallestAngle / 2)
            : double.PositiveInfinity;
        return TryInsert(
            middle + Math.Min(1, height / towardsCentre.Length) * towardsCentre,
            triangle,
            isLarge
        );
    }

    /// <summary>Whether the outlines themselves make the angle opposite this edge.</summary>
    private bool IsForced(int edge) =>
        (
            skeleton.ChordAt(Delaunay.Next(edge)) is not null
            && skeleton.ChordAt(Delaunay.Previous(edge)) is not null
        )
        || IsInSliver(edge)
        || IsInSliver(Delaunay.Next(edge))
        || IsInSliver(Delaunay.Previous(edge));

    private bool IsInSliver(int edge) =>
        skeleton.ChordAt(edge) is { } chord
        && skeleton
            .PiecesAt(delaunay.From(Delaunay.Previous(edge)))
            .Any(other => skeleton.Corners.FormSliver(chord.Piece, other, delaunay.Apex(edge)));

    private bool TryInsert(Point point, int triangle, bool isLarge) =>
        delaunay.TryInsert(point, triangle, (edge, removed) =>
        {
            if (Crowded(edge, removed, point) is not { } chord)
                return false;
            if (isLarge || !skeleton.Corners.Protects(chord))
                crowded.Add(chord);
            return true;
        });

    /// <summary>
    /// The chord at an edge, if a new vertex would remove it or lie in the circle that has it as a
    /// diameter.
    /// </summary>
    private Chord? Crowded(int edge, bool removed, Point point) =>
        removed || (Start(edge) - point).Dot(End(edge) - point) < 0 ? skeleton.ChordAt(edge) : null;
}
