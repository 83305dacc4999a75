using static MixedFem.JetMath;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Goals;

public class AnswerTests
{
    private static readonly Problem Heated = new Problem().WithSource(1);
    private static readonly Mesh Square = Mesh.UnitSquare(2);

    [Theory]
    [InlineData(2, "RT0", 2)]
    [InlineData(2, "RT2", 6)]
    [InlineData(2, "BDM2", 6)]
    [InlineData(3, "RT0", 2)]
    public void The_width_falls_at_twice_the_rate_of_the_bound(
        int dimension,
        string element,
        double rate
    )
    {
        var goal =
            dimension == 2
                ? Goal.WeightedIntegral((x, y) => Sin(Math.PI * x) * Sin(Math.PI * y))
                : Goal.MeanPotential();
        double Width(int n) =>
            Sines(dimension).Solve(Unit(dimension, n), ElementNamed(element)).Enclose(goal).Width;
        int coarse = dimension == 2 ? 16 : 4;
        Assert.InRange(Math.Log2(Width(coarse) / Width(2 * coarse)), rate - 0.3, rate + 0.5);
    }

    [Fact]
    public void A_missed_tolerance_is_said_with_its_cure()
    {
        var answer = Heated.Enclose(
            Square,
            Goal.Energy,
            1e-10,
            element: Element.RaviartThomas(0),
            maxUnknowns: 2000
        );
        Assert.False(answer.ReachedTolerance);
        Assert.InRange(answer.Run.Solution.Unknowns, 1000, 2000);
        Assert.Matches("tolerance is missed.*1e-10 was asked.*maxUnknowns", answer.ToString());
        var conductance = new Problem()
            .WithConductivity("a", 1e4)
            .Conductance(
                Square.WithRegion("a", p => (p.X < 0.5) == (p.Y < 0.5)),
                "left",
                "right",
                maxUnknowns: 2000
            );
        Assert.Matches("guaranteed.*tolerance is missed.*maxUnknowns", conductance.ToString());
    }

    [Fact]
    public void A_goal_of_zero_stops_and_asks_for_an_absolute_tolerance()
    {
        var goal = Goal.MeanFlux((1, 0));
        var answer = Heated.Enclose(Square, goal, 1e-6);
        Assert.False(answer.ReachedTolerance);
        Assert.True(answer.Enclosure.Contains(0));
        Assert.Contains("absoluteTolerance", answer.ToString());
        Assert.True(Heated.Enclose(Square, goal, 1e-6, absoluteTolerance: 1e-8).ReachedTolerance);
    }

    [Fact]
    public void Rounding_ends_a_run()
    {
        var answer = Polynomial(2, 2).Enclose(Square, Goal.MeanPotential(), 1.1e-14);
        Assert.Single(answer.Run.Steps);
        Assert.Contains("rounding", answer.Enclosure.WhyToleranceMissed);
    }

    [Fact]
    public void Bad_questions_are_refused_with_their_cause()
    {
        static void Refused(string words, Func<object> ask) =>
            Assert.Contains(words, Assert.ThrowsAny<ArgumentException>(ask).Message);
        Refused("no boundary part \"lid\"", () => Heated.Enclose(Square, Goal.FluxThrough("lid")));
        Refused("no region \"core\"", () => Heated.Enclose(Square, Goal.MeanPotential("core")));
        Refused("outside the mesh", () => Heated.Enclose(Square, Goal.PotentialAt((1.1, 0))));
        Refused("outside the mesh", () => Heated.Enclose(Square, Goal.PotentialAt((0.5, 0.5, 1))));
        Refused("one or more goals", () => Heated.Enclose(Square, []));
        Refused("below the rounding", () => Heated.Enclose(Square, Goal.Energy, 1e-17));
        Refused("tolerance is -1", () =>
            Heated.Enclose(Square, Goal.Energy, absoluteTolerance: -1)
        );
        Refused("RaviartThomas", () =>
            Heated.Enclose(Square, Goal.Energy, element: Element.Virtual(1))
        );
        Refused("not zero", () => Goal.MeanFlux((0, 0)));
        Refused("mesh is 2D", () => Heated.Enclose(Square, Goal.WeightedIntegral((x, y, z) => z)));
    }

    [Fact]
    public void A_cancelled_run_keeps_its_steps()
    {
        using var stop = new CancellationTokenSource();
        var answer = Heated.Enclose(
            Square,
            Goal.Energy,
            1e-10,
            element: Element.RaviartThomas(0),
            progress: new Watcher(soFar =>
            {
                if (soFar.History.Count == 2)
                    stop.Cancel();
            }),
            cancellationToken: stop.Token
        );
        Assert.Equal(StopReason.Cancelled, answer.Run.StopReason);
        Assert.Equal(2, answer.History.Count);
        Assert.True(answer.Enclosure.Contains(0.035144253738788));
    }

    [Fact]
    public void The_degree_follows_the_tolerance()
    {
        int Degree(double tolerance) =>
            Heated
                .Enclose(Square, Goal.Energy, tolerance, timeLimit: TimeSpan.Zero)
                .Run.Solution.Element.Degree;
        Assert.True(Degree(1e-2) < Degree(1e-6) && Degree(1e-6) < Degree(1e-11));
    }

    [Fact]
    public void An_answer_does_not_depend_on_the_threads()
    {
        Enclosure With(int threads)
        {
            Loops.Threads = threads;
            return PlateT4
                .Problem.Enclose(PlateT4.Mesh, Goal.PotentialAt((0.6, 0.2)), 1e-5)
                .Enclosure;
        }

        Assert.Equal(With(1), With(3));
    }

    [Fact]
    public void Printed_bounds_are_rounded_outwards() =>
        Assert.Equal(
            "0.333333333333 ≤ x ≤ 0.444444444445 (guaranteed)",
            new Enclosure("x", 1.0 / 3, 4.0 / 9, null).ToString()
        );

    private sealed class Watcher(Action<Answer> report) : IProgress<Answer>
    {
        public void Report(Answer value) => report(value);
    }
}
