using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace MixedFem;

/// <summary>
/// Builds Plotly.NET's objects from the attribute names of the plotly.js reference.
/// </summary>
internal static class PlotlyObjects
{
    /// <summary>For lines that must show on light and on dark pages.</summary>
    public const string Faint = "rgba(128,128,128,0.25)";
    public const string Grey = "#808080";

    /// <summary>Sets one attribute for each property of an anonymous object.</summary>
    public static T With<T>(this T target, object attributes)
        where T : DynamicObj.DynamicObj
    {
        foreach (var attribute in attributes.GetType().GetProperties())
            target.SetProperty(attribute.Name, attribute.GetValue(attributes));
        return target;
    }

    public static LinearAxis Axis(string label) =>
        new LinearAxis().With(
            new
            {
                title = new Title().With(new { text = PlotlyHtml.Text(label) }),
                gridcolor = Faint,
                linecolor = Grey,
                zeroline = false,
                exponentformat = "power",
                automargin = true,
            }
        );

    public static InteractiveFigure ToFigure(
        this Layout layout,
        IEnumerable<Trace> traces,
        string? title,
        string description
    )
    {
        layout.With(
            new
            {
                title = new Title().With(new { text = PlotlyHtml.Text(title ?? "") }),
                margin = new Margin().With(
                    new
                    {
                        l = 20,
                        r = 20,
                        b = 20,
                        t = title is null ? 30 : 60,
                    }
                ),
                hovermode = "closest",
                hoverdistance = 60,
                hoverlabel = new
                {
                    bgcolor = "#f6f8fa",
                    bordercolor = Grey,
                    font = new { color = "#1f2328" },
                    namelength = -1,
                },
            }
        );
        var chart = GenericChart.setLayout(
            layout,
            GenericChart.ofTraceObjects(useDefaults: false, traces)
        );
        return new(chart, title is null ? description : $"{title}. {description}");
    }
}
