using static MixedFem.Tests.Proved;

namespace MixedFem.Tests.Problems;

/// <summary>Walls, electrodes, contacts and floating potentials.</summary>
public class InnerConditionTests
{
    private static readonly Problem Sealed = new Problem().WithNormalFlux(0);
    private static readonly Problem Driven = Sealed
        .WithDirichlet("left", 1)
        .WithDirichlet("right", 0);

    private static Mesh Halves(int dimension) =>
        (dimension == 2 ? Mesh.UnitSquare(2) : Mesh.UnitCube(2)).WithInterface("middle", p =>
            p.X == 0.5
        );

    [Theory]
    [InlineData(1)]
    [InlineData(1e6)]
    public void All_that_an_enclosed_region_makes_crosses_its_contact(double r)
    {
        var mesh = new Domain(Outline.Circle((0, 0), 2), "shell")
            .WithRegion("core", Outline.Circle((0, 0), 1, "rim"))
            .Triangulate(1);
        var solution = new Problem()
            .WithSource("core", 1)
            .WithContactResistance("rim", r)
            .Solve(mesh, Element.RaviartThomas(0));
        Assert.True(solution.Enclose(Goal.FluxThrough("core", "shell")).Contains(Math.PI));
    }

    [Fact]
    public void A_resistance_that_vanishes_is_named()
    {
        var solution = Driven
            .WithContactResistance("middle", (x, y) => y)
            .Solve(Halves(2), Element.RaviartThomas(0));
        Assert.Contains("contact resistance", solution.EnergyEnclosure().WhyNotGuaranteed);
    }

    [Fact]
    public void A_contact_parts_the_Dirichlet_values_along_an_edge()
    {
        var mesh = Halves(3)
            .WithRegion("L", p => p.X < 0.5)
            .WithRegion("R", p => p.X > 0.5)
            .WithBoundary("a", p => p.X < 0.5)
            .WithBoundary("b", p => p.X > 0.5);
        var problem = new Problem()
            .WithContactResistance("middle", 1)
            .WithDirichlet("a", (x, y, z) => 2 - x)
            .WithDirichlet("b", (x, y, z) => 1 - x);
        Holds(problem.Enclose(mesh, [Goal.FluxThrough("L", "R"), Goal.Energy], 1e-7), [1, 2]);
    }

    [Fact]
    public void A_point_on_an_inner_electrode_has_its_potential()
    {
        Goal[] goals = [Goal.PotentialAt((0.5, 0.3))];
        Holds(Driven.WithFloatingPotential("middle").Enclose(Halves(2), goals, 1e-7), [0.5]);
        Holds(Driven.WithDirichlet("middle", 3).Enclose(Halves(2), goals, 1e-7), [3]);
    }

    [Fact]
    public void Half_as_much_flows_under_a_sheet_pile_of_half_the_depth()
    {
        var mesh = Mesh.Rectangle((-8, -1), (8, 0), 32, 2)
            .WithInterface("wall", p => p.X == 0 && p.Y > -0.5)
            .WithBoundary("up", p => p.Y == 0 && p.X < 0)
            .WithBoundary("down", p => p.Y == 0 && p.X > 0);
        var problem = Sealed
            .WithNormalFlux("wall", 0)
            .WithDirichlet("up", 1)
            .WithDirichlet("down", 0);
        Holds(problem.Enclose(mesh, Goal.FluxThrough("down"), 1e-7), [0.5], accuracy: 1e-10);
        Assert.True(problem.Conductance(mesh, "up", "down").Contains(0.5));
    }

    [Theory]
    [InlineData(2, 1e-9)]
    [InlineData(2, 1e9)]
    [InlineData(3, 1e-9)]
    [InlineData(3, 2)]
    [InlineData(3, 1e9)]
    public void A_contact_is_a_resistance_in_series(int dimension, double r)
    {
        var problem = Driven.WithContactResistance("middle", r);
        Holds(
            problem.Enclose(
                Halves(dimension),
                [Goal.FluxThrough("right"), Goal.Energy, Goal.MeanPotentialOn("middle")],
                1e-7
            ),
            [1 / (1 + r), 1 / (1 + r), 0.5]
        );
        Assert.True(problem.Conductance(Halves(dimension), "left", "right").Contains(1 / (1 + r)));
    }

    [Fact]
    public void A_contact_that_ends_inside_becomes_a_wall()
    {
        var mesh = Mesh.UnitSquare(4).WithInterface("crack", p => p.X == 0.5 && p.Y < 0.5);
        Holds(
            Driven
                .WithContactResistance("crack", 1e9)
                .Enclose(mesh, Goal.FluxThrough("right"), 1e-7),
            [Math.Sqrt(0.5)],
            accuracy: 1e-9
        );
        Holds(
            Driven.WithNormalFlux("crack", 0).Enclose(mesh, Goal.FluxThrough("right"), 1e-7),
            [Math.Sqrt(0.5)]
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void An_inner_condition_holds_on_both_sides(int dimension)
    {
        Goal[] goals = [Goal.FluxThrough("middle"), Goal.MeanPotentialOn("middle")];
        Holds(Driven.WithDirichlet("middle", 2).Enclose(Halves(dimension), goals, 1e-9), [-6, 2]);
        Holds(Driven.WithRobin("middle", 2, 3).Enclose(Halves(dimension), goals, 1e-9), [-5, 1.75]);
        Holds(
            Driven
                .WithFloatingPotential("middle", outflow: 1)
                .Enclose(Halves(dimension), goals, 1e-9),
            [1, 0.25]
        );
    }

    [Fact]
    public void A_pumped_well_has_the_drawdown_of_Thiem()
    {
        var mesh = new Domain(Outline.Circle((0, 0), 500, "far"), "aquifer")
            .WithHole(Outline.Circle((0, 0), 0.1, "well"))
            .Triangulate(200);
        var problem = new Problem()
            .WithConductivity(1e-3)
            .WithFloatingPotential("well", outflow: 0.01);
        double head = -0.01 * Math.Log(5000) / (2e-3 * Math.PI);
        Holds(
            problem.Enclose(
                mesh,
                [Goal.MeanPotentialOn("well"), Goal.PotentialAt((0.1, 0)), Goal.Energy],
                1e-6
            ),
            [head, head, -0.01 * head]
        );
    }

    [Theory]
    [InlineData("RT1")]
    [InlineData("VEM1")]
    public void Two_conductors_alone_float_about_a_mean_of_zero(string element)
    {
        var problem = Sealed
            .WithFloatingPotential("left", -3)
            .WithFloatingPotential("right", 3)
            .WithContactResistance("middle", 1);
        var solution = problem.Solve(Halves(2), Cases.ElementNamed(element));
        Assert.Equal(3, solution.FluxThrough("right"), 1e-13);
        Assert.Equal(3, solution.Potential.At(0, 0.3), 1e-12);
        Holds(problem.Enclose(Halves(2), Goal.MeanPotentialOn("right"), 1e-9), [-3]);
    }

    [Fact]
    public void The_mean_on_a_periodic_contact_is_that_of_its_two_sides()
    {
        // u − ½ is odd about the middle.
        var problem = Sealed
            .WithContactResistance("right", 2)
            .WithBodyForce((1, 0))
            .WithReaction(1)
            .WithSource((x, y) => x);
        Holds(
            problem.Enclose(
                Mesh.UnitSquare(2).WithPeriodicity("left", "right"),
                Goal.MeanPotentialOn("right"),
                1e-8
            ),
            [0.5]
        );
    }

    [Fact]
    public void Multigrid_agrees_across_contacts_and_conductors()
    {
        var mesh = Mesh.UnitCube(6).WithInterface("middle", p => Math.Abs(p.X - 0.5) < 1e-9);
        var problem = Sealed
            .WithDirichlet("left", 1)
            .WithFloatingPotential("right", 1)
            .WithContactResistance("middle", 1e3)
            .WithReaction(1e-4);
        double Potential(LinearSolver solver) =>
            problem.Solve(mesh, Element.RaviartThomas(1), solver).Potential.At(0.9, 0.4, 0.3);
        Assert.Equal(Potential(LinearSolver.Direct), Potential(LinearSolver.Multigrid), 1e-8);
    }

    [Fact]
    public void Mistakes_are_named_with_their_cure()
    {
        object Solve(Problem problem) => problem.Solve(Halves(2), Element.RaviartThomas(0));
        Refuses("cannot float", () => Solve(new Problem().WithFloatingPotential("left")));
        Refuses("must balance", () => Solve(Sealed.WithFloatingPotential("left", 1)));
        Refuses("WithRobin", () => Solve(Driven.WithContactResistance("top", 1)));
        Refuses("Give a positive one", () => Driven.WithContactResistance("middle", -1));
        Refuses("two values", () =>
            Driven
                .WithContactResistance("middle", 1)
                .Enclose(Halves(2), Goal.PotentialAt((0.5, 0.3)))
        );
    }
}
