using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace MixedFem.Meshes;

/// <summary>
/// A stretch of one or more outlines between two nodes, which meets no other stretch in between.
/// </summary>
internal sealed class Piece(int from, int to, Side shape)
{
    public int From => from;

    public int To => to;

    public Side Shape => shape;

    /// <summary>The layers whose outlines run along it.</summary>
    public List<int> Layers { get; } = [];

    public List<string> Names { get; } = [];

    /// <summary>The layer that shows on each hand, or −1 outside the domain.</summary>
    public (int Left, int Right) Shows { get; set; }

    /// <summary>
    /// On a periodic side, its shifted copy, and whether that runs the other way.
    /// </summary>
    public (Piece Piece, bool IsReversed)? Twin { get; set; }
}

/// <summary>
/// Cuts all outlines where they cross or touch, and merges the stretches that they share.
/// </summary>
internal sealed class Arrangement
{
    private readonly Dictionary<(long, long), int> nodeInSquare = [];
    private readonly Dictionary<(int, int), List<Piece>> piecesBetween = [];
    private readonly Point origin;

    public Arrangement(Layer[] layers)
    {
        (Side Side, int Layer)[] sides =
        [
            .. layers.SelectMany((layer, i) => layer.Outline.Sides.Select(side => (side, i))),
        ];
        var box = BoxOf(layers[0].Outline.Sides);
        origin = sides[0].Side.Start;
        Tolerance = 1e-9 * box.Diameter + 4e-15 * origin.FromOrigin.Length;

        // The ends come first, so that a node keeps the coordinates that the user gave.
        List<int>[] cuts = Array.ConvertAll(sides, side => new List<int>
        {
            NodeAt(side.Side.Start),
            NodeAt(side.Side.End),
        });
        if (Array.FindIndex(cuts, ends => ends[0] == ends[1]) is >= 0 and var tiny)
            throw TooFine(sides[tiny].Side.Start);

        var index = IndexOf([.. sides.Select(side => side.Side)]);
        for (int i = 0; i < sides.Length; i++)
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            var near = sides[i].Side.Box;
            near.ExpandBy(Tolerance);
            foreach (int j in index.Query(near).Where(j => j > i).Order())
            {
                int[] nodes = [.. sides[i].Side.Meetings(sides[j].Side, Tolerance).Select(NodeAt)];
                cuts[i].AddRange(nodes);
                cuts[j].AddRange(nodes);
            }
        }

        HashSet<(int Layer, int Node)> visited = [];
        foreach (var (i, (side, layer)) in sides.Index())
        {
            int[] nodes = [.. cuts[i].Distinct().OrderBy(node => side.ShareAt(Nodes[node]))];
            foreach (var (from, to) in nodes.Zip(nodes.Skip(1)))
            {
                if (layers[layer].Kind != LayerKind.Line && !visited.Add((layer, from)))
                    throw new MeshException(
                        $"An outline crosses or touches itself at {Nodes[from]}. List its "
                            + "corners in order."
                    );
                Add(from, to, side, layer);
            }
        }
    }

    /// <summary>Points that are closer than this are one.</summary>
    public double Tolerance { get; }

    public List<Point> Nodes { get; } = [];

    public List<Piece> Pieces { get; } = [];

    public static Envelope BoxOf(IEnumerable<Side> sides) =>
        sides.Aggregate(new Envelope(), (box, side) => box.ExpandedBy(side.Box));

    public static STRtree<int> IndexOf(Side[] sides)
    {
        var index = new STRtree<int>();
        for (int i = 0; i < sides.Length; i++)
            index.Insert(sides[i].Box, i);
        return index;
    }

    public static MeshException TooFine(Point where) =>
        new(
            $"Near {where} the outlines have a side or a gap that is too small to mesh "
                + "beside the size of the domain. "
                + "Make them meet exactly, or move them apart."
        );

    /// <summary>The two parts of a piece on either side of a point on it.</summary>
    public Piece[] Cut(Piece piece, Point point)
    {
        int node = NodeAt(point);
        Piece Part(int from, int to)
        {
            var part = new Piece(from, to, Between(piece.Shape, from, to)) { Shows = piece.Shows };
            part.Layers.AddRange(piece.Layers);
            part.Names.AddRange(piece.Names);
            return part;
        }
        return [Part(piece.From, node), Part(node, piece.To)];
    }

    private Side Between(Side side, int from, int to)
    {
        double share = side.ShareAt(Nodes[to]) - side.ShareAt(Nodes[from]);
        return side with { Start = Nodes[from], End = Nodes[to], Sweep = share * side.Sweep };
    }

    private int NodeAt(Point p)
    {
        long x = (long)Math.Floor((p.X - origin.X) / Tolerance);
        long y = (long)Math.Floor((p.Y - origin.Y) / Tolerance);
        for (int i = 0; i < 9; i++)
        {
            if (nodeInSquare.TryGetValue((x + i % 3 - 1, y + i / 3 - 1), out int node))
                return node;
        }

        Nodes.Add(p);
        return nodeInSquare[(x, y)] = Nodes.Count - 1;
    }

    private void Add(int from, int to, Side side, int layer)
    {
        var shape = Between(side, from, to);
        var key = (Math.Min(from, to), Math.Max(from, to));
        if (!piecesBetween.TryGetValue(key, out var twins))
            piecesBetween[key] = twins = [];
        var piece = twins.Find(twin =>
            (twin.Shape.At(0.5) - shape.At(0.5)).Length <= 4 * Tolerance
        );
        if (piece is null)
        {
            twins.Add(piece = new(from, to, shape));
            Pieces.Add(piece);
        }

        piece.Layers.Add(layer);
        if (side.Name is not null)
            piece.Names.Add(side.Name);
    }
}
