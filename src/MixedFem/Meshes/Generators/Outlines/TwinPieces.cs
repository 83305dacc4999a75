namespace MixedFem.Meshes;

/// <summary>
/// Cuts the pieces of two periodic sides at each other's nodes, and makes twins of them. The
/// <see cref="Skeleton"/> then divides twins alike.
/// </summary>
/// <param name="arrangement">It gains the new nodes.</param>
/// <param name="shown">The pieces to be meshed, of which some are replaced by their parts.</param>
/// <param name="piecesOf">Those among them that have a name.</param>
internal sealed class TwinPieces(
    Arrangement arrangement,
    List<Piece> shown,
    Func<string, Piece[]> piecesOf
)
{
    private readonly double tolerance = 4 * arrangement.Tolerance;

    /// <exception cref="MeshException">The sides are no copies of each other.</exception>
    public void Pair(string first, string second)
    {
        var shift = Lowest(second) - Lowest(first);
        CutAtNodes(second, first, shift);
        CutAtNodes(first, second, -shift);
        FindTwins(first, second, shift);
        FindTwins(second, first, -shift);
    }

    private Point Lowest(string side)
    {
        var box = Arrangement.BoxOf(piecesOf(side).Select(piece => piece.Shape));
        return new(box.MinX, box.MinY);
    }

    private bool Meet(Point a, Point b) => (a - b).Length <= tolerance;

    private void CutAtNodes(string side, string opposite, Vector shift)
    {
        List<Piece> pieces = [.. piecesOf(side)];
        foreach (
            var node in piecesOf(opposite)
                .SelectMany(piece => new[] { piece.Shape.Start, piece.Shape.End })
        )
        {
            var point = node + shift;
            bool Holds(Side shape) =>
                shape.DistanceTo(point) <= tolerance
                && !Meet(shape.Start, point)
                && !Meet(shape.End, point);

            if (pieces.Find(piece => Holds(piece.Shape)) is not { } whole)
                continue;
            var parts = arrangement.Cut(whole, point);
            foreach (var list in new[] { pieces, shown })
            {
                list.Remove(whole);
                list.AddRange(parts);
            }
        }
    }

    private void FindTwins(string side, string opposite, Vector shift)
    {
        var others = piecesOf(opposite);
        foreach (var piece in piecesOf(side))
        {
            bool Follows(Piece other, bool isReversed) =>
                Enumerable
                    .Range(0, 5)
                    .All(i =>
                        Meet(
                            piece.Shape.At(i / 4.0) + shift,
                            other.Shape.At(isReversed ? 1 - i / 4.0 : i / 4.0)
                        )
                    );

            var twin = Array.Find(others, other =>
                other != piece && (Follows(other, false) || Follows(other, true))
            )
                ?? throw new MeshException(
                    $"\"{side}\" and \"{opposite}\" do not match: \"{side}\" passes through "
                        + $"{piece.Shape.At(0.5)}, and \"{opposite}\" has no stretch like that at "
                        + $"{piece.Shape.At(0.5) + shift}. "
                        + "One must be a shifted copy of the other. "
                        + "If a hole cuts one side, add its copy on the other."
                );
            piece.Twin = (twin, Follows(twin, true));
        }
    }
}
