namespace MixedFem.Tests.Figures;

public class ViewTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(5e6, 1)]
    [InlineData(0, 1e-9)]
    public void Each_pixel_shows_the_cell_that_holds_it(double offset, double size)
    {
        var mesh = Mesh.Hexagons(7).Transform(p => new(offset + size * p.X, offset + size * p.Y));
        var raster = Scenes.CanvasOf(new(mesh), 60).Raster;
        Assert.DoesNotContain(-1, raster.Faces);
        Assert.DoesNotContain(
            0.0,
            raster.Sample(
                (point, cell) =>
                {
                    Point[] corners = [.. mesh.VerticesOf(cell).Select(mesh.Vertex)];
                    return
                        corners
                            .Zip([.. corners[1..], corners[0]], (a, b) =>
                                (b - a).Cross(point - a).Z
                            )
                            .Min()
                        > -1e-8 * size * size
                        ? 1
                        : 0;
                }
            )
        );
    }

    [Fact]
    public void A_cut_across_the_diagonal_of_a_cube_is_the_regular_hexagon()
    {
        var surface = Surface.Of(
            new(Mesh.UnitCube(4), cut: new Cut((0.5, 0.5, 0.5), new(-1, -1, -1)))
        );
        double area = 0;
        foreach (
            int face in Enumerable
                .Range(0, surface.FaceCount)
                .Where(face => surface.FacetOf(face) < 0)
        )
        {
            Vector[] corners =
            [
                .. surface.CornersOf(face).ToArray().Select(corner => surface.Positions[corner]),
            ];
            area +=
                corners
                    .Zip([.. corners[1..], corners[0]], (a, b) =>
                        a.Cross(b).Dot(surface.Owners[face].Normal)
                    )
                    .Sum() / 2;
        }

        Assert.Equal(3 * Math.Sqrt(3) / 4, area, 1e-6);
    }

    [Fact]
    public void In_space_a_pixel_shows_the_nearest_point_that_the_cut_leaves()
    {
        var mesh = Mesh.UnitCube(4).Where(p => p.X < 0.5 || p.Y > 0.25 || p.Z > 0.25);
        var view = new Viewpoint(mesh, cut: Cut.Z(0.5));
        static bool IsSolid(Point p) =>
            p
                is { X: > 0 and < 1, Y: > 0 and < 1, Z: > 0 and < 0.5 }
                    and not { X: > 0.5, Y: < 0.25, Z: < 0.25 };

        var raster = Scenes.CanvasOf(view, 50).Raster;
        double[] isFront = raster.Sample(
            (p, cell) =>
                IsSolid(p - 1e-5 * view.Towards)
                && (mesh.Centroid(cell) - p).Length < mesh.Diameter(cell)
                && !Enumerable
                    .Range(0, 100)
                    .Any(step => IsSolid(p + (1e-5 + 0.01 * step) * view.Towards))
                    ? 1
                    : 0
        );
        Assert.DoesNotContain(0.0, isFront);
        Assert.True(isFront.Count(value => value == 1) > raster.Faces.Length / 3);
    }

    [Fact]
    public void The_contour_of_a_cone_is_one_circle()
    {
        var raster = Scenes.CanvasOf(new(Mesh.UnitSquare(2))).Raster;
        var segments = Contours
            .Trace(raster, raster.Sample((p, _) => (p - new Point(0.5, 0.5)).Length), [0.3])
            .Single();
        var circle = Assert.Single(Polylines.Join(segments));
        Assert.Equal(circle[0], circle[^1]);
        Assert.All(circle, place => Assert.Equal(60, (place - new Vector(100, 100)).Length, 0.01));
        Assert.Equal(
            2 * Math.PI * 60,
            Segment.Along(circle).Sum(segment => (segment.To - segment.From).Length),
            0.5
        );
    }

    [Fact]
    public void Streamlines_of_a_vortex_are_circles_that_run_with_it()
    {
        var box = new Box(0, 0, 200, 200);
        Vector? Flow(Vector p) =>
            (p - box.Centre) is { Length: > 10 and < 99 } r
                ? new Vector(-r.Y, r.X) / r.Length
                : null;
        var lines = new Streamlines(Flow, box, spacing: 20).Trace();
        Assert.InRange(lines.Count, 4, 6);
        foreach (var line in lines)
        {
            Assert.All(line, place =>
                Assert.Equal((line[0] - box.Centre).Length, (place - box.Centre).Length, 0.05)
            );
            Assert.All(Segment.Along(line), step =>
                Assert.True((step.To - step.From).Dot(Flow(step.From).Value) > 0)
            );
        }
    }

    [Fact]
    public void A_cell_far_smaller_than_a_pixel_still_shows_its_value_and_its_mark()
    {
        var mesh = Mesh.UnitSquare(50);
        int Smallest() =>
            Enumerable
                .Range(0, mesh.CellCount)
                .MinBy(cell => mesh.CellMeasure(cell) + 1e-12 * Math.Abs(cell - 2525));
        for (int step = 0; step < 20; step++)
            mesh = mesh.Refine([Smallest()]);
        int tiny = Smallest();
        static uint[] Pixels(Figure figure) =>
            figure
                .Drawn()
                .Flattened()
                .Select(item => item.Shape)
                .OfType<ImageShape>()
                .First()
                .Bitmap.Pixels;

        var values = mesh.PlotCells(
            Enumerable.Range(0, mesh.CellCount).Select(cell => cell == tiny ? 1 : 0),
            edges: false
        );
        Assert.Contains(ColourMap.Potential.At(1).Packed, Pixels(values));
        Assert.Contains(values.Texts(), text => text.Contains("share a pixel"));
        Assert.Contains(Pixels(mesh.Plot(marked: [tiny])).Select(Colour.Unpack), colour =>
            colour.R > 1.3 * colour.B
        );
    }

    [Fact]
    public void Noise_on_a_fine_mesh_keeps_to_its_room()
    {
        var (mesh, random) = (Mesh.UnitSquare(300), new Random(4));
        var noise = mesh.WithRegion("speckles", _ => random.Next(2) == 0)
            .PlotCells(Enumerable.Range(0, mesh.CellCount).Select(_ => random.NextDouble()));
        Assert.InRange(noise.ToHtml().Length, 50_000, 170_000);
    }
}
