using MixedFem.Tests.Meshes.Files;

namespace MixedFem.Tests.Meshes;

public class CellDataTests : FileTests
{
    private const string Square =
        "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n{0}\n"
        + "CELLS 2 8\n3 0 1 2\n3 0 2 3\nCELL_TYPES 2\n5 5\nCELL_DATA 2\n";

    [Fact]
    public void Values_follow_their_cells_through_every_operation()
    {
        var first = Mesh.Hexagons(3);
        first = first.WithCellData(
            "cell",
            first.Cells().SelectMany(cell => new double[] { cell, -cell }),
            2
        );
        var last = first
            .Refine([0, 3])
            .Triangulated()
            .Where(p => p.X > 0.3)
            .Refine([1])
            .Transform(p => (-p.X, p.Y));
        Assert.Equal(
            last.Cells().Select(last.Centroid).Select(p => (double)-first.Locate((-p.X, p.Y))),
            last.CellData["cell"].Component(1)
        );
        Assert.Contains(
            "\"cell\"",
            Assert.Throws<KeyNotFoundException>(() => last.CellData["K"]).Message
        );
        Assert.Throws<ArgumentException>(() => last.WithCellData("short", [1]));
    }

    [Theory]
    [InlineData("a.msh")]
    [InlineData("a.vtu")]
    public void Arrays_are_written_and_read_with_every_digit(string name)
    {
        var random = new Random(6);
        var mesh = Mesh.UnitCube(1)
            .WithRegion("rock", p => p.X > 0.5)
            .WithCellData("K <1> é", Enumerable.Range(0, 36).Select(_ => random.NextDouble()), 6)
            .WithCellData("f", [1e-300, double.NaN, -2, double.NegativeInfinity, 0, 1]);
        mesh.Write(PathOf(name));
        var copy = Mesh.Read(PathOf(name));
        Assert.Equal(mesh.CellData.Keys, copy.CellData.Keys);
        Assert.All(mesh.CellData.Values, array =>
            Assert.Equal(array.ToArray(), copy.CellData[array.Name])
        );
        Assert.Equal(["rock"], copy.Regions);
        Assert.Empty(copy.Notes);
    }

    [SkippableTheory]
    [InlineData("a.msh")]
    [InlineData("a.vtu")]
    public void Meshio_reads_our_arrays(string name)
    {
        const string Script =
            "import sys, "
            + "meshio; print(meshio.read(sys.argv[1]).cell_data['K'][-1].ravel().tolist())";
        Mesh.UnitSquare(1).WithCellData("K", [2.5, double.NaN]).Write(PathOf(name));
        Assert.Equal("[2.5, nan]", Programs.Python("meshio", Script, PathOf(name)).Trim());
    }

    [SkippableTheory]
    [InlineData("gmsh22", "ascii")]
    [InlineData("gmsh22", "binary")]
    [InlineData("gmsh", "binary")]
    [InlineData("vtk", "binary")]
    public void The_arrays_of_meshio_reach_the_parts_of_each_hexahedron(
        string format,
        string encoding
    )
    {
        const string Script = """
            import sys, meshio, numpy
            points = numpy.array([[x, y, z] for x in range(3) for y, z in [(0, 0), (1, 0), (1, 1), (0, 1)]], float)
            grid = meshio.Mesh(points, [("hexahedron", [list(range(8)), list(range(4, 12))])],
                               cell_data={"K": [numpy.array([[1., 5, 5], [3, 7, 7]])]})
            grid.write(sys.argv[1], file_format=sys.argv[2], binary=sys.argv[3] == "binary")
            """;
        Programs.Python("meshio", Script, PathOf("a"), format, encoding);
        var mesh = Mesh.Read(PathOf("a"))
            .WithBoundary("in", p => p.X == 0)
            .WithBoundary("out", p => p.X == 2);
        var problem = new Problem().WithConductivity(mesh.CellData["K"]);
        Assert.Equal(1 / (1 + 1.0 / 3), problem.Conductance(mesh, "in", "out").Midpoint, 1e-10);
    }

    [Fact]
    public void Gmsh_data_go_by_the_numbers_of_the_elements_and_keep_their_steps_apart()
    {
        static string View(int step, string rows) =>
            $"$ElementData\n1\n\"my K\"\n1\n0.0\n3\n{step}\n1\n2\n{rows}\n$EndElementData\n";
        var mesh = Mesh.Read(
            Save("a.msh", TextOf("plate-2.2.msh") + View(0, "9 4.5\n8 3.5") + View(1, "8 1\n77 2"))
        );
        Assert.Equal([double.NaN, double.NaN, 3.5, 4.5], mesh.CellData["my K"]);
        Assert.Equal(1, mesh.CellData["my K, step 1"][2]);
        Assert.Contains("step 1", Assert.Single(mesh.Warnings));
        Assert.Contains(
            "NaN in cell 0",
            Assert
                .Throws<ArgumentException>(() => new Problem().WithSource(mesh.CellData["my K"]))
                .Message
        );
    }

    [Theory]
    [InlineData("0 0 0 1 0 0 1 1 0 0 1 0", "VECTORS K double", "2 3 9", 0)]
    [InlineData("0 0 0 1 0 0 1 1 0 0 1 0", "SCALARS K double 2", "2 3", 0)]
    [InlineData("0 0 0 1 0 0 1 1 0 0 1 0", "SCALARS K double 4", "2 1 1 3", 1)]
    [InlineData("0 0 0 1 0 0 1 1 0 0 1 0", "TENSORS6 K double", "2 3 9 1 .1 .2", 1)]
    [InlineData("0 0 0 1 0 0 1 1 0 0 1 0", "TENSORS K double", "2 1 0 1 3 0 0 0 0", 1)]
    [InlineData("0 7 0 1 7 0 1 7 1 0 7 1", "VECTORS K double", "2 9 3", 0)]
    [InlineData("0 7 0 1 7 0 1 7 1 0 7 1", "TENSORS6 K double", "2 9 3 .1 .2 1", 1)]
    [InlineData("7 0 0 7 1 0 7 1 1 7 0 1", "TENSORS K double", "9 .1 .2 .1 2 1 .2 1 3", 1)]
    public void Each_layout_gives_its_tensor_in_the_plane_of_the_mesh(
        string points,
        string header,
        string tuple,
        double xy
    )
    {
        var mesh = Mesh.Read(
            Save("a.vtk", Square.Replace("{0}", points) + $"{header}\n{tuple}\n{tuple}")
        );
        var problem = new Problem()
            .WithConductivity(mesh, mesh.CellData["K"])
            .WithDirichlet((x, y) => -x - 10 * y);
        var flux = problem
            .Solve(mesh.RefineUniformly(), Element.RaviartThomas(0))
            .Flux.At((0.3, 0.4));
        Assert.Equal(0, (flux - new Vector(2 + 10 * xy, xy + 30)).Length, 1e-11);
    }

    [Fact]
    public void Six_components_in_3D_are_in_the_order_of_VTK_and_grids_take_tensors()
    {
        var mesh = Mesh.UnitCube(1);
        double[] tuple = [4, 5, 6, 1, 2, 0.5];
        var array = mesh.WithCellData("K", mesh.Cells().SelectMany(_ => tuple), 6).CellData["K"];
        var driven = new Problem().WithDirichlet((x, y, z) => -x - 10 * y);
        var grid = new SymmetricTensor[,,]
        {
            {
                { new(4, 1, 0.5, 5, 2, 6) },
            },
        };
        Assert.All(
            [driven.WithConductivity(array), driven.WithConductivity(grid, (0, 0, 0), (1, 1, 1))],
            problem =>
                Assert.Equal(
                    0,
                    (
                        problem.Solve(mesh, Element.RaviartThomas(0)).Flux.At((0.3, 0.4, 0.5))
                        - new Vector(14, 51, 20.5)
                    ).Length,
                    1e-11
                )
        );
    }

    [Fact]
    public void A_source_by_cell_is_that_by_region_and_gives_way_to_a_named_one()
    {
        var mesh = Mesh.UnitSquare(2)
            .WithRegion("west", p => p.X < 0.5)
            .WithRegion("corner", p => p.X > 0.5 && p.Y > 0.5);
        mesh = mesh.WithCellData(
            "f",
            mesh.Cells().Select(cell => mesh.Centroid(cell).X < 0.5 ? 3.0 : -1)
        );
        Enclosure Energy(Problem problem) =>
            problem
                .WithSource("corner", 7)
                .Solve(mesh.RefineUniformly(), Element.RaviartThomas(1))
                .EnergyEnclosure();
        var byCell = Energy(new Problem().WithSource(mesh.CellData["f"]));
        Assert.True(byCell.IsGuaranteed);
        Assert.Equal(
            Energy(new Problem().WithSource(-1).WithSource("west", 3)).Lower,
            byCell.Lower,
            1e-15
        );
    }

    [Fact]
    public void A_conductivity_of_zero_is_refused_with_a_cure_that_works()
    {
        var mesh = Mesh.UnitSquare(2);
        mesh = mesh.WithCellData(
            "K",
            mesh.Cells().Select(cell => mesh.Centroid(cell).Y < 0.5 ? 4.0 : 0)
        );
        string Refusal(CellArray array) =>
            Assert.Throws<ArgumentException>(() => new Problem().WithConductivity(array)).Message;
        Assert.Contains("mesh.Where(\"K\", k => k > 0)", Refusal(mesh.CellData["K"]));
        var open = mesh.Where("K", k => k > 0);
        Assert.Equal(
            2,
            new Problem()
                .WithConductivity(open.CellData["K"])
                .Conductance(open, "left", "right")
                .Midpoint,
            1e-10
        );
        Assert.Contains(
            "not symmetric",
            Refusal(
                mesh.WithCellData("K", Enumerable.Range(0, 32).Select(i => 1.0 * i), 4).CellData[
                    "K"
                ]
            )
        );
    }

    [Fact]
    public void Counters_are_not_taken_for_regions_and_another_array_can_be()
    {
        string text =
            Square.Replace("{0}", "0 0 0 1 0 0 1 1 0 0 1 0")
            + "FIELD f 4\nProcessId 1 2 int\n0 1\nfacies 1 2 int\n3 4\nlayer "
            + "1 2 int\n5 -1\nrock 1 2 string\na\nb\n";
        var mesh = Mesh.Read(Save("a.vtk", text));
        Assert.Equal(["3", "4"], mesh.Regions);
        Assert.Collection(
            mesh.Notes,
            note => Assert.Contains("\"layer\"", note),
            note => Assert.Contains("\"rock\"", note)
        );
        Assert.Equal(["5"], mesh.WithRegions("layer").Regions);
    }
}
