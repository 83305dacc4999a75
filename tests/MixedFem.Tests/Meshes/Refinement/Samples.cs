namespace MixedFem.Tests.Meshes;

/// <summary>
/// Meshes to refine, and checks of the results that use the public members alone.
/// </summary>
internal static class Samples
{
    public static IEnumerable<int> Cells(this Mesh mesh) => Enumerable.Range(0, mesh.CellCount);

    public static IEnumerable<Point> Vertices(this Mesh mesh) =>
        Enumerable.Range(0, mesh.VertexCount).Select(mesh.Vertex);

    public static IEnumerable<Point> VerticesIn(this Mesh mesh, string part) =>
        mesh.FacetsIn(part).SelectMany(mesh.VerticesOfFacet).Select(mesh.Vertex);

    public static int[] RandomCells(this Mesh mesh, Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(mesh.CellCount))];

    public static IEnumerable<int> CellsAt(this Mesh mesh, Point vertex) =>
        mesh.Cells().Where(cell => mesh.VerticesOf(cell).Any(v => mesh.Vertex(v) == vertex));

    /// <summary>
    /// A hanging node would leave facets with one cell inside the domain, and so add to this.
    /// </summary>
    public static double Perimeter(this Mesh mesh) =>
        Enumerable
            .Range(0, mesh.FacetCount)
            .Where(facet => mesh.CellsOfFacet(facet).Count == 1)
            .Sum(mesh.FacetMeasure);

    /// <summary>
    /// The smallest ratio of a cell's measure to that of a cube as wide as the cell.
    /// </summary>
    public static double WorstShape(this Mesh mesh) =>
        mesh.Cells()
            .Min(cell => mesh.CellMeasure(cell) / Math.Pow(mesh.Diameter(cell), mesh.Dimension));

    /// <summary>
    /// The unit square or cube with every vertex moved at random, so that no two cells are alike.
    /// </summary>
    public static Mesh Irregular(int dimension, int n, Random random)
    {
        double Shift() => 0.3 * (random.NextDouble() - 0.5) / n;
        var grid = dimension == 2 ? Mesh.UnitSquare(n) : Mesh.UnitCube(n);
        return grid.Renumbered(random, p => p + new Vector(Shift(), Shift(), Shift()));
    }

    /// <summary>
    /// The same cells with moved vertices, in another order, with other numbers and other first
    /// vertices.
    /// </summary>
    public static Mesh Renumbered(this Mesh mesh, Random random, Func<Point, Point> move)
    {
        int[] number = [.. Enumerable.Range(0, mesh.VertexCount)];
        random.Shuffle(number);
        var vertices = new double[number.Length][];
        foreach (var (vertex, p) in mesh.Vertices().Select(move).Index())
            vertices[number[vertex]] = mesh.Dimension == 2 ? [p.X, p.Y] : [p.X, p.Y, p.Z];
        int[] Turned(int[] cell, int by) =>
            [.. cell[(by % cell.Length)..], .. cell[..(by % cell.Length)]];
        int[][] cells =
        [
            .. mesh.Cells()
                .Select(cell =>
                    Turned([.. mesh.VerticesOf(cell).Select(v => number[v])], random.Next())
                ),
        ];
        random.Shuffle(cells);
        return Mesh.FromArrays(vertices, cells);
    }

    /// <summary>
    /// No cell is turned over, and the checks on a user's input find no fault, hanging node or
    /// slit.
    /// </summary>
    public static void AssertValid(Mesh mesh)
    {
        Assert.True(mesh.WorstShape() > 0);
        double[][] vertices =
        [
            .. mesh.Vertices().Select(p => new[] { p.X, p.Y, p.Z }[..mesh.Dimension]),
        ];
        Assert.Empty(
            Mesh.FromArrays(
                vertices,
                [.. mesh.Cells().Select(cell => mesh.VerticesOf(cell).ToArray())]
            ).Notes
        );
    }

    public static void AssertFills(Mesh coarse, Mesh fine)
    {
        Assert.Equal(1, fine.Perimeter() / coarse.Perimeter(), 1e-11);
        AssertValid(fine);
        var measures = new double[coarse.CellCount];
        foreach (
            var (cell, ancestor) in fine.Ancestry.CellsIn(coarse.Ancestry, fine.CellCount).Index()
        )
            measures[ancestor] += fine.CellMeasure(cell);
        Assert.All(coarse.Cells(), cell =>
            Assert.Equal(1, measures[cell] / coarse.CellMeasure(cell), 1e-11)
        );
    }

    public static void AssertSameCells(
        IEnumerable<Point> centroids,
        IEnumerable<Point> others,
        double tolerance
    )
    {
        Point[] first = [.. centroids];
        Point[] second = [.. others];
        Assert.Equal(first.Length, second.Length);
        Assert.All(first, p =>
            Assert.True(Array.Exists(second, q => (q - p).Length < tolerance), $"No cell at {p}")
        );
    }
}
