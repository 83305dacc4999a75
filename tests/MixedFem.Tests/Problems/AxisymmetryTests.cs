using static MixedFem.Tests.Proved;

namespace MixedFem.Tests.Problems;

public class AxisymmetryTests
{
    private static readonly Problem Turned = new Problem().Axisymmetric();
    private static readonly Outline Behind = Outline.Rectangle((-3, -3), (0, 3));

    [Fact]
    public void A_step_in_time_keeps_the_heat_and_takes_nothing_on_trust()
    {
        var mesh = Mesh.UnitSquare(2);
        var element = Element.RaviartThomas(1);
        var step = new Problem().Axisymmetric().WithNormalFlux(0).WithReaction(10);
        var last = step.WithSource((x, y) => 30 * x * y).Solve(mesh, element);
        var mean = step.WithSource(10 * last.Potential)
            .Solve(mesh, element)
            .Enclose(Goal.MeanPotential());
        Assert.Equal(1, mean.Midpoint, 1e-10);
        Assert.Empty(mean.Assumptions);
    }

    [Fact]
    public void The_hollow_cylinder_of_NAFEMS()
    {
        var mesh = Mesh.Rectangle((0.02, 0), (0.1, 0.14), 4, 7)
            .WithBoundary("heated", p => p.X < 0.0201 && p.Y is > 0.04 and < 0.1)
            .WithBoundary("shut", p => p.X < 0.0201 && p.Y is < 0.04 or > 0.1);
        var problem = Turned
            .WithConductivity(52)
            .WithDirichlet(273.15)
            .WithNormalFlux("shut", 0)
            .WithNormalFlux("heated", -5e5);
        Holds(
            problem.Enclose(mesh, Goal.PotentialAt((0.04, 0.04)), 1e-7),
            [332.970514],
            accuracy: 5e-7
        );
    }

    [Fact]
    public void The_solid_cylinder_of_NAFEMS()
    {
        var mesh = Mesh.Rectangle((0, 0), (0.1, 0.05), 10, 5)
            .WithBoundary("heated", p => p.X > 0.0999 && p.Y > 0.03);
        var problem = Turned
            .WithConductivity(52)
            .WithNormalFlux(0)
            .WithDirichlet("bottom", 0)
            .WithNormalFlux("heated", -5e5);
        Holds(
            problem.Enclose(mesh, Goal.PotentialAt((0.1, 0.03)), 1e-6),
            [213.617],
            accuracy: 5e-4
        );
    }

    [Fact]
    public void Goals_are_those_of_the_whole_solid_on_the_axis_too()
    {
        var mesh = Mesh.UnitSquare(2).WithInterface("middle", p => p.Y == 0.5);
        var problem = Turned
            .WithDirichlet(
                (r, z) => r * r * r * r - 8 * r * r * z * z + 8.0 / 3 * z * z * z * z - r * r
            )
            .WithSource(4);
        var answer = problem.Enclose(
            mesh,
            [
                Goal.MeanPotential(),
                Goal.PotentialAt((0, 0.3)),
                Goal.MeanPotentialOn("middle"),
                Goal.MeanFlux((0, 1)),
            ],
            1e-6
        );
        Holds(answer, [-29.0 / 30, 0.0216, -1, 4.0 / 3]);
        Assert.Empty(answer.Enclosure.Assumptions);
        Assert.Equal(-32.0 / 3 * Math.Pow(0.55, 3), answer.Run.Solution.Flux.At(0, 0.55).Y, 1e-3);
        Assert.Equal(Math.PI, answer.Run.Solution.IntegrateOverCells(_ => 1).Sum(), 1e-12);
    }

    [Fact]
    public void A_spherical_capacitor_is_a_turned_half_ring()
    {
        var mesh = new Domain(Outline.Circle((0, 0), 2, "outer"), "gap")
            .WithHole(Outline.Circle((0, 0), 1, "inner"))
            .WithHole(Behind)
            .Triangulate(0.5);
        var conductance = Turned.Conductance(
            mesh,
            "inner",
            "outer",
            Element.RaviartThomas(3),
            1e-6
        );
        Assert.True(
            conductance is { IsGuaranteed: true, WhyToleranceMissed: null }
                && conductance.Contains(8 * Math.PI),
            conductance.ToString()
        );
    }

    [Fact]
    public void A_source_on_the_axis_is_a_point_and_one_off_it_a_ring()
    {
        var ball = new Domain(Outline.Circle((0, 0), 1, "surface"), "ball")
            .WithHole(Behind)
            .Triangulate(0.5);
        Holds(
            Turned.WithPointSource((0, 0), 1).Enclose(ball, Goal.PotentialAt((0.3, 0.4)), 1e-5),
            [1 / (4 * Math.PI)]
        );
        Holds(
            Turned.WithPointSource((0.3, 0.4), 1).Enclose(ball, Goal.MeanPotential(), 1e-3),
            [0.75 / (8 * Math.PI)]
        );
    }

    [Fact]
    public void A_negative_radius_and_a_third_dimension_are_refused()
    {
        Refuses("negative", () =>
            Turned.Solve(Mesh.Rectangle((-1e-6, 0), (1, 1), 2, 2), Element.RaviartThomas(0))
        );
        Refuses("2D mesh", () => Turned.Solve(Mesh.UnitCube(1), Element.RaviartThomas(0)));
        Refuses("no area", () => Turned.Enclose(Mesh.UnitSquare(2), Goal.MeanPotentialOn("left")));
    }
}
