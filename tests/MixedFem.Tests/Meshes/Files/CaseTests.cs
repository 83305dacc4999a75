using System.Globalization;

namespace MixedFem.Tests.Meshes.Files;

/// <summary>
/// Files as Gmsh, VTK and meshio write them in ordinary use, and as our releases did.
/// </summary>
public class CaseTests : FileTests
{
    [Fact]
    public void A_cell_array_arrives() =>
        Assert.Equal(
            [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4],
            Case("permeability.vtu").CellData["permeability"]
        );

    [Fact]
    public void The_loose_cells_of_a_solution_are_joined()
    {
        var mesh = Case("own-solution.vtu");
        Assert.Equal((81, 4), (mesh.VertexCount, mesh.Perimeter()));
    }

    [Fact]
    public void Facets_whose_points_were_renumbered_lose_their_names_with_a_warning()
    {
        var before = Case("named.vtu");
        Assert.Equal(["in", "out"], before.Boundaries);
        Assert.Empty(before.Notes);
        var after = Case("named-after-threshold.vtu");
        Assert.Empty(after.Boundaries.Concat(after.Interfaces));
        Assert.Equal(before.Regions, after.Regions);
        Assert.Contains("\"fault\"", Assert.Single(after.Warnings));
    }

    [Theory]
    [InlineData("real-material-hides-ids.vtu", 8)]
    [InlineData("uint8-material.vtk", 8)]
    [InlineData("exodus.vtu", 134)]
    [InlineData("pieces-ghost.vtu", 134)]
    [InlineData("polydata.vtp", 134)]
    public void Two_materials_are_two_regions(string file, int cells)
    {
        var mesh = Case(file);
        Assert.Equal(["1", "2"], mesh.Regions);
        Assert.Equal(cells, mesh.CellCount);
        Assert.Equal(1, mesh.RegionMeasure(2), 1e-6);
        Assert.Equal(6, mesh.Perimeter(), 1e-6);
        Assert.Empty(mesh.Warnings);
    }

    [Fact]
    public void A_reversed_curve_is_in_its_group() =>
        Assert.Equal(4, Case("oriented.vtk").BoundaryMeasure(5));

    [Fact]
    public void Where_minus_one_may_be_a_group_or_none_a_warning_says_so()
    {
        string text = File.ReadAllText(CasePath("oriented.vtk"))
            .Replace("5\n5\n-5\n5\n", "1\n1\n-1\n1\n");
        var mesh = Mesh.Read(Save("a.vtk", text));
        Assert.Equal(4, mesh.BoundaryMeasure(1));
        Assert.Contains("reversed", Assert.Single(mesh.Warnings));
    }

    [Theory]
    [InlineData("saveall-2.2.msh", "Mesh.SaveAll")]
    [InlineData("box-no-volume.msh", "Volume 1 of the geometry has no cells")]
    [InlineData("periodic.msh", "WithPeriodicity")]
    [InlineData("unmerged.msh", "Merged()")]
    public void What_could_change_an_answer_gets_a_warning(string file, string phrase) =>
        Assert.Contains(phrase, Assert.Single(Case(file).RefineUniformly().Warnings));

    [Fact]
    public void Results_on_squares_that_only_touch_carry_the_warning_until_they_are_merged()
    {
        var apart = Case("unmerged.msh");
        var driven = new Problem()
            .WithNormalFlux(0)
            .WithDirichlet("hot", 1)
            .WithDirichlet("cold", 0);
        Enclosure[] Results(Mesh mesh) =>
            [
                driven.Conductance(mesh, "hot", "cold").Scaled(1),
                driven.Enclose(mesh, Goal.FluxThrough("cold"), absoluteTolerance: 1e-6).Enclosure,
            ];
        Assert.All(Results(apart), result =>
        {
            Assert.Equal(apart.Notes, result.Assumptions);
            Assert.Contains("Merged()", result.ToString());
        });
        Assert.All(Results(apart.Merged()), result =>
        {
            Assert.Equal(0.5, result.Midpoint, 1e-10);
            Assert.Empty(result.Assumptions);
        });
    }

    [Fact]
    public void Quadrilaterals_get_a_bound()
    {
        var mesh = Case("quads.msh");
        var driven = new Problem()
            .WithNormalFlux(0)
            .WithDirichlet("hot", 1)
            .WithDirichlet("cold", 0);
        Assert.All(
            [
                driven.Conductance(mesh, "hot", "cold"),
                driven.Enclose(mesh, Goal.FluxThrough("cold")).Enclosure,
            ],
            result =>
            {
                Assert.True(result.IsGuaranteed);
                Assert.Equal(1, result.Midpoint, 1e-10);
            }
        );
    }

    [Theory]
    [InlineData("hexahedra.msh", 1, "rock")]
    [InlineData("tet-incomplete.msh", 1.0 / 6, "1")]
    [InlineData("gmsh-2.0-names.msh", 0.5, "plate")]
    public void Rarer_cells_and_versions_are_read(string file, double measure, string region) =>
        Assert.Equal(measure, Case(file).RegionMeasure(region), 1e-12);

    [Fact]
    public void A_section_in_the_xz_plane_is_a_2D_mesh()
    {
        var mesh = Case("xz.msh");
        Assert.Equal((new Point(0, -1), new Point(2, 0)), mesh.Bounds);
        Assert.Contains("(x, z)", Assert.Single(mesh.Notes));
    }

    [Fact]
    public void Nastran_is_not_taken_for_a_truncated_Gmsh_file() =>
        AssertRefused(
            Save("mesh.msh", File.ReadAllBytes(CasePath("nastran.bdf"))),
            "Nastran",
            "gmsh FILE"
        );

    [Theory]
    [InlineData("a", "CDF\u0002\0\0\0\u0001", "Exodus")]
    [InlineData("a.exo", "\u0089HDF\r\n", "format is Exodus")]
    [InlineData("a.med", "\u0089HDF\r\n", "format is MED")]
    [InlineData(
        "a",
        "<?xml version=\"1.0\"?>\n<!DOCTYPE Xdmf SYSTEM \"Xdmf.dtd\" []>\n<Xdmf/>",
        "XDMF"
    )]
    [InlineData("a.dat", "SOL 153\nCEND\nBEGIN BULK\n", "Nastran")]
    [InlineData("a", "    -1\n  2411\n", "UNV")]
    [InlineData("a.txt", "# Created by COMSOL Multiphysics.\n0 1\n1\n5 mesh1\n", "COMSOL")]
    [InlineData("a", "# Generated by NETGEN\n\nmesh3d\ndimension\n3\n", "Netgen")]
    [InlineData("a.mesh", "MFEM mesh v1.0\n\ndimension\n2\n", "MFEM")]
    [InlineData("a", "%\n% Problem dimension\nNDIME= 2\n", "SU2")]
    [InlineData("a.vti", "<VTKFile type=\"ImageData\"/>", "ImageData")]
    [InlineData("a.txt", "10 20 30\n1 2 3\n", "format is unknown")]
    [InlineData("a.off", "OFF\n2 1 0\n0 0 0\n1 0 0\n2 0 1\n", "lines, but no cells")]
    public void Another_format_is_named_and_not_called_truncated(
        string name,
        string text,
        string phrase
    )
    {
        string path = Save(name, System.Text.Encoding.Latin1.GetBytes(text));
        AssertRefused(path, phrase);
        Assert.DoesNotContain(
            "truncated",
            Assert.Throws<MeshException>(() => Mesh.Read(path)).Message
        );
    }

    [Fact]
    public void An_error_lists_a_few_of_many_names()
    {
        var labels = new int[100, 100];
        for (int i = 0; i < labels.Length; i++)
            labels[i / 100, i % 100] = i;
        var mesh = Mesh.FromVoxels(labels, (0, 0), (1, 1));
        string message = Assert.Throws<ArgumentException>(() => mesh.CellsIn("clay")).Message;
        Assert.Contains("9,988 more", message);
        Assert.True(message.Length < 400);
    }

    [Fact]
    public void The_files_of_the_release_open_whole()
    {
        var rows = File.ReadAllLines(Repository.File("tests/data/released/contents.tsv")).Skip(1);
        Assert.All(rows.Select(row => row.Split('\t')), row =>
        {
            var mesh = Mesh.Read(Repository.File($"tests/data/released/{row[0]}"));
            var parts = mesh
                .Regions.Select(name => $"{name}={mesh.CellsIn(name).Count}")
                .Concat(
                    mesh.Boundaries.Union(mesh.Interfaces)
                        .Select(name => $"{name}={mesh.FacetsIn(name).Count}")
                );
            Assert.Equal(int.Parse(row[1], CultureInfo.InvariantCulture), mesh.VertexCount);
            Assert.Equal(row[3], string.Join(';', parts));
            Assert.Empty(mesh.Notes);
            Assert.Empty(mesh.CellData);
        });
    }

    [SkippableFact]
    public void Named_facets_stay_in_place_through_the_filters_of_VTK()
    {
        const string Script = """
            import sys, vtk
            def run(step, source):
                step.SetInputConnection(source.GetOutputPort())
                return step
            def save(writer, source, name):
                run(writer, source).SetFileName(sys.argv[1] + name)
                writer.Write()
            reader = vtk.vtkXMLUnstructuredGridReader()
            reader.SetFileName(sys.argv[1])
            kept = run(vtk.vtkThreshold(), reader)
            kept.SetInputArrayToProcess(0, 0, 0, 1, "region")
            moved = run(vtk.vtkTransformFilter(), kept)
            shift = vtk.vtkTransform()
            shift.Translate(0.25, 0, 0)
            moved.SetTransform(shift)
            clipped = run(vtk.vtkTableBasedClipDataSet(), reader)
            plane = vtk.vtkPlane()
            plane.SetOrigin(0.375, 0, 0)
            plane.SetNormal(1, 0, 0)
            clipped.SetClipFunction(plane)
            save(vtk.vtkXMLUnstructuredGridWriter(), moved, ".moved")
            save(vtk.vtkUnstructuredGridWriter(), moved, ".legacy")
            save(vtk.vtkXMLUnstructuredGridWriter(), clipped, ".clipped")
            """;
        Mesh.UnitSquare(4).WithRegion("all", _ => true).Write(PathOf("a.vtu"));
        Programs.Python("vtk", Script, PathOf("a.vtu"));
        foreach (
            var moved in new[] { "a.vtu.moved", "a.vtu.legacy" }.Select(name =>
                Mesh.Read(PathOf(name))
            )
        )
        {
            Assert.Empty(moved.Notes);
            Assert.Equal(1, moved.BoundaryMeasure("left"));
            Assert.All(moved.VerticesIn("left"), p => Assert.Equal(0.25, p.X));
        }

        var clipped = Mesh.Read(PathOf("a.vtu.clipped"));
        Assert.Equal((1, 0.5), (clipped.BoundaryMeasure("right"), clipped.BoundaryMeasure("top")));
        Assert.All(clipped.VerticesIn("top"), p => Assert.Equal(1, p.Y));
        Assert.Contains("\"left\"", Assert.Single(clipped.Warnings));
    }

    [Theory]
    [InlineData(
        "Vertices\n5\n0 0\n2 0\n2 1\n1 2\n0 1\ncells\n2\n4 1 2 3 5\n3 3 4 5\ncenters\n1 .5\n1 1.3\n"
    )]
    [InlineData(
        " vertices\n5\n0 0\n2 0\n2 1\n1 2\n0 1\n triangles\n1\n3 4 5\n quadrangles\n1\n1 2 3 5\n pentagons\n0\n"
            + " edges of the boundary\n1\n1 2\n all edges\n1\n1 2 1 0"
    )]
    public void The_files_of_FVCA_give_their_polygons(string text)
    {
        var mesh = Mesh.Read(Save("house.typ2", text));
        Assert.Equal((2, 3), (mesh.CellCount, mesh.Measure));
        AssertRefused(Save("house.typ2", text.Replace("3 4 5", "3 4 6")), "vertex 6");
        AssertRefused(Save("house.typ2", text.Replace("\n5\n", "\n4\n")), "line 7");
    }

    internal static Mesh Case(string name) => Mesh.Read(CasePath(name));

    private static string CasePath(string name) => Repository.File($"tests/data/cases/{name}");
}
