using System.Diagnostics;
using System.Text;

namespace MixedFem.Runner;

/// <summary>
/// Runs one notebook at a time, reports its failing cells, writes its page, and on request saves
/// its outputs.
/// </summary>
internal sealed class NotebookRunner(IHost host, string pages, bool save, Pdf? pdf = null)
{
    public const int LargestSavedBytes = 3_000_000;

    /// <summary>A further folder to cut from the paths in outputs.</summary>
    public string? Root { get; init; }

    /// <summary>Whether the notebook passed. One that fails is never saved.</summary>
    public bool Run(string path)
    {
        Console.WriteLine($"Running {Path.GetFileName(path)}");
        var clock = Stopwatch.StartNew();
        try
        {
            string original = File.ReadAllText(path);
            string name = Path.GetFileNameWithoutExtension(path);
            string page = Path.Combine(pages, name + ".html");
            File.Delete(page);
            string folder = Path.GetDirectoryName(path)!;
            var cells = Execute(NotebookFile.Parse(original), folder);
            string[] errors =
            [
                .. cells
                    .Index()
                    .Where(at => at.Item.Failed)
                    .Select(at => Failure(at.Item, at.Index + 1)),
            ];
            foreach (string error in errors)
                Console.Error.WriteLine(error);

            File.WriteAllText(page, Page.Render(name, cells, folder));
            if (save && errors.Length == 0)
                Save(path, original, NotebookFile.Format(cells));
            Console.WriteLine(
                $"  {(errors.Length == 0 ? "passed" : "FAILED")} in {clock.Elapsed.TotalSeconds:F0} s: {page}"
            );
            if (pdf is not null && errors.Length == 0)
                Console.WriteLine($"  printed: {pdf.Print(page)}");
            return errors.Length == 0;
        }
        catch (Exception exception)
            when (exception is RunnerException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"  FAILED: {exception.Message}");
            return false;
        }
    }

    private List<Cell> Execute(List<Cell> cells, string folder)
    {
        // Only code goes to the host. Jupyter ignores a cell's metadata, so a kernel other than C#
        // is named in the source.
        static bool Runs(Cell cell) => cell.IsCode && !string.IsNullOrWhiteSpace(cell.Source);
        var code = cells
            .Where(Runs)
            .Select(cell =>
                cell with
                {
                    Source =
                        cell.Kernel == "csharp" ? cell.Source : $"#!{cell.Kernel}\n{cell.Source}",
                    Kernel = "csharp",
                    Outputs = [],
                }
            )
            .ToList();

        using var scratch = new ScratchFolder();
        string input = scratch["input.ipynb"];
        string output = scratch["output.ipynb"];
        File.WriteAllText(input, NotebookFile.Format(code));
        var (exitCode, log) = host.Execute(input, output, folder);
        var executed = new Queue<Cell>(
            File.Exists(output) ? NotebookFile.Parse(File.ReadAllText(output)) : []
        );
        if (executed.Count != code.Count || (exitCode != 0 && !executed.Any(cell => cell.Failed)))
            throw new RunnerException(
                $"The host ended with code {exitCode} and no complete result.\n{log}"
            );

        string[] folders =
        [
            folder,
            Root ?? folder,
            Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
        ];
        return cells.ConvertAll(cell =>
            cell with
            {
                Outputs = Runs(cell) ? Outputs.Clean(executed.Dequeue().Outputs, folders) : [],
            }
        );
    }

    private static string Failure(Cell cell, int number)
    {
        // Jupyter's error says only "compilation error", and leaves the compiler's messages on
        // standard error.
        var messages = cell
            .Outputs.Where(output =>
                (string?)output["name"] == "stderr" || Outputs.Type(output) == "error"
            )
            .Select(output =>
                output["text"] is { } text
                    ? NotebookFile.Text(text).Trim()
                    : Outputs.ErrorText(output)
            );
        return $"  Cell {number} failed. It starts: {cell.Source.Trim().Split('\n')[0]}\n"
            + $"    {string.Join('\n', messages).ReplaceLineEndings("\n    ")}";
    }

    private static void Save(string path, string original, string text)
    {
        int bytes = Encoding.UTF8.GetByteCount(text);
        if (bytes > LargestSavedBytes)
        {
            throw new RunnerException(
                $"Not saved: with its outputs it has {bytes / 1e6:F2} MB, and the limit is "
                    + $"{LargestSavedBytes / 1e6} MB. "
                    + "Show fewer or smaller figures."
            );
        }

        if (File.ReadAllText(path) != original)
            throw new RunnerException("Not saved: the file was edited while it ran. Run it again.");
        string draft = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            File.WriteAllText(draft, text);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
