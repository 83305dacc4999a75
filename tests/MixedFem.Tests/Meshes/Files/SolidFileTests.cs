using static System.FormattableString;

namespace MixedFem.Tests.Meshes.Files;

/// <summary>Hexahedra, prisms and pyramids.</summary>
public class SolidFileTests : FileTests
{
    [Theory]
    [InlineData("solids.msh")]
    [InlineData("solids-second-order.vtk")]
    [InlineData("solids.meshb")]
    [InlineData("solids.vtu")]
    public void All_shapes_become_tetrahedra_that_match(string file)
    {
        var mesh = Mesh.Read(Repository.File($"tests/data/solids/{file}"));
        AssertIsThreeCubes(mesh);
        Assert.Contains("cut into 140 tetrahedra", mesh.Notes[0]);
        PitfallTests.AssertSolvesLinearPotential(mesh);
    }

    [SkippableTheory]
    [InlineData("a.msh", 3, 0)]
    [InlineData("a.msh", 4, 1)]
    public void Of_mixed_solids_of_higher_order_the_corners_are_taken(
        string name,
        int order,
        int incomplete
    )
    {
        string options =
            $"-3 -v 0 -order {order} -setnumber Mesh.SecondOrderIncomplete {incomplete} -o";
        Programs.Run(
            ["gmsh"],
            [Repository.File("tests/data/solids/solids.geo"), .. options.Split(' '), PathOf(name)]
        );
        AssertIsThreeCubes(Mesh.Read(PathOf(name)));
    }

    [Fact]
    public void Medit_rows_may_hold_more_nodes_than_their_keyword_says()
    {
        const string Text =
            "MeshVersionFormatted 2\nDimension 2\nVertices 4\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n"
            + "Triangles\n2\n1 2 3 1 1 1 7\n1 3 4 1 1 1 7\nEnd";
        Assert.Equal(1, Mesh.Read(Save("a.mesh", Text)).RegionMeasure(7));
    }

    [Fact]
    public void Distorted_hexahedra_in_any_numbering_fill_their_box()
    {
        var random = new Random(5);
        int centres = 0;
        for (int trial = 0; trial < 20; trial++)
        {
            double Moved(int i) => i + (i is 0 or 3 ? 0 : 0.7 * (random.NextDouble() - 0.5));
            int[] number = [.. Enumerable.Range(0, 64)];
            random.Shuffle(number);
            var points = new Point[64];
            for (int n = 0; n < 64; n++)
                points[number[n]] = new(Moved(n % 4), Moved(n / 4 % 4), Moved(n / 16));
            int[] Hexahedron(int n)
            {
                int[] steps = [1, 4, 16];
                random.Shuffle(steps);
                int[] ring = [n, n + steps[0], n + steps[0] + steps[1], n + steps[1]];
                return [.. ring.Concat(ring.Select(i => i + steps[2])).Select(i => number[i])];
            }

            var firsts = Enumerable.Range(0, 48).Where(n => n % 4 < 3 && n / 4 % 4 < 3);
            var mesh = Read(points, 12, [.. firsts.Select(Hexahedron)]);
            Assert.Equal(27, mesh.Measure, 1e-12);
            Assert.Equal(54, mesh.Perimeter(), 1e-12);
            Assert.Empty(mesh.Warnings);
            centres += mesh.VertexCount - 64;
        }

        Assert.True(centres > 0, "No cell needed a new vertex.");
    }

    [Fact]
    public void Blocks_that_were_meshed_apart_match_once_merged()
    {
        Point[] points =
        [
            .. Enumerable.Range(0, 8).Select(n => new Point(n & 1, n >> 1 & 1, n >> 2)),
            .. Enumerable
                .Range(0, 8)
                .Select(n => new Point(2 - (n & 1) + 1e-13 * n, 1 - (n >> 1 & 1), n >> 2)),
        ];
        var mesh = Read(points, 11, [.. Enumerable.Range(0, 16).Chunk(8)]).Merged();
        Assert.Empty(mesh.Warnings);
        Assert.Equal(10, mesh.Perimeter(), 1e-11);
    }

    [Fact]
    public void A_collapsed_hexahedron_is_read_a_dented_one_noted_and_a_twisted_one_refused()
    {
        Point[] cube =
        [
            .. Enumerable.Range(0, 8).Select(n => new Point(n & 1, n >> 1 & 1, n >> 2)),
        ];
        Assert.Equal(
            0.5,
            Read(
                cube,
                12,
                [
                    [0, 1, 2, 2, 4, 5, 6, 6],
                ]
            ).Measure,
            1e-15
        );
        Assert.Equal(
            1.0 / 3,
            Read(
                cube,
                12,
                [
                    [0, 1, 3, 2, 7, 7, 7, 7],
                ]
            ).Measure,
            1e-15
        );
        Point[] dented = [.. cube[..7], (1, 1, 0.9)];
        Assert.Contains(
            "not flat",
            Assert.Single(
                Read(
                    dented,
                    11,
                    [
                        [0, 1, 2, 3, 4, 5, 6, 7],
                    ]
                ).Warnings
            )
        );
        Assert.Contains(
            "twisted",
            Assert
                .Throws<MeshException>(() =>
                    Read(
                        cube,
                        12,
                        [
                            [0, 1, 2, 3, 4, 5, 6, 7],
                        ]
                    )
                )
                .Message
        );
    }

    private static void AssertIsThreeCubes(Mesh mesh)
    {
        Assert.All([1, 2, 3], region => Assert.Equal(1, mesh.RegionMeasure(region), 1e-12));
        Assert.Equal(2, mesh.BoundaryMeasure(4), 1e-12);
        Assert.Equal(14, mesh.Perimeter(), 1e-12);
    }

    private Mesh Read(Point[] points, int type, int[][] cells)
    {
        string[] lines =
        [
            "# vtk DataFile Version 2.0\n\nASCII\nDATASET "
                + $"UNSTRUCTURED_GRID\nPOINTS {points.Length} double",
            .. points.Select(p => Invariant($"{p.X} {p.Y} {p.Z}")),
            $"CELLS {cells.Length} {9 * cells.Length}",
            .. cells.Select(cell => $"8 {string.Join(' ', cell)}"),
            $"CELL_TYPES {cells.Length}",
            .. cells.Select(_ => $"{type}"),
        ];
        return Mesh.Read(Save("a.vtk", string.Join('\n', lines)));
    }
}
