using static System.Math;
using static MixedFem.JetMath;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Estimators;

/// <summary>When a bound is called guaranteed, and what it says when it is not.</summary>
public class HypothesisTests
{
    private static readonly Problem Heated = new Problem().WithSource(1);
    private static readonly Problem Driven = new Problem()
        .WithNormalFlux(0)
        .WithDirichlet("left", 1)
        .WithDirichlet("right", 0);

    [Fact]
    public void A_varying_conductivity_must_stay_above_zero()
    {
        Assert.Null(Why(Heated.WithConductivity(p => 1 + p.X)));
        Assert.Null(Why(Heated.WithConductivity((x, y) => x < 0.3 ? 1 : 2)));
        Assert.Contains("stays above zero", Why(Heated.WithConductivity((x, y) => x)));
        Assert.Contains(
            "below its lowerBound",
            Assert
                .Throws<ArgumentException>(() =>
                    Why(
                        Heated.WithConductivity(
                            (x, y) => Abs(x - 0.47) < 1e-3 ? 0.1 : 1,
                            lowerBound: 1
                        )
                    )
                )
                .Message
        );
        Assert.Contains(
            "grid",
            Why(
                Heated.WithConductivity(
                    new double[,]
                    {
                        { 1 },
                        { 2 },
                        { 3 },
                    },
                    (0, 0),
                    (1, 1)
                )
            )
        );

        Assert.Null(
            Why(Heated.WithConductivity(p => 1 + Sin(5 * p.X * p.Y) / 2, lowerBound: 0.5), k: 2)
        );
        Assert.Null(Why(Heated.WithConductivity((x, y) => x < 0.5 ? Tensor(2) : 1e6 * Tensor(2))));
        Assert.Null(
            Why(
                Problem.Manufactured(
                    (x, y) => (x - 0.5) * Exp(y) / (x < 0.5 ? 1 : 10),
                    (x, y) => x < 0.5 ? 1 : 10
                )
            )
        );
    }

    [Fact]
    public void Dirichlet_data_must_be_continuous()
    {
        Assert.Null(Why(Heated.WithDirichlet(p => p.X * p.X * p.Y)));
        Assert.Contains("jump", Why(Heated.WithDirichlet(p => p.X < 0.4 ? 0 : 1)));
        Assert.Contains("jump", Why(Heated.WithDirichlet((x, y) => Abs(x - 0.47) < 1e-5 ? 1 : 0)));
        Assert.Contains(
            "jump",
            Why(
                new Problem().WithDirichlet("front", (x, y, z) => Sin(4 * PI * x)),
                Mesh.UnitCube(2)
            )
        );
        Assert.Contains("jump at (0, ", Why(Heated.WithDirichlet("left", 1)));
        Assert.Contains("jump", Why(Heated.WithDirichlet((x, y) => x < 0.4 ? 0 : 1)));
        Assert.Contains("jump", Why(Heated.WithDirichlet((x, y) => y == 1 ? 1 : 0)));
        Assert.Contains(
            "jump",
            Why(Heated.WithDirichlet((x, y, z) => x + y < 0.41 ? z : 1 + z), Mesh.UnitCube(2))
        );
        Assert.Contains(
            "jump",
            Why(
                Heated.WithDirichlet((x, y, z) => Radius(x - 0.42, y - 0.15) < 0.06 ? z : 0),
                Mesh.UnitCube(1)
            )
        );
        Assert.Contains("integrable", Why(Heated.WithDirichlet((x, y) => Pow(x, 0.25))));
        Assert.Null(
            Why(Heated.WithDirichlet((x, y) => Abs(x - 0.252) + Pow(Radius(x, y), 2.0 / 3)))
        );
        Assert.Null(
            Why(
                Heated.WithDirichlet((x, y, z) => Abs(x + y - 0.41) + Sin(20 * z)),
                Mesh.UnitCube(2)
            )
        );
        Assert.Null(
            Why(new Problem().WithDirichlet("top", (x, y) => Sin(2 * PI * x)), Mesh.UnitSquare(1))
        );
    }

    [Fact]
    public void Sources_and_fluxes_must_be_within_reach_of_the_quadrature()
    {
        Assert.Contains("quadrature", Why(Sines(2).WithQuadrature(Quadrature.Centroid)));
        Assert.Contains("without bound", Why(Heated.WithSource((x, y) => Pow(x, -0.9))));
        Assert.Null(Why(Heated.WithSource(p => (p.X < 0.25 ? 1 : 0) + Exp(-100 * p.Y * p.Y))));
        Assert.Null(Why(Heated.WithSource(p => Sin(7 * p.X * p.Y)), Mesh.UnitSquare(16), k: 4));
        Assert.Null(
            Why(
                Heated
                    .WithDirichlet("left", (x, y) => y * (1 - y))
                    .WithNormalFlux("right", p => Exp(p.Y))
            )
        );
        Assert.Null(
            Why(Driven.WithNormalFlux("top", p => Sin(9 * p.X * p.Z)), Mesh.UnitCube(2), k: 1)
        );
    }

    [Fact]
    public void A_manufactured_solution_must_be_one()
    {
        var slit = Mesh.FromArrays(
            [
                [0, 0],
                [1, 0],
                [0, 1],
                [-1, 0],
                [0, -1],
                [1, 0],
            ],
            [
                [0, 1, 2],
                [0, 2, 3],
                [0, 3, 4],
                [0, 4, 5],
            ]
        );
        var twoValued = Problem.Manufactured(
            (x, y) => Pow(Radius(x, y), 1.5) * Cos(1.5 * Angle(x, y))
        );

        Assert.Contains(
            "does not balance",
            Why(Problem.Manufactured((x, y) => Abs(x - 0.5) * Sin(PI * y)), k: 1)
        );

        Assert.Contains(
            "slit",
            Assert.Throws<ArgumentException>(() => Why(twoValued, slit)).Message
        );
        Assert.Null(
            Why(
                Problem.Manufactured((x, y) => Sqrt(Radius(x, y)) * Sin(Angle(x, y) / 2)),
                slit.RefineUniformly(2)
            )
        );
        Assert.Null(Why(Problem.Manufactured((x, y) => (x * x + y * y) * Log(x * x + y * y))));
        Assert.Null(Why(Problem.Manufactured((x, y) => Pow(Max(0, x - 0.5), 1.75))));
        Assert.Null(
            Why(Problem.Manufactured((x, y) => Atan(50 * (Radius(x + 0.05, y + 0.05) - 0.7))), k: 1)
        );
    }

    [Fact]
    public void A_singular_corner_away_from_the_origin_stays_guaranteed()
    {
        var problem = Problem.Manufactured(
            (x, y) => Pow(Radius(x - 1, y - 1), 2.0 / 3) * Cos(2 * Angle(x - 1, y - 1) / 3)
        );
        var run = problem.SolveAdaptively(
            Examples.LShape.Mesh.Transform(p => (p.X + 1, p.Y + 1)),
            Element.RaviartThomas(2),
            maxSteps: 16
        );

        Assert.All(run.Steps, step => Assert.Null(step.Estimate.WhyNotGuaranteed));
        Assert.InRange(run.Estimate.Effectivity.Value, 1, 20);
    }

    [Fact]
    public void A_manufactured_solution_extends_data_that_are_too_rough_for_the_edges()
    {
        var problem = Problem.Manufactured((x, y, z) => Pow(x * x + y * y + z * z, 0.25));

        Assert.All(
            problem
                .SolveAdaptively(Examples.Fichera.Mesh, Element.RaviartThomas(0), maxSteps: 3)
                .Steps,
            step =>
            {
                Assert.Null(step.Estimate.WhyNotGuaranteed);

                // This source is not square integrable, which the oscillation pays for dearly on
                // the first mesh.
                Assert.InRange(
                    step.Estimate.Effectivity.Value,
                    1,
                    step.Mesh.CellCount > 42 ? 10 : double.MaxValue
                );
            }
        );
    }

    [Fact]
    public void Only_the_bounds_are_ever_guaranteed()
    {
        static Solution Solve(Problem problem) =>
            problem.Solve(Mesh.UnitSquare(3), Element.RaviartThomas(0));

        Assert.True(Estimator.Ainsworth.Estimate(Solve(Sines(2))).IsGuaranteed);
        Assert.Contains(
            "Estimator.Guaranteed",
            Estimator.Ainsworth.Estimate(Solve(Anisotropic(2))).WhyNotGuaranteed
        );
        Assert.False(Estimator.Barrios2022.Estimate(Solve(Heated)).IsGuaranteed);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void An_exact_solution_is_enclosed_also_where_cells_touch_only_at_a_corner(int dimension)
    {
        var bow = Unit(dimension, 4).Where(p => p.X < 0.5 == p.Y < 0.5);

        Assert.InRange(
            Estimator
                .Guaranteed.Estimate(Driven.WithSource(1).Solve(bow, Element.RaviartThomas(1)))
                .Relative,
            0,
            1e-12
        );
        Assert.All([1, 2, 3, 5], n =>
            Assert.True(new Problem().Conductance(Unit(dimension, n), "left", "right").Contains(1))
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_closed_rule_is_exact_but_for_its_shrinking(int dimension)
    {
        var (rule, count) = (Rule.Closed(dimension, 4), Polynomials.Count(dimension, 5));
        double Mean(int i) =>
            Enumerable
                .Range(0, rule.Count)
                .Sum(q => rule.Weights[q] * rule.Basis(5)[q * count + i][0]);

        Assert.All(Enumerable.Range(0, count), i => Assert.Equal(i == 0 ? 1 : 0, Mean(i), 5e-3));
        Assert.InRange(rule.Points.Max(p => p[dimension]), 1 - 1e-9, 1 - 1e-10);
    }

    private static string Why(Problem problem, Mesh mesh = null, int k = 0) =>
        Estimator
            .Guaranteed.Estimate(
                problem.Solve(mesh ?? Mesh.UnitSquare(4), Element.RaviartThomas(k))
            )
            .WhyNotGuaranteed;
}
