using Plotly.NET;

namespace MixedFem;

/// <summary>
/// Filled polygons in 2D, which stay sharp at any zoom. Plotly gives a trace one fill, so patches
/// are grouped by colour.
/// </summary>
/// <param name="axes">The number in the names of its axes; empty for the first pair.</param>
internal sealed class FlatView(string axes = "") : View
{
    private const string Edge = "rgba(40,44,52,0.55)";

    public override IEnumerable<Trace> Named(
        IReadOnlyList<Patch> patches,
        string name,
        Colour colour
    ) =>
        [
            Filled(patches, colour.Hex, Edge)
                .With(new { name = PlotlyHtml.Text(name), showlegend = name != "" }),
            Hover(patches, CellLabel(name), patches.Select(patch => (double)patch.Cell))
                .With(new { name = PlotlyHtml.Text(name) }),
        ];

    public override IEnumerable<Trace> Shaded(
        IReadOnlyList<Patch> patches,
        Func<Point, int, double> value,
        Shading shading,
        bool edges
    )
    {
        double[] values = [.. patches.Select(patch => value(patch.Centre, patch.Cell))];
        foreach (
            var level in patches
                .Index()
                .GroupBy(patch => shading.Colour(values[patch.Index]), patch => patch.Item)
        )
            yield return Filled(level, level.Key, edges ? Edge : level.Key);
        yield return Hover(patches, shading.HoverLabel, values.Select(shading.Rounded));
        // The colour bar appears only for a trace that uses the colour axis.
        double?[] nowhere = [null];
        double?[] anyColour = [0];
        yield return Scatter()
            .With(
                new
                {
                    x = nowhere,
                    y = nowhere,
                    mode = "markers",
                    marker = new { color = anyColour, coloraxis = "coloraxis" },
                }
            );
    }

    /// <summary>Edges of the mesh as a thick line, under a name in the legend.</summary>
    public Trace Lines(IReadOnlyList<Patch> edges, string name, Colour colour) =>
        Outlined(edges, colour.Hex, width: 3)
            .With(new { name = PlotlyHtml.Text(name), showlegend = true });

    public override Layout Arrange(Layout layout, double left = 0)
    {
        double[] domain = [left, 1];
        string x = "x" + axes;
        string y = "y" + axes;
        layout.SetProperty(
            "xaxis" + axes,
            PlotlyObjects
                .Axis("x")
                .With(
                    new
                    {
                        showgrid = false,
                        anchor = y,
                        domain,
                    }
                )
        );
        layout.SetProperty(
            "yaxis" + axes,
            PlotlyObjects
                .Axis("y")
                .With(
                    new
                    {
                        showgrid = false,
                        anchor = x,
                        scaleanchor = x,
                    }
                )
        );
        return layout;
    }

    private Trace2D Filled(IEnumerable<Patch> patches, string fill, string edge) =>
        Outlined(patches, edge, width: fill == edge ? 0.8 : 0.4)
            .With(new { fill = "toself", fillcolor = fill });

    private Trace2D Outlined(IEnumerable<Patch> patches, string colour, double width) =>
        Scatter()
            .With(
                new
                {
                    x = Outlines(patches, point => point.X),
                    y = Outlines(patches, point => point.Y),
                    line = new Line().With(
                        new
                        {
                            color = colour,
                            width,
                            simplify = false,
                        }
                    ),
                    hoverinfo = "skip",
                }
            );

    /// <summary>
    /// An invisible line through the patches' centres, which costs a browser less than as many
    /// markers.
    /// </summary>
    private Trace2D Hover(
        IReadOnlyList<Patch> patches,
        string template,
        IEnumerable<double> values
    ) =>
        Scatter()
            .With(
                new
                {
                    x = patches.Select(patch => patch.Rounded(patch.Centre.X)).ToArray(),
                    y = patches.Select(patch => patch.Rounded(patch.Centre.Y)).ToArray(),
                    customdata = values.ToArray(),
                    line = new Line().With(new { width = 0 }),
                    hovertemplate = template + "<br>at (%{x}, %{y})<extra></extra>",
                }
            );

    private Trace2D Scatter() =>
        new Trace2D("scatter").With(
            new
            {
                mode = "lines",
                showlegend = false,
                xaxis = "x" + axes,
                yaxis = "y" + axes,
            }
        );
}
