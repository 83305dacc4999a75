namespace MixedFem.Meshes;

/// <summary>
/// The stretch of a piece between two neighbouring vertices, which lie at these shares of its
/// length.
/// </summary>
internal sealed record Chord(Piece Piece, int From, int To, double Start, double End);

/// <summary>
/// A Delaunay triangulation in which every piece is a chain of edges. A chord that is not an edge
/// is split until it is, so the triangulation needs no constraints, and a vertex on an arc is
/// inserted like any other.
/// </summary>
internal sealed class Skeleton
{
    private const double LargestSweep = Math.PI / 8;

    private readonly Dictionary<(int, int), Chord> chords = [];
    private readonly Dictionary<int, List<Piece>> piecesAt = [];

    /// <summary>For a chord of a periodic side, the one opposite.</summary>
    private readonly Dictionary<Chord, Chord> twins = [];
    private readonly double size;
    private readonly double tolerance;
    private readonly double mostVertices;

    public Skeleton(Arrangement arrangement, List<Piece> pieces, double size, double mostVertices)
    {
        this.size = size;
        tolerance = arrangement.Tolerance;
        this.mostVertices = mostVertices;
        Corners = new(pieces, arrangement.Nodes, size);
        Delaunay = new(Arrangement.BoxOf(pieces.Select(piece => piece.Shape)));

        List<Point> points = [];
        Dictionary<int, int> pointOfNode = [];
        int Add(Point point, int node = -1)
        {
            if (node >= 0 && !pointOfNode.TryAdd(node, points.Count))
                return pointOfNode[node];
            points.Add(point);
            return points.Count - 1;
        }

        List<Chord> first = [];
        foreach (var piece in pieces)
        {
            int from = Add(piece.Shape.Start, piece.From);
            foreach (var (start, end) in FirstChords(piece))
            {
                int to = end == 1 ? Add(piece.Shape.End, piece.To) : Add(piece.Shape.At(end));
                first.Add(new(piece, from, to, start, end));
                from = to;
            }
        }

        int[] vertexOf = InsertCoarseToFine(points);
        first = first.ConvertAll(chord =>
            chord with
            {
                From = vertexOf[chord.From],
                To = vertexOf[chord.To],
            }
        );
        first.ForEach(Keep);
        var chordsOf = first.ToLookup(chord => chord.Piece);
        foreach (var piece in pieces)
        {
            if (piece.Twin is var (twin, isReversed))
                MakeTwins(chordsOf[piece], chordsOf[twin], isReversed);
        }
        Conform();
    }

    public Delaunay Delaunay { get; }

    public SharpCorners Corners { get; }

    public IEnumerable<Chord> Chords => chords.Values;

    public Chord? ChordAt(int edge) =>
        chords.GetValueOrDefault(Key(Delaunay.From(edge), Delaunay.To(edge)));

    public IEnumerable<Piece> PiecesAt(int vertex) => piecesAt.GetValueOrDefault(vertex) ?? [];

    /// <summary>Splits these chords, and then others until each is an edge again.</summary>
    public void Split(IEnumerable<Chord> tooLong)
    {
        foreach (var chord in tooLong)
            Split(chord);
        Conform();
    }

    public void RequireCapacity(Point where)
    {
        Cancellation.Token.ThrowIfCancellationRequested();
        if (Delaunay.Points.Count > mostVertices)
            throw Arrangement.TooFine(where);
    }

    /// <summary>
    /// For each triangle, a number that it shares with all those that it reaches without crossing a
    /// chord.
    /// </summary>
    public int[] Faces()
    {
        var isWall = new bool[3 * Delaunay.TriangleCount];
        foreach (int edge in Chords.Select(chord => Delaunay.Edge(chord.From, chord.To)))
            isWall[edge] = isWall[Delaunay.Twin(edge)] = true;
        var face = new int[Delaunay.TriangleCount];
        Array.Fill(face, -1);
        Stack<int> open = [];
        for (int seed = 0; seed < face.Length; seed++)
        {
            for (open.Push(seed); open.TryPop(out int triangle);)
            {
                if (face[triangle] >= 0)
                    continue;
                face[triangle] = seed;
                for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
                {
                    if (!isWall[edge] && Delaunay.Twin(edge) >= 0)
                        open.Push(Delaunay.Twin(edge) / 3);
                }
            }
        }

        return face;
    }

    /// <summary>The triangles on the two hands of a chord.</summary>
    public (int Left, int Right) Beside(Chord chord)
    {
        int edge = Delaunay.Edge(chord.From, chord.To);
        return (edge / 3, Delaunay.Twin(edge) / 3);
    }

    /// <summary>For each triangle, the layer that shows there, or −1 outside the domain.</summary>
    public List<int> Layers()
    {
        int[] face = Faces();
        int[] layerOfFace = new int[face.Length];
        foreach (var chord in Chords)
        {
            var (left, right) = Beside(chord);
            (layerOfFace[face[left]], layerOfFace[face[right]]) = chord.Piece.Shows;
        }

        return [.. face.Select(number => layerOfFace[number])];
    }

    private static (int, int) Key(int a, int b) => a < b ? (a, b) : (b, a);

    /// <summary>Whether a piece is divided as its twin says. A sharp corner has the say.</summary>
    private bool Follows(Piece piece, Piece twin) =>
        (Corners.EndsSharply(piece), piece.From, piece.To).CompareTo(
            (Corners.EndsSharply(twin), twin.From, twin.To)
        ) < 0;

    private void MakeTwins(IEnumerable<Chord> along, IEnumerable<Chord> opposite, bool isReversed)
    {
        foreach (var (chord, twin) in along.Zip(isReversed ? opposite.Reverse() : opposite))
        {
            twins[chord] = twin;
            twins[twin] = chord;
        }
    }

    private IEnumerable<(double Start, double End)> FirstChords(Piece piece)
    {
        if (piece.Twin is var (twin, isReversed) && Follows(piece, twin))
        {
            return isReversed
                ? FirstChords(twin).Reverse().Select(chord => (1 - chord.End, 1 - chord.Start))
                : FirstChords(twin);
        }

        var shape = piece.Shape;
        double needed = Math.Max(
            shape.Length / size,
            shape.IsArc ? Math.Max(2, Math.Abs(shape.Sweep) / LargestSweep) : 1
        );
        int count = (int)Math.Ceiling(needed * (1 - 1e-9));
        IEnumerable<(double, double)> Divided(double start, double end)
        {
            double middle = Corners.SplitShare(piece, start, end);
            return (end - start) * needed <= 1 + 1e-9
                ? [(start, end)]
                : [.. Divided(start, middle), .. Divided(middle, end)];
        }

        return Corners.EndsSharply(piece)
            ? Divided(0, 1)
            : Enumerable.Range(0, count).Select(i => ((double)i / count, (i + 1.0) / count));
    }

    /// <summary>
    /// Points that follow each other along a curve would take quadratic time in that order.
    /// </summary>
    private int[] InsertCoarseToFine(List<Point> points)
    {
        var vertexOf = new int[points.Count];
        vertexOf[0] = Delaunay.Insert(points[0], 0);
        for (int stride = 1 << int.Log2(points.Count); stride > 0; stride /= 2)
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            for (int i = stride; i < points.Count; i += 2 * stride)
                vertexOf[i] = Delaunay.Insert(points[i], vertexOf[i - stride]);
        }

        return vertexOf;
    }

    private void Keep(Chord chord)
    {
        chords.Add(Key(chord.From, chord.To), chord);
        foreach (int vertex in (ReadOnlySpan<int>)[chord.From, chord.To])
        {
            if (!piecesAt.TryAdd(vertex, [chord.Piece]) && !piecesAt[vertex].Contains(chord.Piece))
                piecesAt[vertex].Add(chord.Piece);
        }
    }

    private void Split(Chord chord)
    {
        // It may have gone with its twin.
        if (!chords.ContainsKey(Key(chord.From, chord.To)))
            return;
        double share = Corners.SplitShare(chord.Piece, chord.Start, chord.End);
        if (chord.Piece.Twin is not var (twin, isReversed))
            Split(chord, share);
        else if (Follows(chord.Piece, twin))
            Split(twins[chord]);
        else
            MakeTwins(
                Split(chord, share),
                Split(twins[chord], isReversed ? 1 - share : share),
                isReversed
            );
    }

    private Chord[] Split(Chord chord, double share)
    {
        var point = chord.Piece.Shape.At(share);
        RequireCapacity(point);
        if ((chord.End - chord.Start) * chord.Piece.Shape.Length < tolerance)
            throw Arrangement.TooFine(point);
        int vertex = Delaunay.Insert(point, chord.From);
        chords.Remove(Key(chord.From, chord.To));
        Chord[] parts =
        [
            chord with
            {
                To = vertex,
                End = share,
            },
            chord with
            {
                From = vertex,
                Start = share,
            },
        ];
        Array.ForEach(parts, Keep);
        return parts;
    }

    private void Conform()
    {
        for (Chord[] unfit; (unfit = [.. Chords.Where(IsUnfit)]).Length > 0;)
            Array.ForEach(unfit, Split);
    }

    /// <summary>
    /// Whether a chord is no edge, cuts off the tip of an ellipse, or has a vertex so near that its
    /// arc might pass on the wrong side of it.
    /// </summary>
    private bool IsUnfit(Chord chord)
    {
        int edge = Delaunay.Edge(chord.From, chord.To);
        bool IsNear(Point p) =>
            Math.Abs((Delaunay.Points[chord.From] - p).AngleTo(Delaunay.Points[chord.To] - p))
            > Math.Tau / 3;
        var shape = chord.Piece.Shape;
        double Turn() => shape.Direction(chord.Start).AngleTo(shape.Direction(chord.End));
        return edge < 0
            || (shape.Ellipse is not null && Math.Abs(Turn()) > LargestSweep)
            || (
                shape.IsArc
                && (IsNear(Delaunay.Apex(edge)) || IsNear(Delaunay.Apex(Delaunay.Twin(edge))))
            );
    }
}
