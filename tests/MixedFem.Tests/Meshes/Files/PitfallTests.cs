namespace MixedFem.Tests.Meshes.Files;

/// <summary>
/// Meshes that trip up solvers. A name with a folder is another project's file. ring.msh has a hole
/// ("inter"), two regions of opposite orientation, and a named interface.
/// </summary>
public class PitfallTests : FileTests
{
    private static readonly Element Lowest = Element.RaviartThomas(0);

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void Every_fixture_solves_a_linear_potential_exactly(string file) =>
        AssertSolvesLinearPotential(Read(file));

    [SkippableTheory]
    [InlineData("ring.msh")]
    [InlineData("wedge-second-order.msh")]
    [InlineData("scikit-fem/internal.msh")]
    [InlineData("scikit-fem/cuubat.msh")]
    public void Every_part_keeps_its_measure_through_ten_random_refinements(string file)
    {
        var (coarse, random) = (Read(file), new Random(1));
        var mesh = coarse;
        for (int step = 0; step < 10; step++)
            mesh = mesh.Refine([
                .. Enumerable.Range(0, 8).Select(_ => random.Next(mesh.CellCount)),
            ]);

        Assert.All(coarse.Regions, name =>
            Assert.Equal(coarse.RegionMeasure(name), mesh.RegionMeasure(name), 1e-12)
        );
        Assert.All(coarse.Boundaries.Concat(coarse.Interfaces), name =>
            Assert.Equal(coarse.BoundaryMeasure(name), mesh.BoundaryMeasure(name), 1e-12)
        );
    }

    [SkippableTheory]
    [InlineData("ring.msh")]
    [InlineData("scikit-fem/annulus.msh")]
    public void Normals_leave_the_domain_on_both_circles(string file)
    {
        var mesh = Read(file);
        int Side(int facet) =>
            Math.Sign(mesh.FacetNormal(facet).Dot(mesh.FacetCentroid(facet) - new Point(0, 0)));

        Assert.Equal([-1], mesh.FacetsIn("inter").Select(Side).Distinct());
        Assert.Equal([1], mesh.FacetsIn("exter").Select(Side).Distinct());
    }

    [SkippableTheory]
    [InlineData("ring.msh", "exter")]
    [InlineData("meshio/insulated-4.1.msh", "convection")]
    public void The_flux_out_of_a_region_is_its_source_whatever_the_order_of_the_cells(
        string file,
        string outside
    )
    {
        var mesh = Read(file);
        var problem = new Problem()
            .WithSource("wire", 3)
            .WithNormalFlux(0)
            .WithDirichlet(outside, 0);
        foreach (var ordered in new[] { mesh, Shuffled(mesh, outside) })
        {
            var solution = problem.Solve(ordered, Lowest);
            Assert.Equal(
                3 * mesh.RegionMeasure("wire"),
                solution.FluxThrough("wire", "insulation"),
                1e-10
            );
            Assert.Equal(
                -3 * mesh.RegionMeasure("wire"),
                solution.FluxThrough("insulation", "wire"),
                1e-10
            );
        }
    }

    [SkippableTheory]
    [InlineData("plate-4.1.msh")]
    [InlineData("scikit-fem/square.msh")]
    public void A_side_in_no_group_takes_the_default_condition(string file)
    {
        var mesh = Read(file);
        var (named, sealedSides) = (
            mesh.WithBoundary("floor", p => p.Y == 0),
            new Problem().WithSource(1)
        );
        foreach (string side in mesh.Boundaries)
            sealedSides = sealedSides.WithNormalFlux(side, 0);

        Assert.Equal(
            sealedSides.WithDirichlet("floor", 0).Solve(named, Lowest).Energy,
            sealedSides.Solve(mesh, Lowest).Energy,
            1e-12
        );
        Assert.Contains("default", sealedSides.ToString(), StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("wedge-second-order.msh")]
    [InlineData("mfem/nested_cubes.msh")]
    public void Numbered_regions_and_boundary_parts_serve_in_a_problem(string file)
    {
        var mesh = Read(file);
        var solution = new Problem()
            .WithSource(2, 1)
            .WithNormalFlux(0)
            .WithDirichlet(1, 0)
            .Solve(mesh, Lowest);

        Assert.Equal(1, mesh.BoundaryMeasure(1), 1e-12);
        Assert.Equal(mesh.RegionMeasure(2), solution.FluxThrough(1), 1e-10);
    }

    [SkippableTheory]
    [InlineData("ring.msh", 1e-9, 0)]
    [InlineData("ring.msh", 1, 5e6)]
    [InlineData("wedge-second-order.msh", 1e9, 0)]
    [InlineData("sfepy/cylinder.mesh", 1e-3, 0)]
    public void Size_position_and_a_vertex_that_no_cell_uses_change_nothing(
        string file,
        double scale,
        double offset
    )
    {
        var mesh = Read(file);
        var vertices = Enumerable
            .Range(0, mesh.VertexCount)
            .Select(mesh.Vertex)
            .Append(new(1e20, 1e20, 1e20))
            .Select(p => new[] { offset + scale * p.X, offset + scale * p.Y, scale * p.Z });
        var moved = Mesh.FromArrays([.. vertices], CellsOf(mesh));
        var problem = new Problem().WithSource(1).WithConductivity(1e-15);

        double ratio = problem.Solve(moved, Lowest).Energy / problem.Solve(mesh, Lowest).Energy;
        Assert.Equal(1, ratio / Math.Pow(scale, mesh.Dimension + 2), 1e-8);
    }

    [Fact]
    public void Across_a_hanging_node_virtual_elements_carry_the_flux_and_RT_and_BDM_are_refused()
    {
        var mesh = Mesh.FromArrays(
                [
                    [0, 0],
                    [1, 0],
                    [0, 1],
                    [0.5, 0.5],
                    [1, 1],
                ],
                [
                    [0, 1, 2],
                    [1, 4, 3],
                    [3, 4, 2],
                ]
            )
            .WithBoundary("left", p => p.X == 0)
            .WithBoundary("right", p => p.X == 1);
        var problem = new Problem()
            .WithNormalFlux(0)
            .WithDirichlet("left", 1)
            .WithDirichlet("right", 0);

        Assert.Equal(1, problem.Solve(mesh, Element.Virtual(0)).FluxThrough("right"), 1e-12);
        Assert.All([Lowest, Element.BrezziDouglasMarini(1)], element =>
            Assert.Contains(
                "node at (0.5, 0.5)",
                Assert.Throws<MeshException>(() => problem.Solve(mesh, element)).Message
            )
        );
    }

    internal static void AssertSolvesLinearPotential(Mesh mesh)
    {
        var problem =
            mesh.Dimension == 2
                ? Problem.Manufactured((x, y) => 2 * x - 3 * y)
                : Problem.Manufactured((x, y, z) => 2 * x - 3 * y + z);
        var solution = problem.Solve(mesh, mesh.IsSimplicial ? Lowest : Element.Virtual(0));

        Assert.InRange(solution.Errors.Flux / Math.Sqrt(mesh.Measure), 0, 1e-10);
    }

    private static Mesh Read(string file) =>
        file.Contains('/') ? OutsideMeshTests.Read(file) : Mesh.Read(Fixture(file));

    private static int[][] CellsOf(Mesh mesh) =>
        [.. Enumerable.Range(0, mesh.CellCount).Select(cell => mesh.VerticesOf(cell).ToArray())];

    private static Mesh Shuffled(Mesh mesh, string boundary)
    {
        int[][] cells = CellsOf(mesh);
        new Random(2).Shuffle(cells);
        double[][] vertices = [.. mesh.Topology.Coordinates.Chunk(2)];
        var wire = mesh.CellsIn("wire").Select(mesh.Centroid).ToHashSet();
        return Mesh.FromArrays(vertices, cells)
            .WithRegion("wire", wire.Contains)
            .WithRegion("insulation", p => !wire.Contains(p))
            .WithBoundary(boundary, p =>
                mesh.FacetsIn(boundary).Any(facet => (mesh.FacetCentroid(facet) - p).Length < 1e-9)
            );
    }
}
