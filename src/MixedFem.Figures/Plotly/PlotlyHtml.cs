namespace MixedFem;

/// <summary>
/// Puts a figure's JSON on a page. The JSON stays in an attribute, so no text in it is ever read as
/// script.
/// </summary>
internal static class PlotlyHtml
{
    /// <summary>The plotly.js that Plotly.NET carries.</summary>
    private const string Script = "plotly-2.28.0.min.js";

    // It draws whichever figures are still waiting, so that figures need no ids, and the same one
    // can be shown twice.
    private const string Draw = $$"""
        <script>
        (() => {
          const draw = plotly => document.querySelectorAll('.mixedfem-plotly[data-figure]').forEach(place => {
            const { data, layout, config } = JSON.parse(place.dataset.figure);
            delete place.dataset.figure;
            place.textContent = '';
            const clear = 'rgba(0,0,0,0)', ink = getComputedStyle(place).color, font = { color: ink, ...layout?.font };
            const modebar = { bgcolor: clear, color: 'grey', activecolor: ink };
            const page = { paper_bgcolor: clear, plot_bgcolor: clear, modebar };
            const dressed = layout?.template ? layout : { ...page, ...layout, font };
            place.style.height = (layout?.height ?? 480) + 'px';
            plotly.newPlot(place, data, dressed, { responsive: true, displaylogo: false, ...config });
          });
          const source = 'https://cdn.plot.ly/{{Script}}', onload = () => draw(window.Plotly);
          if (window.Plotly) onload();
          else if (window.requirejs) requirejs([source], draw);
          else document.head.append(Object.assign(document.createElement('script'), { src: source, onload }));
        })();
        </script>
        """;

    public static string Fragment(string json, string description, bool offline)
    {
        // Double quotes, which JSON is full of, can stay as they are inside single ones.
        string figure = Markup.Escape(json).Replace("&quot;", "\"", StringComparison.Ordinal);
        string words = Markup.Escape(description);
        string needs = offline ? "scripts" : "scripts, and the network or its Offline() form";
        return $"<div class=\"mixedfem-plotly\" role=\"figure\" aria-label=\"{words}\" style=\"max-width:960px\" "
            + $"data-figure='{figure}'>{words}. This interactive figure needs {needs}.</div>\n{(offline ? Library() : "")}{Draw}";
    }

    /// <summary>
    /// Plotly reads tags in a label, and TeX between dollars. It knows only some named entities,
    /// but all numbers.
    /// </summary>
    public static string Text(string text) =>
        string.Concat(
            text.Select(letter =>
                "<>&$".Contains(letter) ? Invariant($"&#{(int)letter};") : letter.ToString()
            )
        );

    private static string Library()
    {
        var assembly = typeof(Plotly.NET.GenericChart).Assembly;
        using var reader = new StreamReader(
            assembly.GetManifestResourceStream($"Plotly.NET.{Script}")!
        );
        // With a page's module loader hidden from it, plotly.js sets window.Plotly.
        return $"<script>if (!window.Plotly) ((define, module, exports) => {{\n{reader.ReadToEnd()}\n}})();</script>\n";
    }
}
