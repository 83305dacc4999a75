using static System.Math;
using static MixedFem.JetMath;
using static MixedFem.Support.Arithmetic;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Estimators;

public class GuaranteeTests
{
    private static readonly Element Lowest = Element.RaviartThomas(0);

    [Theory]
    [InlineData(2, "RT0", 16, 1.01)]
    [InlineData(2, "RT1", 16, 1.01)]
    [InlineData(2, "RT2", 16, 1.01)]
    [InlineData(2, "RT3", 16, 1.01)]
    [InlineData(3, "RT0", 11, 1.05)]
    [InlineData(3, "RT1", 6, 1.05)]
    public void The_bound_is_as_sharp_on_smooth_problems_as_the_manual_says(
        int dimension,
        string name,
        int n,
        double most
    ) =>
        Assert.All(
            [
                Sines(dimension),
                Anisotropic(dimension),
                Anisotropic(dimension).WithExactNormalFlux("right", "top"),
                Harmonic(dimension),
            ],
            problem => AssertSharp(problem.Solve(Unit(dimension, n), ElementNamed(name)), most)
        );

    [Theory]
    [InlineData(2, "BDM1")]
    [InlineData(2, "BDM3")]
    [InlineData(3, "BDM1")]
    public void So_it_is_for_BDM_without_a_source(int dimension, string name) =>
        AssertSharp(Harmonic(dimension).Solve(Unit(dimension, 4), ElementNamed(name)), 1.05);

    [Fact]
    public void The_motor_is_enclosed_at_every_step_and_its_bound_is_within_nine_percent()
    {
        var fine = MotorProblem
            .SolveAdaptively(Motor, Element.RaviartThomas(3), relativeTolerance: 2e-4)
            .Energy;

        Assert.InRange(fine.Midpoint, 1.548114e-3, 1.548832e-3);
        Assert.All([Lowest, Element.RaviartThomas(1)], element =>
        {
            var run = MotorProblem.SolveAdaptively(Motor, element, maxUnknowns: 50_000);
            Assert.InRange(run.FittedRate(lastSteps: 4) / (element.Degree + 1), 0.95, 1.2);
            Assert.All(run.Steps, step =>
            {
                Assert.True(
                    step.Energy.IsGuaranteed
                        && step.Energy.Lower <= fine.Upper
                        && fine.Lower <= step.Energy.Upper
                );
                Close(Square(step.Estimate.Total), step.Energy.Width, 1e-6);
                double atMost = step.Estimate.Total / Sqrt(step.Solution.Energy - fine.Upper);
                double atLeast = step.Estimate.Total / Sqrt(step.Solution.Energy - fine.Lower);
                Assert.InRange(atMost, 1, step.Unknowns >= 5000 ? 1.09 : 1.5);
                Assert.True(step.Effectivity.Lower <= atMost && atLeast <= step.Effectivity.Upper);
            });
        });
    }

    [Theory]
    [InlineData("RT0")]
    [InlineData("BDM2")]
    public void Known_energies_are_enclosed_at_every_step(string name)
    {
        var board = Mesh.UnitSquare(2).WithRegion("a", p => p.X < 0.5 == p.Y < 0.5);
        (Problem, Mesh, double)[] cases =
        [
            (new Problem().WithSource(1), Mesh.UnitSquare(2), 0.035144253738788),
            (
                new Problem()
                    .WithConductivity("a", 12)
                    .WithConductivity(3)
                    .WithNormalFlux(0)
                    .WithDirichlet("left", 1)
                    .WithDirichlet("right", 0),
                board,
                6
            ),
            (Examples.Kellogg.Problem, Examples.Kellogg.Mesh, 0.319238044578542),
        ];

        foreach (var (problem, mesh, energy) in cases)
        {
            Assert.All(
                problem.SolveAdaptively(mesh, ElementNamed(name), maxUnknowns: 3000).Steps,
                step =>
                {
                    Assert.True(
                        step.Energy.IsGuaranteed && step.Energy.Contains(energy),
                        $"{step.Energy} misses {energy}"
                    );
                    Assert.InRange(step.Energy.Width, 0, Square(step.Estimate.Total) * (1 + 1e-4));
                    Assert.InRange(
                        step.Estimate.Total / Sqrt(Abs(energy - step.Solution.Energy)),
                        step.Effectivity.Lower,
                        step.Effectivity.Upper
                    );
                }
            );
        }
    }

    [Fact]
    public void The_conductance_of_a_checkerboard_is_the_geometric_mean()
    {
        var mesh = Mesh.UnitSquare(2).WithRegion("a", p => p.X < 0.5 == p.Y < 0.5);
        var conductance = new Problem()
            .WithConductivity("a", 4)
            .WithSource(7)
            .Conductance(mesh, "left", "right", relativeTolerance: 1e-4);

        Assert.True(conductance.IsGuaranteed && conductance.Contains(2));
        Assert.InRange(conductance.Width, 0, 2e-4);
        Assert.Contains(
            "touch",
            Assert
                .Throws<ArgumentException>(() => new Problem().Conductance(mesh, "left", "top"))
                .Message
        );
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(2, 3)]
    [InlineData(3, 1)]
    public void The_bound_holds_for_unresolved_Dirichlet_data_and_a_varying_conductivity(
        int dimension,
        int n
    )
    {
        Problem[] problems =
            dimension == 2
                ?
                [
                    Problem.Manufactured((x, y) => Sin(4 * PI * x) * Exp(-4 * PI * y)),
                    Problem.Manufactured((x, y) => Sin(9 * x) * y, (x, y) => 1 + 5 * x * y, 1),
                ]
                :
                [
                    Problem.Manufactured(
                        (x, y, z) => Sin(2 * PI * x) * Sin(2 * PI * y) * Exp(-Sqrt(8) * PI * z)
                    ),
                    Problem.Manufactured(
                        (x, y, z) => Sin(5 * x) * y * z,
                        (x, y, z) => 1 + 5 * x * z,
                        1
                    ),
                ];

        Assert.All(problems, problem =>
        {
            var estimate = Estimator.Guaranteed.Estimate(problem.Solve(Unit(dimension, n), Lowest));
            Assert.Null(estimate.WhyNotGuaranteed);
            Assert.InRange(estimate.Effectivity.Value, 1, 30);
        });
    }

    /// <summary>
    /// With g = x(1 − x)(1 − 2x) on one edge of the reference triangle, s is zero, and the energy
    /// is ½ ∫ g′² + (x g′ − g)².
    /// </summary>
    [Fact]
    public void The_lifting_has_the_energy_of_its_formula()
    {
        var mesh = Mesh.FromArrays(
                [
                    [0, 0],
                    [1, 0],
                    [0, 1],
                ],
                [
                    [0, 1, 2],
                ]
            )
            .WithBoundary("base", p => p.Y == 0);
        var solution = new Problem()
            .WithDirichlet("base", (x, y) => x * (1 - x) * (1 - 2 * x))
            .Solve(mesh, Lowest);

        Close(1.0 / 7, Square(solution.Conforming.Lifting.Norms[0]), 1e-10);
    }

    [Theory]
    [InlineData(2, "RT2")]
    [InlineData(3, "RT2")]
    public void The_continuous_potential_is_continuous(int dimension, string name)
    {
        var solution = Anisotropic(dimension)
            .Solve(Shuffled(Shaken(dimension, 2, 3), 4), ElementNamed(name));
        var potential = solution.ContinuousPotential;

        Assert.InRange(
            solution.IntegrateOverFacets(e => e.IsInterior ? Abs(e.Jump(potential)) : 0).Max(),
            0,
            1e-13
        );
        Assert.Equal(
            solution.Problem.ExactPotential(new(0.3, 0.4, 0.2 * (dimension - 2))),
            potential.At(0.3, 0.4, 0.2 * (dimension - 2)),
            1e-3
        );
    }

    [Fact]
    public void Ainsworths_second_bound_adds_the_divergence()
    {
        var solution = Sines(2).Solve(Mesh.UnitSquare(4), Lowest);
        var estimate = Estimator.AinsworthHdiv.Estimate(solution);

        // The bound on the divergence has what the rule may miss of it, which is the root of
        // rounding.
        Close(
            double.Hypot(Estimator.Ainsworth.Estimate(solution).Total, solution.Errors.Divergence),
            estimate.Total,
            1e-8
        );
        Assert.InRange(estimate.Effectivity.Value, 1, 1.1);
    }

    [Fact]
    public void An_estimator_that_does_not_fit_names_those_that_do()
    {
        var polygons = new Problem().Solve(Mesh.Squares(2), Element.Virtual(0));
        var quadratic = new Problem().Solve(Mesh.UnitSquare(2), Element.RaviartThomas(1));

        Assert.Contains(
            "Estimator.CangianiMunar",
            Assert.Throws<ArgumentException>(() => Estimator.Guaranteed.Estimate(polygons)).Message
        );
        Assert.Contains(
            "do: Estimator.Guaranteed, Estimator.Barrios2020",
            Assert.Throws<ArgumentException>(() => Estimator.Ainsworth.Estimate(quadratic)).Message
        );
        Assert.Contains(
            "\"oscillation\"",
            Assert
                .Throws<KeyNotFoundException>(() => Estimator.Guaranteed.Estimate(quadratic)["osc"])
                .Message
        );
    }

    private static void AssertSharp(Solution solution, double most)
    {
        var estimate = Estimator.Guaranteed.Estimate(solution);
        Assert.Null(estimate.WhyNotGuaranteed);
        Assert.InRange(estimate.Effectivity.Value, 1, most);
        Close(Square(estimate.Total), estimate.Indicators.Sum(Square), 1e-12);
    }
}
