using Plotly.NET;

namespace MixedFem;

/// <summary>
/// A Plotly.NET chart that draws itself at the end of a notebook cell, with zoom, hover values and
/// rotation. Get one from <c>ToPlotly()</c> on a mesh, a solution, a field, an estimate, a run or a
/// comparison.
/// </summary>
public sealed class InteractiveFigure
{
    private readonly string description;

    /// <summary>
    /// Wraps a chart of your own, or the <see cref="Chart"/> of another figure once you have styled
    /// it.
    /// </summary>
    /// <param name="chart">Any Plotly.NET chart.</param>
    /// <param name="description">What it shows, for readers who cannot see it.</param>
    public InteractiveFigure(GenericChart chart, string description = "A Plotly figure")
    {
        ArgumentNullException.ThrowIfNull(chart);
        ArgumentNullException.ThrowIfNull(description);
        Chart = chart;
        this.description = description;
    }

    /// <summary>The chart, to go on styling with Plotly.NET.</summary>
    public GenericChart Chart { get; }

    private bool IsOffline { get; init; }

    /// <summary>
    /// The same figure with plotly.js inside it, which adds 3.6 MB and needs no network.
    /// </summary>
    public InteractiveFigure Offline() => new(Chart, description) { IsOffline = true };

    /// <summary>
    /// The figure as a part of a web page. It fetches plotly.js unless it is <see cref="Offline"/>
    /// or the page has it.
    /// </summary>
    public string ToHtml() =>
        PlotlyHtml.Fragment(GenericChart.toJson(Chart), description, IsOffline);

    /// <summary>
    /// Writes a whole HTML page that needs no network. A failed write keeps the old file.
    /// </summary>
    /// <exception cref="ArgumentException">The name has another extension.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        Files.ExtensionOf(path, "an interactive figure", ".html", ".htm");
        SafeFile.WriteText(path, page => page.Write(Files.Page(description, Offline().ToHtml())));
    }

    /// <summary>What the figure shows, in words.</summary>
    public override string ToString() => description;
}
