namespace MixedFem.Tests.Meshes.Files;

public class WritingTests : FileTests
{
    [Theory]
    [InlineData("triangles", "a.msh")]
    [InlineData("tetrahedra", "a.MSH")]
    [InlineData("quadrilaterals", "a.msh")]
    [InlineData("triangles", "a.vtu")]
    [InlineData("tetrahedra", "a.VTU")]
    [InlineData("quadrilaterals", "a.vtu")]
    [InlineData("polygons", "a.vtu")]
    public void A_mesh_comes_back_with_every_digit_its_order_and_its_names(string kind, string name)
    {
        var mesh = Named(kind);
        mesh.Write(PathOf(name));
        var copy = Mesh.Read(PathOf(name));

        Assert.Equal(mesh.Topology.Coordinates, copy.Topology.Coordinates);
        Assert.Equal(mesh.Topology.CellVertices, copy.Topology.CellVertices);
        Assert.Equal(
            [mesh.Regions, mesh.Boundaries, mesh.Interfaces],
            [copy.Regions, copy.Boundaries, copy.Interfaces]
        );
        Assert.All(mesh.Regions, region =>
            Assert.Equal(mesh.CellsIn(region), copy.CellsIn(region))
        );
        Assert.All(mesh.Boundaries.Concat(mesh.Interfaces), part =>
            Assert.Equal(mesh.FacetsIn(part), copy.FacetsIn(part))
        );
        Assert.Empty(copy.Notes);
    }

    [Theory]
    [InlineData("a.msh")]
    [InlineData("a.vtu")]
    public void Groups_keep_their_numbers_and_a_mesh_without_names_gains_none(string name)
    {
        Mesh.Read(Fixture("plate-4.1.msh")).Write(PathOf(name));
        AssertIsPlate(Mesh.Read(PathOf(name)), "plate-4.1.msh");

        Mesh.Read(Fixture("plate.off")).Write(PathOf(name));
        var plain = Mesh.Read(PathOf(name));
        Assert.Empty(plain.Regions.Concat(plain.Boundaries));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_mesh_that_is_graded_over_twelve_decades_at_a_re_entrant_corner_passes_the_checks(
        int dimension
    )
    {
        var corner = new Point(0.5, 0.5, dimension == 3 ? 0.5 : 0);
        var mesh = (dimension == 2 ? Mesh.UnitSquare(2) : Mesh.UnitCube(2)).Where(p =>
            p.X < 0.5 || p.Y < 0.5
        );
        for (int step = 0; step < 40 * dimension; step++)
        {
            var touching = Enumerable
                .Range(0, mesh.CellCount)
                .Where(c => mesh.VerticesOf(c).Any(v => mesh.Vertex(v) == corner));
            if (touching.Min(mesh.Diameter) > 1e-12)
                mesh = mesh.Refine([.. touching]);
        }

        mesh.Write(PathOf("a.msh"));
        Assert.InRange(Enumerable.Range(0, mesh.CellCount).Min(mesh.Diameter), 0, 1e-12);
        Assert.Empty(Mesh.Read(PathOf("a.msh")).Notes);
    }

    [Fact]
    public void A_VTU_array_of_several_blocks_comes_back()
    {
        var mesh = Mesh.UnitSquare(255);
        mesh.Write(PathOf("a.vtu"));

        Assert.True(
            mesh.Topology.Coordinates.SequenceEqual(Mesh.Read(PathOf("a.vtu")).Topology.Coordinates)
        );
    }

    [SkippableTheory]
    [InlineData("triangles", "-format msh2")]
    [InlineData("quadrilaterals", "-format msh41")]
    [InlineData("tetrahedra", "-bin")]
    public void Gmsh_saves_our_file_again_with_all_its_cells_and_names(string kind, string options)
    {
        var mesh = Named(kind);
        mesh.Write(PathOf("ours.msh"));
        Programs.Run(
            ["gmsh"],
            [PathOf("ours.msh"), "-0", "-v", "0", "-o", PathOf("theirs.msh"), .. options.Split(' ')]
        );
        var copy = Mesh.Read(PathOf("theirs.msh"));

        Assert.Equal(mesh.CellCount, copy.CellCount);
        Assert.Equal(mesh.Regions, copy.Regions);
        Assert.All(mesh.Regions, region =>
            Assert.Equal(mesh.RegionMeasure(region), copy.RegionMeasure(region), 1e-13)
        );
        Assert.All(mesh.Boundaries.Concat(mesh.Interfaces), part =>
            Assert.Equal(mesh.BoundaryMeasure(part), copy.BoundaryMeasure(part), 1e-13)
        );
    }

    [Fact]
    public void What_a_format_cannot_hold_is_refused_and_the_old_file_stays()
    {
        string gmsh = Save("a.msh", "old");
        string vtu = Save("a.vtu", "old");
        var quoted = Mesh.UnitSquare(1).WithRegion("a \"b\"\nc", _ => true);

        Assert.Contains(
            ".vtu",
            Assert.Throws<MeshException>(() => Mesh.Hexagons(3).Write(gmsh)).Message
        );
        Assert.Contains(
            "double quotes",
            Assert.Throws<MeshException>(() => quoted.Write(gmsh)).Message
        );
        Assert.Contains(
            "control",
            Assert
                .Throws<MeshException>(() => quoted.WithRegion("\a", _ => true).Write(vtu))
                .Message
        );
        Assert.Contains(
            ".msh",
            Assert.Throws<ArgumentException>(() => quoted.Write(PathOf("a.stl"))).Message
        );
        Assert.Equal(["old", "old"], Directory.GetFiles(PathOf("")).Select(File.ReadAllText));

        quoted.Write(vtu);
        Assert.Equal(quoted.Regions, Mesh.Read(vtu).Regions);
    }

    /// <summary>
    /// With names that overlap and that need escaping, and with cells that have none.
    /// </summary>
    private static Mesh Named(string kind) =>
        (
            kind switch
            {
                "triangles" => Mesh.UnitSquare(3),
                "tetrahedra" => Mesh.UnitCube(3),
                "quadrilaterals" => Mesh.DistortedSquares(3),
                _ => Mesh.Hexagons(3),
            }
        )
            .WithRegion("Eisen σ 铁 🧲", p => p.X < 0.6)
            .WithRegion("<a & b>: #1", p => p.Y < 0.4)
            .WithBoundary("entrée", p => p.X + p.Y < 1)
            .WithInterface("7", p => p.X > 0.5);
}
