namespace MixedFem.Tests.Meshes;

public class RefinementTests
{
    public static TheoryData<int, Refinement> Methods =>
        new()
        {
            { 2, Refinement.Bisection },
            { 2, Refinement.RedGreenBlue },
            { 2, Refinement.Quadrilaterals },
            { 3, Refinement.Bisection },
        };

    [Theory]
    [MemberData(nameof(Methods))]
    public void Ten_random_refinements_fill_every_cell_and_keep_every_name(
        int dimension,
        Refinement refinement
    )
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            var start = Samples
                .Irregular(dimension, 5 - dimension, random)
                .WithRegion("west", p => p.X < 0.5)
                .WithRegion("south", p => p.Y < 0.4)
                .WithBoundary("low", p => p.Y < 0.5)
                .WithBoundary("near", p => p.X < 0.5)
                .WithInterface("cut", p => p.X > p.Y);
            var mesh = start;
            for (int step = 0; step < 10; step++)
                mesh = mesh.Refine(mesh.RandomCells(random, 4), refinement);

            Samples.AssertFills(start, mesh);
            Assert.All(start.Regions, name =>
                Assert.Equal(start.RegionMeasure(name), mesh.RegionMeasure(name), 1e-12)
            );
            Assert.All(["low", "near", "cut"], name =>
                Assert.Equal(start.BoundaryMeasure(name), mesh.BoundaryMeasure(name), 1e-12)
            );
            int[] ancestors = mesh.Ancestry.CellsIn(start.Ancestry, mesh.CellCount);
            Assert.Equal(ancestors.Order(), ancestors);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_result_does_not_depend_on_numbering_scale_or_offset(
        int dimension,
        Refinement refinement
    )
    {
        // Sheared so that the cells are full of edges of equal length.
        var random = new Random(1);
        var grid = (dimension == 2 ? Mesh.UnitSquare(3) : Mesh.UnitCube(1)).Renumbered(random, p =>
            new(p.X - p.Y / 2, p.Y * Math.Sqrt(0.75), p.Z)
        );
        IEnumerable<Point> Centroids(double scale, Vector offset)
        {
            Point Back(Point p) => default(Point) + (p - offset - default(Point)) / scale;
            var mesh = grid.Renumbered(random, p =>
                default(Point) + scale * (p - default(Point)) + offset
            );
            for (int step = 0; step < 3; step++)
            {
                var marked = mesh.Cells()
                    .Where(cell =>
                        (Back(mesh.Centroid(cell)) - new Point(0.31, 0.23)).Length
                        < 0.6 / (1 + step)
                    );
                mesh = step == 1 ? mesh.RefineUniformly() : mesh.Refine(marked, refinement);
            }

            return mesh.Cells().Select(cell => Back(mesh.Centroid(cell)));
        }

        Samples.AssertSameCells(Centroids(1, default), Centroids(1e-9, default), 1e-12);
        Samples.AssertSameCells(Centroids(1, default), Centroids(0.7, new(5e6, -3e6)), 1e-7);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_uniformly_refined_grid_is_the_finer_grid(int dimension)
    {
        Func<int, Mesh> grid = dimension == 2 ? Mesh.UnitSquare : Mesh.UnitCube;
        Mesh start = grid(1);
        Mesh refined = start.RefineUniformly(2);
        Mesh finer = grid(4);

        Samples.AssertSameCells(
            refined.Cells().Select(refined.Centroid),
            finer.Cells().Select(finer.Centroid),
            1e-14
        );
        Samples.AssertFills(start, refined);
        Assert.All(finer.Boundaries, side =>
            Assert.Equal(finer.FacetsIn(side).Count, refined.FacetsIn(side).Count)
        );
    }

    [Fact]
    public void Triangles_keep_half_their_smallest_angle_however_the_methods_are_mixed()
    {
        var random = new Random(2);
        Mesh start = Samples.Irregular(2, 4, random);
        Mesh mesh = start;
        for (int step = 0; step < 25; step++)
        {
            int[] marked = [.. mesh.CellsAt(start.Vertex(3)), .. mesh.RandomCells(random, 3)];
            mesh =
                step == 7
                    ? mesh.RefineUniformly()
                    : mesh.Refine(marked, (Refinement)random.Next(2));
            mesh = mesh.WithRegion("all", _ => true);
        }

        Assert.InRange(mesh.SmallestAngle, start.SmallestAngle / 2, start.SmallestAngle + 1e-6);
    }

    [Fact]
    public void Forty_bisections_make_no_worse_tetrahedron_than_the_first_ten()
    {
        var random = new Random(3);
        Mesh start = Samples.Irregular(3, 1, random);
        Mesh mesh = start;
        var (all, early) = (start, start.WorstShape());
        for (int step = 0; step < 5; step++)
        {
            all = all.Refine(all.Cells());
            early = Math.Min(early, all.WorstShape());
        }

        for (int step = 0; step < 20; step++)
            mesh = mesh.Refine(mesh.CellsAt(start.Vertex(0)));

        Assert.True(mesh.WorstShape() > (1 - 1e-6) * early);
        Assert.Equal(start.Perimeter(), mesh.Perimeter(), 1e-12);
    }

    [Fact]
    public void Tetrahedra_keep_their_shape_under_uniform_refinement_and_when_it_is_mixed_with_bisection()
    {
        var start = Samples.Irregular(3, 1, new Random(4));
        var mesh = start;
        for (int step = 0; step < 6; step++)
            mesh =
                step % 3 == 1 ? mesh.RefineUniformly() : mesh.Refine(mesh.CellsAt(start.Vertex(0)));

        Assert.True(
            start.RefineUniformly(4).WorstShape() > 0.99 * start.RefineUniformly(2).WorstShape()
        );
        Assert.True(mesh.WorstShape() > 0.25 * start.WorstShape());
        Samples.AssertFills(start, mesh);
    }

    [Fact]
    public void Nothing_to_do_returns_the_mesh()
    {
        var mesh = Mesh.UnitSquare(2);

        Assert.Same(mesh, mesh.Refine([]));
        Assert.Same(mesh, mesh.RefineUniformly(0));
    }

    [Fact]
    public void Mistakes_are_named()
    {
        Mesh square = Mesh.UnitSquare(2);
        Mesh polygons = square.Refine([0], Refinement.Quadrilaterals);

        Assert.Contains(
            "no cell 8",
            Assert.Throws<ArgumentOutOfRangeException>(() => square.Refine([8])).Message
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => square.RefineUniformly(-1));
        Assert.Contains(
            "GB",
            Assert
                .Throws<InsufficientMemoryException>(() => square.RefineUniformly(int.MaxValue))
                .Message
        );
        Assert.Contains(
            "Use Refinement.Quadrilaterals",
            Assert
                .Throws<ArgumentException>(() => polygons.Refine([0], Refinement.Bisection))
                .Message
        );
        Assert.Contains(
            "Use Refinement.Bisection",
            Assert
                .Throws<ArgumentException>(() =>
                    Mesh.UnitCube(1).Refine([0], Refinement.RedGreenBlue)
                )
                .Message
        );
    }

    [Theory]
    [InlineData(0, 200)]
    [InlineData(1, 40)]
    public void Refinement_stops_with_an_error_where_double_precision_ends(
        double corner,
        int fewestSteps
    )
    {
        var mesh = Mesh.UnitSquare(1);
        int steps = 0;
        var error = Assert.Throws<MeshException>(() =>
        {
            for (; steps < 1000; steps++)
                mesh = mesh.Refine(mesh.CellsAt(new(corner, corner)));
        });

        Assert.Contains("double precision", error.Message);
        Assert.True(steps >= fewestSteps);
        Assert.Equal(45, mesh.SmallestAngle, 1e-9);
    }
}
