namespace MixedFem.Meshes;

/// <summary>The maps of the cells that have a curved edge, fitted to the mesh's shapes.</summary>
internal sealed class CellMaps
{
    private readonly Mesh chords;
    private readonly Curves curves;
    private readonly Dictionary<(int, int), Bulge?> ofEdges = [];

    public CellMaps(Mesh chords, Curves curves)
    {
        this.chords = chords;
        this.curves = curves;
        var topology = chords.Topology;
        var walls = Enumerable
            .Range(0, chords.FacetCount)
            .Where(facet => CurveFitting.IsWall(chords, curves, facet))
            .SelectMany(
                facet => Edges(topology.VerticesOfFacet(facet).ToArray()),
                (facet, edge) => (facet, edge)
            )
            .ToLookup(pair => pair.edge, pair => pair.facet);
        var curved = walls
            .Where(facets => facets.Any(facet => curves[facet] is not null))
            .ToArray();
        foreach (var facets in curved)
            ofEdges[facets.Key] = FitEdge(facets.Key, [.. facets]);
        var ofFaces = Enumerable
            .Range(0, chords.Dimension == 3 ? chords.FacetCount : 0)
            .Where(facet => curves[facet] is not null)
            .ToDictionary(facet => facet, FitFace);
        OfCell = new CellMap?[chords.CellCount];
        foreach (
            int cell in chords.CellsAround([.. curved.SelectMany(facets => facets)], vertices: 2)
        )
        {
            Bulge[] parts =
            [
                .. Edges(topology.VerticesOf(cell).ToArray())
                    .Select(ofEdges.GetValueOrDefault)
                    .Concat(chords.FacetsOf(cell).Select(ofFaces.GetValueOrDefault))
                    .OfType<Bulge>(),
            ];
            OfCell[cell] = parts is [] ? null : new(topology, cell, parts);
        }

        Cells = [.. Enumerable.Range(0, chords.CellCount).Where(cell => OfCell[cell] is not null)];
    }

    public CellMap?[] OfCell { get; }

    /// <summary>The curved cells, in rising order.</summary>
    public int[] Cells { get; }

    /// <summary>
    /// How far the cells' sides may be from the shapes, where that is more than rounding.
    /// </summary>
    public double Error { get; private set; }

    /// <summary>The largest distance of any side at the points of its fit.</summary>
    public double Distance { get; private set; }

    /// <summary>The rounding of a side, as a share of its radius of curvature.</summary>
    public double RelativeRounding { get; private set; }

    /// <summary>The pairs of vertices, each ordered by position.</summary>
    private IEnumerable<(int, int)> Edges(int[] vertices) =>
        from a in vertices
        from b in vertices
        where chords.Vertex(a).Precedes(chords.Vertex(b))
        select (a, b);

    private Bulge? FitEdge((int Start, int End) edge, int[] walls)
    {
        var start = chords.Vertex(edge.Start);
        var chord = chords.Vertex(edge.End) - start;
        var onto = curves.OfEdge(walls, start, chords.Vertex(edge.End))
            ?? CurveFitting.OntoEdge(chords, curves, walls, start + chord / 2, chord.Length);

        // A vertex that was given to a few digits stays where it is, and the curve gives way.
        var missAtStart = onto(start) - start;
        var missAtEnd = onto(start + chord) - (start + chord);
        Note([edge.Start, edge.End], Math.Max(missAtStart.Length, missAtEnd.Length));
        return Fit([edge.Start, edge.End], weights =>
            start + weights[1] * chord is var p
                ? onto(p) - p - weights[0] * missAtStart - weights[1] * missAtEnd
                : default
        );
    }

    private Bulge? FitFace(int facet)
    {
        int[] vertices =
        [
            .. chords
                .VerticesOfFacet(facet)
                .Order(
                    Comparer<int>.Create(
                        (a, b) =>
                            a == b ? 0
                            : chords.Vertex(a).Precedes(chords.Vertex(b)) ? -1
                            : 1
                    )
                ),
        ];
        Point[] corners = Array.ConvertAll(vertices, chords.Vertex);
        var onto = curves[facet]!;
        Vector[] misses = Array.ConvertAll(corners, corner => onto(corner) - corner);
        return Fit(vertices, weights =>
        {
            var p =
                corners[0]
                + weights[1] * (corners[1] - corners[0])
                + weights[2] * (corners[2] - corners[0]);
            foreach (var (a, b) in (ReadOnlySpan<(int, int)>)[(0, 1), (0, 2), (1, 2)])
                p += ofEdges[(vertices[a], vertices[b])]?.At([weights[a], weights[b]]) ?? default;
            return onto(p)
                - p
                - weights[0] * misses[0]
                - weights[1] * misses[1]
                - weights[2] * misses[2];
        });
    }

    private Bulge? Fit(int[] vertices, Func<double[], Vector> displacement)
    {
        Cancellation.Token.ThrowIfCancellationRequested();
        var bulge = Bulge.Fit(
            vertices,
            weights =>
                displacement(weights) is var shift && double.IsFinite(shift.Length)
                    ? shift
                    : throw new MeshException(
                        "The projection of a curved part is not finite near "
                            + $"{chords.Average(vertices)}. It must be finite on all of the "
                            + "part's facets, "
                            + "and no facet may pass through the centre of a circle or a sphere."
                    ),
            Rounding(vertices)
        );
        Note(vertices, bulge?.Error ?? 0);
        if (bulge is not null && vertices is [var start, var end])
            RelativeRounding = Math.Max(
                RelativeRounding,
                Rounding(vertices)
                    * 8
                    * bulge.Height
                    / (chords.Vertex(end) - chords.Vertex(start)).LengthSquared
            );
        return bulge;
    }

    /// <summary>
    /// That of a projection, whose centre may be as far from the origin as the mesh is wide.
    /// </summary>
    private double Rounding(int[] vertices) =>
        vertices.Length
        * 4e-16
        * (vertices.Max(vertex => chords.Vertex(vertex).FromOrigin.Length) + Size);

    private double Size =>
        field == 0 ? field = (chords.Bounds.Upper - chords.Bounds.Lower).Length / 4 : field;

    private void Note(int[] vertices, double distance)
    {
        Distance = Math.Max(Distance, Math.Max(distance, Rounding(vertices)));
        Error = Math.Max(Error, distance > 10 * Rounding(vertices) ? distance : 0);
    }
}
