using CsCheck;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Adaptivity;

public class AdaptiveLoopTests
{
    private static readonly Element Lowest = Element.RaviartThomas(0);
    private static readonly Problem Heated = new Problem().WithSource(1);
    private static readonly Mesh Start = Examples.LShape.Mesh;

    [Fact]
    public void A_run_says_why_it_stopped()
    {
        var accurate = Heated.SolveAdaptively(Start, Lowest, relativeTolerance: 0.1);
        var small = Heated.SolveAdaptively(
            Start,
            Lowest,
            relativeTolerance: 1e-6,
            maxUnknowns: 1000
        );
        var hurried = Heated.SolveAdaptively(Start, Lowest, timeLimit: TimeSpan.Zero);

        Assert.Equal(StopReason.Tolerance, accurate.StopReason);
        Assert.True(
            accurate.Estimate.Total <= 0.1 * Math.Sqrt(accurate.Solution.Energy)
                && accurate.Steps[^2].Estimate.Relative > 0.1
        );
        Assert.Equal(StopReason.MaxUnknowns, small.StopReason);
        Assert.InRange(small.Solution.Unknowns, 400, 1000);
        Assert.Equal((StopReason.TimeLimit, 1), (hurried.StopReason, hurried.Steps.Count));
    }

    [Fact]
    public void With_no_limit_given_a_run_still_stops()
    {
        Assert.InRange(
            Heated.SolveAdaptively(Start, Element.RaviartThomas(2)).Estimate.Relative,
            0.003,
            0.01
        );
        Assert.Single(new Problem().SolveAdaptively(Start, Lowest).Steps);
        Assert.Single(new Problem().WithDirichlet(3).SolveAdaptively(Start, Lowest).Steps);
        Assert.InRange(
            new Problem()
                .WithDirichlet((x, y) => 3)
                .SolveAdaptively(Start, Element.RaviartThomas(1), maxSteps: 9)
                .Steps.Count,
            1,
            3
        );
        Assert.Single(
            Problem
                .Manufactured((x, y) => x + y)
                .SolveAdaptively(Start, Lowest, maxUnknowns: 100_000)
                .Steps
        );
    }

    [Fact]
    public void A_flux_that_happens_to_vanish_and_a_large_pressure_do_not_pass_for_rounding()
    {
        var ripple = new Problem()
            .WithDirichlet(20)
            .WithDirichlet("top", (x, y) => 20 + JetMath.Sin(4 * Math.PI * x));
        var pressed = new Problem()
            .WithConductivity("lens", 1e8)
            .WithNormalFlux(0)
            .WithDirichlet("left", 1e7 + 1)
            .WithDirichlet("right", 1e7);
        var lens = Mesh.UnitSquare(4)
            .WithRegion("lens", p => Math.Max(Math.Abs(p.X - 0.5), Math.Abs(p.Y - 0.5)) < 0.25);

        Assert.Equal(
            StopReason.Tolerance,
            ripple.SolveAdaptively(Mesh.UnitSquare(2), Lowest, 0.2).StopReason
        );
        Assert.Equal(
            StopReason.Tolerance,
            pressed.SolveAdaptively(lens, Element.RaviartThomas(1), 0.005).StopReason
        );
    }

    [Fact]
    public void A_cancelled_run_keeps_its_finished_steps()
    {
        using var source = new CancellationTokenSource();
        List<int> reported = [];
        var run = Heated.SolveAdaptively(
            Start,
            Lowest,
            relativeTolerance: 1e-6,
            cancellationToken: source.Token,
            progress: new Listener(soFar =>
            {
                reported.Add(soFar.Steps.Count);
                if (soFar.Steps.Count == 3)
                    source.Cancel();
            })
        );

        Assert.Equal((StopReason.Cancelled, 3), (run.StopReason, run.Steps.Count));
        Assert.Equal([1, 2, 3], reported);
        Assert.True(run.Solution.EnergyEnclosure().IsGuaranteed);
        Assert.Throws<OperationCanceledException>(() =>
            Heated.SolveAdaptively(Start, Lowest, cancellationToken: source.Token)
        );
    }

    [Fact]
    public void A_run_that_reaches_the_end_of_double_precision_keeps_its_steps()
    {
        var run = new Problem()
            .WithDirichlet("top", 1)
            .SolveAdaptively(
                Mesh.UnitSquare(2),
                Lowest,
                marking: Marking.FromFunction(estimate => [estimate.Solution.Mesh.Locate((1, 1))])
            );

        Assert.Equal(StopReason.Failed, run.StopReason);
        Assert.IsType<MeshException>(run.Failure);
        Assert.False(run.Estimate.IsGuaranteed);
    }

    [Fact]
    public void An_estimator_and_a_marking_of_the_users_own_work_in_the_loop()
    {
        var own = Estimator.FromTerms("Own", s =>
            [
                EstimateTerm.OverCells("source", s, x =>
                    Math.Pow(x.Source - x.Divergence(s.Flux), 2)
                ),
                EstimateTerm.OverFacets(
                    "jump",
                    s,
                    e => e.IsInterior ? e.Diameter * e.Tangential(e.Jump(s.Flux)).LengthSquared : 0,
                    share: 1
                ),
            ]
        );
        var marking = Marking.FromFunction(e =>
            Enumerable
                .Range(0, e.Indicators.Count)
                .Where(cell => e.Indicators[cell] > e.Indicators.Average())
        );

        var run = Sines(2)
            .SolveAdaptively(
                Mesh.UnitSquare(2),
                Lowest,
                maxSteps: 4,
                estimator: own,
                marking: marking,
                refinement: Refinement.RedGreenBlue
            );

        var published = Estimator.Barrios2022.Estimate(run.Solution);
        Close(published["tangential jump"].Total, run.Estimate["jump"].Total, 1e-12);
        Close(published["divergence"].Total, run.Estimate["source"].Total, 1e-9);
        Assert.Equal(
            ("RT0, Own, adaptive", 4, false),
            (run.Name, run.Steps.Count, run.Estimate.IsGuaranteed)
        );
        Assert.Contains(
            "square",
            Assert
                .Throws<ArgumentException>(() =>
                    EstimateTerm.OverCells("bad", run.Solution, _ => -1)
                )
                .Message
        );
    }

    [Fact]
    public void Marking_follows_its_definition()
    {
        var solution = Heated.Solve(Start, Lowest);
        Gen.Select(Gen.Int[0, 9].Array[Start.CellCount], Gen.Double[0.01, 1])
            .Sample(
                (levels, theta) =>
                {
                    double[] squares = [.. levels.Select(level => (double)level * level)];
                    var estimate = new Estimate(
                        solution,
                        "given",
                        [new EstimateTerm("all", squares)]
                    );
                    int fewest = Enumerable
                        .Range(0, squares.Length + 1)
                        .First(count =>
                            squares.OrderDescending().Take(count).Sum()
                            >= theta * squares.Sum() - 1e-9
                        );
                    var bulk = Marking.Bulk(theta).Mark(estimate);

                    Assert.Equal(fewest, bulk.Count);
                    Assert.True(bulk.Sum(cell => squares[cell]) >= theta * squares.Sum() - 1e-9);
                    Assert.Equal(
                        Enumerable
                            .Range(0, levels.Length)
                            .Where(cell =>
                                levels.Max() > 0 && levels[cell] >= theta * levels.Max() - 1e-12
                            ),
                        Marking.Maximum(theta).Mark(estimate)
                    );
                },
                seed: "0N0XIzNsQ0O2",
                iter: 200,
                threads: 1
            );
    }

    [Fact]
    public void A_uniform_study_shows_the_rate_of_the_singularity()
    {
        var run = Examples.LShape.Problem.SolveUniformly(Start, Lowest, refinements: 4);

        Assert.Equal([34, 128, 496, 1952, 7744], run.Steps.Select(step => step.Unknowns));
        Assert.Equal(
            2.0 / 3,
            run.Rates(step => step.Solution.Errors.Flux, RateBy.MeshSize)[^1],
            0.02
        );
        Assert.Equal(StopReason.Completed, run.StopReason);
    }

    [Fact]
    public void The_sector_follows_its_arc_and_Ainsworths_effectivity_settles_as_printed()
    {
        var run = Examples.Sector.Problem.SolveAdaptively(
            Examples.Sector.Mesh,
            Lowest,
            maxUnknowns: 15_000,
            estimator: Estimator.Ainsworth,
            marking: Marking.Maximum(0.3)
        );

        Close(0.75 * Math.PI, run.Mesh.Measure, 1e-3);
        Assert.InRange(run.Estimate.Effectivity.Value, 1.1, 1.35);
    }

    private sealed class Listener(Action<Run> heard) : IProgress<Run>
    {
        public void Report(Run value) => heard(value);
    }
}
