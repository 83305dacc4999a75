using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;
using MixedFem.Runner;

namespace MixedFem.Interactive.Tests;

public class ExtensionTests
{
    private const string Setup = """
        var problem = Problem.Manufactured((x, y) => Sin(PI * x) * Sin(PI * y));
        Run Study() => problem.SolveUniformly(Mesh.UnitSquare(2), Element.RaviartThomas(0), 2);

        """;

    [Fact]
    public async Task Results_draw_themselves_with_no_using_and_no_set_up()
    {
        using var session = await Session.Start();
        await session.Run(Setup + "var run = Study();");
        foreach (
            string code in new[]
            {
                "run",
                "run.Mesh",
                "run.Solution",
                "run.Solution.Flux",
                "run.Estimate",
                "run.Plot()",
            }
        )
        {
            var forms = await session.Show(code);
            Assert.Contains("<img", forms["text/html"]);
            Assert.DoesNotContain("<script", forms["text/html"]);
            Assert.DoesNotMatch(@"\A\s*\z|<img|MixedFem\.", forms["text/plain"]);
        }

        // These match by an interface and by a base class, where the host has formatters of its
        // own.
        Assert.DoesNotContain("dni-", (await session.Show("Element.Virtual(1)"))["text/html"]);
        Assert.DoesNotContain("dni-", (await session.Show("run.Steps"))["text/html"]);
        string[] charts =
        [
            "run.ToPlotly()",
            "run.ToPlotly().Chart",
            "Plotly.NET.CSharp.Chart.Point<int, int, string>(new[] { 1 }, new[] { 2 })",
            "run.ToXPlot()",
        ];
        foreach (string code in charts)
            Assert.StartsWith(
                "<div class=\"mixedfem-plotly\"",
                (await session.Show(code))["text/html"]
            );
    }

    [Fact]
    public async Task Our_names_win_over_imported_ones_and_lose_to_the_users_own()
    {
        using var session = await Session.Start();
        await session.Run(
            """
            using System.Numerics; using System.Drawing; using MathNet.Numerics; using Plotly.NET;
            Type[] ours = [typeof(Vector), typeof(Point), typeof(Figure), typeof(Domain), typeof(Window)];
            Notebook.Check(ours.All(type => type.Namespace == "MixedFem"), "They are ours");
            Notebook.Check(Vector<double>.Count > 0 && Complex.One.Real == 1, "Theirs still work");
            """
        );
        await session.Run("using Point = System.Drawing.Point; record Step(int Own);");
        await session.Run("(new Point(1, 2).IsEmpty, new Step(1).Own)");
    }

    [Fact]
    public async Task Long_runs_of_a_cell_share_one_output_that_ends_as_a_line_and_is_not_saved()
    {
        var events = await RunWithClock(TimeSpan.FromSeconds(2), "Study(); Study();");
        var frames = events.OfType<DisplayEvent>().ToList();
        var html = frames.ConvertAll(frame =>
            frame.FormattedValues.Single(form => form.MimeType == "text/html").Value
        );

        Assert.IsType<DisplayedValueProduced>(frames[0]);
        Assert.All(frames.Skip(1), frame =>
            Assert.Equal(frames[0].ValueId, Assert.IsType<DisplayedValueUpdated>(frame).ValueId)
        );
        Assert.Contains("<img", html[^2]);
        Assert.Matches(
            "^<div[^>]*><small[^>]*>RT0[^<]*3 steps to 336 unknowns</small></div>$",
            html[^1]
        );
        Assert.Empty(Outputs.Clean(html.Select(OutputTests.Display)));
    }

    [Fact]
    public async Task A_quick_run_shows_no_progress() =>
        Assert.Empty((await RunWithClock(TimeSpan.Zero, "Study();")).OfType<DisplayEvent>());

    [Fact]
    public async Task Cancelling_the_cell_stops_a_run_and_keeps_its_steps()
    {
        using var session = await Session.Start();
        TaskCompletionSource underWay = new(TaskCreationOptions.RunContinuationsAsynchronously);
        TaskCompletionSource<Run> ended = new();
        using var cancelled = new ManualResetEventSlim();
        AppContext.SetData("work", () => ended.SetResult(
                new Problem()
                    .WithSource(1)
                    .SolveUniformly(
                        Mesh.UnitSquare(2),
                        Element.RaviartThomas(0),
                        3,
                        progress: new Listener(() =>
                        {
                            underWay.TrySetResult();
                            cancelled.Wait();
                        })
                    )
            ));

        var cell = Task.Run(() => session.Submit("((Action)AppContext.GetData(\"work\"))();"));
        await underWay.Task.WaitAsync(TimeSpan.FromMinutes(1));
        await session.Kernel.SendAsync(new Cancel());
        cancelled.Set();
        var run = await ended.Task.WaitAsync(TimeSpan.FromMinutes(1));
        await cell;

        Assert.Equal((StopReason.Cancelled, 1), (run.StopReason, run.Steps.Count));
        await session.Run(
            Setup + "Notebook.Check(Study().Steps.Count == 3, \"The next cell is not cancelled\");"
        );
    }

    [Fact]
    public async Task A_false_claim_fails_its_cell_and_quotes_its_test()
    {
        using var session = await Session.Start();
        var events = await session.Submit(
            "Notebook.Check(1 < 2, \"One is less\"); Notebook.Check(2 < 1, \"Two is less\");"
        );
        Assert.Contains(
            "✓ One is less",
            events.OfType<StandardOutputValueProduced>().First().FormattedValues.Single().Value
        );
        Assert.Contains(
            "does not hold: Two is less\nIts test: 2 < 1",
            events.OfType<CommandFailed>().Single().Message
        );
    }

    private static async Task<IReadOnlyList<KernelEvent>> RunWithClock(TimeSpan tick, string code)
    {
        using var session = await Session.Start();
        ProgressDisplay.Clock = new TickingClock(tick);
        try
        {
            return await session.Run(Setup + code);
        }
        finally
        {
            ProgressDisplay.Clock = TimeProvider.System;
        }
    }

    /// <summary>Moves on by a tick whenever it is read.</summary>
    private sealed class TickingClock(TimeSpan tick) : TimeProvider
    {
        private long now;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => now += tick.Ticks;
    }

    private sealed class Listener(Action heard) : IProgress<Run>
    {
        public void Report(Run value) => heard();
    }
}
