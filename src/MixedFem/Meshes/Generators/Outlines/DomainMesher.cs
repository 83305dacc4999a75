using System.Collections.Immutable;

namespace MixedFem.Meshes;

/// <summary>
/// Finds which outlines of a domain show, triangulates between them, and names the result.
/// </summary>
internal sealed class DomainMesher(Layer[] layers, (string First, string Second)[] periods)
{
    // Room for the cells that small features need, beyond those that the size asks for.
    private const double SpareVertices = 1e6;

    private readonly Arrangement arrangement = new(layers);

    public Mesh Triangulate(double size)
    {
        var outer = layers[0].Outline.Sides;
        size = Math.Min(size, 2 * Arrangement.BoxOf(outer).Diameter);
        double expected =
            4.2 * Area(outer) / size / size + 3 * outer.Sum(side => side.Length) / size;
        MeshLimits.Require(expected, 3, "Ask for a larger size.", bytesPerSlot: 200);

        double mostVertices = SpareVertices + 4 * expected;
        FindWhatShows(
            new Skeleton(
                arrangement,
                arrangement.Pieces,
                Arrangement.BoxOf(AllSides).Diameter,
                mostVertices
            )
        );
        var shown = arrangement.Pieces.FindAll(IsNeeded);
        RequireAllNames(shown);
        foreach (var (first, second) in periods)
            new TwinPieces(arrangement, shown, name => OnBoundary(shown, name)).Pair(first, second);
        var skeleton = new Skeleton(
            arrangement,
            shown,
            QualityRefinement.UsualEdge * size,
            mostVertices
        );
        return ToMesh(skeleton, new QualityRefinement(skeleton, size).Run(), shown);
    }

    private IEnumerable<Side> AllSides => layers.SelectMany(layer => layer.Outline.Sides);

    private static double Area(ImmutableList<Side> sides) =>
        Math.Abs(
            sides.Sum(side =>
                (side.Start - sides[0].Start).Cross(side.End - side.Start).Z
                + (side.Ellipse?.Area / Math.PI ?? side.Radius * side.Radius)
                    * (side.Sweep - Math.Sin(side.Sweep))
            )
        ) / 2;

    /// <summary>
    /// Walks in from outside. Crossing a piece enters or leaves each closed outline that runs along
    /// it.
    /// </summary>
    private void FindWhatShows(Skeleton skeleton)
    {
        int[] face = skeleton.Faces();
        (Piece Piece, int Left, int Right)[] hands =
        [
            .. skeleton
                .Chords.DistinctBy(chord => chord.Piece)
                .Select(chord =>
                    (
                        chord.Piece,
                        face[skeleton.Beside(chord).Left],
                        face[skeleton.Beside(chord).Right]
                    )
                ),
        ];
        var doors = hands
            .Concat(hands.Select(hand => (hand.Piece, Left: hand.Right, Right: hand.Left)))
            .ToLookup(hand => hand.Left);
        int outside = face[
            Enumerable.Range(0, 3 * face.Length).First(edge => skeleton.Delaunay.Twin(edge) < 0) / 3
        ];
        Dictionary<int, ImmutableSortedSet<int>> within = new() { [outside] = [] };
        for (Queue<int> open = new([outside]); open.TryDequeue(out int here);)
        {
            foreach (
                var (piece, _, there) in doors[here].Where(door => !within.ContainsKey(door.Right))
            )
            {
                within[there] = within[here]
                    .SymmetricExcept(
                        piece.Layers.Where(layer => layers[layer].Kind != LayerKind.Line)
                    );
                open.Enqueue(there);
            }
        }

        int Top(ImmutableSortedSet<int> inside) =>
            inside.Contains(0) && layers[inside.Max].Kind == LayerKind.Region ? inside.Max : -1;
        foreach (var (piece, left, right) in hands)
            piece.Shows = (Top(within[left]), Top(within[right]));
    }

    private bool IsNeeded(Piece piece) =>
        piece.Shows switch
        {
            ( < 0, < 0) => false,
            ( < 0, _) or (_, < 0) => true,
            var (left, right) => layers[left].Region != layers[right].Region
                || piece.Names.Count > 0
                || piece.Layers.Exists(layer => layers[layer].Kind == LayerKind.Line),
        };

    private void RequireAllNames(List<Piece> shown)
    {
        if (shown.Count == 0)
            throw new MeshException(
                "The holes cover the whole domain. Start the Domain with the outer outline."
            );
        var regions = shown
            .SelectMany(piece => new[] { piece.Shows.Left, piece.Shows.Right })
            .Where(layer => layer >= 0);
        var lost = layers
            .Skip(1)
            .Select(layer => layer.Region)
            .Except(regions.Select(layer => layers[layer].Region))
            .Concat(
                AllSides.Select(side => side.Name).Except(shown.SelectMany(piece => piece.Names))
            );
        if (lost.FirstOrDefault(name => name is not null) is { } name)
        {
            throw new MeshException(
                $"Nothing is left of \"{name}\": it lies outside the domain, or a later "
                    + "region or hole covers it. "
                    + "Check its coordinates, and add large regions before small ones."
            );
        }
    }

    private Mesh ToMesh(Skeleton skeleton, List<int> layerOf, List<Piece> shown)
    {
        var delaunay = skeleton.Delaunay;
        int[] triangles =
        [
            .. Enumerable.Range(0, layerOf.Count).Where(triangle => layerOf[triangle] >= 0),
        ];
        ZOrder.Sort(triangles, triangle => delaunay.Apex(3 * triangle));
        int EdgeOf(int slot) => 3 * triangles[slot / 3] + slot % 3;
        int[] vertices =
        [
            .. Enumerable
                .Range(0, 3 * triangles.Length)
                .Select(slot => delaunay.From(EdgeOf(slot))),
        ];
        var topology = Topology.OfUsedVertices(
            2,
            v => delaunay.Points[v],
            Topology.SimplexStarts(2, triangles.Length),
            vertices
        );
        var facetsOf = Enumerable
            .Range(0, topology.FacetCount)
            .Select(facet =>
                (
                    facet,
                    chord: skeleton.ChordAt(
                        EdgeOf(topology.SlotOf(topology.FirstCell(facet), facet))
                    )
                )
            )
            .Where(pair => pair.chord is not null)
            .ToLookup(pair => pair.chord!.Piece, pair => pair.facet);
        var cellsOf = Enumerable
            .Range(0, triangles.Length)
            .ToLookup(cell => layerOf[triangles[cell]]);

        var regions = layers
            .Index()
            .Where(layer => layer.Item.Region is not null && cellsOf.Contains(layer.Index))
            .GroupBy(layer => layer.Item.Region!, layer => cellsOf[layer.Index]);
        var sides = SideNames(shown).GroupBy(side => side.Name, side => facetsOf[side.Piece]);
        var arcs = shown
            .Where(piece => piece.Shape.IsArc)
            .Select(piece => (facetsOf[piece], piece.Shape.Projection))
            .ToList();
        return new Mesh(
            topology,
            Named(topology.CellCount, regions),
            Named(topology.FacetCount, sides)
        )
        {
            Curves = arcs.Count > 0 ? Curves.None(topology.FacetCount).With(arcs) : null,
        };
    }

    private static Labels Named(
        int itemCount,
        IEnumerable<IGrouping<string, IEnumerable<int>>> groups
    ) =>
        Labels.From(
            itemCount,
            groups.Select(group => (new Part(group.Key), group.SelectMany(items => items)))
        );

    private Piece[] OnBoundary(List<Piece> shown, string name)
    {
        var sides = SideNames(shown)
            .Where(side => side.Piece.Shows is ( < 0, _) or (_, < 0))
            .ToLookup(side => side.Name, side => side.Piece);
        return sides.Contains(name)
            ? [.. sides[name].Distinct()]
            : throw new MeshException(
                $"The domain has no side \"{name}\" to make periodic. "
                    + $"Choose from its sides: {Names.Few([.. sides.Select(side => side.Key)])}."
            );
    }

    private IEnumerable<(string Name, Piece Piece)> SideNames(List<Piece> shown)
    {
        var box = Arrangement.BoxOf(shown.Select(piece => piece.Shape));
        var taken = shown.SelectMany(piece => piece.Names).ToHashSet();
        foreach (var piece in shown)
        {
            foreach (string name in piece.Names)
                yield return (name, piece);
            string? side = BoxSides.Holding(
                piece.Shape.Start,
                piece.Shape.End,
                new(box.MinX, box.MinY),
                new(box.MaxX, box.MaxY),
                arrangement.Tolerance
            );
            if (
                piece.Names.Count == 0
                && !piece.Shape.IsArc
                && side is not null
                && !taken.Contains(side)
            )
                yield return (side, piece);
        }
    }
}
