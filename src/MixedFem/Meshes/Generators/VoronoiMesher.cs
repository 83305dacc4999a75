using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;
using NetTopologySuite.Triangulate;
using NetTopologySuite.Triangulate.Polygon;

namespace MixedFem.Meshes;

/// <summary>
/// Centroidal Voronoi meshes of a polygon. It works on a copy that is moved and scaled to size one.
/// </summary>
internal sealed class VoronoiMesher
{
    private readonly Point[] corners;
    private readonly Point lower;
    private readonly Point upper;
    private readonly double scale;
    private readonly int cellCount;
    private readonly Polygon domain;
    private readonly IndexedPointInAreaLocator locator;

    public VoronoiMesher(IReadOnlyList<Point> polygon, int cellCount)
    {
        // NetTopologySuite keeps a few kilobytes of objects for each site.
        MeshLimits.Require(cellCount, 6, "Ask for fewer cells.", bytesPerSlot: 1000);
        this.cellCount = cellCount;
        corners =
        [
            .. polygon.Count > 1 && polygon[0] == polygon[^1] ? polygon.SkipLast(1) : polygon,
        ];
        Array.ForEach(corners, corner => Arguments.RequireFinite(corner, 2, nameof(polygon)));
        if (corners.Length < 3 || corners.Distinct().Count() < corners.Length)
            throw new ArgumentException(
                "A polygon needs at least three corners, and no corner twice.",
                nameof(polygon)
            );

        lower = new(corners.Min(p => p.X), corners.Min(p => p.Y));
        upper = new(corners.Max(p => p.X), corners.Max(p => p.Y));
        scale = (upper - lower).Length;
        domain = new Polygon(new LinearRing([.. corners.Append(corners[0]).Select(Scaled)]));
        if (!domain.IsValid || domain.Area < 1e-9)
            throw new ArgumentException(
                "The polygon is flat, or its sides cross. List its corners in order.",
                nameof(polygon)
            );
        locator = new(domain);
    }

    public Mesh Build(int seed, int lloydSteps)
    {
        var sites = RandomSites(new Random(seed));
        var outline = PreparedGeometryFactory.Prepare(domain.Shell);
        for (int step = 0; step < lloydSteps && cellCount > 1; step++)
        {
            var cells = Diagram(sites);
            sites = Array.ConvertAll(cells, cell =>
                outline.Intersects(cell) ? ClippedCentre(cell) : cell.Centroid.Coordinate
            );
        }

        var faces = cellCount == 1 ? [domain] : Faces(Diagram(sites));
        var tiling = new Tiling(faces, domain);
        tiling.MergeSmallest(cellCount);
        tiling.CollapseEdgesBelow(1e-3 * Math.Sqrt(domain.Area / cellCount));

        // The polygon's own corners come back to the last bit.
        var exact = corners.ToLookup(Scaled);
        Point Unscaled(Coordinate c) =>
            exact[c].FirstOrDefault(lower + scale * new Vector(c.X, c.Y));
        return WithSides(new Mesh(tiling.ToTopology(Unscaled)));
    }

    private Coordinate Scaled(Point p) => new((p.X - lower.X) / scale, (p.Y - lower.Y) / scale);

    private bool Holds(Coordinate point) => locator.Locate(point) == Location.Interior;

    /// <summary>
    /// Evenly distributed, by way of a triangulation, so that a thin polygon takes no longer.
    /// </summary>
    private Coordinate[] RandomSites(Random random)
    {
        var triangles = ((GeometryCollection)PolygonTriangulator.Triangulate(domain)).Geometries;
        double total = 0;
        double[] areaUpTo = Array.ConvertAll(triangles, triangle => total += triangle.Area);
        Coordinate Site()
        {
            int found = Array.BinarySearch(areaUpTo, total * random.NextDouble());
            var p = triangles[found < 0 ? ~found : found].Coordinates;
            double r = Math.Sqrt(random.NextDouble());
            double b = r * random.NextDouble();
            double a = 1 - r;
            double c = r - b;
            return new(a * p[0].X + b * p[1].X + c * p[2].X, a * p[0].Y + b * p[1].Y + c * p[2].Y);
        }

        return [.. Enumerable.Range(0, cellCount).Select(_ => Site())];
    }

    private static Geometry[] Diagram(Coordinate[] sites)
    {
        Cancellation.Token.ThrowIfCancellationRequested();
        var builder = new VoronoiDiagramBuilder { ClipEnvelope = new Envelope(-1, 2, -1, 2) };
        builder.SetSites(sites);
        return builder.GetDiagram(GeometryFactory.Default).Geometries;
    }

    /// <summary>
    /// The centroid of a cell's part of the domain, or the old site if that lies outside.
    /// </summary>
    private Coordinate ClippedCentre(Geometry cell) =>
        OverlayNGRobust.Overlay(cell, domain, OverlayNG.INTERSECTION).Centroid.Coordinate
            is { } centre
        && Holds(centre)
            ? centre
            : (Coordinate)cell.UserData;

    /// <summary>Nodes all edges at once, so that two faces share their vertices exactly.</summary>
    private Polygon[] Faces(Geometry[] cells)
    {
        var edges = cells
            .SelectMany(cell => cell.Coordinates.Zip(cell.Coordinates.Skip(1)))
            .Where(edge => edge.First.CompareTo(edge.Second) < 0)
            .Select(edge => new LineString([edge.First, edge.Second]));
        var polygonizer = new Polygonizer();
        polygonizer.Add(
            OverlayNGRobust.Overlay(new MultiLineString([.. edges]), domain.Shell, OverlayNG.UNION)
        );
        return
        [
            .. polygonizer
                .GetPolygons()
                .Cast<Polygon>()
                .Where(face => Holds(face.InteriorPoint.Coordinate)),
        ];
    }

    private Mesh WithSides(Mesh mesh)
    {
        Point End(int side) => corners[(side + 1) % corners.Length];
        LineSegment Segment(int side) => new(Scaled(corners[side]), Scaled(End(side)));
        var index = new STRtree<int>();
        for (int side = 0; side < corners.Length; side++)
            index.Insert(new Envelope(Segment(side).P0, Segment(side).P1), side);

        int SideOf(int facet)
        {
            var middle = Scaled(mesh.FacetCentroid(facet));
            var near = new Envelope(middle);
            near.ExpandBy(mesh.FacetMeasure(facet) / scale);
            return index.Query(near).MinBy(side => Segment(side).Distance(middle));
        }

        string Name(int side) =>
            BoxSides.Holding(corners[side], End(side), lower, upper, 1e-12 * scale)
            ?? Invariant($"side {side}");
        var sides = Enumerable
            .Range(0, mesh.FacetCount)
            .Where(mesh.Topology.IsBoundary)
            .Select(facet => (Facet: facet, Side: SideOf(facet)))
            .OrderBy(pair => pair.Side)
            .GroupBy(pair => Name(pair.Side), pair => pair.Facet);
        var parts = sides.Select(side => (new Part(side.Key), side.AsEnumerable()));
        return new(mesh.Topology, null, Labels.From(mesh.FacetCount, parts));
    }
}
