using System.Net;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ColorCode;

namespace MixedFem.Runner;

/// <summary>
/// A notebook as one HTML page that needs no network, and no script except for interactive figures.
/// </summary>
internal static partial class Page
{
    public static string Render(string name, IReadOnlyList<Cell> cells, string folder = "")
    {
        string body = string.Join('\n', cells.Select(cell => Section(cell, folder)));
        string title = Heading().Match(body) is { Success: true } heading
            ? Tag().Replace(heading.Value, "")
            : Escape(name);
        string plotly = body.Contains("class=\"mixedfem-plotly\"", StringComparison.Ordinal)
            ? $"<script>{Resource(Assembly.Load("Plotly.NET"), ".min.js")}</script>"
            : "";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title>
            <style>
            {Resource(typeof(Page).Assembly, "page.css")}</style>{plotly}
            </head>
            <body>
            <main>
            {body}
            </main>
            </body>
            </html>

            """;
    }

    private static string Section(Cell cell, string folder) =>
        cell.Type switch
        {
            "markdown" =>
                $"<section class=\"prose\">{Images.Embed(Prose.ToHtml(cell.Source), cell.Attachments, folder)}</section>",
            "code" =>
                $"<section><div class=\"code\">{Highlight(cell)}</div>{string.Concat(cell.Outputs.Select(Output))}</section>",
            _ => $"<section><pre>{Escape(cell.Source)}</pre></section>",
        };

    private static string Highlight(Cell cell)
    {
        bool fsharp =
            cell.Kernel == "fsharp" || cell.Source.StartsWith("#!fsharp", StringComparison.Ordinal);
        return new HtmlClassFormatter().GetHtmlString(
            cell.Source.TrimEnd(),
            fsharp ? Languages.FSharp : Languages.CSharp
        );
    }

    private static string Output(JsonObject output) =>
        Outputs.Type(output) switch
        {
            "error" => $"<pre class=\"output error\">{Escape(Outputs.ErrorText(output))}</pre>",
            "stream" => $"<pre class=\"output\">{Escape(NotebookFile.Text(output["text"]))}</pre>",
            _ => $"<div class=\"output\">{RichestForm(output["data"]!.AsObject())}</div>",
        };

    private static string RichestForm(JsonObject data)
    {
        string? Form(string mimeType, Func<string, string> toHtml) =>
            data[mimeType] is { } form ? toHtml(NotebookFile.Text(form)) : null;

        return Form("text/html", html => html)
            ?? Form("image/svg+xml", svg => svg)
            ?? Form("image/png", png =>
                $"<img alt=\"The cell's picture\" src=\"data:image/png;base64,{Escape(png)}\">"
            )
            ?? Form("text/markdown", Prose.ToHtml)
            ?? $"<pre>{Escape(NotebookFile.Text(data["text/plain"] ?? data.First().Value))}</pre>";
    }

    private static string Resource(Assembly assembly, string ending)
    {
        string name = assembly
            .GetManifestResourceNames()
            .Single(name => name.EndsWith(ending, StringComparison.Ordinal));
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    [GeneratedRegex("<h1.*?</h1>")]
    private static partial Regex Heading();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();
}
