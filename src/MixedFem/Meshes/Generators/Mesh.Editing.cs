using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>
    /// Keeps the cells whose centroid passes the test, in their order and with their names and
    /// curved parts. A name that is left with nothing is dropped.
    /// </summary>
    /// <param name="keep">The test.</param>
    /// <param name="newBoundary">A name for the facets that become boundary.</param>
    /// <exception cref="ArgumentException">No cell passes the test.</exception>
    public Mesh Where(Func<Point, bool> keep, string? newBoundary = null)
    {
        ArgumentNullException.ThrowIfNull(keep);
        int[] cells =
        [
            .. Enumerable.Range(0, CellCount).Where(cell => keep(Straight.Centroid(cell))),
        ];
        if (cells.Length == 0)
            throw new ArgumentException(
                "No cell has its centroid where the test is true. Widen the test.",
                nameof(keep)
            );
        return Keeping(cells, newBoundary);
    }

    private Mesh Keeping(int[] cells, string? newBoundary)
    {
        if (newBoundary is not null)
            ArgumentException.ThrowIfNullOrWhiteSpace(newBoundary);
        var open = Unglued;
        var kept = open.TopologyOf(cells, out int[] oldFacet);
        var facetLabels = open.FacetLabels.Through(oldFacet);
        bool IsExposed(int facet) =>
            kept.IsBoundary(facet)
            && CellsOfFacet(Topology.GluedFacetOf(oldFacet[facet]))
                .Any(cell => Array.BinarySearch(cells, cell) < 0);
        var exposed = Enumerable.Range(0, kept.FacetCount).Where(IsExposed);
        if (newBoundary is not null)
            facetLabels = facetLabels.With(newBoundary, exposed);
        return new Mesh(
            kept,
            CellLabels.Through(cells).WithoutEmptyParts(),
            facetLabels.WithoutEmptyParts()
        )
        {
            Ancestry = new(Ancestry, cells),
            Curves = open.Curves?.Through(oldFacet),
            PeriodicSides = open.PeriodicSides?.Through(oldFacet).Without(IsExposed),
            StartsAtRefinementEdges = StartsAtRefinementEdges,
            FaceMarks = FaceMarks is { } marks
                ? Array.ConvertAll(cells, cell => marks[cell])
                : null,
            HangingNode = HangingNode,
            Remarks = Remarks,
        }.Glued();
    }

    /// <summary>
    /// Moves every vertex by a map, which may also mirror the mesh. Cells keep their numbers, all
    /// names are kept, and curved parts follow the map.
    /// </summary>
    /// <exception cref="ArgumentException">A point is not finite, or leaves 2D.</exception>
    /// <exception cref="MeshException">
    /// The map flattens or folds a cell, or periodic sides cease to match.
    /// </exception>
    public Mesh Transform(Func<Point, Point> map)
    {
        ArgumentNullException.ThrowIfNull(map);
        if (IsPeriodic)
        {
            var open = Unglued.Transform(map);
            open.PeriodicSides = open.PeriodicSides!.MeasuredOn(open);
            return open.Glued().WithMatchingShapes();
        }

        var moved = new Topology(
            Dimension,
            new double[Dimension * VertexCount],
            Topology.CellStart,
            Topology.CellVertices
        );
        for (int vertex = 0; vertex < VertexCount; vertex++)
        {
            var image = map(Vertex(vertex));
            Arguments.RequireFinite(image, Dimension, nameof(map));
            moved.Place(vertex, image);
        }

        int[] oldFacet = [.. Enumerable.Range(0, FacetCount)];
        var topology = new Mesh(moved).Measure < 0 ? Mirrored(moved, oldFacet) : moved;
        return new Mesh(topology, CellLabels, FacetLabels.Through(oldFacet))
        {
            Ancestry = Ancestry,
            Curves = Curves?.Mapped(Topology, moved, map).Through(oldFacet),
            PeriodicSides = PeriodicSides?.Through(oldFacet),
            HangingNode = HangingNode is { } node ? map(node) : null,
            Remarks = [.. Remarks, .. CheckImage(new Mesh(topology))],
        };
    }

    /// <summary>
    /// Refuses an image that folds or overlaps, and gives a note if its sides have come to touch.
    /// </summary>
    private Note[] CheckImage(Mesh image)
    {
        MeshException NotOneToOne(int cell, Exception? cause = null) =>
            new(
                $"The map flattens, folds or covers cell {cell}, at {Centroid(cell)}. "
                    + "Use a map that is one to one, or refine the mesh first.",
                cause
            );

        if (image.FirstUnsoundCell() is int unsound)
            throw NotOneToOne(unsound);
        Contact[] contacts;
        try
        {
            contacts = BoundarySearch.FindContacts(image);
        }
        catch (MeshException overlap) when (overlap.Cell is int cell)
        {
            throw NotOneToOne(cell, overlap);
        }

        return contacts.Length > 0 && contacts.Length > BoundarySearch.FindContacts(this).Length
            ?
            [
                new(
                    "A map has laid two sides together at "
                        + $"{image.FacetCentroid(contacts[0].First)}. "
                        + "They form a slit. If that is not meant, call Merged().",
                    NoteKind.Seam
                ),
            ]
            : [];
    }

    /// <summary>Turns every cell over, and finds for each facet the number that it had.</summary>
    private static Topology Mirrored(Topology topology, int[] oldFacet)
    {
        int[] vertices = [.. topology.CellVertices];
        int[] facets = [.. topology.CellFacets];
        int[] starts = topology.CellStart;
        for (int cell = 0; cell < topology.CellCount; cell++)
        {
            vertices.AsSpan((starts[cell] + 1)..starts[cell + 1]).Reverse();
            facets
                .AsSpan(
                    (topology.Dimension == 2 ? starts[cell] : starts[cell] + 1)..starts[cell + 1]
                )
                .Reverse();
        }

        var mirrored = new Topology(topology.Dimension, topology.Coordinates, starts, vertices);
        for (int slot = 0; slot < facets.Length; slot++)
            oldFacet[mirrored.CellFacets[slot]] = facets[slot];
        return mirrored;
    }

    /// <summary>These cells alone, and for each of their facets its number in this mesh.</summary>
    private Topology TopologyOf(int[] cells, out int[] oldFacet)
    {
        List<int> starts = [0];
        List<int> vertices = [];
        List<int> facets = [];
        foreach (int cell in cells)
        {
            vertices.AddRange(Topology.VerticesOf(cell));
            facets.AddRange(Topology.FacetsOf(cell));
            starts.Add(vertices.Count);
        }

        var kept = Topology.OfUsedVertices(Dimension, Topology.Vertex, [.. starts], [.. vertices]);
        oldFacet = new int[kept.FacetCount];
        for (int slot = 0; slot < facets.Count; slot++)
            oldFacet[kept.CellFacets[slot]] = facets[slot];
        return kept;
    }
}
