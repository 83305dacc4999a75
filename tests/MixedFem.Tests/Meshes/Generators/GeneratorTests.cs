namespace MixedFem.Tests.Meshes;

public class GeneratorTests
{
    private static readonly Point[] Square = [(0, 0), (1, 0), (1, 1), (0, 1)];
    private static readonly Point[] Comb =
    [
        (0, 0),
        (0, 2),
        (1, 2),
        (1, 0.5),
        (1.05, 0.5),
        (1.1, 2),
        (2, 2),
        (1.6, 1),
        (3, 0),
    ];

    [Fact]
    public void Every_mesh_of_the_unit_square_fills_it_and_names_its_sides()
    {
        (Mesh Mesh, int Cells)[] meshes =
        [
            (Mesh.CrissCross(3), 36),
            (Mesh.Squares(3), 9),
            (Mesh.DistortedSquares(6, 0.25, seed: 1), 36),
            (Mesh.Hexagons(1), 3),
            (Mesh.Hexagons(2), 10),
            (Mesh.Hexagons(3), 18),
            (Mesh.Voronoi(Square, 1), 1),
            (Mesh.Voronoi(Square, 2), 2),
            (Mesh.Voronoi(Square, 4, lloydSteps: 200), 4),
            (Mesh.Voronoi(Square, 100, lloydSteps: 0), 100),
        ];

        foreach (var (mesh, cells) in meshes)
        {
            Assert.Equal(cells, mesh.CellCount);
            Assert.Equal(1, mesh.Measure, 1e-13);
            Assert.Equal(4, mesh.Perimeter(), 1e-13);
            Assert.True(
                mesh.WorstShape() > 0.02
                    && Enumerable.Range(0, mesh.FacetCount).Min(mesh.FacetMeasure) > 1e-4
            );
            Assert.All(["left", "right", "bottom", "top"], side =>
                Assert.Equal(1, mesh.BoundaryMeasure(side), 1e-13)
            );
            Assert.All(mesh.VerticesIn("right"), p => Assert.Equal(1, p.X, 1e-15));
        }
    }

    [Theory]
    [InlineData(10, 147, 442)]
    [InlineData(25, 867, 2602)]
    [InlineData(60, 4901, 14704)]
    public void Hexagons_have_the_counts_of_Cangiani_and_Munar(int n, int cells, int facets) =>
        Assert.Equal((cells, facets), (Mesh.Hexagons(n).CellCount, Mesh.Hexagons(n).FacetCount));

    [Fact]
    public void Hexagons_are_those_of_the_reference_file()
    {
        var file = Mesh.Read(Repository.File("tests/data/hexagons-10.off"));
        var mesh = Mesh.Hexagons(10);

        Samples.AssertSameCells(
            mesh.Cells().Select(mesh.Centroid),
            file.Cells().Select(file.Centroid),
            1e-14
        );
    }

    [Fact]
    public void A_box_has_its_sides_where_they_are_said_to_be()
    {
        var box = Mesh.Box((-1, 0, 5e6), (1, 3, 5e6 + 4), 2, 3, 1);

        Assert.Equal((new Point(-1, 0, 5e6), new Point(1, 3, 5e6 + 4)), box.Bounds);
        Assert.Equal(
            [12.0, 12, 8, 8, 6, 6],
            box.Boundaries.Select(side => Math.Round(box.BoundaryMeasure(side), 9))
        );
        Assert.All(box.VerticesIn("front"), p => Assert.Equal(5e6 + 4, p.Z));
        Assert.Equal(6, Mesh.Rectangle((0, 1), (2, 4), 5, 2).Measure, 1e-14);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-9, 0)]
    [InlineData(10, 5e6)]
    public void Voronoi_cells_tile_a_polygon_with_a_narrow_slit(double scale, double offset)
    {
        Point[] polygon =
        [
            .. Comb.Select(p => new Point(offset + scale * p.X, offset + scale * p.Y)),
        ];
        var whole = Mesh.FromArrays(
            [.. polygon.Select(p => new[] { p.X, p.Y })],
            [
                [.. Enumerable.Range(0, polygon.Length)],
            ]
        );
        for (int seed = 0; seed < 10; seed++)
        {
            int cells = 2 + seed * seed;
            var mesh = Mesh.Voronoi(polygon, cells, seed, lloydSteps: seed % 4);

            Assert.Equal(cells, mesh.CellCount);
            Assert.Equal(1, mesh.Measure / whole.Measure, 1e-9);
            Assert.Equal(1, mesh.Perimeter() / whole.Perimeter(), 1e-9);
            Assert.Equal(1.5, mesh.BoundaryMeasure("side 2") / scale, 1e-9);
            Assert.Equal(1.9, mesh.BoundaryMeasure("top") / scale, 1e-9);
            Samples.AssertValid(mesh.RefineUniformly());
        }
    }

    [Fact]
    public void A_seed_fixes_the_mesh_and_smoothing_evens_it_out()
    {
        static double Spread(Mesh mesh) =>
            mesh.Cells().Max(mesh.CellMeasure) / mesh.Cells().Min(mesh.CellMeasure);

        Assert.Equal(
            Mesh.Voronoi(Comb, 20, seed: 1).Vertices(),
            Mesh.Voronoi(Comb, 20, seed: 1).Vertices()
        );
        Assert.NotEqual(
            Mesh.DistortedSquares(3, seed: 1).Vertices(),
            Mesh.DistortedSquares(3, seed: 2).Vertices()
        );
        Assert.True(
            Spread(Mesh.Voronoi(Square, 60, lloydSteps: 0)) > 4 * Spread(Mesh.Voronoi(Square, 60))
        );
    }

    [Fact]
    public void Where_cuts_out_the_Fichera_corner_and_keeps_the_names_that_are_left()
    {
        static bool InCorner(Point p) => p.X > 0 && p.Y > 0 && p.Z > 0;
        var mesh = Mesh.Box((-1, -1, -1), (1, 1, 1), 2, 2, 2)
            .WithRegion("corner", InCorner)
            .WithRegion("low", p => p.Z < 0)
            .Where(p => !InCorner(p), newBoundary: "notch");

        Assert.Equal((42, 26), (mesh.CellCount, mesh.VertexCount));
        Assert.Equal(["low"], mesh.Regions);
        Assert.Equal(4, mesh.RegionMeasure("low"), 1e-14);
        Assert.Equal(
            [4.0, 3, 4, 3, 4, 3, 3],
            mesh.Boundaries.Select(side => Math.Round(mesh.BoundaryMeasure(side), 12))
        );
    }

    [Fact]
    public void Transform_may_mirror_a_mesh()
    {
        foreach (var start in new[] { Mesh.UnitSquare(2), Mesh.Hexagons(2), Mesh.UnitCube(2) })
        {
            var mesh = start.Transform(p => p with { X = -3 * p.X });

            Assert.Equal(3, mesh.Measure, 1e-14);
            Assert.All(mesh.FacetsIn("right"), facet =>
                Assert.Equal(-1, mesh.FacetNormal(facet).X, 1e-14)
            );
            Assert.Equal(3, mesh.BoundaryMeasure("top"), 1e-14);
        }
    }

    [Fact]
    public void A_strip_that_is_wound_once_has_a_slit_and_wound_further_is_refused()
    {
        static Mesh Wound(double turns) =>
            Mesh.Rectangle((1, 0), (2, turns * Math.Tau), 2, 12)
                .Transform(p => (p.X * Math.Cos(p.Y), p.X * Math.Sin(p.Y)));

        Assert.Empty(Wound(0.9).Notes);
        Assert.Contains("slit", Assert.Single(Wound(1).Where(p => p.X > 0).Notes));
        Assert.Contains("one to one", Assert.Throws<MeshException>(() => Wound(1.1)).Message);
    }

    [Fact]
    public void Mistakes_are_refused()
    {
        var square = Mesh.UnitSquare(4);

        Assert.Equal(
            "n",
            Assert.Throws<ArgumentOutOfRangeException>(() => Mesh.UnitCube(0)).ParamName
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => Mesh.DistortedSquares(2, double.NaN));
        Assert.Throws<ArgumentException>(() => Mesh.Rectangle((0, 0), (1, 0), 1, 1));
        Assert.Throws<ArgumentException>(() => Mesh.Box((0, 0), (1, 1), 1, 1, 1));
        Assert.Throws<MeshException>(() => Mesh.Rectangle((1e16, 0), (1e16 + 2, 1), 10, 10));
        Assert.Throws<ArgumentException>(() => Mesh.Voronoi([(0, 0), (1, 1), (1, 0), (0, 1)], 5));
        Assert.Throws<ArgumentException>(() => square.Where(_ => false));
        Assert.Throws<ArgumentException>(() => square.Transform(p => (1 / p.X, p.Y)));
        Assert.Contains(
            "folds",
            Assert
                .Throws<MeshException>(() => square.Transform(p => (Math.Abs(p.X - 0.25), p.Y)))
                .Message
        );
        Assert.All<Func<int, Mesh>>(
            [
                Mesh.UnitSquare,
                Mesh.UnitCube,
                Mesh.CrissCross,
                Mesh.Squares,
                Mesh.Hexagons,
                n => Mesh.Voronoi(Square, n),
            ],
            make => Assert.Throws<InsufficientMemoryException>(() => make(int.MaxValue))
        );
    }
}
