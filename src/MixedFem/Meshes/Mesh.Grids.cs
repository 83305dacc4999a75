using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>
    /// The unit square in n × n squares, each cut along its rising diagonal. Its sides are left,
    /// right, bottom and top.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">n is below 1.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh UnitSquare(int n) => Rectangle(new(0, 0), new(1, 1), Arguments.Count(n), n);

    /// <summary>
    /// The unit cube in n × n × n cubes, each cut into six tetrahedra around its diagonal. Its
    /// sides are left, right, bottom, top, back and front (x = 0, x = 1, y = 0, y = 1, z = 0, z =
    /// 1).
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">n is below 1.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh UnitCube(int n) => Box(new(0, 0, 0), new(1, 1, 1), Arguments.Count(n), n, n);

    /// <summary>
    /// A rectangle in nx × ny pairs of triangles, cut and named as in <see cref="UnitSquare"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A count is below 1, or the corners are not in order.
    /// </exception>
    /// <exception cref="MeshException">The cells are too small for double precision.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh Rectangle(Point lower, Point upper, int nx, int ny) =>
        new Grid(lower, upper, Arguments.Count(nx), Arguments.Count(ny)).Triangles();

    /// <summary>
    /// A box in nx × ny × nz blocks of six tetrahedra, cut and named as in <see cref="UnitCube"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A count is below 1, or the corners are not in order.
    /// </exception>
    /// <exception cref="MeshException">The cells are too small for double precision.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh Box(Point lower, Point upper, int nx, int ny, int nz) =>
        new Grid(
            lower,
            upper,
            Arguments.Count(nx),
            Arguments.Count(ny),
            Arguments.Count(nz)
        ).Tetrahedra();

    /// <summary>
    /// The unit square in n × n squares, each cut by both diagonals. Its sides are left, right,
    /// bottom and top.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">n is below 1.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh CrissCross(int n) => Grid.Unit(n).CrissCross();

    /// <summary>
    /// The unit square in n × n square cells. Its sides are left, right, bottom and top.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">n is below 1.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh Squares(int n) => Grid.Unit(n).Quadrilaterals(0, 0);

    /// <summary>
    /// The unit square in n × n convex quadrilaterals. Its sides are left, right, bottom and top.
    /// </summary>
    /// <param name="n">The number of cells along a side.</param>
    /// <param name="distortion">
    /// How far an inner vertex may move along each axis, as a share of 1/n, from 0 to 0.25.
    /// </param>
    /// <param name="seed">The same seed gives the same mesh.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// n is below 1, or the distortion is not from 0 to 0.25.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh DistortedSquares(int n, double distortion = 0.2, int seed = 0) =>
        distortion is >= 0 and <= 0.25
            ? Grid.Unit(n).Quadrilaterals(distortion, seed)
            : throw new ArgumentOutOfRangeException(
                nameof(distortion),
                Invariant($"The distortion must be from 0 to 0.25, but is {distortion}.")
            );

    /// <summary>
    /// The unit square in hexagons of width and height 1/n, cut off at the sides, as in Cangiani
    /// and Munar (2019). Its sides are left, right, bottom and top.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">n is below 1.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh Hexagons(int n) => Honeycomb.Build(Arguments.Count(n));

    /// <summary>
    /// A polygon, convex or not, in Voronoi cells about random points. Its sides along the bounding
    /// box are left, right, bottom and top. Any other is "side i", where i is the index of the
    /// corner at which it starts.
    /// </summary>
    /// <param name="polygon">The corners, in either direction.</param>
    /// <param name="cellCount">The number of cells.</param>
    /// <param name="seed">The same seed gives the same mesh.</param>
    /// <param name="lloydSteps">
    /// How often each point moves to the centroid of its cell, which evens the cells out.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The polygon is flat or crosses itself, or a count is too small.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh Voronoi(
        IReadOnlyList<Point> polygon,
        int cellCount,
        int seed = 0,
        int lloydSteps = 20
    )
    {
        ArgumentNullException.ThrowIfNull(polygon);
        ArgumentOutOfRangeException.ThrowIfNegative(lloydSteps);
        return new VoronoiMesher(polygon, Arguments.Count(cellCount)).Build(seed, lloydSteps);
    }
}
