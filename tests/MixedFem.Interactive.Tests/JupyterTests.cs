using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MixedFem.Runner;
using MixedFem.Tests;

namespace MixedFem.Interactive.Tests;

/// <summary>Against Jupyter's own client, exporter and sanitiser.</summary>
public class JupyterTests
{
    // Runs the cells, interrupts each one that prints "busy", and exports the result to LaTeX.
    private const string Client = """
        import json, os, signal, sys
        import nbconvert, nbformat
        from jupyter_client.manager import start_new_kernel
        folder, cells = sys.argv[1], sys.argv[2:]
        os.environ['JUPYTER_PATH'] = folder
        signal.signal(signal.SIGINT, signal.default_int_handler)  # If ignored here, it is in the kernel.
        manager, client = start_new_kernel(kernel_name='test', cwd=folder, stdout=sys.stderr)
        notebook = nbformat.v4.new_notebook()
        def hear(message):
            if 'busy' in message['content'].get('text', ''):
                manager.interrupt_kernel()
            if message['msg_type'] in ('execute_result', 'display_data', 'error'):
                notebook.cells[-1].outputs.append(nbformat.v4.output_from_msg(message))
        try:
            for code in cells:
                notebook.cells.append(nbformat.v4.new_code_cell(code))
                client.execute_interactive(code, output_hook=hear, timeout=150)
        finally:
            manager.shutdown_kernel(now=True)
        print(json.dumps({'notebook': notebook, 'latex': nbconvert.LatexExporter().from_notebook_node(notebook)[0]}))
        """;

    // The third step waits until the interrupt has reached the library.
    private const string Interrupted = """
        var problem = Problem.Manufactured((x, y) => Sin(x) * y);
        IEnumerable<Mesh> Meshes()
        {
            yield return Mesh.UnitSquare(1);
            yield return Mesh.UnitSquare(2);
            Console.WriteLine("busy");
            while (true)
                Mesh.UnitSquare(2).RefineUniformly();
        }
        var run = problem.SolveOn(Meshes(), Element.RaviartThomas(0));
        var plot = run.Plot();
        run
        """;

    [SkippableFact]
    public void An_interrupted_run_keeps_its_steps_and_draws_them_also_in_latex()
    {
        using var scratch = new ScratchFolder();
        KernelSpec.Write(new Checkout(Repository.Root), scratch["kernels/test"]);
        string load = $$"""
            AppDomain.CurrentDomain.AssemblyResolve += (_, wanted) =>
                $@"{{AppContext.BaseDirectory}}{wanted.Name.Split(',')[0]}.dll" is var path
                && System.IO.File.Exists(path) ? System.Reflection.Assembly.LoadFrom(path) : null;
            {{File.ReadAllLines(Repository.File("src/MixedFem.Interactive/extension.dib"))[^1]}}
            """;
        string[] cells =
        [
            load,
            "var kept = 42; Notebook.PrepareForLatex();",
            Interrupted,
            "$\"{kept} {run.StopReason} {run.Steps.Count}\"",
        ];
        var result = JsonNode.Parse(Programs.Python("nbconvert", Client, [scratch.Path, .. cells]));

        var ran = NotebookFile.Parse(result["notebook"].ToJsonString());
        Assert.Empty(
            ran.Where(cell => cell.Failed)
                .SelectMany(cell => cell.Outputs)
                .Select(Outputs.ErrorText)
        );
        Assert.Contains("<img", NotebookFile.Text(ran[2].Outputs[^1]["data"]["text/html"]));
        Assert.Contains("42 Cancelled 2", ran[3].Outputs[^1].ToJsonString());

        string latex = (string)result["latex"];
        Assert.Contains(@"\begin{tabular}", latex);
        var figures = Regex.Matches(latex, @"\{(latex-figures/\w+\.png)\}");
        Assert.Equal(2, figures.Count(figure => File.Exists(scratch[figure.Groups[1].Value])));
    }

    [SkippableFact]
    public void Figures_pass_the_sanitiser_and_are_legible_on_any_page()
    {
        string sanitiser = Programs.Python(
            "notebook",
            "import notebook; print(notebook.__path__[0] + '/static/components/sanitizer/index.js', end='')"
        );
        Skip.IfNot(File.Exists(sanitiser), "This is not Jupyter Notebook 6.");
        var run = Examples.LShape.Problem.SolveUniformly(
            Examples.LShape.Mesh,
            Element.RaviartThomas(0),
            3
        );
        var answer = new Problem().WithSource(1).Enclose(Mesh.UnitSquare(2), Goal.Energy, 1e-3);
        using var scratch = new ScratchFolder();

        // It reports each image's share of white pixels and of dark ones, when drawn on black.
        File.WriteAllText(
            scratch["page.html"],
            $$"""
            <!DOCTYPE html><meta charset="utf-8"><body>
            <script>let jupyter; const define = factory => jupyter = factory();</script>
            <script src="{{new Uri(sanitiser).AbsoluteUri}}"></script>
            <script>
            const html = {{JsonSerializer.Serialize(run.ToHtml() + answer.ToHtml())}};
            document.body.innerHTML = jupyter.defaultSanitizer.sanitize(html, { allowedStyles: {} });
            const shares = image => {
              const { naturalWidth: width, naturalHeight: height } = image;
              const canvas = new OffscreenCanvas(width, height).getContext('2d');
              canvas.fillRect(0, 0, width, height);
              canvas.drawImage(image, 0, 0);
              const greens = canvas.getImageData(0, 0, width, height).data.filter((_, i) => i % 4 == 1);
              return [g => g == 255, g => g < 100].map(test => greens.filter(test).length / greens.length);
            };
            onload = () => document.body.textContent =
              JSON.stringify({ text: document.body.innerText, images: [...document.images].map(shares) });
            </script>
            """
        );
        string page = Programs.Chromium(scratch["page.html"]);

        var seen = JsonNode.Parse(
            WebUtility.HtmlDecode(Regex.Match(page, "<body>(.*)</body>").Groups[1].Value)
        );
        var images = seen["images"].Deserialize<double[][]>();
        Assert.InRange(images.Length, 3, 5);
        Assert.All(images, shares => Assert.InRange(shares[0], 0.3, 0.99));
        Assert.All(images, shares => Assert.InRange(shares[1], 0.001, 0.3));
        Assert.Contains("Guaranteed", (string)seen["text"]);
        Assert.Matches(@"= 0\.035\d*\[\d+, \d+\]", (string)seen["text"]);
        Assert.DoesNotMatch("unknowns N|font:", (string)seen["text"]);
    }
}
