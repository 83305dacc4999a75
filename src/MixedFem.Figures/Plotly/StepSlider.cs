using Plotly.NET;

namespace MixedFem;

/// <summary>
/// A run's history beside the indicators of one step, which a slider chooses. All steps share a
/// colour scale.
/// </summary>
internal static class StepSlider
{
    public static InteractiveFigure Draw(Run run, int[] steps, List<Patch>[] patches, string? title)
    {
        var history = new History([run]);
        View view =
            run.Mesh.Dimension == 2
                ? new FlatView(axes: "2")
                : new SceneView([.. patches.SelectMany(step => step)]);
        var shading = Shading.OfIndicators(
            steps.SelectMany(step => run.Steps[step].Estimate.Indicators)
        );

        List<(Trace Trace, int? Step)> traces =
        [
            .. history.Traces.Select(trace => (trace, (int?)null)),
        ];
        foreach (var (number, cells) in steps.Zip(patches))
        {
            var step = run.Steps[number];
            var own = view.Shaded(
                    cells,
                    (_, cell) => step.Estimate.Indicators[cell],
                    shading,
                    edges: true
                )
                .Append(Ring(step));
            traces.AddRange(
                own.Select(trace =>
                    (trace.With(new { visible = number == steps[^1] }), (int?)number)
                )
            );
        }

        object Stop(int number) =>
            new
            {
                label = Invariant($"{number}"),
                method = "restyle",
                args = new object[]
                {
                    "visible",
                    traces.ConvertAll(entry => (entry.Step ?? number) == number),
                },
            };

        var slider = new
        {
            steps = Array.ConvertAll(steps, Stop),
            active = steps.Length - 1,
            currentvalue = new { prefix = "step " },
            pad = new { t = 45 },
            tickcolor = PlotlyObjects.Grey,
        };
        return view.Arrange(history.Arrange(new Layout(), right: 0.38), left: 0.48)
            .With(
                new
                {
                    coloraxis = shading.ColourAxis,
                    sliders = new[] { slider },
                    height = 540,
                }
            )
            .ToFigure(
                traces.Select(entry => entry.Trace),
                title,
                $"The convergence of {run.Name}, and its indicators by step"
            );
    }

    /// <summary>Marks a step's place in the history.</summary>
    private static Trace2D Ring(Step step) =>
        new Trace2D("scatter").With(
            new
            {
                x = new[] { step.Unknowns },
                y = new[] { step.Estimate.Total },
                mode = "markers",
                marker = new
                {
                    symbol = "circle-open",
                    size = 15,
                    color = Palette.Marked.Hex,
                    line = new { width = 2 },
                },
                showlegend = false,
                hoverinfo = "skip",
            }
        );
}
