namespace MixedFem.Tests.Meshes;

public class MeshTests
{
    [Theory]
    [InlineData(2, 32, 56, 45)]
    [InlineData(3, 384, 864, 45)]
    public void Unit_meshes_fill_their_domain_and_their_normals_leave_the_first_cell(
        int d,
        int cells,
        int facets,
        double angle
    )
    {
        var mesh = d == 2 ? Mesh.UnitSquare(4) : Mesh.UnitCube(4);

        Assert.Equal((cells, facets), (mesh.CellCount, mesh.FacetCount));
        Assert.Equal(1, mesh.Measure, 1e-14);
        Assert.Equal(angle, mesh.SmallestAngle, 1e-10);
        Assert.Equal(2 * d, mesh.Boundaries.Count);
        Assert.All(mesh.Boundaries, side => Assert.Equal(1, mesh.BoundaryMeasure(side), 1e-14));
        Assert.All(mesh.FacetsIn("top"), facet => Assert.Equal(1, mesh.FacetCentroid(facet).Y));
        Assert.All(Enumerable.Range(0, mesh.FacetCount), facet =>
            Assert.True(
                mesh.FacetNormal(facet)
                    .Dot(mesh.FacetCentroid(facet) - mesh.Centroid(mesh.CellsOfFacet(facet)[0])) > 0
            )
        );
    }

    [Fact]
    public void A_cell_may_have_several_names_and_naming_leaves_the_old_mesh_alone()
    {
        var plain = Mesh.UnitSquare(4);
        var mesh = plain.WithRegion("west", p => p.X < 0.5).WithRegion("south", p => p.Y < 0.25);

        Assert.Equal(0.5, mesh.RegionMeasure("west"), 1e-14);
        Assert.Equal(0.25, mesh.RegionMeasure("south"), 1e-14);
        Assert.Empty(plain.Regions);
    }

    [Fact]
    public void A_misspelt_name_lists_the_names_of_the_mesh()
    {
        var error = Assert.Throws<ArgumentException>(() => Mesh.UnitSquare(1).FacetsIn("lft"));

        Assert.Contains(
            "\"left\", \"right\", \"bottom\", \"top\"",
            error.Message,
            StringComparison.Ordinal
        );
    }
}
