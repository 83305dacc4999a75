using static System.Math;

namespace MixedFem.Tests.Figures;

public class CurvedViewTests
{
    private static readonly Mesh Disc = Mesh.FromArrays(
            [
                [0, 0],
                .. Enumerable.Range(0, 8).Select(i => new[] { Cos(i * PI / 4), Sin(i * PI / 4) }),
            ],
            [.. Enumerable.Range(0, 8).Select(i => new[] { 0, 1 + i, 1 + (i + 1) % 8 })]
        )
        .WithBoundary("rim", _ => true)
        .WithCircle("rim", (0, 0), 1);

    [Fact]
    public void Eight_cells_fill_a_disc_within_its_outline()
    {
        var surface = Surface.Of(new(Disc));
        Assert.Equal(PI, Areas(surface).Sum(area => area.Z), 3e-3);
        Assert.Equal(2 * PI, surface.Outline.Sum(line => (line.To - line.From).Length), 2e-3);
        Assert.All(surface.Outline, line => Assert.Equal(1, line.From.Length, 1e-12));
    }

    [Fact]
    public void A_cut_through_a_cylinder_is_a_disc()
    {
        var surface = Surface.Of(new(Disc.Extruded(1), cut: Cut.Z(0.4)));
        var section = Areas(surface).Where((_, face) => surface.FacetOf(face) < 0);
        Assert.Equal(PI, section.Sum(area => area.Z), 5e-3);
    }

    [Fact]
    public void Interactive_pieces_fill_a_disc()
    {
        var pieces = Patch
            .Visible(Disc, null)
            .SelectMany(patch => patch.Triangles(1))
            .Select(piece => piece.Corners);
        Assert.Equal(PI, pieces.Sum(p => (p[1] - p[0]).Cross(p[2] - p[0]).Z / 2), 1e-2);
    }

    [SkippableFact]
    public void A_solution_is_written_at_the_nodes_of_its_curved_cells()
    {
        const string Script =
            "import sys, meshio; m = meshio.read(sys.argv[1]); "
            + "print(len(m.points), abs(m.point_data['flux'] - m.points / 2).max() < 1e-3)";
        using var scratch = new Scratch();
        string path = scratch["disc.vtu"];
        new Problem().WithSource(1).Solve(Disc, Element.RaviartThomas(4)).WriteVtu(path);
        Assert.Equal(PI, Mesh.Read(path).Measure, 2e-6);
        Assert.Equal("224 True", Programs.Python("meshio", Script, path).Trim());
    }

    private static IEnumerable<Vector> Areas(Surface surface) =>
        Enumerable
            .Range(0, surface.FaceCount)
            .Select(face =>
            {
                Vector[] corners =
                [
                    .. surface.CornersOf(face).ToArray().Select(i => surface.Positions[i]),
                ];
                return corners
                    .Zip([.. corners[1..], corners[0]], (a, b) => a.Cross(b) / 2)
                    .Aggregate((a, b) => a + b);
            });
}
