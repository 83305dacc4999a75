namespace MixedFem.Tests.Meshes;

public class CurvedPartTests
{
    private static double Radius(Point p) => (p - default(Point)).Length;

    /// <summary>Takes the squares or cubes about the origin to circles or spheres.</summary>
    private static Point Rounded(Point p) =>
        p == default ? p : default(Point) + Depth(p) / Radius(p) * (p - default(Point));

    private static double Depth(Point p) =>
        Math.Max(Math.Abs(p.X), Math.Max(Math.Abs(p.Y), Math.Abs(p.Z)));

    private static Mesh Annulus(int around, int across) =>
        Mesh.FromArrays(
                [
                    .. from j in Enumerable.Range(0, across + 1)
                    from i in Enumerable.Range(0, around)
                    let r = 1 + (double)j / across
                    select new[]
                    {
                        r * Math.Cos(Math.Tau * i / around),
                        r * Math.Sin(Math.Tau * i / around),
                    },
                ],
                [
                    .. from j in Enumerable.Range(0, across)
                    from i in Enumerable.Range(0, around)
                    let a = j * around + i
                    let b = j * around + (i + 1) % around
                    from cell in new int[][] { [a, b, b + around], [a, b + around, a + around] }
                    select cell,
                ]
            )
            .WithBoundary("hole", p => Radius(p) < 1.1)
            .WithBoundary("rim", p => Radius(p) > 1.1)
            .WithCircle("hole", (0, 0), 1)
            .WithCircle("rim", (0, 0), 2);

    [Theory]
    [InlineData(Refinement.Bisection)]
    [InlineData(Refinement.RedGreenBlue)]
    [InlineData(Refinement.Quadrilaterals)]
    public void New_vertices_lie_on_the_circles_and_the_area_converges_as_h_squared(
        Refinement refinement
    )
    {
        var mesh = Annulus(12, 1);
        for (int step = 0; step < 3; step++)
        {
            double error = 3 * Math.PI - mesh.Straightened().Measure;
            mesh = mesh.Refine(mesh.Cells(), refinement);
            Assert.Equal(4, error / (3 * Math.PI - mesh.Straightened().Measure), 0.05);
        }

        double Outwards(int facet) =>
            mesh.FacetNormal(facet).Dot(mesh.FacetCentroid(facet) - default(Point));
        Samples.AssertValid(mesh.Straightened());
        Assert.All(mesh.VerticesIn("hole"), p => Assert.Equal(1, Radius(p), 1e-15));
        Assert.All(mesh.FacetsIn("hole"), facet => Assert.True(Outwards(facet) < 0));
        Assert.All(mesh.FacetsIn("rim"), facet => Assert.True(Outwards(facet) > 0));
    }

    [Theory]
    [InlineData(Refinement.Bisection)]
    [InlineData(Refinement.RedGreenBlue)]
    public void Flat_cells_give_way_to_a_hole(Refinement refinement)
    {
        // The arc rises 0.13 above its chord, and the first layer of cells is 0.14 thick.
        var mesh = Annulus(6, 6);
        for (int step = 0; step < 3; step++)
            mesh = mesh.Refine(mesh.Cells(), refinement);

        Samples.AssertValid(mesh.Straightened());
        Assert.All(mesh.VerticesIn("hole"), p => Assert.Equal(1, Radius(p), 1e-15));
    }

    [Fact]
    public void A_vertex_that_was_given_to_five_digits_does_not_become_a_spike()
    {
        var mesh = Mesh.FromArrays(
                [
                    [0, 0],
                    [1, 0],
                    [0.70711, 0.70711],
                    [0, 1],
                ],
                [
                    [0, 1, 2],
                    [0, 2, 3],
                ]
            )
            .WithBoundary("rim", p => Radius(p) > 0.9)
            .WithCircle("rim", (0, 0), 1);
        for (int step = 0; step < 30; step++)
            mesh = mesh.Refine(mesh.CellsAt(mesh.Vertex(2)));

        Assert.True(mesh.SmallestAngle > 15);
        Assert.Equal(1, Radius(mesh.Vertex(2)), 1e-15);
    }

    [Fact]
    public void A_spherical_interface_and_boundary_survive_both_refinements()
    {
        var start = Mesh.UnitCube(2)
            .WithRegion("core", p => Depth(p) < 0.5)
            .WithInterface("shell", p => Math.Abs(Depth(p) - 0.5) < 1e-9)
            .WithBoundary("skin", p => Depth(p) > 0.999)
            .Transform(Rounded)
            .WithSphere("skin", (0, 0, 0), 1)
            .WithSphere("shell", (0, 0, 0), 0.5);
        Mesh once = start.RefineUniformly();
        Mesh twice = once.RefineUniformly();
        Mesh mesh = start;
        var random = new Random(0);
        for (int step = 0; step < 6; step++)
            mesh = mesh.Refine(mesh.RandomCells(random, 6));

        Assert.Equal(
            4,
            (Math.PI / 6 - once.Straightened().Measure)
                / (Math.PI / 6 - twice.Straightened().Measure),
            0.1
        );
        Assert.Equal(
            4,
            (Math.PI / 48 - once.Straightened().RegionMeasure("core"))
                / (Math.PI / 48 - twice.Straightened().RegionMeasure("core")),
            0.2
        );
        Samples.AssertValid(mesh);
        Assert.All(mesh.VerticesIn("shell"), p => Assert.Equal(0.5, Radius(p), 1e-15));
        Assert.All(mesh.VerticesIn("left"), p => Assert.Equal(0, p.X));
    }

    [Fact]
    public void The_edge_of_a_spherical_cap_stays_on_its_flat_base()
    {
        double[][] rim =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(i =>
                    new[] { 0.8 * Math.Cos(Math.PI * i / 3), 0.8 * Math.Sin(Math.PI * i / 3), 0.6 }
                ),
        ];
        int[][] cells = [.. Enumerable.Range(0, 6).Select(i => new[] { i, (i + 1) % 6, 6, 7 })];
        var cap = Mesh.FromArrays([.. rim, [0, 0, 0.6], [0, 0, 1]], cells)
            .WithBoundary("base", p => p.Z < 0.61)
            .WithBoundary("dome", p => p.Z > 0.61)
            .WithSphere("dome", (0, 0, 0), 1)
            .RefineUniformly(2);
        double volume = Math.PI * 0.16 * 2.6 / 3;

        Assert.All(cap.VerticesIn("base"), p => Assert.Equal(0.6, p.Z, 1e-12));
        Assert.Equal(
            4,
            (volume - cap.Straightened().Measure)
                / (volume - cap.RefineUniformly().Straightened().Measure),
            0.2
        );
    }

    [Fact]
    public void A_projection_gives_any_shape_and_follows_a_transform()
    {
        static double Hill(double x) => 1 + 0.2 * Math.Sin(Math.PI * x);
        var hill = Mesh.UnitSquare(4)
            .Transform(p => (p.X, p.Y * Hill(p.X)))
            .WithProjection("top", p => (p.X, Hill(p.X)));
        var ellipse = Annulus(12, 1).Transform(p => (-2 * p.X, p.Y)).RefineUniformly(4);

        Assert.Equal(1 + 0.4 / Math.PI, hill.RefineUniformly(3).Straightened().Measure, 2e-4);
        Assert.All(ellipse.VerticesIn("rim"), p =>
            Assert.Equal(2, double.Hypot(p.X / 2, p.Y), 1e-14)
        );
        Assert.Equal(1, ellipse.Straightened().Measure / (6 * Math.PI), 3e-4);
    }

    [Fact]
    public void Mistakes_are_named()
    {
        var square = Mesh.UnitSquare(1);

        Assert.Contains(
            "does not lie on",
            Assert
                .Throws<ArgumentException>(() => Annulus(8, 1).WithCircle("rim", (0, 0), 2.01))
                .Message
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => square.WithCircle("top", (0, 0), -1));
        Assert.Throws<InvalidOperationException>(() => square.WithSphere("top", (0, 0), 1));
        Assert.Contains(
            "centre",
            Assert
                .Throws<MeshException>(() =>
                    square.WithCircle("top", (0.5, 1), 0.5).RefineUniformly()
                )
                .Message
        );
        var dented = square.WithProjection("top", p => (p.X, 1 - 8 * p.X * (1 - p.X)));
        Assert.Contains(
            "turns over",
            Assert.Throws<MeshException>(() => dented.RefineUniformly()).Message
        );
    }
}
