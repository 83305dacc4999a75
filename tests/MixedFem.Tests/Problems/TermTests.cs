using static MixedFem.JetMath;
using static MixedFem.Tests.Proved;

namespace MixedFem.Tests.Problems;

/// <summary>The reaction and the body force.</summary>
public class TermTests
{
    private static readonly Mesh Square = Mesh.UnitSquare(2)
        .WithRegion("below", p => p.Y < 0.5)
        .WithRegion("above", p => p.Y > 0.5);
    private static readonly Problem Sealed = new Problem().WithNormalFlux(0);
    private static readonly Problem EveryTerm = Sealed
        .WithConductivity("above", 10)
        .WithBodyForce("below", (0, -2))
        .WithSource("above", 3)
        .WithReaction(2)
        .WithDirichlet("left", 1)
        .WithRobin("right", 5, -2);

    [Fact]
    public void Water_at_rest_has_no_energy()
    {
        var mesh = Mesh.Rectangle((0, 0), (100, 100), 4, 4).WithInterface("seam", p => p.Y == 50);
        var solution = new Problem()
            .WithConductivity(1e-12)
            .WithBodyForce((0, -9810))
            .WithDirichlet("top", 1e7)
            .WithNormalFlux(0)
            .WithContactResistance("seam", 1e13)
            .Solve(mesh, Element.RaviartThomas(2));
        Assert.True(solution.EnergyEnclosure().Contains(0));
    }

    [Fact]
    public void A_level_that_is_lost_in_rounding_is_named()
    {
        var problem = new Problem().WithNormalFlux(0).WithReaction(1e-20).WithSource((x, y) => x);
        var failure = Assert.Throws<SolverException>(() =>
            problem.Solve(Mesh.UnitSquare(4), Element.RaviartThomas(0))
        );
        Assert.Contains("tiny reaction", failure.Message);
    }

    [Fact]
    public void The_problem_with_every_term_has_the_values_of_another_code()
    {
        Holds(
            EveryTerm.Enclose(
                Square,
                [Goal.MeanPotential("above"), Goal.FluxThrough("left"), Goal.FluxThrough("right")],
                1e-7
            ),
            [0.3997889, -6.6246429, 7.3596641],
            accuracy: 1e-7
        );
        Holds(
            EveryTerm.Enclose(Square, [Goal.PotentialAt((1, 0.5)), Goal.PotentialAt((1, 0))], 1e-6),
            [-0.28426, -0.83101],
            accuracy: 1e-5
        );
    }

    [Fact]
    public void A_round_magnet_has_a_uniform_field()
    {
        var mesh = new Domain(Outline.Circle((0, 0), 10), "air")
            .WithRegion("magnet", Outline.Circle((0, 0), 1))
            .Triangulate(4);
        Goal[] goals = [Goal.MeanFlux((0, 1), "magnet"), Goal.PotentialAt((0, 0.5)), Goal.Energy];
        Holds(
            new Problem().WithBodyForce("magnet", (0, 1)).Enclose(mesh, goals, 1e-6),
            [0.505, 0.495 / 2, 0.505 * Math.PI]
        );
    }

    [Theory]
    [InlineData(1e-8)]
    [InlineData(4)]
    [InlineData(1e4)]
    public void A_fin_has_its_textbook_temperature(double c)
    {
        var fin = Sealed.WithReaction(c).WithNormalFlux("left", -1);
        double exact = 1 / Math.Sqrt(c) / Math.Tanh(Math.Sqrt(c));
        Holds(fin.Enclose(Square, Goal.MeanPotentialOn("left"), 1e-6), [exact]);
        Assert.True(fin.Solve(Square, Element.RaviartThomas(1)).EnergyEnclosure().Contains(exact));
    }

    [Fact]
    public void Water_at_rest_has_no_flux()
    {
        var solution = Sealed
            .WithBodyForce((0, 0, -9.81))
            .WithDirichlet("left", (x, y, z) => -9.81 * z)
            .Solve(Mesh.UnitCube(2), Element.RaviartThomas(0));
        Assert.Equal(0, solution.Flux.At(0.3, 0.4, 0.6).Length, 1e-12);
        Assert.Equal(0, solution.EnergyEnclosure().Upper, 1e-20);
    }

    [Fact]
    public void Implicit_steps_damp_a_mode_by_their_factor_and_assume_nothing()
    {
        const double Step = 0.01;
        var last = new Problem()
            .WithSource((x, y) => 2 * Math.PI * Math.PI * Sin(Math.PI * x) * Sin(Math.PI * y))
            .Solve(Mesh.UnitSquare(4), Element.RaviartThomas(4));
        for (int step = 0; step < 3; step++)
            last = new Problem()
                .WithReaction(1 / Step)
                .WithSource(last.Potential / Step)
                .Solve(last.Mesh.Refine([step]), last.Element);
        var mean = last.Enclose(Goal.MeanPotential());
        Assert.Equal(
            Math.Pow(2 / Math.PI, 2) / Math.Pow(1 + 2 * Math.PI * Math.PI * Step, 3),
            mean.Midpoint,
            1e-8
        );
        Assert.Empty(mean.Assumptions);
        Assert.Contains(
            "plain code",
            last.Problem.Solve(Mesh.UnitSquare(3), last.Element)
                .EnergyEnclosure()
                .Assumptions.Single()
        );
    }

    [Fact]
    public void Virtual_elements_take_a_reaction_and_refuse_a_body_force()
    {
        var fin = Sealed.WithReaction(4).WithDirichlet("left", 1);
        Assert.Equal(
            -2 * Math.Tanh(2),
            fin.Solve(Mesh.UnitSquare(4), Element.Virtual(3)).FluxThrough("left"),
            1e-6
        );
        Refuses("RaviartThomas", () => EveryTerm.Solve(Square, Element.Virtual(1)));
    }

    [Fact]
    public void The_exported_systems_have_the_terms()
    {
        var mesh = Square.WithInterface("joint", p => p.X == 0.5);
        var solution = EveryTerm
            .WithContactResistance("joint", 0.3)
            .Solve(mesh, Element.RaviartThomas(0));
        var saddle = solution.SaddlePointSystem();
        var unknowns = saddle.Matrix.Solve(saddle.RightHandSide);
        Assert.All(Enumerable.Range(0, mesh.CellCount), cell =>
            Assert.Equal(
                solution.Potential.At(mesh.Centroid(cell)),
                unknowns[mesh.FacetCount + cell],
                1e-12
            )
        );
    }

    [Fact]
    public void A_paper_says_what_it_does_not_cover()
    {
        var solution = EveryTerm.Solve(Square, Element.RaviartThomas(0));
        foreach (
            var estimator in new[]
            {
                Estimator.Ainsworth,
                Estimator.Barrios2020,
                Estimator.Barrios2022,
                Estimator.LovadinaStenberg,
            }
        )
            Refuses("a reaction, which its paper does not have. Estimator.Guaranteed does", () =>
                estimator.Estimate(solution)
            );
        var own = Estimator.FromTerms("own", s =>
            [EstimateTerm.OverCells("c", s, x => x.Reaction + x.BodyForce.LengthSquared)]
        );
        Assert.Equal(2, own.Estimate(solution).Total, 1e-12);
    }

    [Fact]
    public void Mistakes_are_named_and_the_terms_are_shown()
    {
        Refuses("must not be negative", () => Sealed.WithReaction(-1));
        Refuses("must not be negative", () =>
            Sealed.WithReaction((x, y) => x - 0.3).Solve(Square, Element.RaviartThomas(0))
        );
        Refuses("3D", () =>
            Sealed.WithBodyForce((0, 0, 1)).Solve(Square, Element.RaviartThomas(0))
        );
        Assert.Throws<InvalidOperationException>(() =>
            Problem.Manufactured((x, y) => x).WithReaction(1)
        );
        Assert.StartsWith("σ = −K(∇u − b), div σ + c u = f", EveryTerm.ToString());
        Assert.Contains("b = (0, -2) in \"below\"", EveryTerm.ToString());
    }
}
