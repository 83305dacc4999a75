using static MixedFem.Tests.Meshes.PeriodicSamples;

namespace MixedFem.Tests.Meshes;

public class PeriodicMeshTests
{
    private static Point Turned(Point p) =>
        new(0.1 + 0.8 * p.X - 0.6 * p.Y, 7.3 + 0.6 * p.X + 0.8 * p.Y, p.Z);

    private static Outline Hexagon()
    {
        Point Corner(int i) => new(Math.Cos(i * Math.PI / 3), Math.Sin(i * Math.PI / 3));
        return Enumerable
            .Range(1, 5)
            .Aggregate(Outline.From(Corner(0)), (path, i) => path.LineTo(Corner(i), $"side {i}"))
            .Close("side 6");
    }

    private static Mesh Torus(string kind) =>
        kind switch
        {
            "two triangles" => Mesh.UnitSquare(1).Periodic(),
            "one square" => Mesh.FromArrays(
                    [
                        [0, 0],
                        [1, 0],
                        [1, 1],
                        [0, 1],
                    ],
                    [
                        [0, 1, 2, 3],
                    ]
                )
                .WithBoundary("left", p => p.X == 0)
                .WithBoundary("right", p => p.X == 1)
                .WithBoundary("bottom", p => p.Y == 0)
                .WithBoundary("top", p => p.Y == 1)
                .Periodic(),
            "turned" => Mesh.UnitSquare(3).Transform(Turned).Periodic(),
            "turned later" => Mesh.UnitSquare(3).Periodic().Transform(Turned),
            "mirrored" => Mesh.UnitSquare(2).Periodic().Transform(p => (-p.X, p.Y)),
            "crossed" => UnitCell()
                .WithRegion("disc", Outline.Circle((0.05, 0.3), 0.2))
                .WithRegion("wedge", Outline.Polygon([(1, 0.45), (0.9, 1.2), (0.6, 0.6)]))
                .Triangulate(0.3),
            "hexagon" => new Domain(Hexagon())
                .WithRegion("disc", Outline.Circle((0.1, 0.5), 0.3))
                .WithPeriodicity("side 1", "side 4")
                .WithPeriodicity("side 2", "side 5")
                .WithPeriodicity("side 3", "side 6")
                .Triangulate(0.6),
            "one cube" => Mesh.UnitCube(1).Periodic(),
            "turned cube" => Mesh.UnitCube(2).Transform(Turned).Periodic(),
            _ => UnitCell()
                .WithRegion("fibre", Outline.Circle((0.5, 0.4), 0.3))
                .Triangulate(1)
                .Extruded(1)
                .WithPeriodicity("back", "front"),
        };

    [Theory]
    [InlineData("two triangles")]
    [InlineData("one square")]
    [InlineData("turned")]
    [InlineData("turned later")]
    [InlineData("mirrored")]
    [InlineData("crossed")]
    [InlineData("hexagon")]
    [InlineData("one cube")]
    [InlineData("turned cube")]
    [InlineData("fibre")]
    public void A_torus_has_no_boundary_under_any_refinement(string kind)
    {
        var random = new Random(1);
        var first = Torus(kind);
        var mesh = first;
        for (int round = 0; round < (mesh.Dimension == 2 ? 12 : 5); round++)
        {
            Assert.Empty(mesh.Topology.BoundaryFacets());
            Assert.Equal(mesh.Topology.CellVertices.Length, 2 * mesh.FacetCount);
            int[] glued = [.. mesh.Topology.GluedFacets];
            int[] cells =
            [
                mesh.CellsOfFacet(glued[random.Next(glued.Length)])[random.Next(2)],
                mesh.Locate(mesh.Vertex(0)),
            ];
            mesh =
                round == 1 && kind != "fibre" ? mesh.RefineUniformly()
                : round == 6 && mesh.IsSimplicial ? mesh.Refine(cells, Refinement.RedGreenBlue)
                : round == 9 ? mesh.Refine(cells, Refinement.Quadrilaterals).Triangulated()
                : mesh.Refine(cells);
        }
        Assert.Equal(first.Measure, mesh.Measure, 1e-11);
    }

    [Fact]
    public void A_glued_facet_has_two_cells_and_both_names()
    {
        var mesh = Mesh.UnitSquare(3).Periodic(axes: 1);

        Assert.Equal(Mesh.UnitSquare(3).FacetCount - 3, mesh.FacetCount);
        Assert.Equal(mesh.FacetsIn("left"), mesh.FacetsIn("right"));
        Assert.Equal(["bottom", "top"], mesh.Boundaries.Order());
        Assert.All(mesh.FacetsIn("left"), facet => Assert.Equal(2, mesh.CellsOfFacet(facet).Count));
        Assert.All(Enumerable.Range(0, mesh.CellCount), cell =>
            Assert.Equal(cell, mesh.Locate(mesh.Centroid(cell)))
        );
    }

    [Fact]
    public void Sides_that_do_not_match_are_refused_with_the_place()
    {
        var square = Mesh.UnitSquare(2);
        var uneven = square.Refine([square.Locate((0.01, 0.3))]);
        var notched = UnitCell().WithHole(Outline.Circle((0, 0.5), 0.25));

        Assert.Contains("(0, 0.", Assert.Throws<MeshException>(() => uneven.Periodic()).Message);
        Assert.Throws<MeshException>(() => square.WithPeriodicity("left", "top"));
        Assert.Contains(
            "hole",
            Assert.Throws<MeshException>(() => notched.Triangulate(0.3)).Message
        );
        Assert.Throws<ArgumentException>(() => square.WithPeriodicity("left", "left"));
        Assert.Throws<ArgumentException>(() => square.Periodic().Periodic());
        Assert.Throws<MeshException>(() =>
            square.Periodic().Transform(p => (p.X, p.Y * (1 + p.X)))
        );
    }

    [Fact]
    public void Cells_that_lose_their_neighbour_get_a_boundary()
    {
        var mesh = Mesh.UnitSquare(4).Periodic().Where(p => p.X > 0.25 || p.Y > 0.25, "pore");

        Assert.Equal(1, mesh.BoundaryMeasure("pore"), 1e-14);
        Assert.Equal(8, mesh.RefineUniformly().Topology.BoundaryFacets().Length);
    }

    [Fact]
    public void A_slit_may_cross_a_periodic_side_or_be_one()
    {
        var mesh = Mesh.UnitSquare(2).Periodic().WithInterface("wall", p => p.Y == 0.5);

        Assert.Equal(8, mesh.Slit(["wall"]).RefineUniformly().Topology.BoundaryFacets().Length);
        Assert.Equal(2, mesh.Slit(["left"]).RefineUniformly().BoundaryMeasure("left"), 1e-14);
        Assert.Equal(4, mesh.Slit(["wall"]).Merged().Topology.GluedFacets.Count());
    }

    [Fact]
    public void Gluing_ends_the_warning_of_a_periodic_file()
    {
        var read = Mesh.Read(Repository.File("tests/data/cases/periodic.msh"))
            .WithBoundary("left", p => p.X < 1e-9)
            .WithBoundary("right", p => p.X > 1 - 1e-9);

        Assert.Single(read.Warnings);
        Assert.Empty(read.Periodic(axes: 1).Warnings);
    }

    [Theory]
    [InlineData(".msh")]
    [InlineData(".vtu")]
    public void A_file_has_both_sides_and_can_be_glued_again(string extension)
    {
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName() + extension);
        var mesh = Torus("crossed");
        mesh.Write(path);
        var read = Mesh.Read(path);
        File.Delete(path);

        Assert.Equal(1, read.BoundaryMeasure("right"), 1e-14);
        Assert.Equal(mesh.FacetCount, read.Periodic().FacetCount);
    }
}
