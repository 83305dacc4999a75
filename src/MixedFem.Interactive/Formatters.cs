using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;
using XPlot.Plotly;

namespace MixedFem.Interactive;

/// <summary>
/// Hands the library's displays to the host, each as HTML with a plain text beside it.
/// </summary>
internal static class Formatters
{
    private const string Html = HtmlFormatter.MimeType;
    private const string Text = PlainTextFormatter.MimeType;
    private const string Latex = "text/latex";

    public static void Register()
    {
        foreach (var type in Displays.Types)
            Register(type, (Html, Displays.Html), (Text, Displays.Text));
        Register<ProgressDisplay.Frame>(frame => frame.ToHtml(), frame => frame.Line);
        Register<InteractiveFigure>(figure => figure.ToHtml(), figure => figure.ToString());
        Register<GenericChart>(
            chart => new InteractiveFigure(chart).ToHtml(),
            chart => new InteractiveFigure(chart).ToString()
        );
        Register<PlotlyChart>(XPlotCharts.Html, _ => XPlotCharts.Description);
    }

    /// <summary>Adds the one form that nbconvert's LaTeX export takes whole.</summary>
    public static void AddLatex()
    {
        foreach (var type in Displays.Types)
        {
            Register(
                type,
                (Html, Displays.Html),
                (Latex, result => Card.Of(result).ToLatex()),
                (Text, Displays.Text)
            );
        }
    }

    private static void Register<T>(Func<T, string> html, Func<T, string> text) =>
        Register(typeof(T), (Html, value => html((T)value)), (Text, value => text((T)value)));

    private static void Register(
        Type type,
        params (string MimeType, Func<object, string> Format)[] forms
    )
    {
        // What an interrupted cell has kept is still drawn.
        foreach (var (mimeType, format) in forms)
        {
            Formatter.Register(
                type,
                (value, writer) => writer.Write(Cancellation.Ignoring(() => format(value))),
                mimeType
            );
        }

        Formatter.SetPreferredMimeTypesFor(type, Array.ConvertAll(forms, form => form.MimeType));
    }
}
