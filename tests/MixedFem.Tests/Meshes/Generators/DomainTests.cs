using static System.Math;

namespace MixedFem.Tests.Meshes;

public class DomainTests
{
    private static readonly Outline Square = Outline.Rectangle((0, 0), (1, 1));

    private static Domain Motor()
    {
        static Point On(double radius, double x) => (x, Sqrt(radius * radius - x * x));
        Point o = (0, 0);
        var stator = Outline
            .From(o)
            .LineTo((1, 0), "horizontal axis")
            .ArcTo((0, 1), o, "rim")
            .Close("vertical axis");
        var air = Outline
            .From((0.4, 0))
            .LineTo((0.8, 0))
            .ArcTo(On(0.8, 0.2), o)
            .LineTo(On(0.5, 0.2))
            .ArcTo((0, 0.5), o)
            .LineTo((0, 0.4))
            .ArcTo((0.4, 0), o);
        var coil = Outline
            .From(On(0.6, 0.2))
            .LineTo(On(0.8, 0.2))
            .ArcTo(On(0.8, 0.1), o)
            .LineTo(On(0.6, 0.1))
            .ArcTo(On(0.6, 0.2), o);
        return new Domain(stator, "iron").WithRegion("air", air).WithRegion("coil", coil);
    }

    private static Mesh Checked(Domain domain, double size, double angle = 20)
    {
        var mesh = domain.Triangulate(size);
        Samples.AssertValid(mesh);
        Assert.InRange(mesh.SmallestAngle, angle, 60.001);
        Assert.InRange(mesh.LargestDiameter, 0, size * (1 + 1e-6));
        return mesh;
    }

    /// <summary>
    /// Extrapolates from two refinements, which gives the true measure if the error falls as h².
    /// </summary>
    private static double Limit(Mesh mesh, Func<Mesh, double> measure) =>
        (4 * measure(mesh.RefineUniformly(2)) - measure(mesh.RefineUniformly())) / 3;

    [Fact]
    public void The_motor_has_its_regions_its_sides_and_its_arcs()
    {
        static double UnderCircle(double r, double x) =>
            (x * Sqrt(r * r - x * x) + r * r * Asin(x / r)) / 2;
        var mesh = Checked(Motor(), 0.1);

        Assert.Equal(["iron", "air", "coil"], mesh.Regions);
        Assert.Equal(["horizontal axis", "rim", "vertical axis"], mesh.Boundaries);
        Assert.Equal(1, mesh.BoundaryMeasure("horizontal axis"), 1e-14);
        Assert.Equal(PI / 4, Limit(mesh, fine => fine.Measure), 1e-7);
        Assert.Equal(
            UnderCircle(0.8, 0.2)
                - UnderCircle(0.8, 0.1)
                - UnderCircle(0.6, 0.2)
                + UnderCircle(0.6, 0.1),
            Limit(mesh, fine => fine.RegionMeasure("coil")),
            1e-8
        );
        Assert.Equal(
            PI * 0.12 - UnderCircle(0.8, 0.2) + UnderCircle(0.5, 0.2),
            Limit(mesh, fine => fine.RegionMeasure("air")),
            1e-6
        );
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-9, 0)]
    [InlineData(1e9, 0)]
    [InlineData(10, 5e6)]
    public void Outlines_may_cross_and_later_ones_cover_earlier_ones(double scale, double offset)
    {
        Point At(double x, double y) => (offset + scale * x, offset + scale * y);
        var domain = new Domain(Outline.Rectangle(At(0, 0), At(4, 2)), "rock")
            .WithRegion("clay", Outline.Rectangle(At(-1, -1), At(2, 1)))
            .WithRegion("lens", Outline.Circle(At(2, 1), 0.5 * scale))
            .WithHole(Outline.Circle(At(4, 2), scale, "notch"))
            .WithHole(Outline.Circle(At(0.5, 1.5), 1e-3 * scale, "well"))
            .WithLine(Outline.From(At(3, -1)).LineTo(At(3, 0.7), "fault"));
        var mesh = Checked(domain, 0.4 * scale);

        Assert.Equal(["bottom", "right", "top", "left", "notch", "well"], mesh.Boundaries);
        Assert.Equal(0.7, mesh.BoundaryMeasure("fault") / scale, 1e-9);
        Assert.Equal(3, mesh.BoundaryMeasure("top") / scale, 1e-9);
        Assert.Equal(
            2 - PI / 16,
            Limit(mesh, fine => fine.RegionMeasure("clay")) / scale / scale,
            1e-5
        );
        Assert.Equal(PI / 4, Limit(mesh, fine => fine.RegionMeasure("lens")) / scale / scale, 1e-5);
        Assert.Equal(2e-3 * PI, Limit(mesh, fine => fine.BoundaryMeasure("well")) / scale, 1e-7);
    }

    [Theory]
    [InlineData(45)]
    [InlineData(21)]
    [InlineData(10)]
    [InlineData(1)]
    [InlineData(1e-4)]
    public void Only_cells_at_a_sharp_corner_are_thin(double degrees)
    {
        double slope = Tan(degrees * PI / 180);
        var mesh = Checked(
            new Domain(Outline.Polygon([(0, 0), (1, 0), (0.9, 0.9 * slope)])),
            0.2,
            Min(20, 0.49 * degrees)
        );

        Assert.Equal(1, mesh.Measure / (0.45 * slope), 1e-10);
        Assert.True(
            degrees < 1
                ? mesh.CellCount < 200
                : mesh.Where(p => p.X is > 0.2 and < 0.85).SmallestAngle >= 20
        );
    }

    [Fact]
    public void Lines_that_meet_at_just_over_twenty_degrees_cause_no_smaller_angle()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 20; trial++)
        {
            var domain = new Domain(Outline.Rectangle((-1, -1), (1, 1)));
            for (
                double angle = 0;
                angle < Tau - 0.35;
                angle += 0.35 + random.Next(2) * random.NextDouble()
            )
            {
                double length = 0.05 + 0.9 * random.NextDouble();
                domain = domain.WithLine(
                    Outline.From((0, 0)).LineTo((length * Cos(angle), length * Sin(angle)))
                );
            }

            Checked(domain, 0.5);
        }
    }

    [Fact]
    public void Circles_may_touch_a_side_and_each_other()
    {
        var domain = new Domain(Square)
            .WithRegion("disc", Outline.Circle((0.5, 0.5), 0.5))
            .WithHole(Outline.Circle((0.5, 0.75), 0.25))
            .WithRegion("core", Outline.Circle((0.5, 0.4), 0.1));
        var mesh = Checked(domain, 0.1, angle: 0);

        Assert.Equal(
            PI * (0.25 - 0.0625 - 0.01),
            Limit(mesh, fine => fine.RegionMeasure("disc")),
            1e-5
        );
        Assert.InRange(mesh.CellCount, 200, 5000);
    }

    [Fact]
    public void An_arc_through_a_point_may_go_the_long_way_and_clockwise()
    {
        var mesh = Checked(
            new Domain(Outline.From((0, 0)).LineTo((0, -1)).ArcThrough((0, 1), (1, 0)).Close()),
            1e9
        );

        Assert.Equal(0.75 * PI, Limit(mesh, fine => fine.Measure), 1e-5);
    }

    [Fact]
    public void Random_polygons_are_filled_exactly()
    {
        var random = new Random(0);
        for (int m = 5; m < 60; m += 2)
        {
            double[][] corners =
            [
                .. Enumerable
                    .Range(0, m)
                    .Select(i => (Angle: Tau * i / m, R: 0.1 + random.NextDouble()))
                    .Select(p => new[] { p.R * Cos(p.Angle), p.R * Sin(p.Angle) }),
            ];
            var polygon = Mesh.FromArrays(
                corners,
                [
                    [.. Enumerable.Range(0, m)],
                ]
            );
            var outline = Outline.Polygon(corners.Select(c => new Point(c[0], c[1])));
            var mesh = Checked(new Domain(outline), 0.3, Min(20, polygon.SmallestAngle / 2));

            Assert.Equal(polygon.Measure, mesh.Measure, 1e-13);
            Assert.Equal(polygon.Perimeter(), mesh.Perimeter(), 1e-12);
        }
    }

    [Fact]
    public void Random_discs_show_where_they_were_laid()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            // On a coarse lattice, so that many of them touch or coincide.
            double Draw() => random.Next(1, 8) / 8.0;
            (Point Centre, double Radius)[] discs =
            [
                .. Enumerable.Range(0, 4).Select(_ => (new Point(Draw(), Draw()), Draw() / 2)),
            ];
            var domain = discs.Aggregate(new Domain(Square), (below, disc) =>
                below.WithRegion("disc", Outline.Circle(disc.Centre, disc.Radius))
            );
            var mesh = Checked(domain, 0.2, angle: 0).RefineUniformly();

            Assert.Equal(1, mesh.Measure, 1e-12);
            Assert.Equal(
                mesh.Cells()
                    .Where(cell =>
                        discs.Any(d => (mesh.Centroid(cell) - d.Centre).Length < d.Radius)
                    ),
                mesh.CellsIn("disc")
            );
        }
    }

    [Fact]
    public void The_test_against_a_circle_is_exact()
    {
        Point a = (5e6 + 5, 0);
        Point b = (5e6 + 3, 4);
        Point c = (5e6 - 4, 3);

        Assert.False(Predicates.InCircle(a, b, c, (5e6, -5)));
        Assert.True(Predicates.InCircle(a, b, c, (5e6, BitIncrement(-5))));
        Assert.False(Predicates.InCircle(a, b, c, (5e6, BitDecrement(-5))));
    }

    [Fact]
    public void Mistakes_are_named()
    {
        static void Refused<T>(string words, Func<object> action)
            where T : Exception => Assert.Contains(words, Assert.Throws<T>(action).Message);
        var start = Outline.From((1, 0));

        Refused<ArgumentException>("Close()", () =>
            new Domain(start.LineTo((1, 1)).LineTo((0, 1)))
        );
        Refused<ArgumentException>("No arc", () => start.ArcTo((0, 1.1), (0, 0)));
        Refused<ArgumentException>("either way", () => start.ArcTo((-1, 0), (0, 0)));
        Refused<ArgumentException>("one line", () => start.ArcThrough((2, 0), (3, 0)));
        Refused<ArgumentException>("finite", () => start.LineTo((double.NaN, 0)));
        Refused<MeshException>("itself at (0.5, 0.5)", () =>
            new Domain(Outline.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)])).Triangulate(1)
        );
        Refused<MeshException>("itself", () =>
            new Domain(Outline.Polygon([(0, 0), (1, 0), (2, 0)])).Triangulate(1)
        );
        Refused<MeshException>("\"far\"", () =>
            new Domain(Square).WithRegion("far", Outline.Circle((5, 5), 1)).Triangulate(1)
        );
        Refused<MeshException>("whole domain", () =>
            new Domain(Square).WithHole(Square).Triangulate(1)
        );
        Refused<InsufficientMemoryException>("larger size", () =>
            new Domain(Square).Triangulate(1e-7)
        );
        Refused<ArgumentOutOfRangeException>("positive", () => new Domain(Square).Triangulate(0));
    }
}
