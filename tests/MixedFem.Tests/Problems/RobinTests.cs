using static System.Math;
using static MixedFem.JetMath;
using static MixedFem.Support.Arithmetic;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Problems;

public class RobinTests
{
    private static readonly Element Linear = Element.RaviartThomas(1);

    [Fact]
    public void NAFEMS_T4_gives_its_series_values()
    {
        var solution = PlateT4
            .Problem.SolveAdaptively(PlateT4.Mesh, Element.RaviartThomas(3), 1e-5)
            .Solution;
        Close(18.25375654, solution.ContinuousPotential.At(0.6, 0.2), 1e-6);
        Close(-10287.949, solution.FluxThrough("bottom"), 1e-7);
    }

    [Fact]
    public void ISO_10211_case_2_gives_its_values()
    {
        var (problem, mesh) = Roof;
        var run = problem.SolveAdaptively(mesh, Element.RaviartThomas(2), 1e-3);
        Assert.True(run.Estimate.IsGuaranteed);
        Assert.Equal(9.4915, run.Solution.FluxThrough("top"), 5e-4);
        Assert.All(RoofTemperatures, at =>
            Assert.Equal(at.Value, run.Solution.ContinuousPotential.At(at.Point), 5e-3)
        );
    }

    /// <summary>Resistances in series: 1/h, the wall, and 1/h again.</summary>
    [Theory]
    [InlineData(2, "RT0")]
    [InlineData(2, "BDM2")]
    [InlineData(2, "VEM1")]
    [InlineData(3, "RT1")]
    public void A_wall_between_two_fluids_is_solved_exactly_for_any_coefficient(
        int dimension,
        string name
    ) => Assert.All([1e-6, 1e-2, 7, 1e8], h =>
        {
            var solution = new Problem()
                .WithConductivity(2)
                .WithNormalFlux(0)
                .WithRobin("left", h, 320)
                .WithRobin("right", h, 300)
                .Solve(
                    name[0] == 'V' ? Mesh.Hexagons(4) : Shaken(dimension, 3, 1),
                    ElementNamed(name)
                );
            double flux = 20 / (2 / h + 0.5);
            Close(flux, solution.FluxThrough("right"), 1e-12);
            Close(20 * flux, solution.Energy, 1e-12);
            Close(310, solution.IntegrateOverCells(x => x.Value(solution.Potential)).Sum(), 1e-11);
        });

    [Theory]
    [InlineData(2, "RT0", 8)]
    [InlineData(2, "RT1", 8)]
    [InlineData(2, "RT3", 4)]
    [InlineData(3, "RT0", 5)]
    [InlineData(3, "RT1", 4)]
    public void The_bound_is_within_ten_percent_for_any_coefficient(
        int dimension,
        string name,
        int n
    ) => Assert.All([1e-6, 1e-2, 1, 1e2, 1e4, 1e6, 1e8], h =>
        {
            var mesh = Unit(dimension, n);
            var problem = Anisotropic(dimension)
                .WithExactRobin(mesh, "right", _ => h)
                .WithExactRobin(mesh, "top", p => h * (1 + p.X));
            var solution = problem.Solve(mesh, ElementNamed(name));
            var estimate = Estimator.Guaranteed.Estimate(solution);
            double inCells = solution
                .IntegrateOverCells(x =>
                    x.Resistivity.Quadratic(problem.ExactFlux(x.Position) - x.Value(solution.Flux))
                )
                .Sum();
            double onFacets = solution
                .IntegrateOverFacets(e =>
                    e.IsRobin
                        ? Square(
                            (problem.ExactFlux(e.Position) - e.Inside.Value(solution.Flux)).Dot(
                                e.Normal
                            )
                        ) / e.RobinCoefficient
                        : 0
                )
                .Sum();
            Assert.Null(estimate.WhyNotGuaranteed);
            Close(Sqrt(inCells + onFacets), solution.Errors.FluxEnergy, 1e-4);
            Assert.InRange(estimate.Effectivity.Value, 1, 1.1);
        });

    [Theory]
    [InlineData("RT1", "Barrios2020")]
    [InlineData("RT2", "Barrios2022")]
    [InlineData("BDM2", "LovadinaStenberg")]
    [InlineData("VEM2", "CangianiMunar")]
    [InlineData("RT0", "Ainsworth")]
    public void A_papers_estimator_gains_a_term_and_keeps_following_the_error(
        string name,
        string paper
    )
    {
        var estimator = (Estimator)typeof(Estimator).GetProperty(paper).GetValue(null);
        var element = ElementNamed(name);
        double withDirichlet = estimator
            .Estimate(Harmonic(2).Solve(Mesh.UnitSquare(16), element))
            .Effectivity.Value;
        Assert.All([1e-3, 5, 1e4], h =>
        {
            var mesh = Mesh.UnitSquare(4);
            var problem = mesh.Boundaries.Aggregate(Harmonic(2), (with, side) =>
                with.WithExactRobin(mesh, side, _ => h)
            );
            var run = problem.SolveUniformly(mesh, element, 2, estimator);
            Assert.True(run.Estimate["Robin (our extension)"].Total > 0);
            Assert.InRange(
                run.Rates(step => step.Solution.Errors.Flux, RateBy.MeshSize)[^1],
                element.Degree + 0.9,
                element.Degree + 1.2
            );
            Assert.InRange(
                run.Rates(by: RateBy.MeshSize)[^1],
                element.Degree + 0.9,
                element.Degree + 2
            );
            Assert.InRange(run.Estimate.Effectivity.Value / withDirichlet, 0.5, 2);
        });
    }

    /// <summary>
    /// On top, u = x exp(−y) + 2 lets out x exp(−y), which h = x turns into a smooth a.
    /// </summary>
    [Fact]
    public void A_coefficient_may_vanish_at_a_point_or_on_a_stretch()
    {
        var problem = Problem
            .Manufactured((x, y) => x * Exp(-y) + 2)
            .WithRobin("top", (x, y) => x, (x, y) => x * Exp(-y) + 2 - Exp(-y));
        var run = problem.SolveUniformly(Mesh.UnitSquare(4), Linear, 2);
        Assert.All(run.Steps, step => Assert.InRange(step.Estimate.Effectivity.Value, 1, 1.3));
        Assert.InRange(run.Rates(step => step.Solution.Errors.Flux, RateBy.MeshSize)[^1], 1.9, 2.2);

        var heated = new Problem().WithSource(1).WithNormalFlux(0);
        var mesh = Mesh.UnitSquare(10).WithBoundary("cooled", p => p.Y == 1 && p.X > 0.3);
        var byName = heated.WithRobin("cooled", 4, 1).SolveAdaptively(mesh, Linear, 1e-3).Energy;
        var byFormula = heated
            .WithRobin("top", (x, y) => x > 0.3 ? 4 : 0, 1)
            .SolveAdaptively(Mesh.UnitSquare(4), Linear, maxUnknowns: 3000);
        Assert.All(byFormula.Steps, step =>
            Assert.True(step.Energy.Contains(byName.Midpoint), $"{step.Energy}, {byName}")
        );
        Assert.InRange(byFormula.Estimate.Relative, 0, 0.02);
    }

    [Fact]
    public void Robin_alone_fixes_the_level_and_a_zero_coefficient_does_not()
    {
        var mesh = Mesh.UnitSquare(4);
        var resting = new Problem().WithRobin(0.3, 293.15).SolveAdaptively(mesh, Linear);
        Assert.Equal(293.15, resting.Solution.Potential.At(0.2, 0.7), 1e-12);
        Assert.Single(resting.Steps);
        Close(
            1 / 4e-6,
            new Problem()
                .WithSource(1)
                .WithRobin(1e-6, 0)
                .Solve(mesh, Linear)
                .Potential.At(0.5, 0.5),
            1e-6
        );
        Assert.Contains(
            "balance",
            Assert
                .Throws<ArgumentException>(() =>
                    new Problem().WithSource(1).WithRobin(0, 5).Solve(mesh, Linear)
                )
                .Message
        );
        Assert.Contains(
            "balance",
            Assert
                .Throws<ArgumentException>(() =>
                    new Problem().WithSource(1).WithRobin(_ => 0, 5).Solve(mesh, Linear)
                )
                .Message
        );
    }

    [Fact]
    public void A_negative_coefficient_is_refused()
    {
        Assert.Contains(
            "negative",
            Assert
                .Throws<ArgumentOutOfRangeException>(() => new Problem().WithRobin("top", -1, 0))
                .Message
        );
        Assert.Contains(
            " at (",
            Assert
                .Throws<ArgumentException>(() =>
                    new Problem().WithRobin((x, y) => x - 0.1, 0).Solve(Mesh.UnitSquare(2), Linear)
                )
                .Message
        );
    }

    [Fact]
    public void A_condition_that_contradicts_the_exact_solution_is_noticed() =>
        Assert.False(
            Harmonic(2).WithRobin("top", 3, 0).Solve(Mesh.UnitSquare(2), Linear).HasExactSolution
        );

    [Fact]
    public void A_users_estimator_sees_the_kind_and_its_data()
    {
        var solution = new Problem()
            .WithRobin("top", 8, p => 20 + p.X)
            .Solve(Mesh.UnitSquare(2), Linear);
        Close(
            8 * 20.5,
            solution.IntegrateOverFacets(e => e.IsRobin ? e.RobinCoefficient * e.Ambient : 0).Sum(),
            1e-12
        );
        Assert.Equal(
            0,
            solution
                .IntegrateOverFacets(e => e.IsNormalFlux || (e.IsRobin && e.IsDirichlet) ? 1 : 0)
                .Sum()
        );
        Assert.Contains(
            "IsRobin",
            Assert
                .Throws<InvalidOperationException>(() =>
                    solution.IntegrateOverFacets(e => e.Ambient)
                )
                .Message
        );
    }

    [Fact]
    public void The_problem_shows_the_condition()
    {
        string text = new Problem().WithRobin("outside", 8, -20).WithRobin(p => 1, 5).ToString();
        Assert.Contains("σ·n = 8 (u + 20) on \"outside\"", text);
        Assert.Contains("σ·n = h (u − 5), h a function of p on the rest", text);
    }

    [Theory]
    [InlineData("RT1")]
    [InlineData("VEM1")]
    public void Both_exported_systems_hold_the_condition(string name)
    {
        var mesh = Mesh.UnitSquare(2);
        var solution = new Problem()
            .WithSource(1)
            .WithRobin(p => 2 + p.X, p => p.Y * p.Y)
            .WithDirichlet("left", 1)
            .Solve(mesh, ElementNamed(name));
        static MathNet.Numerics.LinearAlgebra.Vector<double> Solved(LinearSystem system) =>
            MathNet
                .Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfMatrix(system.Matrix)
                .Solve(system.RightHandSide);
        var moments = Solved(solution.SaddlePointSystem());
        var multipliers = Solved(solution.HybridisedSystem());
        Close(
            solution.FluxThrough("right"),
            mesh.FacetsIn("right").Sum(facet => moments[2 * facet]),
            1e-11
        );
        Close(
            solution.FluxThrough("right"),
            3 * (mesh.FacetsIn("right").Average(facet => multipliers[2 * facet]) - 1.0 / 3),
            1e-11
        );
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e8)]
    public void Multigrid_agrees_with_the_direct_solver(double h)
    {
        var problem = new Problem().WithSource(1).WithRobin(h, (x, y, z) => x * y);
        double Flux(LinearSolver solver) =>
            problem.Solve(Mesh.UnitCube(8), Element.RaviartThomas(0), solver).FluxThrough("top");
        Close(Flux(LinearSolver.Direct), Flux(LinearSolver.Multigrid), 1e-9);
    }
}
