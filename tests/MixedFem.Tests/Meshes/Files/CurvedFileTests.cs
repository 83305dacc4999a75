namespace MixedFem.Tests.Meshes.Files;

public class CurvedFileTests : FileTests
{
    private const string Occ =
        "SetFactory(\"OpenCASCADE\");\nMesh.MeshSizeMin = 0.7;\nMesh.MeshSizeMax = 0.7;\n";
    private const string Disc = Occ + "Disk(1) = {0, 0, 0, 1};\nPhysical Surface(1) = {1};\n";
    private const string Ball = Occ + "Sphere(1) = {0, 0, 0, 1};\nPhysical Volume(1) = {1};\n";
    private const string Can =
        Occ + "Cylinder(1) = {0, 0, 0, 0, 0, 1, 1};\nPhysical Volume(1) = {1};\n";

    // A parabola of height 0.3 over a side of length 2 adds two thirds of their product.
    [Theory]
    [InlineData(
        "a.inp",
        "*NODE\n1,0,0\n2,2,0\n3,0,2\n4,1,-0.3\n5,1,1\n6,0,1\n*ELEMENT,TYPE=CPS6\n1,1,2,3,4,5,6"
    )]
    [InlineData("a.ele", "1 6 0\n1 1 2 3 5 6 4")]
    [InlineData(
        "a.vtk",
        "# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 6 double\n"
            + "0 0 0 2 0 0 0 2 0 1 -0.3 0 1 1 0 0 1 0\nCELLS 1 7\n6 0 1 2 3 4 5\nCELL_TYPES 1\n22"
    )]
    public void A_quadratic_side_is_a_parabola_at_every_level(string name, string text)
    {
        Save("a.node", "6 2 0 0\n1 0 0\n2 2 0\n3 0 2\n4 1 -0.3\n5 1 1\n6 0 1");
        var mesh = Mesh.Read(Save(name, text));
        Assert.Contains("curve 1 of", Assert.Single(mesh.Notes));
        Assert.Equal(2.4, mesh.Measure, 1e-14);
        Assert.Equal(2.4, mesh.RefineUniformly(3).Measure, 1e-13);
        Assert.Equal(4.8, mesh.Extruded(2).RefineUniformly().Measure, 1e-12);
        Assert.Equal(2, mesh.Straightened().Extruded(1).Measure, 1e-14);
    }

    [Theory]
    [InlineData(
        "a.inp",
        "*NODE\n1,0,0,0\n2,2,0,0\n3,0,2,0\n4,0,0,2\n5,1,0,0\n6,1,1,-0.3\n7,0,1,0\n8,0,0,1\n"
            + "9,1,0,1\n10,0,1,1\n*ELEMENT,TYPE=C3D10\n1,1,2,3,4,5,6,7,8,9,10"
    )]
    [InlineData("a.ele", "1 10 0\n1 1 2 3 4 10 8 5 6 9 7")]
    public void A_quadratic_tetrahedron_has_the_volume_of_its_map(string name, string text)
    {
        Save(
            "a.node",
            "10 3 0 0\n1 0 0 0\n2 2 0 0\n3 0 2 0\n4 0 0 2\n5 1 0 0\n"
                + "6 1 1 -0.3\n7 0 1 0\n8 0 0 1\n9 1 0 1\n10 0 1 1"
        );

        // The node moves along z, which the face x + y + z = 2 loses as the face z = 0 gains it.
        var mesh = Mesh.Read(Save(name, text));
        Assert.Equal(4.0 / 3, mesh.Measure, 1e-12);
        Assert.True(mesh.Locate((0.98, 0.98, -0.25)) >= 0);
        Assert.Equal(-1, mesh.Locate((0.98, 0.98, 0.02)));
    }

    [SkippableTheory]
    [InlineData(Disc, "a.msh", 2, 2, Math.PI, 2e-3)]
    [InlineData(Disc, "a.msh", 2, 5, Math.PI, 1e-6)]
    [InlineData(Disc, "a.msh", 2, 8, Math.PI, 1e-10)]
    [InlineData(Disc + "Mesh.SecondOrderIncomplete = 1;\n", "a.msh", 2, 5, Math.PI, 1e-6)]
    [InlineData(Disc + "Recombine Surface{1};\n", "a.msh", 2, 4, Math.PI, 1e-5)]
    [InlineData(Ball, "a.vtk", 3, 2, 4 * Math.PI / 3, 2e-2)]
    [InlineData(Can, "a.inp", 3, 2, Math.PI, 1e-2)]
    [InlineData(Can, "a.msh", 3, 5, Math.PI, 1e-4)]
    public void The_shape_of_a_file_from_Gmsh_stays_under_refinement(
        string shape,
        string name,
        int dimension,
        int order,
        double measure,
        double tolerance
    )
    {
        var mesh = Meshed(shape, name, dimension, order).Triangulated();
        Assert.Equal(measure, mesh.Measure, tolerance);
        Assert.Equal(mesh.Measure, mesh.Refine([0, 1, 2, 3, 4]).Refine([0, 9]).Measure, 1e-10);
    }

    [SkippableFact]
    public void A_curved_solid_keeps_its_shape_when_it_is_scaled()
    {
        var mesh = Meshed(Ball, "a.msh", 3, 2).Where(p => p.X > 0.3 && p.Y > 0.3);
        var scaled = mesh.Transform(p => (2 * p.Y, p.X, p.Z + 1));
        Assert.Equal(2 * mesh.Measure, scaled.Measure, 1e-10);
    }

    [SkippableTheory]
    [InlineData("a.msh", 3)]
    [InlineData("a.inp", 2)]
    public void Straight_cells_of_higher_order_stay_straight(string name, int order)
    {
        const string Box =
            Occ + "Box(1) = {0, 0, 0, 1, 2, 1};\nRotate {{1, 2, 3}, {0, 0, 0}, 1} { Volume{1}; }\n";
        var mesh = Meshed(Box + "Physical Volume(1) = {1};\n", name, 3, order);
        Assert.False(mesh.HasCurvedParts);
        Assert.Empty(mesh.Notes);
    }

    [Theory]
    [InlineData("4,1.9,-0.3")]
    [InlineData("7,1,-0.3")]
    public void A_side_that_cannot_be_followed_is_straight_with_a_warning(string node)
    {
        var mesh = Mesh.Read(
            Save(
                "a.inp",
                $"*NODE\n1,0,0\n2,2,0\n3,0,2\n{node}\n5,1,1\n6,0,1\n"
                    + "*ELEMENT,TYPE=CPS6\n1,1,2,3,4,5,6"
            )
        );
        Assert.Equal(2, mesh.Measure);
        Assert.Contains("Only the corners", Assert.Single(mesh.Notes));
    }

    [Theory]
    [InlineData("a.msh", 2, 2e-8)]
    [InlineData("a.vtu", 2, 2e-8)]
    [InlineData("a.msh", 3, 1e-5)]
    [InlineData("a.vtu", 3, 1e-5)]
    public void A_curved_mesh_is_read_back_with_its_shape(
        string name,
        int dimension,
        double tolerance
    )
    {
        var mesh = new Domain(Outline.Circle((0, 0), 2, "rim"), "shell")
            .WithRegion("core", Outline.Circle((0, 0), 1))
            .Triangulate(2);
        mesh = dimension == 3 ? mesh.Extruded(1) : mesh;
        mesh.Write(PathOf(name));
        var read = Mesh.Read(PathOf(name));
        Assert.Equal(mesh.Topology.Coordinates, read.Topology.Coordinates);
        Assert.Equal(mesh.Topology.CellVertices, read.Topology.CellVertices);
        Assert.Equal(mesh.Boundaries, read.Boundaries);
        Assert.Equal(4 * Math.PI, read.Measure, tolerance);
        Assert.Equal(Math.PI, read.RegionMeasure("core"), tolerance);
    }

    private Mesh Meshed(string shape, string name, int dimension, int order)
    {
        Programs.Run(
            ["gmsh"],
            Save("a.geo", shape),
            $"-{dimension}",
            "-v",
            "0",
            "-order",
            $"{order}",
            "-o",
            PathOf(name)
        );
        return Mesh.Read(PathOf(name));
    }
}
