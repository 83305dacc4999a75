using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace MixedFem.Tests.Meshes.Files;

public class DamagedFileTests : FileTests
{
    [Theory]
    [InlineData("plate-2.2.msh", "60 2.5 1.5 0", "60 2.5 1.5 0.1", 21, "surface in 3D")]
    [InlineData("plate-2.2.msh", "60 2.5 1.5 0", "60 2.5 nan 0", 21, "NaN")]
    [InlineData("plate-2.2.msh", "60 2.5 1.5 0", "60 2,5 1,5 0", 21, "decimal point")]
    [InlineData("plate-2.2.msh", "7 9 9 9", "10 9 9 9", 22, "Node 10 is defined twice")]
    [InlineData("plate-2.2.msh", "20 30 60", "20 30 61", 31, "node 61")]
    [InlineData("plate-2.2.msh", "20 30 60", "20 30 10", 31, "flat")]
    [InlineData("plate-2.2.msh", "20 60 50", "60 20 30", 32, "repeats cell 2")]
    [InlineData("plate-2.2.msh", "8 2 2 2 2", "8 34 2 2 2", 31, "type 34 is not supported")]
    [InlineData("plate-2.2.msh", "$Nodes\n7", "$Nodes\n6", 22, "Expected $EndNodes")]
    [InlineData("plate-2.2.msh", "$EndElements", "", 32, "truncated")]
    [InlineData("plate-4.1.msh", "4.1 0 8", "4 0 8", 2, "format 4.1 or 2.2")]
    [InlineData("plate-4.1.msh", "Elements", "Unused", 49, "Physical Surface")]
    [InlineData("plate-4.1.msh", "9 20 60 50", "9 20 70 50", 35, "surface in 3D")]
    [InlineData(
        "plate.mesh",
        "2 6 5 2",
        "2 7 5 2",
        24,
        "vertex 7, which does not exist. Use vertices 1 to 6"
    )]
    [InlineData("plate.mesh", "Corners", "Polyhedra", 13, "Polyhedra is not supported")]
    [InlineData("plate.mesh", "Triangles\n4", "Triangles\n3", 24, "Expected a keyword")]
    [InlineData("plate-freefem.msh", "2 6 5 2", "1 6 5 2", 11, "share one facet")]
    [InlineData("plate.off", "3 1 5 4", "3 1 5 3", 12, "overlap")]
    [InlineData("plate.off", "6 4 9", "6 3 9", 12, "Expected the end")]
    [InlineData("plate.ele", "4 2 6 5", "4 2 6 0", 5, "node 0")]
    [InlineData("plate.node", "5 1 1.5", "5 1 1e999", 6, "Infinity")]
    [InlineData("plate.vtk", "3 3 5 5 5 5", "3 3 5 5 5 42", 20, "Tetrahedralize")]
    [InlineData("plate.vtk", "3 1 5 4", "3 1 5 6", 18, "point 6")]
    [InlineData("plate.vtk", "UNSTRUCTURED_GRID", "STRUCTURED_POINTS", 4, "only UNSTRUCTURED_GRID")]
    [InlineData("plate.vtu", "1 2 5\n", "1 2 0\n", 22, "flat")]
    [InlineData("plate.vtu", "</Cells>", "", 31, "XML is damaged")]
    [InlineData("plate-base64-zlib.vtu", "ZLib", "LZ4", 1, "only zlib")]
    public void A_mistake_is_named_with_its_file_and_line(
        string fixture,
        string old,
        string edit,
        int line,
        string cause
    ) => AssertRefused(Edited(fixture, old, edit), $"line {line}:", cause);

    [Theory]
    [InlineData("a.msh", "", "empty")]
    [InlineData(
        "a.msh",
        "solid part\nfacet normal 0 0 1",
        "format is unknown: the file begins with \"solid part\""
    )]
    [InlineData("a.msh", "<html></html>", "format is unknown")]
    [InlineData("a.msh", "PK\u0003\u0004", "Unpack")]
    [InlineData("a.geo", "Point(1) = {0, 0, 0};", "gmsh -2")]
    [InlineData("a.node", "3 2 0 0\n1 0 0\n2 1 0\n3 0 1", "a.ele\" is missing")]
    public void What_is_no_mesh_is_refused_as_what_it_is(string name, string text, string cause) =>
        AssertRefused(Save(name, text), cause);

    [Fact]
    public void A_hanging_node_is_named_with_the_line_of_the_cell_that_it_hangs_on()
    {
        var mesh = Mesh.Read(
            Save("a.off", "OFF\n5 3 0\n0 0\n1 0\n0 1\n.5 .5\n1 1\n3 1 4 3\n3 0 1 2\n3 3 4 2")
        );

        Assert.Contains(
            "a.off\", line 9: ",
            Assert.Throws<MeshException>(mesh.RequireConforming).Message
        );
    }

    [Fact]
    public void A_missing_file_is_named_in_full() =>
        Assert.Contains(
            Path.GetFullPath("none.msh"),
            Assert.Throws<FileNotFoundException>(() => Mesh.Read("none.msh")).Message
        );

    [Theory]
    [InlineData("plate-2.2.msh", "$Nodes\n7", "$Nodes\n#")]
    [InlineData("plate-4.1.msh", "2 7 10 70", "2 # 10 70")]
    [InlineData("plate-4.1.msh", "2 2 2 2", "2 2 2 #")]
    [InlineData("plate.mesh", "Vertices\n6", "Vertices\n#")]
    [InlineData("plate-freefem.msh", "6 4 2", "# 4 2")]
    [InlineData("plate.off", "6 4 9", "6 # 9")]
    [InlineData("plate.node", "6 2 1 1", "# 2 1 1")]
    [InlineData("plate.vtk", "POINTS 6", "POINTS #")]
    [InlineData("plate.vtu", "NumberOfPoints=\"6\"", "NumberOfPoints=\"#\"")]
    [InlineData("plate-appended-base64.vtu", "NumberOfPoints=\"6\"", "NumberOfPoints=\"#\"")]
    public void A_huge_count_is_refused_before_anything_is_allocated_for_it(
        string fixture,
        string old,
        string claim
    )
    {
        long before = GC.GetAllocatedBytesForCurrentThread();

        AssertRefused(
            Edited(fixture, old, claim.Replace("#", "2000000000")),
            "2,000,000,000",
            "GB of memory"
        );
        AssertRefused(Edited(fixture, old, claim.Replace("#", "9000000")));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }

    [Theory]
    [InlineData(144, "expands beyond the 144 bytes")]
    [InlineData(30_000_000_000, "30.0 GB")]
    public void A_compressed_block_is_never_unpacked_beyond_what_the_grid_needs(
        long declared,
        string cause
    )
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            zlib.Write(new byte[20_000_000]);
        byte[] header =
        [
            .. new[] { 1, declared, declared, packed.Length }.SelectMany(BitConverter.GetBytes),
        ];
        string bomb = Convert.ToBase64String(header) + Convert.ToBase64String(packed.ToArray());
        string path = Save(
            "bomb.vtu",
            Regex.Replace(TextOf("plate-base64-zlib.vtu"), "(?<=<Points>\\s*<[^>]*>)[^<]*", bomb)
        );
        long before = GC.GetAllocatedBytesForCurrentThread();

        AssertRefused(path, cause);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }

    [Fact]
    public void XML_entities_are_refused() =>
        AssertRefused(
            Edited(
                "plate.vtu",
                "<VTKFile",
                "<!DOCTYPE VTKFile [<!ENTITY a \"0 0\"><!ENTITY b \"&a;&a;\">]>\n<VTKFile"
            ),
            "line 2:",
            "entities"
        );

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void A_truncated_or_mutated_file_gives_a_mesh_or_our_own_error(string fixture) =>
        AssertSurvivesMutation(File.ReadAllBytes(Fixture(fixture)), bytes => Save(fixture, bytes));

    [Theory]
    [InlineData("solids/solids.meshb")]
    [InlineData("cases/hexahedra.msh")]
    [InlineData("cases/uint8-material.vtk")]
    [InlineData("cases/polydata.vtp")]
    [InlineData("cases/named.vtu")]
    public void So_does_one_with_solids_arrays_or_names(string file) =>
        AssertSurvivesMutation(File.ReadAllBytes(Repository.File($"tests/data/{file}")), bytes =>
            Save("a", bytes)
        );

    internal static void AssertSurvivesMutation(byte[] whole, Func<byte[], string> save)
    {
        var random = new Random(whole.Length);
        const int trials = 120;
        int refused = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            byte[] bytes =
                trial % 4 == 0 ? whole[..random.Next(whole.Length)] : Mutated(whole, random);
            if (trial % 4 == 3)
                bytes = Mutated(Mutated(bytes, random), random);
            try
            {
                var mesh = Mesh.Read(save(bytes));
                Assert.All(Enumerable.Range(0, mesh.CellCount), cell =>
                    Assert.InRange(mesh.CellMeasure(cell), double.Epsilon, double.MaxValue)
                );
            }
            catch (MeshException error)
            {
                Assert.Matches("^\".*\", (line|byte) \\d+: ", error.Message);
                refused++;
            }
        }

        Assert.InRange(refused, trials / 4, trials - 1);
    }

    private static byte[] Mutated(byte[] bytes, Random random)
    {
        string[] words =
        [
            "-1",
            "0",
            " ",
            "\n",
            "2147483647",
            "-2147483648",
            "99999999999999999999",
            "1e308",
            "nan",
            "\"",
            "<",
            "$",
            "=",
        ];
        int at = random.Next(bytes.Length);
        int end = Math.Min(bytes.Length - 1, at + random.Next(30));
        return random.Next(6) switch
        {
            0 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            1 => [.. bytes[..at], (byte)('0' + random.Next(10)), .. bytes[(at + 1)..]],
            2 => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
            3 =>
            [
                .. bytes[..at],
                .. Encoding.ASCII.GetBytes(words[random.Next(words.Length)]),
                .. bytes[(at + 1)..],
            ],
            4 => [.. bytes[..at], .. bytes[end..]],
            _ => [.. bytes[..end], .. bytes[at..]],
        };
    }
}
