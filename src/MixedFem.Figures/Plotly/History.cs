using Plotly.NET;

namespace MixedFem;

/// <summary>
/// The convergence of runs: each one's estimate, and its error where that is known, against the
/// unknowns.
/// </summary>
internal sealed class History(IReadOnlyList<Run> runs)
{
    public List<Series> Lines { get; } =
    [.. runs.SelectMany((run, index) => LinesOf(run, index, named: runs.Count > 1))];

    public string Quantity => Lines.Exists(line => line.Dashed) ? "estimate and error" : "estimate";

    public IEnumerable<Trace> Traces =>
        Lines.Select(line =>
            new Trace2D("scatter").With(
                new
                {
                    x = line.X,
                    y = line.Y,
                    name = PlotlyHtml.Text(line.Name),
                    mode = "lines+markers",
                    line = new Line().With(
                        new { color = line.Colour.Hex, dash = line.Dashed ? "dash" : "solid" }
                    ),
                    hovertemplate = "%{fullData.name}<br>%{y:.5~g} with %{x:,} unknowns<extra></extra>",
                }
            )
        );

    /// <summary>Adds the axes, from the figure's left side to a share of its width.</summary>
    public Layout Arrange(Layout layout, double right = 1)
    {
        double[] domain = [0, right];
        return layout.With(
            new
            {
                xaxis = PlotlyObjects.Axis("unknowns").With(new { type = "log", domain }),
                yaxis = PlotlyObjects.Axis(Quantity).With(new { type = "log" }),
                showlegend = true,
                legend = new Plotly.NET.LayoutObjects.Legend().With(
                    new
                    {
                        x = 0.01,
                        y = 0.01,
                        yanchor = "bottom",
                    }
                ),
            }
        );
    }

    private static IEnumerable<Series> LinesOf(Run run, int style, bool named)
    {
        double[] unknowns = [.. run.Steps.Select(step => (double)step.Unknowns)];
        double[] estimates = [.. run.Steps.Select(step => step.Estimate.Total)];
        yield return new(
            SeriesKind.Line,
            named ? run.Name : "estimate",
            unknowns,
            estimates,
            style
        );
        double[] errors = [.. run.Steps.Select(step => step.Estimate.TrueError).OfType<double>()];
        if (errors.Length == unknowns.Length)
            yield return new(
                SeriesKind.Line,
                named ? $"{run.Name}: error" : "error",
                unknowns,
                errors,
                style,
                Dashed: true
            );
    }
}
