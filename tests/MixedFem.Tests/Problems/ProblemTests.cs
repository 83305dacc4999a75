using static System.Math;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Problems;

public class ProblemTests
{
    private static readonly Element Lowest = Element.RaviartThomas(0);
    private static readonly Mesh Square = Mesh.UnitSquare(8);
    private static readonly Problem Driven = new Problem()
        .WithNormalFlux(0)
        .WithDirichlet("left", 1)
        .WithDirichlet("right", 0);

    [Fact]
    public void A_problem_states_its_defaults() =>
        Assert.Equal(
            """
            σ = −K∇u, div σ = f
              K = 0.5 in "iron"
              K = 1 elsewhere (default)
              f = 0 everywhere (default)
              σ·n = 2 on "top"
              u = 0 on the rest of the boundary (default)
            """,
            new Problem()
                .WithConductivity("iron", 0.5)
                .WithDirichlet("top", 1)
                .WithNormalFlux("top", 2)
                .ToString()
        );

    [Fact]
    public void Conductivities_from_arrays_survive_refinement()
    {
        double[] values =
        [
            .. Enumerable
                .Range(0, Square.CellCount)
                .Select(cell => Square.Centroid(cell).X < 0.25 ? 1.0 : 3),
        ];
        var fine = Square.Refine([3, 40]).RefineUniformly().WithRegion("unused", p => p.Y < 0.5);
        Problem[] problems =
        [
            Driven.WithConductivity(Square, values),
            Driven.WithConductivity(
                new double[,]
                {
                    { 1, 1 },
                    { 3, 3 },
                    { 3, 3 },
                    { 3, 3 },
                },
                (0, 0),
                (1, 1)
            ),
        ];

        Assert.All(problems, problem =>
        {
            var solution = problem.Solve(fine, Lowest);
            Close(2, solution.FluxThrough("right"), 1e-12);
            Assert.True(solution.EnergyEnclosure().IsGuaranteed);
        });
        Assert.Contains("another mesh", Refusal(problems[0], Mesh.UnitSquare(8)));
        Assert.Contains("outside", Refusal(problems[1], Mesh.Rectangle((0, 0), (2, 1), 2, 2)));
    }

    [Fact]
    public void Plain_functions_give_the_errors_and_the_bound_of_differentiated_ones()
    {
        var plain = Problem.Manufactured(
            p => Exp(p.X) * Sin(2 * p.Y),
            p => -Exp(p.X) * (Tensor(2) * new Vector(Sin(2 * p.Y), 2 * Cos(2 * p.Y))),
            p => Exp(p.X) * (5 * Sin(2 * p.Y) - 4 * Cos(2 * p.Y)),
            Tensor(2)
        );
        Estimate Estimate(Problem problem) =>
            Estimator.Guaranteed.Estimate(problem.WithExactNormalFlux("top").Solve(Square, Lowest));

        Close(Estimate(Anisotropic(2)).TrueError.Value, Estimate(plain).TrueError.Value, 1e-12);

        // Only what is proved of one and sampled of the other differs.
        Close(
            Estimate(Anisotropic(2))["indicator"].Total,
            Estimate(plain)["indicator"].Total,
            1e-10
        );
        Close(Estimate(Anisotropic(2)).Total, Estimate(plain).Total, 1e-6);
        Assert.True(Estimate(plain).IsGuaranteed);
    }

    [Fact]
    public void A_plain_function_is_called_from_one_thread_at_a_time()
    {
        int inside = 0;
        double Lonely(Point p)
        {
            Assert.Equal(1, Interlocked.Increment(ref inside));
            Thread.SpinWait(1);
            return 1 + p.X + Interlocked.Decrement(ref inside);
        }

        Loops.Threads = 4;
        var run = new Problem()
            .WithSource(Lonely)
            .WithConductivity(Lonely)
            .WithDirichlet(Lonely)
            .SolveAdaptively(Mesh.UnitSquare(16), Lowest, maxSteps: 1);

        Assert.Equal(StopReason.MaxSteps, run.StopReason);
    }

    [Fact]
    public void A_rule_of_the_users_own_is_used_as_given()
    {
        var simpson = Quadrature.FromPoints(
            [
                [1, 0],
                [0.5, 0.5],
                [0, 1],
            ],
            [1.0 / 6, 4.0 / 6, 1.0 / 6]
        );
        var problem = new Problem().WithNormalFlux("top", p => Pow(p.X, 4));

        Close(
            5.0 / 24,
            problem
                .WithQuadrature(boundary: simpson)
                .Solve(Mesh.UnitSquare(1), Lowest)
                .FluxThrough("top"),
            1e-14
        );
        Assert.InRange(
            Problem
                .Manufactured((x, y) => x + y)
                .WithQuadrature(errors: Quadrature.Centroid)
                .Solve(Square, Lowest)
                .Errors.Potential,
            0,
            1e-14
        );
        Assert.Contains("boundary:", Refusal(Sines(2).WithQuadrature(simpson)));
    }

    [Fact]
    public void Mistakes_are_named_with_their_cure()
    {
        var problem = new Problem();
        var named = Square
            .WithBoundary("all", _ => true)
            .WithInterface("cut", p => p.X == 0.5)
            .WithRegion("a", p => p.X < 0.7)
            .WithRegion("b", p => p.X > 0.3);

        Assert.Contains(
            "positive definite",
            Assert
                .Throws<ArgumentException>(() =>
                    problem.WithConductivity(new SymmetricTensor(1, 2, 1))
                )
                .Message
        );
        Assert.Contains(
            "positive definite",
            Assert.Throws<ArgumentException>(() => problem.WithConductivity(0)).Message
        );
        Assert.Contains(
            "finite",
            Assert.Throws<ArgumentOutOfRangeException>(() => problem.WithSource(double.NaN)).Message
        );
        Assert.Matches(
            @"at \(0\.\d+, 0\.\d+\), which is not",
            Refusal(problem.WithConductivity(p => p.X - 0.5))
        );
        Assert.Contains(
            "lowerBound",
            Refusal(problem.WithConductivity(p => 1 + p.X, lowerBound: 1.5))
        );
        Assert.Matches(
            @"source is NaN at \(0\.",
            Refusal(problem.WithSource(p => Sqrt(p.X - 0.5)))
        );
        Assert.Matches(
            @"Dirichlet value is Infinity at \(0, ",
            Refusal(problem.WithDirichlet((x, y) => 1 / x))
        );
        Assert.Contains("\"left\", \"right\"", Refusal(problem.WithDirichlet("lft", 1)));
        Assert.Contains(
            "\"left\" and \"all\" share facets",
            Refusal(problem.WithDirichlet("left", 1).WithNormalFlux("all", 0), named)
        );
        Assert.Contains(
            "\"a\" and \"b\" share cells",
            Refusal(problem.WithSource("a", 1).WithSource("b", 2), named)
        );
        Assert.Contains("between two cells", Refusal(problem.WithNormalFlux("cut", 1), named));
        Assert.Contains("(x, y) =>", Refusal(Sines(3)));
        Assert.Contains(
            "six entries",
            Refusal(problem.WithConductivity(Tensor(2)), Mesh.UnitCube(1))
        );
        Assert.Contains(
            "manufactured",
            Assert.Throws<InvalidOperationException>(() => Sines(2).WithSource(1)).Message
        );
        Assert.Contains(
            "manufactured",
            Assert
                .Throws<InvalidOperationException>(() => Sines(2).WithConductivity("a", 2))
                .Message
        );
        Assert.Contains(
            "Manufactured",
            Assert
                .Throws<InvalidOperationException>(() => problem.Solve(Square, Lowest).Errors)
                .Message
        );
        Assert.Contains(
            "differs",
            Assert
                .Throws<InvalidOperationException>(() =>
                    Sines(2).WithNormalFlux("top", 0).Solve(Square, Lowest).Errors
                )
                .Message
        );
    }

    [Fact]
    public void An_exception_in_the_users_function_arrives_as_itself()
    {
        var own = new FormatException("mine");

        Assert.Same(
            own,
            Record.Exception(() =>
                new Problem()
                    .WithSource((x, y) => x > 0.9 ? throw own : x)
                    .Solve(Mesh.UnitSquare(32), Lowest)
            )
        );
        Assert.Same(
            own,
            Record.Exception(() =>
                new Problem()
                    .WithConductivity(p => p.X > 0.9 ? throw own : 1.0)
                    .SolveAdaptively(Square, Lowest)
            )
        );
    }

    private static string Refusal(Problem problem, Mesh mesh = null) =>
        Assert.Throws<ArgumentException>(() => problem.Solve(mesh ?? Square, Lowest)).Message;
}
