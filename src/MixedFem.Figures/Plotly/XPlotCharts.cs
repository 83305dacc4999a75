using System.Text.RegularExpressions;
using XPlot.Plotly;
using static MixedFem.PlotlyObjects;

namespace MixedFem;

/// <summary>
/// Convergence histories for those who use XPlot. In a notebook, an XPlot chart draws itself.
/// </summary>
public static partial class XPlotCharts
{
    internal const string Description = "An XPlot chart";

    /// <summary>
    /// The estimate, and the error where it is known, against the unknowns on logarithmic axes.
    /// </summary>
    public static PlotlyChart ToXPlot(this Run run)
    {
        ArgumentNullException.ThrowIfNull(run);
        return ToChart(new History([run]));
    }

    /// <summary>
    /// The estimates, and the errors where they are known, against the unknowns on logarithmic
    /// axes.
    /// </summary>
    public static PlotlyChart ToXPlot(this Comparison comparison)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        return ToChart(new History(comparison.Runs));
    }

    /// <summary>
    /// XPlot gives its JSON only inside a script, and writes "" for a layout that is missing.
    /// </summary>
    internal static string Html(PlotlyChart chart)
    {
        var script = Script().Match(chart.GetPlottingJS());
        string layout = script.Groups["layout"].Value is ['{', ..] given ? given : "{}";
        return PlotlyHtml.Fragment(
            $"{{\"data\":{script.Groups["data"]},\"layout\":{layout}}}",
            Description,
            offline: false
        );
    }

    private static PlotlyChart ToChart(History history)
    {
        var traces = history.Lines.Select(series => new Scatter
        {
            x = series.X,
            y = series.Y,
            name = PlotlyHtml.Text(series.Name),
            mode = "lines+markers",
            line = new Line { color = series.Colour.Hex, dash = series.Dashed ? "dash" : "solid" },
        });
        return Chart.Plot(
            traces.ToList(),
            new Layout.Layout
            {
                xaxis = new Xaxis
                {
                    title = "unknowns",
                    type = "log",
                    exponentformat = "power",
                    gridcolor = Faint,
                },
                yaxis = new Yaxis
                {
                    title = history.Quantity,
                    type = "log",
                    exponentformat = "power",
                    gridcolor = Faint,
                },
                showlegend = true,
            }
        );
    }

    [GeneratedRegex(@"\Avar data = (?<data>.*);\s*\n\s*var layout = (?<layout>.*);")]
    private static partial Regex Script();
}
