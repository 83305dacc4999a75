using NetTopologySuite.Geometries;

namespace MixedFem.Meshes;

/// <summary>Checks each cell by itself, and turns it so that its measure is positive.</summary>
internal static class CellShapes
{
    /// <summary>
    /// How far rounding may have moved a coordinate, relative to its size: a few units in the 16th
    /// digit.
    /// </summary>
    public const double Rounding = 1e-15;

    public static void CheckAndOrient(
        int dimension,
        double[] coordinates,
        int[] starts,
        int[] vertices
    ) =>
        Loops.For(
            starts.Length - 1,
            () => new Vector[64],
            (buffer, start, end) =>
            {
                Point At(int v) =>
                    new(
                        coordinates[dimension * v],
                        coordinates[dimension * v + 1],
                        dimension == 3 ? coordinates[3 * v + 2] : 0
                    );

                for (int cell = start; cell < end; cell++)
                {
                    var corners = vertices.AsSpan(starts[cell]..starts[cell + 1]);
                    var spokes =
                        corners.Length <= buffer.Length
                            ? buffer.AsSpan(0, corners.Length)
                            : new Vector[corners.Length];
                    var origin = At(corners[0]);
                    for (int i = 0; i < corners.Length; i++)
                        spokes[i] = At(corners[i]) - origin;

                    var (size, sensitivity) = dimension == 2 ? Area(spokes) : Volume(spokes);
                    bool flat = Math.Abs(size) <= sensitivity.Dot(Uncertainty(origin, spokes));
                    if (
                        (
                            dimension == 2 && corners.Length > 3 ? PolygonFault(spokes, size) : null
                        ) is
                        { } fault
                    )
                        throw new MeshException($"Cell {cell}, with a vertex at {origin}, {fault}")
                        {
                            Cell = cell,
                        };
                    if (flat)
                    {
                        throw new MeshException(
                            $"Cell {cell}, with a vertex at {origin}, is flat: it has no {(dimension == 2 ? "area" : "volume")}. "
                                + "Check that its vertices are distinct and rightly placed, "
                                + "or remove it."
                        )
                        {
                            Cell = cell,
                        };
                    }

                    if (size < 0)
                        corners[1..].Reverse();
                }
            },
            chunkSize: 4096
        );

    /// <summary>
    /// Twice the signed area, and how much it changes when the vertices move along each axis.
    /// </summary>
    private static (double, Vector) Area(ReadOnlySpan<Vector> spokes)
    {
        (double size, Vector sensitivity) = (0, default);
        for (int i = 0, previous = spokes.Length - 1; i < spokes.Length; previous = i++)
        {
            size += spokes[previous].Cross(spokes[i]).Z;
            sensitivity += Absolute((spokes[i] - spokes[previous]).Cross(new(0, 0, 1)));
        }

        return (size, sensitivity);
    }

    /// <summary>The same for six times the signed volume.</summary>
    private static (double, Vector) Volume(ReadOnlySpan<Vector> spokes)
    {
        Vector a = spokes[2].Cross(spokes[3]);
        Vector b = spokes[3].Cross(spokes[1]);
        Vector c = spokes[1].Cross(spokes[2]);
        return (c.Dot(spokes[3]), Absolute(a) + Absolute(b) + Absolute(c));
    }

    /// <summary>
    /// What rounding leaves open in each coordinate, so that a thin cell passes while its thickness
    /// has digits.
    /// </summary>
    private static Vector Uncertainty(Point origin, ReadOnlySpan<Vector> spokes)
    {
        double reach = 0;
        foreach (var spoke in spokes)
            reach = double.MaxNative(
                reach,
                Math.Abs(spoke.X) + Math.Abs(spoke.Y) + Math.Abs(spoke.Z)
            );
        return Rounding * (Absolute(origin.FromOrigin) + new Vector(reach, reach, reach));
    }

    private static Vector Absolute(Vector v) => new(Math.Abs(v.X), Math.Abs(v.Y), Math.Abs(v.Z));

    public static string? PolygonFault(ReadOnlySpan<Vector> spokes, double size)
    {
        Vector centre = default;
        bool collinear = true;
        for (int i = 0, previous = spokes.Length - 1; i < spokes.Length; previous = i++)
        {
            if (spokes[i] == spokes[previous])
                return "has a side of no length. List each of its vertices once, and merge vertices that coincide.";
            centre += spokes[i] / spokes.Length;
            collinear &= spokes[1].Cross(spokes[i]).Z == 0;
        }

        if (collinear || GoesOnceAround(spokes, centre, size))
            return null;
        Coordinate[] ring =
        [
            .. spokes.ToArray().Select(spoke => new Coordinate(spoke.X, spoke.Y)),
            new(0, 0),
        ];
        return new LinearRing(ring).IsSimple
            ? null
            : "crosses or touches itself. List its vertices in their order around it.";
    }

    /// <summary>
    /// A quick proof that a polygon is simple, which serves for nearly all cells.
    /// </summary>
    private static bool GoesOnceAround(ReadOnlySpan<Vector> spokes, Vector centre, double direction)
    {
        int turns = 0;
        for (int i = 0, previous = spokes.Length - 1; i < spokes.Length; previous = i++)
        {
            Vector a = spokes[previous] - centre;
            Vector b = spokes[i] - centre;
            if (Math.Sign(direction) * a.Cross(b).Z <= 0)
                return false;
            turns += a.Y < 0 && b.Y >= 0 ? 1 : 0;
        }

        return turns == 1;
    }
}
