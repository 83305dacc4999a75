using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace MixedFem.Tests.Figures;

public class BrowserTests
{
    private const string Name = "<b>R&D_1%</b> \"$x$\" '%{y}' </script>";

    // Acts as a reader would, with the mouse, and leaves what it saw on the page.
    private const string Reader = """
        <script>
        // The slider acts in an animation frame. Chromium's virtual time drives timers and not
        // frames, so a pause outruns it.
        window.requestAnimationFrame = callback => setTimeout(() => callback(performance.now()), 16);
        window.cancelAnimationFrame = clearTimeout.bind(window);
        const pause = () => new Promise(done => setTimeout(done, 400));
        const mouse = async (target, type, x, y) => {
          target.dispatchEvent(new MouseEvent(type, { bubbles: true, clientX: x, clientY: y, buttons: 1, view: window }));
          await pause();
        };
        const texts = (figure, selector) => [...figure.querySelectorAll(selector)].map(node => node.textContent);
        addEventListener('load', async () => {
          await pause();
          const [run, mesh] = document.querySelectorAll('.mixedfem-plotly');
          const cells = () =>
              [...run.querySelectorAll('.x2y2 .js-fill')].map(path => path.getAttribute('d')).join('').split('M').length - 1;
          const seen = { lastCells: cells(), names: texts(mesh, '.gtitle, .legendtext') };

          const rail = run.querySelector('.slider-rail-touch-rect'), start = rail.getBoundingClientRect();
          await mouse(rail, 'mousedown', start.left + 1, start.top + 5);
          await mouse(run, 'mouseup', start.left + 1, start.top + 5);
          seen.firstCells = cells();

          const pane = run.querySelector('.x2y2 .nsewdrag'), box = pane.getBoundingClientRect();
          const { xaxis2, yaxis2 } = run._fullLayout, at = (x, y) => [box.left + xaxis2.l2p(x), box.top + yaxis2.l2p(y)];
          await mouse(pane, 'mousemove', ...at(1 / 3, 1 / 6));
          seen.hover = texts(run, '.hovertext')[0];

          await mouse(pane, 'mousedown', ...at(0.1, 0.1));
          await mouse(document, 'mousemove', ...at(0.35, 0.35));
          await mouse(document, 'mouseup', ...at(0.35, 0.35));
          seen.heightAfterZoom = run.layout.yaxis2.range[1] - run.layout.yaxis2.range[0];
          document.body.innerHTML = '<output></output>';
          document.querySelector('output').textContent = JSON.stringify(seen);
        });
        </script>
        """;

    [SkippableFact]
    public void Chromium_slides_hovers_and_zooms_with_the_network_off()
    {
        using var scratch = new Scratch();
        var mesh = Mesh.UnitSquare(2).WithRegion(Name, p => p.X < 0.5);
        var run = new Problem()
            .WithSource(p => p.X)
            .SolveUniformly(mesh, Element.RaviartThomas(0), 2);
        run.ToPlotly().Save(scratch["run.html"]);
        File.AppendAllText(scratch["run.html"], mesh.ToPlotly(Name).ToHtml() + Reader);

        string page = Programs.Chromium(scratch["run.html"]);
        string report = Regex.Match(page, "<body><output>(.*)</output>").Groups[1].Value;
        Assert.True(report != "", "The page's script did not finish.");
        var seen = JsonDocument.Parse(WebUtility.HtmlDecode(report)).RootElement;

        Assert.Equal(128, seen.GetProperty("lastCells").GetInt32());
        Assert.Equal(8, seen.GetProperty("firstCells").GetInt32());
        double indicator = run.Steps[0].Estimate.Indicators[mesh.Locate((1 / 3.0, 1 / 6.0))];
        Assert.StartsWith(
            FormattableString.Invariant($"indicator {indicator:G5}at (0.333"),
            seen.GetProperty("hover").GetString()
        );
        Assert.InRange(seen.GetProperty("heightAfterZoom").GetDouble(), 0.2, 0.35);
        Assert.Equal(
            2,
            seen.GetProperty("names").Deserialize<string[]>().Count(text => text == Name)
        );
    }
}
