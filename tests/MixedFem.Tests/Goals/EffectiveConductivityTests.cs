using MixedFem.Tests.Meshes;
using static MixedFem.Tests.Meshes.PeriodicSamples;

namespace MixedFem.Tests.Goals;

public class EffectiveConductivityTests
{
    private static readonly double Radius = Math.Sqrt(0.5 / Math.PI);

    private static Problem Inclusion(double conductivity) =>
        new Problem().WithConductivity("inclusion", conductivity);

    private static void Encloses(double expected, Enclosure bounds, double width)
    {
        Assert.True(bounds.IsGuaranteed, bounds.WhyNotGuaranteed);
        Assert.InRange(expected, bounds.Lower, bounds.Upper);
        Assert.InRange(bounds.Width, 0, width);
    }

    [Fact]
    public void Discs_have_the_value_of_the_multipole_expansion()
    {
        var cell = UnitCell().WithRegion("inclusion", Outline.Circle((0.5, 0.5), Radius));
        var tensor = Inclusion(10).EffectiveConductivity(cell.Triangulate(0.3), 1e-6);

        Assert.True(tensor.ReachedTolerance);
        Assert.Equal(2.41546738, tensor.XX.Midpoint, 5e-9 + tensor.XX.Width / 2);
        Encloses(0, tensor.YX, 2.5e-6);
    }

    [Fact]
    public void Squares_have_the_value_of_Obnosov_with_their_corners_on_the_sides()
    {
        var mesh = Mesh.UnitSquare(2)
            .Periodic()
            .WithRegion("inclusion", p => p.X < 0.5 && p.Y < 0.5);

        Encloses(Math.Sqrt(301.0 / 103), Inclusion(100).EffectiveConductivity(mesh, 1e-4).YY, 2e-4);
    }

    [Fact]
    public void Turned_ellipses_have_a_full_tensor()
    {
        var cell = UnitCell()
            .WithRegion("inclusion", Outline.Ellipse((0.5, 0.5), 0.4, 0.2, Math.PI / 6));
        var tensor = Inclusion(10).EffectiveConductivity(cell.Triangulate(0.5), 1e-4).Midpoint;

        Assert.Equal(1.68795, tensor.XX, 1e-4);
        Assert.Equal(0.14878, tensor.XY, 1e-4);
        Assert.Equal(1.46743, tensor.YY, 1e-4);
    }

    [Fact]
    public void A_laminate_has_the_two_means_and_exact_zeros()
    {
        var mesh = Mesh.Box((0, 0, 0), (1, 2, 3), 2, 1, 1)
            .Periodic()
            .WithRegion("inclusion", p => p.X < 0.5);
        var tensor = Inclusion(100).EffectiveConductivity(mesh, 1e-3);

        Encloses(2 / 1.01, tensor.XX, 1e-10);
        Encloses(50.5, tensor.ZZ, 1e-10);
        Assert.All([tensor.XY, tensor.ZX, tensor.YZ], entry => Encloses(0, entry, 1e-10));
    }

    [Fact]
    public void Pores_count_in_the_mean_and_may_cut_the_cell_through()
    {
        var strips = Mesh.Rectangle((0, 0), (2, 1), 4, 4)
            .Periodic()
            .Where(p => Math.Abs(p.Y - 0.375) > 0.125);
        var islands = strips.Where(p => Math.Abs(p.X - 0.75) > 0.25);
        var tensor = new Problem().EffectiveConductivity(strips);

        Assert.True(tensor.ReachedTolerance);
        Encloses(0.75, tensor.XX, 1e-12);
        Encloses(0, tensor.XY, 1e-12);
        Encloses(0, tensor.YY, 1e-12);
        Assert.Single(new Problem().EffectiveConductivity(islands).Answer.Run.Steps);
    }

    [Fact]
    public void A_contact_may_lie_on_a_periodic_side_or_cross_one()
    {
        var cut = UnitCell()
            .WithRegion("inclusion", Outline.Circle((0.1, 0.5), Radius, "skin"))
            .WithRegion("inclusion", Outline.Circle((1.1, 0.5), Radius, "skin"));
        var neutral = Inclusion(10).WithContactResistance("skin", 0.9 * Radius);
        var layers = new Problem().WithContactResistance("left", 1);

        Encloses(1, neutral.EffectiveConductivity(cut.Triangulate(0.5), 1e-3).XX, 1e-3);
        Encloses(0.5, layers.EffectiveConductivity(Mesh.UnitSquare(2).Periodic()).XX, 1e-12);
    }

    [Fact]
    public void The_flux_leaves_through_one_periodic_side_and_enters_through_the_other()
    {
        var channel = Mesh.UnitSquare(2).Periodic(axes: 1).WithRegion("inclusion", p => p.X < 0.5);
        var solution = Inclusion(3)
            .WithNormalFlux(0)
            .WithBodyForce((1, 0))
            .Solve(channel, Element.RaviartThomas(0));

        Assert.Equal(-1.5, solution.FluxThrough("left"), 1e-13);
        Encloses(1.5, solution.Enclose(Goal.FluxThrough("right")), 1e-12);
    }

    [Fact]
    public void What_is_no_unit_cell_is_refused()
    {
        var channel = Mesh.UnitSquare(2).Periodic(axes: 1);
        var flat = new Problem().EffectiveConductivity(Mesh.UnitSquare(1).Periodic());

        Assert.Contains(
            "WithPeriodicity",
            Assert
                .Throws<ArgumentException>(() => new Problem().EffectiveConductivity(channel))
                .Message
        );
        Assert.Throws<InvalidOperationException>(() => flat.ZZ);
    }
}
