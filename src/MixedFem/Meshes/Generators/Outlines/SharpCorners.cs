using NetTopologySuite.Geometries;

namespace MixedFem.Meshes;

/// <summary>
/// The nodes where two pieces meet at less than 60°. There a vertex on one piece calls for a vertex
/// on the other, nearer to the node, without end. So both are split at the same distances from it,
/// as Ruppert proposed, and not below a floor.
/// </summary>
internal sealed class SharpCorners
{
    // The floor, as a share of the distance from the node to the nearest other feature.
    private const double FloorShare = 0.125;

    // Filling a wedge of angle α with good triangles takes some 1/α of them. Below 0.1° it is left
    // to slivers.
    private const double ThinnestFilledWedge = 0.1 * Math.PI / 180;

    private readonly Dictionary<int, double> floors = [];
    private readonly List<Point> nodes;
    private readonly double unit;

    public SharpCorners(List<Piece> pieces, List<Point> nodes, double size)
    {
        this.nodes = nodes;
        unit = size;
        var index = Arrangement.IndexOf([.. pieces.Select(piece => piece.Shape)]);
        var rays = pieces
            .Select(piece =>
                (Node: piece.From, Direction: piece.Shape.Direction(0), piece.Shape.Length)
            )
            .Concat(
                pieces.Select(piece =>
                    (Node: piece.To, Direction: -piece.Shape.Direction(1), piece.Shape.Length)
                )
            );
        foreach (var star in rays.GroupBy(ray => ray.Node))
        {
            double[] angles =
            [
                .. star.Select(ray => Math.Atan2(ray.Direction.Y, ray.Direction.X)).Order(),
            ];
            if (
                angles.Zip([.. angles[1..], angles[0] + Math.Tau], (a, b) => b - a).Min()
                > 0.999 * Math.PI / 3
            )
                continue;
            var p = nodes[star.Key];
            double reach = Math.Min(size, star.Min(ray => ray.Length));
            var others = index
                .Query(new Envelope(p.X - reach, p.X + reach, p.Y - reach, p.Y + reach))
                .Select(i => pieces[i])
                .Where(piece => piece.From != star.Key && piece.To != star.Key);
            floors[star.Key] =
                FloorShare * others.Select(piece => piece.Shape.DistanceTo(p)).Append(reach).Min();
        }
    }

    public bool EndsSharply(Piece piece) =>
        floors.ContainsKey(piece.From) || floors.ContainsKey(piece.To);

    /// <summary>
    /// Whether a chord ends at a sharp corner and is too short to be split for the sake of an
    /// angle.
    /// </summary>
    public bool Protects(Chord chord)
    {
        double length = (chord.End - chord.Start) * chord.Piece.Shape.Length;
        return (chord.Start == 0 && length <= floors.GetValueOrDefault(chord.Piece.From))
            || (chord.End == 1 && length <= floors.GetValueOrDefault(chord.Piece.To));
    }

    /// <summary>
    /// Whether two pieces make a wedge that is too thin to fill, at a point of the second.
    /// </summary>
    public bool FormSliver(Piece first, Piece second, Point p) =>
        first != second
        && new[] { first.From, first.To }.Any(node =>
            (node == second.From || node == second.To)
            && p != first.Shape.Start
            && p != first.Shape.End
            && first.Shape.DistanceTo(p) < ThinnestFilledWedge * (p - nodes[node]).Length
        );

    /// <summary>
    /// Where to split the chord between two shares of a piece: in the middle, or else in its middle
    /// third at the roundest distance, in powers of two, from the nearer sharp end.
    /// </summary>
    public double SplitShare(Piece piece, double start, double end)
    {
        if (!EndsSharply(piece))
            return (start + end) / 2;
        bool fromStart =
            floors.ContainsKey(piece.From) && (!floors.ContainsKey(piece.To) || start + end <= 1);
        double length = piece.Shape.Length / unit;
        double third = (end - start) * length / 3;
        double near = (fromStart ? start : 1 - end) * length + third;
        double step = Math.ScaleB(1, Math.ILogB(near + third));
        while (Math.Ceiling(near / step) * step > near + 1.001 * third)
            step /= 2;
        double share = Math.Ceiling(near / step) * step / length;
        return fromStart ? share : 1 - share;
    }
}
