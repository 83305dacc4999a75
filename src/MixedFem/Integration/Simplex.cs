namespace MixedFem.Integration;

/// <summary>A cell, a facet, an edge, or a piece of one.</summary>
/// <param name="Cell">The cell that it lies in.</param>
/// <param name="Corners">Its vertices.</param>
/// <param name="Dimension">One less than their number.</param>
/// <param name="Measure">Its length, area or volume.</param>
internal readonly record struct Simplex(int Cell, Corners Corners, int Dimension, double Measure)
{
    /// <summary>On a facet, the outward unit normal.</summary>
    public Vector FirstDirection { get; init; }

    public Vector SecondDirection { get; init; }

    public Point Centroid => Corners.At(Rule.Gauss(Dimension, 1).Points[0]);

    public double Diameter => LongestEdge() is var (a, b) ? (Corners[a] - Corners[b]).Length : 0;

    public static Simplex OfCell(Mesh mesh, int cell) =>
        new(
            cell,
            Corners.Of(mesh.Topology, mesh.Topology.VerticesOf(cell)),
            mesh.Dimension,
            mesh.Straight.CellMeasure(cell)
        );

    public static Simplex OfFacet(Mesh mesh, int facet) =>
        new(
            mesh.Topology.FirstCell(facet),
            Corners.Of(mesh.Topology, mesh.Topology.VerticesOfFacet(facet)),
            mesh.Dimension - 1,
            mesh.Straight.FacetMeasure(facet)
        )
        {
            FirstDirection = mesh.Straight.FacetNormal(facet),
        };

    public static Simplex OfEdge(Mesh mesh, int cell, int start, int end) =>
        new(
            cell,
            Corners.Of(mesh.Topology, [start, end]),
            1,
            (mesh.Vertex(end) - mesh.Vertex(start)).Length
        );

    /// <summary>
    /// Whether its halves would differ by more than the rounding of the coordinates.
    /// </summary>
    public bool CanBeHalved => Diameter > 1e-13 * Corners[0].FromOrigin.Length + 1e-60;

    [MethodImpl(Jit.Hot)]
    public (int A, int B) LongestEdge()
    {
        var corners = Corners;
        var longest = (A: 0, B: Math.Min(1, Dimension));
        for (int a = 0; a < Dimension; a++)
        {
            for (int b = a + 1; b <= Dimension; b++)
            {
                if (
                    (corners[a] - corners[b]).LengthSquared
                    > (corners[longest.A] - corners[longest.B]).LengthSquared
                )
                    longest = (a, b);
            }
        }

        return longest;
    }

    /// <summary>The part in which one end of an edge has moved along it by a share.</summary>
    public Simplex Part(int moved, int kept, double share = 0.5)
    {
        var corners = Corners;
        corners[moved] += share * (corners[kept] - corners[moved]);
        return this with { Corners = corners, Measure = (1 - share) * Measure };
    }

    public Simplex[] Halves() => LongestEdge() is var (a, b) ? [Part(a, b), Part(b, a)] : [];
}
