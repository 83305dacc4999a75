using static System.Math;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Goals;

/// <summary>
/// Problems from standards and contests, with values from series and from other programs.
/// </summary>
public class BenchmarkGoalTests
{
    [Fact]
    public void The_heat_flow_of_ISO_10211_case_2_is_enclosed_to_seven_digits()
    {
        var (problem, mesh) = Roof;
        var answer = problem.Enclose(mesh, Goal.FluxThrough("top"), 1e-7);
        Proved(answer, 1e-7);
        Assert.Equal(9.4915, answer.Enclosure.Midpoint, 1e-4);
    }

    [Fact]
    public void Its_nine_temperatures_are_enclosed_to_a_thousandth()
    {
        var (problem, mesh) = Roof;
        var answer = problem.Enclose(
            mesh,
            RoofTemperatures.Select(at => Goal.PotentialAt(at.Point)),
            absoluteTolerance: 1e-3
        );
        Assert.True(answer.ReachedTolerance);
        Assert.All(answer.Enclosures, (bounds, i) =>
        {
            Assert.Null(bounds.WhyNotGuaranteed);
            Assert.InRange(bounds.Width, 0, 1e-3);
            Assert.Equal(RoofTemperatures[i].Value, bounds.Midpoint, 5e-3);
        });
    }

    [Fact]
    public void The_point_of_NAFEMS_T4_is_enclosed_on_its_Robin_side()
    {
        var answer = PlateT4.Problem.Enclose(PlateT4.Mesh, Goal.PotentialAt((0.6, 0.2)), 1e-7);
        Proved(answer, 1e-7, 18.25375654);
    }

    [Fact]
    public void The_energy_of_the_L_shape_is_enclosed_in_few_steps()
    {
        var mesh = Mesh.Rectangle((-1, -1), (1, 1), 2, 2).Where(p => p.X < 0 || p.Y > 0);
        var answer = new Problem().WithSource(1).Enclose(mesh, Goal.Energy, 1e-9);
        Proved(answer, 1e-9, 0.21407580269);
        Assert.InRange(answer.Run.Steps.Count, 2, 8);
    }

    [Fact]
    public void ISO_10211_case_1_converges_and_says_why_it_is_not_guaranteed()
    {
        double series = Enumerable
            .Range(0, 50)
            .Select(i => (2 * i + 1) * PI)
            .Sum(n => 80 / n * Sin(n / 4) * Sinh(0.75 * n) / Sinh(n));
        var answer = new Problem()
            .WithDirichlet("top", 20)
            .WithNormalFlux("right", 0)
            .Enclose(Mesh.Rectangle((0, 0), (1, 2), 2, 4), Goal.PotentialAt((0.5, 1.5)), 1e-8);
        Converged(answer, series, "jump at (0, 2)");
    }

    [Fact]
    public void The_SIAM_problem_converges_to_its_tiny_value() =>
        Converged(
            new Problem()
                .WithDirichlet("left", 1)
                .WithDirichlet("right", 1)
                .Enclose(Mesh.Rectangle((0, 0), (10, 1), 10, 1), Goal.PotentialAt((5, 0.5)), 1e-8),
            3.8375879792512e-7,
            "jump"
        );

    [Fact]
    public void A_hot_lid_swallows_no_run()
    {
        var lid = new Problem().WithDirichlet("top", 100);
        double exact = 100 * Log(2) / PI;
        var run = lid.SolveAdaptively(Mesh.UnitSquare(8), Element.RaviartThomas(0));
        Assert.Equal(StopReason.Tolerance, run.StopReason);
        Close(exact, run.Solution.FluxThrough("bottom"), 1e-3);
        Converged(lid.Enclose(Mesh.UnitSquare(4), Goal.FluxThrough("bottom"), 1e-6), exact, "jump");

        var infinite = lid.Enclose(Mesh.UnitSquare(4), Goal.FluxThrough("top"));
        Assert.False(infinite.ReachedTolerance);
        Assert.Single(infinite.Run.Steps);
        Assert.Contains("infinite, and so is this goal", infinite.ToString());
    }

    [Fact]
    public void A_flux_through_one_of_two_touching_Dirichlet_parts_converges() =>
        Converged(
            Harmonic(2).Enclose(Mesh.UnitSquare(2), Goal.FluxThrough("left"), 1e-7),
            1 - Cos(1),
            "Dirichlet boundary goes on"
        );

    [Fact]
    public void A_flux_through_an_interface_with_an_open_end_converges()
    {
        var mesh = Mesh.UnitSquare(4)
            .WithRegion("a", p => p.X < 0.5 && p.Y is > 0.25 and < 0.75)
            .WithRegion("b", p => p.X > 0.5);
        Converged(
            Harmonic(2).Enclose(mesh, Goal.FluxThrough("a", "b"), 1e-6),
            Exp(0.5) * (Cos(0.75) - Cos(0.25)),
            "ends inside"
        );
    }

    [Fact]
    public void A_point_on_a_Robin_face_converges()
    {
        var mesh = Mesh.UnitCube(1);
        var problem = Harmonic(3).WithExactRobin(mesh, "right", _ => 2);
        Point point = (1, 0.4, 0.3);
        Converged(
            problem.Enclose(mesh, Goal.PotentialAt(point), 1e-4),
            problem.ExactPotential(point),
            "Robin face"
        );
    }

    [Fact]
    public void A_point_in_a_corner_of_Kellogg_s_checkerboard_is_guaranteed()
    {
        var (problem, mesh) = Examples.Kellogg;
        var bounds = problem
            .Enclose(mesh, Goal.PotentialAt((0, 0)), absoluteTolerance: 1e-3)
            .Enclosure;
        Assert.Null(bounds.WhyNotGuaranteed);
        Assert.True(bounds.Contains(0) && bounds.Width <= 1e-3, $"{bounds}");
    }

    [Fact]
    public void The_edges_of_the_Fichera_corner_are_graded_at_once()
    {
        // Bisecting whole cells takes more than twice the unknowns.
        var (problem, mesh) = Examples.Fichera;
        var answer = problem.Enclose(
            mesh,
            Goal.Energy,
            4e-4,
            element: Element.RaviartThomas(2),
            maxUnknowns: 300_000
        );
        Proved(answer, 4e-4);
    }

    [Fact]
    public void An_energy_that_is_its_own_adjoint_agrees_with_one_that_is_solved_for()
    {
        var mesh = Mesh.UnitSquare(4).WithRegion("hot", p => p.X < 0.5);
        var problem = new Problem()
            .WithSource("hot", 3)
            .WithConductivity((x, y) => 1 + x * y)
            .WithNormalFlux("top", 0)
            .WithRobin("right", 2, 0);
        Enclosure Of(Goal goal) =>
            problem
                .Enclose(mesh, goal, element: Element.RaviartThomas(1), maxUnknowns: 1)
                .Enclosure;
        var own = Of(Goal.Energy);
        var doubled = Of(2 * Goal.Energy);
        Assert.Equal(doubled.Midpoint, 2 * own.Midpoint, 1e-12);
        Assert.Equal(doubled.Width, 2 * own.Width, 1e-3 * own.Width);
    }

    internal static void Proved(Answer answer, double tolerance, double? exact = null)
    {
        Assert.Null(answer.Enclosure.WhyNotGuaranteed);
        Assert.True(answer.ReachedTolerance, $"{answer}");
        Assert.InRange(answer.Enclosure.Width, 0, tolerance * Abs(answer.Enclosure.Midpoint));
        Assert.True(
            exact is null || answer.Enclosure.Contains(exact.Value),
            $"{answer} misses {exact:R}"
        );
    }

    private static void Converged(Answer answer, double exact, string reason)
    {
        Assert.True(
            answer.ReachedTolerance && answer.Enclosure.Contains(exact),
            $"{answer} misses {exact:R}"
        );
        Assert.Contains(reason, answer.Enclosure.WhyNotGuaranteed);
    }
}
