namespace MixedFem.Tests.Meshes;

public class PolygonRefinementTests
{
    [Fact]
    public void A_hanging_node_becomes_an_ordinary_vertex()
    {
        var once = Mesh.Squares(2).Refine([0]);
        int neighbour = once.Cells()
            .Single(cell => (once.Centroid(cell) - new Point(0.75, 0.25)).Length < 1e-12);
        var twice = once.Refine([neighbour]);

        Assert.Equal((7, 5), (once.CellCount, once.VerticesOf(neighbour).Count));
        Assert.Equal(11, twice.CellCount);
        Assert.Contains(twice.Vertices(), p => (p - new Point(0.7, 0.25)).Length < 1e-15);
        Assert.Contains(new Point(0.5, 0.125), twice.Vertices());
    }

    [Fact]
    public void Cells_that_are_not_star_shaped_refine_into_valid_quadrilaterals()
    {
        double[][][] shapes =
        [
            [
                [0, 0],
                [3, 0],
                [3, 3],
                [2, 3],
                [2, 1],
                [1, 1],
                [1, 3],
                [0, 3],
            ],
            [
                [0, 0],
                [2, 0],
                [2, 1],
                [1, 1],
                [1, 2],
                [0, 2],
            ],
            [
                [0, 0],
                [1, 0.9],
                [2, 0],
                [1, 1],
            ],
            [
                [0, 0],
                [5, 0],
                [5, 5],
                [1, 5],
                [1, 2],
                [3, 2],
                [3, 3],
                [2, 3],
                [2, 4],
                [4, 4],
                [4, 1],
                [2, 1],
                [0, 1],
            ],
        ];
        var random = new Random(0);
        double[][] Star(int m) =>
            [
                .. Enumerable
                    .Range(0, m)
                    .Select(i => (Angle: Math.Tau * i / m, R: 0.05 + random.NextDouble()))
                    .Select(p => new[] { p.R * Math.Cos(p.Angle), p.R * Math.Sin(p.Angle) }),
            ];

        foreach (double[][] shape in shapes.Concat(Enumerable.Range(4, 30).Select(Star)))
        {
            var cell = Mesh.FromArrays(
                    shape,
                    [
                        [.. Enumerable.Range(0, shape.Length)],
                    ]
                )
                .WithBoundary("all", _ => true);
            Mesh mesh = cell.RefineUniformly();
            Mesh twin = cell.Renumbered(random, p => p).RefineUniformly();
            Assert.All(mesh.Cells(), child => Assert.Equal(4, mesh.VerticesOf(child).Count));
            Samples.AssertSameCells(
                mesh.Cells().Select(mesh.Centroid),
                twin.Cells().Select(twin.Centroid),
                1e-12
            );

            for (int step = 0; step < 6; step++)
                mesh = mesh.Refine(mesh.RandomCells(random, 8));
            Samples.AssertFills(cell, mesh);
            Assert.Equal(cell.Perimeter(), mesh.BoundaryMeasure("all"), 1e-12);
        }
    }

    [Fact]
    public void Thirty_steps_towards_a_point_leave_sound_cells()
    {
        Mesh start = Mesh.Hexagons(4);
        Mesh mesh = start;
        Point target = (0.3, 0.4);
        for (int step = 0; step < 30; step++)
            mesh = mesh.Refine(
                mesh.Cells()
                    .Where(cell => (mesh.Centroid(cell) - target).Length < mesh.Diameter(cell) / 2)
            );

        Samples.AssertFills(start, mesh);
        Assert.True(mesh.Cells().Min(mesh.Diameter) < 1e-6);
    }
}
