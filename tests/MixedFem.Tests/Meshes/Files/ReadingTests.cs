using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace MixedFem.Tests.Meshes.Files;

public class ReadingTests : FileTests
{
    public static TheoryData<string> Plates =>
        [.. FixtureNames.Where(name => name.StartsWith("plate", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Plates))]
    public void Every_format_gives_the_same_plate_whatever_the_file_is_called(string fixture)
    {
        AssertIsPlate(Mesh.Read(Fixture(fixture)), fixture);
        if (Path.GetExtension(fixture) is ".node" or ".ele" or ".poly")
            return;
        foreach (string name in new[] { "plate", "plate.msh", "plate.off", "plate.node" })
            AssertIsPlate(Mesh.Read(Save(name, File.ReadAllBytes(Fixture(fixture)))), fixture);
    }

    [Theory]
    [MemberData(nameof(TextPlates))]
    public void The_encoding_changes_nothing(string fixture)
    {
        Encoding[] encodings =
        [
            Encoding.UTF8,
            Encoding.Latin1,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.UTF32,
            new UnicodeEncoding(bigEndian: false, byteOrderMark: false),
            new UnicodeEncoding(bigEndian: true, byteOrderMark: false),
        ];
        foreach (var encoding in encodings)
            AssertIsPlate(
                Mesh.Read(
                    Save(
                        fixture,
                        [.. encoding.GetPreamble(), .. encoding.GetBytes(TextOf(fixture))]
                    )
                ),
                fixture
            );
    }

    [Fact]
    public void A_guess_at_the_code_page_gets_a_note()
    {
        Assert.Empty(Mesh.Read(Fixture("plate-2.2.msh")).Notes);
        string latin1 = Save("a.msh", Encoding.Latin1.GetBytes(TextOf("plate-2.2.msh")));
        Assert.Contains("\"entrée\"", Assert.Single(Mesh.Read(latin1).Notes));
    }

    [Theory]
    [MemberData(nameof(TextPlates))]
    public void Line_ends_blanks_comments_and_exponents_change_nothing(string fixture)
    {
        string comment = fixture.EndsWith(".vtu", StringComparison.Ordinal)
            ? "<!-- 1 2 -->"
            : "# 1 2";
        (string Pattern, string Replacement)[] habits =
        [
            ("\n", "\r\n"),
            ("\n", "\r"),
            ("\n", " \t\n\n  "),
            ("^", "\n\n"),
            ("\n\\z", ""),
            ("(?<=\\d) (?=\\d)", "\t"),
            ("\n", $"\n{comment}\n"),
            ("(?<=\\d)\n", $" {comment}\n"),
            ("(?<=\\s)2\\.5", "0.25D+01"),
            ("(?<=\\s)1\\.5", "15.d-1"),
            ("(?<=\\s)2\\.5", "+.25+001"),
            ("(?<=\\s)1\\.5", "1.5E+000"),
        ];
        foreach (var (pattern, replacement) in habits)
            AssertIsPlate(
                Mesh.Read(Save(fixture, Regex.Replace(TextOf(fixture), pattern, replacement))),
                fixture
            );
        File.Delete(PathOf(fixture));
        string shouted = Path.ChangeExtension(
            fixture,
            Path.GetExtension(fixture).ToUpperInvariant()
        );
        AssertIsPlate(Mesh.Read(Save(shouted, TextOf(fixture))), fixture);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    [InlineData("ar-SA")]
    public void The_locale_changes_nothing_that_is_read_or_written(string locale)
    {
        var mesh = Mesh.Read(Edited("plate.mesh", "1 4 3", "1 4 -3"))
            .Transform(p => (p.X - 1234.5, p.Y * 1e-7));
        byte[] Written(string name)
        {
            mesh.Write(PathOf(name));
            return File.ReadAllBytes(PathOf(name));
        }

        var (usual, gmsh, vtu) = (CultureInfo.CurrentCulture, Written("a.msh"), Written("a.vtu"));
        CultureInfo.CurrentCulture = new(locale);
        try
        {
            Assert.All<string>(Plates, fixture =>
                AssertIsPlate(Mesh.Read(Fixture(fixture)), fixture)
            );
            Assert.Equal(["-3", "4"], Mesh.Read(PathOf("plate.mesh")).Boundaries);
            Assert.Equal(gmsh, Written("b.msh"));
            Assert.Equal(vtu, Written("b.vtu"));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void Second_order_cells_in_two_groups_are_read_once_and_facet_numbers_stay_apart()
    {
        var mesh = Mesh.Read(Fixture("wedge-second-order.msh"));

        Assert.Equal((3, 6, 3), (mesh.Dimension, mesh.VertexCount, mesh.CellCount));
        Assert.Equal(
            (1.5, 1.5, 1),
            (mesh.RegionMeasure(1), mesh.RegionMeasure(2), mesh.BoundaryMeasure(1))
        );
        Assert.Empty(mesh.Notes);
    }

    [Theory]
    [InlineData("plate-4.1.msh", "1.5 0 1 3 0", "1.5 0 2 3 -8 0")]
    [InlineData("plate-2.2.msh", "1 15 2 9 1 10", "1 1 2 8 1 40 10")]
    public void An_edge_in_two_groups_is_in_both(string fixture, string old, string replacement)
    {
        var mesh = Mesh.Read(Edited(fixture, old, replacement));

        Assert.Equal(Assert.Single(mesh.FacetsIn("entrée")), Assert.Single(mesh.FacetsIn(8)));
    }

    [Fact]
    public void The_elements_may_come_in_several_sections()
    {
        string text = TextOf("plate-2.2.msh").Replace("$Elements\n7", "$Elements\n5");

        AssertIsPlate(
            Mesh.Read(Save("a.msh", text.Replace("\n8 2", "\n$EndElements\n$Elements\n2\n8 2"))),
            "plate-2.2.msh"
        );
    }

    [Fact]
    public void An_edge_that_no_cell_has_is_left_out_with_a_note()
    {
        var mesh = Mesh.Read(Edited("plate-2.2.msh", "1 15 2 9 1 10", "1 1 2 3 1 10 60"));

        Assert.Single(mesh.FacetsIn("entrée"));
        Assert.Contains(
            "Of the 2 elements of \"entrée\", 1",
            Assert.Single(mesh.Notes),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("OFF 5 1 0\n0 0 0  2 0 0  2 1 0  1 2 0  0 1 0\n5 0 1 2 3 4")]
    [InlineData("OFF5 1 0\n0 0\n2 0\n2 1\n1 2\n0 1\n5 4 3 2 1 0")]
    [InlineData("5 1 0\n0 0 0\n2 0 0\n2 1 0\n1 2 0\n0 1 0\n5 0 1 2 3 4")]
    [InlineData("nOFF\n2\n5 2 0\n0 0\n2 0\n2 1\n1 2\n0 1\n3 2 3 4\n4 0 1 2 4")]
    [InlineData("4OFF\n5 1 0\n0 0 0 1\n4 0 0 2\n2 1 0 1\n1 2 0 1\n0 1 0 1\n5 0 1 2 3 4")]
    [InlineData(
        "COFF\n5 1 0\n0 0 0 9 9 9 9\n2 0 0 9 9 9 9\n2 1 0 9 9 9 9\n1 2 0 9 9 9 9\n0 1 0 9 9 9 9\n5 0 1 2 3 4 .5 .5 .5"
    )]
    [InlineData(
        "# vtk DataFile Version 2.0\n\nascii\ndataset unstructured_grid\npoints 5 float 0 0 0 2 0 0 2 1 0 1 2 0 0 1 0\n"
            + "cells 2 9 4 0 1 4 2 3 2 3 4\ncell_types 2 8 7"
    )]
    [InlineData(
        "# vtk DataFile Version 2.0\nASCII\nASCII\nDATASET POLYDATA\nPOINTS 5 float 0 0 0 2 0 0 2 1 0 1 2 0 0 1 0\n"
            + "TRIANGLE_STRIPS 1 6 5 0 1 4 2 3"
    )]
    public void The_rarer_forms_of_OFF_and_VTK_give_the_same_house(string text)
    {
        var mesh = Mesh.Read(Save("house.off", text));

        Assert.Equal((5, 3), (mesh.VertexCount, mesh.Measure));
    }

    [Fact]
    public void FreeFEM_and_TetGen_files_may_hold_tetrahedra_and_the_latter_may_count_from_zero()
    {
        Save("a.ele", "1 4 1\n0 0 2 1 3 7.0");
        Save("a.face", "2 1\n0 0 1 2 5\n1 0 1 3 0");
        string[] paths =
        [
            Save("a.node", "4 3 0 0\n0 0 0 0\n1 2 0 0\n2 0 1 0\n3 0 0 3"),
            Save("a.msh", "4 1 1\n0 0 0 0\n2 0 0 0\n0 1 0 0\n0 0 3 0\n1 3 2 4 7\n1 2 3 5"),
        ];

        Assert.All(paths.Select(Mesh.Read), mesh =>
            Assert.Equal(
                (1, 1, "5"),
                (mesh.RegionMeasure(7), mesh.BoundaryMeasure(5), Assert.Single(mesh.Boundaries))
            )
        );
    }

    [Fact]
    public void The_pieces_of_a_VTU_file_are_joined()
    {
        string text = TextOf("plate.vtu");
        string piece = Regex.Match(text, "<Piece.*</Piece>", RegexOptions.Singleline).Value;
        string mirrored = piece.Replace("1.5", "-1.5", StringComparison.Ordinal);
        var mesh = Mesh.Read(
            Save("two.vtu", text.Replace(piece, piece + mirrored, StringComparison.Ordinal))
        );

        Assert.Equal((9, 8, 3.0), (mesh.VertexCount, mesh.CellCount, mesh.BoundaryMeasure(3)));
        Assert.Empty(mesh.Notes);
    }
}
