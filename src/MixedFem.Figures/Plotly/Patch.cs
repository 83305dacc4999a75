using System.Globalization;
using NetTopologySuite.Triangulate.Polygon;
using Nts = NetTopologySuite.Geometries;

namespace MixedFem;

/// <summary>
/// A polygon that can be seen: a cell in 2D, a facet of a cell in 3D, or a flat piece of either.
/// </summary>
internal readonly record struct Patch(int Cell, Point[] Corners, int Facet = -1)
{
    /// <summary>If it is curved, its cell's map, and the steps in which to draw a side.</summary>
    public (CellMap Map, int Steps)? Curve { get; init; }

    public Point Centre
    {
        get
        {
            var first = Corners[0];
            var sum = Corners.Aggregate(default(Vector), (sum, corner) => sum + (corner - first));
            return OnShape(first + sum / Corners.Length);
        }
    }

    /// <summary>The corners, with the points of any curved side between them.</summary>
    public Point[] Outline
    {
        get
        {
            if (Curve is not var (map, steps))
                return Corners;
            IEnumerable<Point> Side(Point start, Point end) =>
                Tessellation.Along(map, start, end, steps);
            return [.. Corners.Zip([.. Corners[1..], Corners[0]], Side).SelectMany(side => side)];
        }
    }

    /// <summary>
    /// The chosen cells of a 2D mesh, or the surface of the chosen cells in 3D.
    /// </summary>
    public static IEnumerable<Patch> Visible(Mesh mesh, Func<Point, bool>? where)
    {
        mesh = mesh.Unglued;
        var topology = mesh.Topology;
        bool[] shown =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .Select(cell => where?.Invoke(mesh.Centroid(cell)) ?? true),
        ];
        var cells = Enumerable.Range(0, mesh.CellCount).Where(cell => shown[cell]);
        int steps = Steps(mesh);
        return mesh.Dimension == 2
            ? cells.Select(cell => new Patch(
                cell,
                [.. mesh.VerticesOf(cell).Select(topology.Vertex)]
            )
            {
                Curve = mesh.MapOf(cell) is { } map ? (map, steps) : null,
            })
            : from cell in cells
              from facet in mesh.FacetsOf(cell)
              where topology.IsBoundary(facet) || !shown[topology.Across(facet, cell)]
              select OfFacet(mesh, facet, cell, steps);
    }

    /// <summary>Fewer than in a static figure, since every piece is text in the page.</summary>
    public static int Steps(Mesh mesh) =>
        Tessellation.Steps(
            mesh,
            (mesh.Bounds.Upper - mesh.Bounds.Lower).Length,
            mesh.Dimension,
            coarseness: 3
        );

    public static Patch OfFacet(Mesh mesh, int facet, int cell, int steps) =>
        new(cell, [.. mesh.VerticesOfFacet(facet).Select(mesh.Vertex)], facet)
        {
            Curve = mesh.MapOfFacet(facet) is { } map ? (map, steps) : null,
        };

    /// <summary>
    /// Flat triangles that cover the patch, each cut again into cuts × cuts, or more if it is
    /// curved.
    /// </summary>
    public IEnumerable<Patch> Triangles(int cuts)
    {
        var whole = this;
        var flat = this with { Curve = null };
        cuts = Math.Max(cuts, Curve?.Steps ?? 1);
        foreach (var corners in Corners.Length == 3 ? [Corners] : Ears())
        {
            Point At(int i, int j) =>
                whole.OnShape(
                    corners[0]
                        + (i * (corners[1] - corners[0]) + j * (corners[2] - corners[0])) / cuts
                );

            for (int i = 0; i < cuts; i++)
            {
                for (int j = 0; i + j < cuts; j++)
                {
                    yield return flat with
                    {
                        Corners = [At(i, j), At(i + 1, j), At(i, j + 1)],
                    };
                    if (i + j + 1 < cuts)
                        yield return flat with
                        {
                            Corners = [At(i + 1, j), At(i + 1, j + 1), At(i, j + 1)],
                        };
                }
            }
        }
    }

    /// <summary>
    /// A coordinate with no more digits than place it to a thousandth of an edge, since digits are
    /// most of a page.
    /// </summary>
    public double Rounded(double coordinate)
    {
        double edge = (Corners[1] - Corners[0]).Length;
        int digits = Numbers.Exponent(coordinate) - Numbers.Exponent(edge) + 4;
        return Math.Abs(coordinate) < 1e-4 * edge ? 0 : Rounded(coordinate, digits);
    }

    public static double Rounded(double value, int digits) =>
        !double.IsFinite(value)
            ? value
            : double.Parse(
                Numbers.Format(value, Numbers.Digits(Math.Clamp(digits, 1, 17))),
                CultureInfo.InvariantCulture
            );

    private Point OnShape(Point chord) => Curve?.Map.At(chord).Position ?? chord;

    private IEnumerable<Point[]> Ears()
    {
        Nts.Coordinate[] ring =
        [
            .. Corners.Append(Corners[0]).Select(corner => new Nts.Coordinate(corner.X, corner.Y)),
        ];
        return (
            (Nts.GeometryCollection)PolygonTriangulator.Triangulate(new Nts.Polygon(new(ring)))
        ).Select(ear =>
            ear.Coordinates.Take(3).Select(corner => new Point(corner.X, corner.Y)).ToArray()
        );
    }
}
