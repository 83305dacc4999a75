using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;

namespace MixedFem.Tests.Figures;

public sealed class ExportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>
    /// The element holds the exact solution, so NumPy can check each point against its own
    /// coordinates.
    /// </summary>
    [SkippableFact]
    public void Meshio_reads_the_fields_and_the_indicators_at_their_places()
    {
        const string Script = """
            import json, sys, meshio, numpy
            def read(path):
                grid = meshio.read(path)
                x, y, z = grid.points.T
                worst = lambda name, exact: float(abs(grid.point_data[name].reshape(exact.shape) - exact).max())
                return dict(
                    errors=[worst("potential", x * x + 3 * x * y), worst("flux", numpy.c_[-2 * x - 3 * y, -3 * x, 0 * z]),
                            worst("divergence", 0 * x - 2)],
                    cells={name: numpy.concatenate(blocks).ravel().tolist() for name, blocks in grid.cell_data.items()})
            print(json.dumps([read(path) for path in sys.argv[1:]]))
            """;
        var plane = Problem.Manufactured((x, y) => x * x + 3 * x * y);
        Solution[] solutions =
        [
            plane.Solve(Mesh.UnitSquare(2), Element.RaviartThomas(2)),
            plane.Solve(Mesh.Hexagons(3), Element.Virtual(3)),
            Problem
                .Manufactured((x, y, z) => x * x + 3 * x * y)
                .Solve(Mesh.UnitCube(1), Element.RaviartThomas(2)),
        ];
        string[] paths = [.. solutions.Select((_, index) => scratch[$"{index}.vtu"])];
        double[] squares = [0, 1, 4, 9, 16, 25, 36, 49];
        new Estimate(solutions[0], "mine", [new EstimateTerm("<b>R&D_1%</b>", squares)]).WriteVtu(
            paths[0]
        );
        solutions[1].WriteVtu(paths[1], solutions[1].PostprocessedFlux);
        solutions[2].WriteVtu(paths[2], solutions[2].ContinuousPotential);

        var files = JsonDocument.Parse(Programs.Python("meshio", Script, paths)).RootElement;
        Assert.Equal(3, files.GetArrayLength());
        Assert.All(
            files
                .EnumerateArray()
                .SelectMany(file => file.GetProperty("errors").Deserialize<double[]>()),
            error => Assert.InRange(error, 0, 1e-9)
        );
        var cells = files[0].GetProperty("cells").Deserialize<Dictionary<string, double[]>>();
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7], cells["indicator"]);
        Assert.Equal(cells["indicator"], cells["indicator: <b>R&D_1%</b>"]);
        Assert.Equal(8, cells["error"].Length);
    }

    [Fact]
    public void A_solution_reads_back_as_its_mesh_with_its_slit_its_names_and_its_data()
    {
        var mesh = Mesh.FromArrays(
                [
                    [0, 0],
                    [1, 0],
                    [0, 1],
                    [-1, 0],
                    [0, -1],
                    [1, 0],
                ],
                [
                    [0, 1, 2],
                    [0, 2, 3],
                    [0, 3, 4],
                    [0, 4, 5],
                ]
            )
            .WithBoundary("lips", p => p.Y == 0)
            .WithCellData("K", [1, 2, 3, 4]);
        Solve(mesh).WriteVtu(scratch["a.vtu"]);
        var copy = Mesh.Read(scratch["a.vtu"]);
        Assert.Equal((6, 2), (copy.VertexCount, copy.BoundaryMeasure("lips")));
        Assert.Equal(mesh.Notes, copy.Notes);
        Assert.Equal([1, 2, 3, 4], copy.CellData["K"]);
    }

    [Fact]
    public void A_field_of_another_mesh_is_refused()
    {
        var other = Solve(Mesh.UnitSquare(3)).ContinuousPotential;
        var error = Assert.Throws<ArgumentException>(() =>
            Solve(Mesh.UnitSquare(2)).WriteVtu(scratch["a.vtu"], other)
        );
        Assert.Contains("not on this solution's mesh", error.Message);
    }

    [Fact]
    public void Matrix_Market_files_hold_the_system_exactly_in_any_locale()
    {
        var system = Solve(Mesh.UnitSquare(3)).SaddlePointSystem();
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" },
        };
        system.WriteMatrixMarket(scratch["A.mtx"], scratch["b.mtx"]);
        CultureInfo.CurrentCulture = culture;

        static double[] Numbers(string line) =>
            [.. line.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        string[] a = File.ReadAllLines(scratch["A.mtx"]);
        string[] b = File.ReadAllLines(scratch["b.mtx"]);
        int size = system.Matrix.RowCount;
        Assert.Equal(
            ["%%MatrixMarket matrix coordinate real general", $"{size} {size} {a.Length - 2}"],
            a[..2]
        );
        Assert.Equal(["%%MatrixMarket matrix array real general", $"{size} 1"], b[..2]);
        var entries = a[2..]
            .Select(Numbers)
            .Select(entry => ((int)entry[0] - 1, (int)entry[1] - 1, entry[2]));
        Assert.Equal(
            system.Matrix.ToArray(),
            Matrix<double>.Build.DenseOfIndexed(size, size, entries).ToArray()
        );
        Assert.Equal(system.RightHandSide.ToArray(), b[2..].SelectMany(Numbers));
    }

    [Fact]
    public void A_bad_name_for_the_right_hand_side_keeps_the_old_matrix()
    {
        string path = scratch.Write("A.mtx", "old");
        var system = Solve(Mesh.UnitSquare(2)).HybridisedSystem();
        Assert.Throws<DirectoryNotFoundException>(() =>
            system.WriteMatrixMarket(path, scratch["missing/b.mtx"])
        );
        Assert.Throws<ArgumentException>(() => system.WriteMatrixMarket(path, path));
        Assert.Equal("old", File.ReadAllText(path));
    }

    private static Solution Solve(Mesh mesh) =>
        new Problem().WithSource(1).Solve(mesh, Element.RaviartThomas(0));
}
