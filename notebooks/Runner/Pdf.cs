using System.Text.RegularExpressions;

namespace MixedFem.Runner;

/// <summary>Prints a notebook's page with a browser, which keeps its figures as vectors.</summary>
internal sealed partial class Pdf(string browser)
{
    private static readonly string[] Names =
    [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "microsoft-edge",
    ];

    private static readonly string[] Places =
    [
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
        @"C:\Program Files\Google\Chrome\Application\chrome.exe",
        @"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    ];

    /// <summary>The printer, or null if no browser is found.</summary>
    public static Pdf? Find()
    {
        var onPath =
            from name in Names
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
                Path.PathSeparator
            )
            select Path.Combine(folder, name);
        var candidates = Environment.GetEnvironmentVariable("MIXEDFEM_BROWSER")
            is { Length: > 0 } chosen
            ? [chosen]
            : onPath.Concat(Places);
        return candidates.FirstOrDefault(File.Exists) is { } found ? new(found) : null;
    }

    /// <summary>Writes the PDF beside the page, and gives its path.</summary>
    public string Print(string page)
    {
        using var scratch = new ScratchFolder();

        // A link to a file would put the author's own folders into the PDF.
        File.WriteAllText(scratch["page.html"], LinkToFile().Replace(File.ReadAllText(page), "<a"));
        string[] arguments =
        [
            "--headless",
            // Chromium does not start as root with its sandbox.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--no-pdf-header-footer",
            "--virtual-time-budget=20000",
            $"--user-data-dir={scratch["profile"]}",
            $"--print-to-pdf={scratch["page.pdf"]}",
            new Uri(scratch["page.html"]).AbsoluteUri,
        ];
        string log = Shell.Require(browser, arguments, scratch.Path);
        if (!File.Exists(scratch["page.pdf"]))
            throw new RunnerException($"{browser} wrote no PDF.\n{log}");
        string pdf = Path.ChangeExtension(page, ".pdf");
        File.Move(scratch["page.pdf"], pdf, overwrite: true);
        return pdf;
    }

    [GeneratedRegex("""<a href="(?!#|https?:|mailto:)[^"<>]*"(?=[ >])""")]
    private static partial Regex LinkToFile();
}
