using MixedFem.Integration;
using MixedFem.Problems;
using NetTopologySuite.Triangulate.Polygon;
using Nts = NetTopologySuite.Geometries;

namespace MixedFem.Integrands;

/// <summary>
/// One thread's walk over the quadrature points of cell after cell. A polygon is cut into
/// triangles.
/// </summary>
/// <param name="data">The problem on its mesh.</param>
/// <param name="degree">The degree up to which the basis is tabulated on simplices.</param>
/// <param name="isOnShape">As for a <see cref="CellPoint"/>.</param>
internal sealed class CellWalker(ProblemData data, int degree, bool isOnShape = false)
{
    private readonly Mesh mesh = data.Mesh;
    private readonly int basisCount = Polynomials.Count(data.Mesh.Dimension, degree);
    private readonly List<(Corners Corners, double Measure)> triangles = [];
    private Rule rule = Rule.None;
    private Dual[] table = [];

    public CellPoint Point { get; } = new(data, isOnShape);

    /// <summary>The simplices that the current cell consists of.</summary>
    public IReadOnlyList<(Corners Corners, double Measure)> Pieces =>
        Point.Frame.IsSimplex
            ?
            [
                (
                    Corners.Of(mesh.Topology, mesh.Topology.VerticesOf(Point.Cell)),
                    Point.Frame.Measure
                ),
            ]
            : triangles;

    [MethodImpl(Jit.Hot)]
    public void Enter(int cell)
    {
        Point.Enter(cell);
        if (!Point.Frame.IsSimplex)
            Triangulate(cell);
    }

    /// <summary>Puts a rule on the current cell, and returns the number of its points.</summary>
    [MethodImpl(Jit.HotInline)]
    public int Use(Rule chosen)
    {
        if (chosen != rule)
        {
            Point.Rule = rule = chosen;
            table = chosen.IsComposite ? [] : chosen.Basis(degree);
        }
        return Point.Frame.IsSimplex ? rule.Count : rule.Count * triangles.Count;
    }

    [MethodImpl(Jit.Hot)]
    public int Use(int pointsPerAxis) => Use(Rule.Gauss(mesh.Dimension, pointsPerAxis));

    /// <summary>Moves to a point, and returns its weight.</summary>
    [MethodImpl(Jit.HotInline)]
    public double MoveTo(int index)
    {
        ref var frame = ref Point.Frame;
        if (!frame.IsSimplex)
            return MoveInPolygon(index);
        Point.MoveTo(
            frame.Origin + frame.ToPhysical(Polynomials.Coordinates(rule.Points[index])),
            table,
            index,
            table.Length == 0 ? 0 : basisCount
        );
        Point.InRule = index;
        return rule.Weights[index] * frame.Measure * Point.Dilation * Point.Girth;
    }

    /// <summary>
    /// The cell's mass matrix for the basis up to a degree, divided by its measure: the identity on
    /// a simplex.
    /// </summary>
    /// <param name="upToDegree">The degree of the rows.</param>
    /// <param name="gram">Workspace for the square matrix.</param>
    /// <param name="columnDegree">
    /// A lower degree for the columns saves points, and leaves the other columns zero.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public void Gram(int upToDegree, Span<double> gram, int? columnDegree = null)
    {
        int n = Polynomials.Count(mesh.Dimension, upToDegree);
        int product = upToDegree + (columnDegree ?? upToDegree);
        int columns = Polynomials.Count(mesh.Dimension, product - upToDegree);
        gram = gram[..(n * n)];
        gram.Clear();
        Span<double> values = stackalloc double[n];
        for (int q = 0, points = Use(product / 2 + 1); q < points; q++)
        {
            double weight = MoveTo(q) / Point.Measure;
            var basis = Point.Basis(upToDegree, n);
            for (int i = 0; i < n; i++)
                values[i] = basis[i][0];
            for (int i = 0; i < n; i++)
                Dense.AddScaled(gram.Slice(i * n, columns), weight * values[i], values);
        }
    }

    [MethodImpl(Jit.Hot)]
    private double MoveInPolygon(int index)
    {
        var (piece, q) = Math.DivRem(index, rule.Count);
        var (corners, area) = triangles[piece];
        Point.MoveTo(corners.At(rule.Points[q]));
        return rule.Weights[q] * area * Point.Girth;
    }

    [MethodImpl(Jit.Hot)]
    private void Triangulate(int cell)
    {
        void Add(Point a, Point b, Point c)
        {
            Corners corners = default;
            corners[0] = a;
            corners[1] = b;
            corners[2] = c;
            triangles.Add((corners, (b - a).Cross(c - a).Z / 2));
        }

        var vertices = mesh.Topology.VerticesOf(cell);
        var centre = mesh.Straight.Centroid(cell);
        triangles.Clear();
        for (int i = 0; i < vertices.Length; i++)
            Add(
                mesh.Topology.Vertex(vertices[i]),
                mesh.Topology.Vertex(vertices[(i + 1) % vertices.Length]),
                centre
            );
        if (triangles.TrueForAll(triangle => triangle.Measure > 0))
            return;

        // The cell is not star-shaped about its centroid, and data may be undefined outside it.
        Nts.Coordinate[] ring =
        [
            .. triangles
                .Append(triangles[0])
                .Select(t => t.Corners[0] - centre)
                .Select(v => new Nts.Coordinate(v.X, v.Y)),
        ];
        triangles.Clear();
        var polygon = new Nts.Polygon(new Nts.LinearRing(ring));
        foreach (
            var piece in (Nts.GeometryCollection)
                ConstrainedDelaunayTriangulator.Triangulate(polygon)
        )
        {
            Point[] p =
            [
                .. piece
                    .Coordinates.Take(3)
                    .Select(c => centre + new Vector(c.X, c.Y))
                    .OrderBy(c => c.X)
                    .ThenBy(c => c.Y),
            ];
            bool anticlockwise = (p[1] - p[0]).Cross(p[2] - p[0]).Z > 0;
            Add(p[anticlockwise ? 0 : 1], p[anticlockwise ? 1 : 0], p[2]);
        }
    }
}
