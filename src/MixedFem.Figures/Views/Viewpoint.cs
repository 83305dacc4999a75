namespace MixedFem;

/// <summary>
/// What of a mesh is looked at, and from where. Positions are taken from the centre, so that no
/// digits are lost.
/// </summary>
internal sealed class Viewpoint
{
    /// <summary>
    /// Shows the sides right, top and front of the unit cube, with y upwards as in 2D.
    /// </summary>
    public static readonly Vector UsualDirection = new(0.56, 0.44, 1);

    public Viewpoint(
        Mesh mesh,
        Window? window = null,
        Cut? cut = null,
        Vector? from = null,
        bool cutByDefault = false
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        bool isFlat = mesh.Dimension == 2;
        if (isFlat && (from is not null || (cut ?? MixedFem.Cut.None) != MixedFem.Cut.None))
            throw new ArgumentException(
                "cut and from are for a 3D mesh. Zoom into a 2D mesh with window."
            );
        Mesh = mesh.Unglued;
        IsZoomed = window is not null;
        (Lower, Upper) = window is { } chosen ? Limited(chosen, mesh) : mesh.Bounds;
        Centre = Lower + (Upper - Lower) / 2;

        Towards = isFlat ? new(0, 0, 1) : Unit(from ?? UsualDirection, nameof(from));
        Right = Towards is (0, _, 0)
            ? new(1, 0, 0)
            : Unit(new Vector(0, 1, 0).Cross(Towards), nameof(from));
        Up = Towards.Cross(Right);

        cut ??= cutByDefault && !isFlat ? MiddleCut() : null;
        if (cut is { } plane && plane != MixedFem.Cut.None)
        {
            var normal = Unit(plane.Normal, nameof(cut));
            Cut = plane;
            CutNormal = normal.Dot(Towards) < 0 ? -normal : normal;
            if (!Corners.Any(corner => (Centre + corner - plane.Through).Dot(CutNormal) < 0))
                throw new ArgumentException(
                    $"A cut at {plane} leaves nothing of the box {Lower} to {Upper}.",
                    nameof(cut)
                );
        }
    }

    public Mesh Mesh { get; }

    public bool IsZoomed { get; }

    public Point Lower { get; }

    public Point Upper { get; }

    public Point Centre { get; }

    public Cut? Cut { get; }

    /// <summary>The unit normal of the cut that points to the side that is taken away.</summary>
    public Vector CutNormal { get; }

    public Vector Right { get; }

    public Vector Up { get; }

    public Vector Towards { get; }

    public bool IsWide => Mesh.Dimension == 2 && Upper.X - Lower.X > 2.5 * (Upper.Y - Lower.Y);

    public IEnumerable<Vector> Corners =>
        from x in new[] { Lower.X, Upper.X }
        from y in new[] { Lower.Y, Upper.Y }
        from z in new[] { Lower.Z, Upper.Z }
        select new Point(x, y, z) - Centre;

    /// <summary>
    /// Across the axis that points most nearly at the viewer, and a little nearer if a step of the
    /// solid lies there.
    /// </summary>
    private Cut MiddleCut()
    {
        int axis = Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(Towards[axis]));
        double depth = (Upper - Lower)[axis];
        double place = Centre.FromOrigin[axis];
        var topology = Mesh.Topology;
        bool InPlane(int facet, int corner) =>
            Math.Abs(
                topology.Coordinates[3 * topology.FacetVertices[3 * facet + corner] + axis] - place
            )
            < 1e-6 * depth;
        bool IsStep(int facet) =>
            topology.IsBoundary(facet)
            && InPlane(facet, 0)
            && InPlane(facet, 1)
            && InPlane(facet, 2);
        if (Enumerable.Range(0, Mesh.FacetCount).Any(IsStep))
            place += Math.CopySign(0.2 * depth, Towards[axis]);
        return axis switch
        {
            0 => MixedFem.Cut.X(place),
            1 => MixedFem.Cut.Y(place),
            _ => MixedFem.Cut.Z(place),
        };
    }

    private static Vector Unit(Vector direction, string name) =>
        direction.Length is > 0 and < double.PositiveInfinity
            ? direction / direction.Length
            : throw new ArgumentException(
                $"{direction} is no direction. Give a finite vector that is not zero.",
                name
            );

    private static (Point, Point) Limited(Window window, Mesh mesh)
    {
        var (first, last) = mesh.Bounds;
        var (from, to) = window;
        Point lower = new(
            Math.Max(from.X, first.X),
            Math.Max(from.Y, first.Y),
            Math.Max(from.Z, first.Z)
        );
        Point upper = new(Math.Min(to.X, last.X), Math.Min(to.Y, last.Y), Math.Min(to.Z, last.Z));
        if (mesh.Dimension == 2)
        {
            lower = lower with { Z = 0 };
            upper = upper with { Z = 0 };
        }
        if (Enumerable.Range(0, mesh.Dimension).All(axis => (upper - lower)[axis] > 0))
            return (lower, upper);
        throw new ArgumentException(
            $"The window shows nothing of the mesh, which lies from {first} to {last}. "
                + "Write (left, right, bottom, top), or Window.Around(centre, reach).",
            nameof(window)
        );
    }
}
