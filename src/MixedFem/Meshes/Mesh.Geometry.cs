using MixedFem.Meshes;

namespace MixedFem;

// Every formula works on differences of vertices, so that a mesh far from the origin loses no
// digits.
public sealed partial class Mesh
{
    private CellLocator? locator;
    private double? measure;
    private (Point, Point)? bounds;
    private double? smallestAngle;

    /// <summary>The area or volume of the whole mesh.</summary>
    public double Measure => measure ??= Loops.Sum(CellCount, CellMeasure);

    /// <summary>The largest diameter of a cell, h.</summary>
    public double LargestDiameter => Loops.Max(CellCount, Diameter);

    /// <summary>
    /// The smallest angle of a cell in degrees: between edges in 2D, between faces in 3D.
    /// </summary>
    public double SmallestAngle =>
        smallestAngle ??=
            Math.Acos(Math.Min(1, Loops.Max(CellCount, LargestCosine))) * 180 / Math.PI;

    /// <summary>The corners of the smallest box along the axes that holds the mesh.</summary>
    public (Point Lower, Point Upper) Bounds =>
        bounds ??= Enumerable
            .Range(0, VertexCount)
            .Select(Topology.Vertex)
            .Concat(Unglued.Extremes())
            .Aggregate((Lower: Vertex(0), Upper: Vertex(0)), (box, p) =>
                (
                    new Point(
                        Math.Min(box.Lower.X, p.X),
                        Math.Min(box.Lower.Y, p.Y),
                        Math.Min(box.Lower.Z, p.Z)
                    ),
                    new Point(
                        Math.Max(box.Upper.X, p.X),
                        Math.Max(box.Upper.Y, p.Y),
                        Math.Max(box.Upper.Z, p.Z)
                    )
                )
            );

    /// <summary>The area or volume of a cell.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    [MethodImpl(Jit.Hot)]
    public double CellMeasure(int cell)
    {
        var vertices = Topology.VerticesOf(Checked(cell, CellCount));
        if (MapOf(cell) is { } map)
            return Straight.CellMeasure(cell) * OnShape(map, vertices).Measure;
        if (Dimension == 3)
            return Spoke(vertices, 1).Cross(Spoke(vertices, 2)).Dot(Spoke(vertices, 3)) / 6;
        double twiceArea = 0;
        for (int i = 2; i < vertices.Length; i++)
            twiceArea += Spoke(vertices, i - 1).Cross(Spoke(vertices, i)).Z;
        return twiceArea / 2;
    }

    /// <summary>The centre of mass of a cell.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    [MethodImpl(Jit.Hot)]
    public Point Centroid(int cell)
    {
        var vertices = Topology.VerticesOf(Checked(cell, CellCount));
        if (MapOf(cell) is { } map && OnShape(map, vertices) is var (size, offset))
            return Topology.Vertex(vertices[0]) + offset / size;
        if (vertices.Length == Dimension + 1)
            return Average(vertices);
        Vector moment = default;
        double twiceArea = 0;
        for (int i = 2; i < vertices.Length; i++)
        {
            Vector a = Spoke(vertices, i - 1);
            Vector b = Spoke(vertices, i);
            twiceArea += a.Cross(b).Z;
            moment += a.Cross(b).Z * (a + b);
        }

        return Topology.Vertex(vertices[0]) + moment / (3 * twiceArea);
    }

    /// <summary>The largest distance between two vertices of a cell, h_T.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    public double Diameter(int cell) => Diameter(Topology.VerticesOf(Checked(cell, CellCount)));

    /// <summary>The length or area of a facet.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such facet.</exception>
    public double FacetMeasure(int facet) =>
        ScaledNormal(Checked(facet, FacetCount)).Length
        * (
            MapOfFacet(facet) is { } map
                ? OnShape(map, Topology.VerticesOfFacet(facet), Straight.FacetNormal(facet)).Measure
                : 1
        );

    /// <summary>The centre of a facet.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such facet.</exception>
    public Point FacetCentroid(int facet) =>
        Average(Topology.VerticesOfFacet(Checked(facet, FacetCount))) is var centre
        && MapOfFacet(facet) is { } map
            ? map.At(centre).Position
            : centre;

    /// <summary>
    /// The unit normal at the centre of a facet. It leaves the facet's first cell, so on the
    /// boundary it points outwards.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such facet.</exception>
    public Vector FacetNormal(int facet)
    {
        var normal = ScaledNormal(Checked(facet, FacetCount));
        if (MapOfFacet(facet) is { } map)
            normal = map.At(Straight.FacetCentroid(facet)).Jacobian.Normal(normal);
        return normal / normal.Length;
    }

    /// <summary>
    /// The cell that holds a point, or −1 if it is outside the mesh. On a facet it is one of the
    /// two cells.
    /// </summary>
    public int Locate(Point point) => (locator ??= new(Unglued)).Find(point);

    /// <summary>
    /// The share by which the rounding of points changes a result, where the mesh is far from the
    /// origin or has a tight curve.
    /// </summary>
    internal double RoundingOfPlace =>
        Straight.Bounds is var (lower, upper)
            ? 4e-15 * Math.Max(0, lower.FromOrigin.Length / (upper - lower).Length - 1)
                + (HasCurvedCells ? Maps.RelativeRounding : 0)
            : 0;

    /// <summary>The mean of x over a facet.</summary>
    internal double MeanAbscissa(int facet) =>
        MapOfFacet(facet) is { } map
        && OnShape(map, Topology.VerticesOfFacet(facet), Straight.FacetNormal(facet))
            is var (size, offset)
            ? Topology.Vertex(Topology.VerticesOfFacet(facet)[0]).X + offset.X / size
            : FacetCentroid(facet).X;

    internal double FacetDiameter(int facet) => Diameter(Topology.VerticesOfFacet(facet));

    /// <summary>The normal of a facet, as long as the facet's measure.</summary>
    [MethodImpl(Jit.Hot)]
    internal Vector ScaledNormal(int facet)
    {
        var vertices = Topology.VerticesOfFacet(facet);
        var edge = Spoke(vertices, 1);
        return Dimension == 2 ? new(edge.Y, -edge.X) : 0.5 * edge.Cross(Spoke(vertices, 2));
    }

    [MethodImpl(Jit.Hot)]
    internal Point Average(ReadOnlySpan<int> vertices)
    {
        Vector sum = default;
        for (int i = 1; i < vertices.Length; i++)
            sum += Spoke(vertices, i);
        return Topology.Vertex(vertices[0]) + sum / vertices.Length;
    }

    [MethodImpl(Jit.HotInline)]
    private Vector Spoke(ReadOnlySpan<int> vertices, int i) =>
        Topology.Vertex(vertices[i]) - Topology.Vertex(vertices[0]);

    [MethodImpl(Jit.Hot)]
    private double Diameter(ReadOnlySpan<int> vertices)
    {
        double largest = 0;
        for (int i = 1; i < vertices.Length; i++)
        {
            var p = Topology.Vertex(vertices[i]);
            for (int j = 0; j < i; j++)
                largest = double.MaxNative(
                    largest,
                    (p - Topology.Vertex(vertices[j])).LengthSquared
                );
        }

        return Math.Sqrt(largest);
    }

    private double LargestCosine(int cell)
    {
        var facets = Topology.FacetsOf(cell);
        Span<Vector> outward =
            facets.Length <= 16 ? stackalloc Vector[facets.Length] : new Vector[facets.Length];
        for (int i = 0; i < facets.Length; i++)
        {
            var normal = ScaledNormal(facets[i]);
            outward[i] =
                normal / (Topology.FirstCell(facets[i]) == cell ? normal.Length : -normal.Length);
        }

        double largest = -1;
        for (int i = 0; i < facets.Length; i++)
        {
            // In 2D a facet meets the next one, at an angle above 180° where the boundary turns
            // right.
            for (int step = 1; step < Dimension; step++)
            {
                Vector a = outward[i];
                Vector b = outward[(i + step) % facets.Length];
                if (Dimension == 3 || a.Cross(b).Z >= 0)
                    largest = Math.Max(largest, -a.Dot(b));
            }
        }

        return largest;
    }
}
