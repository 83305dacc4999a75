using Microsoft.DotNet.Interactive.Formatting;
using XPlot.Plotly;

namespace MixedFem.Interactive;

/// <summary>
/// Hands the library's displays to the host, each as HTML with a plain text beside it.
/// </summary>
internal static class Formatters
{
    public static void Register()
    {
        foreach (var type in Displays.Types)
            Register(type, Displays.Html, Displays.Text);
        Register<ProgressDisplay.Frame>(frame => frame.ToHtml(), frame => frame.Line);
        Register<InteractiveFigure>(figure => figure.ToHtml(), figure => figure.ToString());
        Register<PlotlyChart>(XPlotCharts.Html, _ => XPlotCharts.Description);
    }

    private static void Register<T>(Func<T, string> html, Func<T, string> text) =>
        Register(typeof(T), value => html((T)value), value => text((T)value));

    private static void Register(Type type, Func<object, string> html, Func<object, string> text)
    {
        Formatter.Register(
            type,
            (value, writer) => writer.Write(html(value)),
            HtmlFormatter.MimeType
        );
        Formatter.Register(
            type,
            (value, writer) => writer.Write(text(value)),
            PlainTextFormatter.MimeType
        );
        Formatter.SetPreferredMimeTypesFor(
            type,
            HtmlFormatter.MimeType,
            PlainTextFormatter.MimeType
        );
    }
}
