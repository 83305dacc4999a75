namespace MixedFem.Meshes;

/// <summary>Two boundary facets that lie against each other, to within a gap.</summary>
internal readonly record struct Contact(int First, int Second, double Gap);

/// <summary>
/// Finds cells that overlap, and boundary facets that touch. In a mesh without folds the number of
/// cells over a point changes only across boundary facets, so wherever cells overlap, some cell
/// covers the inner side of another's boundary facet.
/// </summary>
internal sealed class BoundarySearch
{
    /// <summary>
    /// A gap or an overlap below this fraction of a cell's thickness is put down to coordinates
    /// with few digits.
    /// </summary>
    private const double Tolerance = 1e-4;

    /// <summary>
    /// Workspace for a triangle that four planes have cut, even if rounding makes each cut double
    /// its corners.
    /// </summary>
    private const int MostCorners = 48;

    private readonly Mesh mesh;
    private readonly Topology topology;
    private readonly double[] gapOfCell;

    private BoundarySearch(Mesh mesh)
    {
        this.mesh = mesh;
        topology = mesh.Topology;
        gapOfCell = new double[mesh.CellCount];
    }

    /// <exception cref="MeshException">Two cells overlap.</exception>
    public static Contact[] FindContacts(Mesh mesh) => new BoundarySearch(mesh).Search();

    private Contact[] Search()
    {
        int[] boundary = [.. Enumerable.Range(0, mesh.FacetCount).Where(topology.IsBoundary)];
        foreach (int cell in boundary.Select(Owner).Distinct())
        {
            double thickness =
                mesh.Dimension
                * mesh.CellMeasure(cell)
                / mesh.FacetsOf(cell).Sum(mesh.FacetMeasure);
            gapOfCell[cell] = Tolerance * thickness;
        }

        var tree = new FacetTree(mesh, boundary, facet =>
            gapOfCell[Owner(facet)] + Rounding(facet)
        );
        return
        [
            .. Loops
                .ByChunk(mesh.CellCount, (start, end) =>
                {
                    List<Contact> contacts = [];
                    List<int> near = [];
                    Span<Vector> scratch = new Vector[2 * MostCorners];
                    for (int cell = start; cell < end; cell++)
                    {
                        tree.FindNear(cell, near);
                        foreach (int facet in near)
                        {
                            if (Owner(facet) == cell || Touches(facet, cell, contacts, scratch))
                                continue;
                            if (
                                mesh.Dimension == 2
                                    ? PolygonCovers(cell, facet)
                                    : TetrahedronCovers(cell, facet, scratch)
                            )
                                throw Overlap(cell, facet);
                        }
                    }

                    return contacts;
                })
                .SelectMany(contacts => contacts),
        ];
    }

    private int Owner(int facet) => topology.FirstCell(facet);

    private Point Origin(int facet) => topology.Vertex(topology.VerticesOfFacet(facet)[0]);

    private double Rounding(int facet) => CellShapes.Rounding * Origin(facet).FromOrigin.Length;

    private MeshException Overlap(int cell, int facet) =>
        new(
            $"Cells {Math.Min(cell, Owner(facet))} and {Math.Max(cell, Owner(facet))} "
                + $"overlap near {mesh.FacetCentroid(facet)}. "
                + "Cut the parts of the geometry against each other before meshing (in Gmsh: "
                + "BooleanFragments), or remove one of them."
        )
        {
            Cell = Math.Max(cell, Owner(facet)),
        };

    private bool Touches(int facet, int cell, List<Contact> contacts, Span<Vector> scratch)
    {
        bool touches = false;
        foreach (int other in topology.FacetsOf(cell))
        {
            if (
                !topology.IsBoundary(other)
                || mesh.FacetNormal(facet).Dot(mesh.FacetNormal(other)) > -1 + Tolerance
            )
                continue;
            double gap = Math.Min(gapOfCell[cell], gapOfCell[Owner(facet)]) + Rounding(facet);
            if (!LiesOn(other, facet, gap, scratch))
                continue;
            touches = true;
            if (facet < other)
                contacts.Add(new(facet, other, gap));
        }

        return touches;
    }

    /// <summary>
    /// Whether some of the other facet is straight above or below the facet, and all of that within
    /// the gap.
    /// </summary>
    private bool LiesOn(int other, int facet, double gap, Span<Vector> scratch)
    {
        var origin = Origin(facet);
        var normal = mesh.FacetNormal(facet);
        var corners = topology.VerticesOfFacet(facet);
        int count = Load(other, origin, scratch);
        for (int i = 0; i < corners.Length; i++)
        {
            var corner = topology.Vertex(corners[i]);
            var side = topology.Vertex(corners[(i + 1) % corners.Length]) - corner;
            var outward = mesh.Dimension == 2 ? -side : side.Cross(normal);
            count = Clip(
                scratch,
                count,
                outward,
                outward.Dot(corner - origin) - gap * outward.Length
            );
        }

        foreach (var point in scratch[..count])
        {
            if (Math.Abs(normal.Dot(point)) > gap)
                return false;
        }

        return count > 0;
    }

    /// <summary>
    /// Moves the edge a little into its own cell. The shares of it in two separate cells cannot add
    /// up to more than 1.
    /// </summary>
    private bool PolygonCovers(int cell, int facet) =>
        ShareInside(cell, facet) is > Tolerance and var share
        && share + ShareInside(Owner(facet), facet) > 1 + Tolerance;

    private double ShareInside(int cell, int facet)
    {
        var origin = Origin(facet);
        var along = topology.Vertex(topology.VerticesOfFacet(facet)[1]) - origin;
        double shift = gapOfCell[Owner(facet)] * along.Length;
        double share = 0;
        var vertices = topology.VerticesOf(cell);
        for (int i = 0, previous = vertices.Length - 1; i < vertices.Length; previous = i++)
        {
            Vector a = topology.Vertex(vertices[previous]) - origin;
            Vector b = topology.Vertex(vertices[i]) - origin;
            double heightA = along.Cross(a).Z - shift;
            double heightB = along.Cross(b).Z - shift;
            if (heightA < 0 == heightB < 0)
                continue;
            double crossing =
                along.Dot(a + heightA / (heightA - heightB) * (b - a)) / along.LengthSquared;
            share += (heightA < 0 ? 1 : -1) * Math.Clamp(crossing, 0, 1);
        }

        return share;
    }

    /// <summary>
    /// Shrinks the face a little towards the centre of its own cell, and cuts away what is outside
    /// the other cell.
    /// </summary>
    private bool TetrahedronCovers(int cell, int facet, Span<Vector> scratch)
    {
        var origin = Origin(facet);
        Vector centre = default;
        foreach (int vertex in topology.VerticesOf(Owner(facet)))
            centre += 0.25 * (topology.Vertex(vertex) - origin);
        int count = Load(facet, origin, scratch);
        foreach (ref var point in scratch[..count])
            point += Tolerance * (centre - point);

        var faces = topology.FacetsOf(cell);
        for (int i = 0; i < faces.Length && count > 0; i++)
        {
            var outward = (Owner(faces[i]) == cell ? 1 : -1) * mesh.ScaledNormal(faces[i]);
            count = Clip(scratch, count, outward, outward.Dot(Origin(faces[i]) - origin));
        }

        return count > 0;
    }

    private int Load(int facet, Point origin, Span<Vector> scratch)
    {
        var vertices = topology.VerticesOfFacet(facet);
        for (int i = 0; i < vertices.Length; i++)
            scratch[i] = topology.Vertex(vertices[i]) - origin;
        return vertices.Length;
    }

    /// <summary>
    /// Keeps the part of a convex polygon where outward · x &lt; level, and returns its number of
    /// corners.
    /// </summary>
    private static int Clip(Span<Vector> scratch, int count, Vector outward, double level)
    {
        var kept = scratch[MostCorners..];
        int keptCount = 0;
        for (int i = 0, previous = count - 1; i < count; previous = i++)
        {
            double a = outward.Dot(scratch[previous]) - level;
            double b = outward.Dot(scratch[i]) - level;
            if (a < 0 != b < 0)
                kept[keptCount++] =
                    scratch[previous] + a / (a - b) * (scratch[i] - scratch[previous]);
            if (b < 0)
                kept[keptCount++] = scratch[i];
        }

        kept[..keptCount].CopyTo(scratch);
        return keptCount;
    }
}
