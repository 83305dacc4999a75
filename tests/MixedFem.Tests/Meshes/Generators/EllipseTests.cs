namespace MixedFem.Tests.Meshes;

public class EllipseTests
{
    [Theory]
    [InlineData(2, 1, 0)]
    [InlineData(1, 3, 0.7)]
    [InlineData(1, 0.02, -2)]
    public void An_ellipse_has_its_area_at_every_level(double a, double b, double angle)
    {
        var mesh = new Domain(Outline.Ellipse((1, 2), a, b, angle, "rim")).Triangulate(0.8);
        Assert.Equal(Math.PI * a * b, mesh.Measure, 1e-12);
        Assert.Equal(Math.PI * a * b, mesh.RefineUniformly().Measure, 1e-12);
        Assert.InRange(mesh.LargestDiameter, 0, 0.8);
        Assert.True(
            mesh.Locate((1 + 0.999 * a * Math.Cos(angle), 2 + 0.999 * a * Math.Sin(angle))) >= 0
        );
    }

    [Fact]
    public void Crossing_outlines_cut_off_the_areas_of_their_formulas()
    {
        var ellipse = new Domain(Outline.Ellipse((0, 0), 2, 1), "rest");
        double Shared(Outline other) =>
            ellipse.WithRegion("both", other).Triangulate(0.7).RegionMeasure("both");
        Assert.Equal(8 * Math.Atan(0.5), Shared(Outline.Ellipse((0, 0), 2, 1, Math.PI / 2)), 1e-12);
        Assert.Equal(
            2 * (Math.PI / 3 - Math.Sqrt(3) / 4),
            Shared(Outline.Rectangle((1, -3), (3, 3))),
            1e-12
        );
        Assert.Equal(Math.PI, Shared(Outline.Circle((0, 0), 1)), 1e-11);
        Assert.Equal(2 * Math.PI, Shared(Outline.Rectangle((-2, -1), (2, 1))), 1e-11);
        Assert.Equal(2 * Math.PI, Shared(Outline.Ellipse((0, 0), 1, 2, Math.PI / 2)), 1e-11);
    }

    [Fact]
    public void Random_ellipses_and_circles_keep_their_areas_where_they_cross()
    {
        var random = new Random(14);
        double Next(double low, double high) => low + (high - low) * random.NextDouble();
        for (int trial = 0; trial < 20; trial++)
        {
            (double a, double b, double c) = (Next(0.2, 1), Next(0.2, 1), Next(0.2, 1));
            double d = trial % 2 == 0 ? c : Next(0.2, 1);
            var first = Outline.Ellipse((Next(-0.5, 0.5), Next(-0.5, 0.5)), a, b, Next(0, 7));
            var second = Outline.Ellipse((Next(-0.5, 0.5), Next(-0.5, 0.5)), c, d, Next(0, 7));
            var mesh = new Domain(Outline.Rectangle((-2, -2), (2, 2)))
                .WithLine(first)
                .WithRegion("second", second)
                .Triangulate(1);
            Assert.Equal(Math.PI * c * d, mesh.RegionMeasure("second"), 1e-11);
        }
    }

    [Fact]
    public void A_slanted_cylinder_has_its_volume()
    {
        var plan = Mesh.UnitSquare(2)
            .Transform(p => ((1 + p.X) * Math.Cos(p.Y), (1 + p.X) * Math.Sin(p.Y)));
        var wedge = plan.Extruded(1)
            .Transform(p => (p.X, 0.6 * p.Y + 0.8 * p.Z, 0.6 * p.Z - 0.8 * p.Y));
        var mesh = wedge
            .WithCylinder("left", (0, 4, 3), (0, 8, 6), 1)
            .WithCylinder("right", (0, 0, 0), (0, 4, 3), 2);
        Assert.Equal(1.5, mesh.Measure, 1e-12);
        Assert.Equal(1.5, mesh.RefineUniformly().Measure, 1e-12);
        Assert.Throws<ArgumentException>(() => wedge.WithCylinder("left", (0, 0, 0), (0, 0, 1), 1));
        Assert.Throws<ArgumentException>(() => wedge.WithCylinder("left", (0, 0, 0), (0, 0, 0), 1));
        Assert.Throws<InvalidOperationException>(() =>
            plan.WithCylinder("left", (0, 0), (0, 0, 1), 1)
        );
    }
}
