using MixedFem.Runner;
using MixedFem.Tests;

namespace MixedFem.Interactive.Tests;

public class CommittedNotebookTests
{
    public static TheoryData<string> Names =>
        [.. new Checkout(Repository.Root).AllNotebooks().Select(Path.GetFileName)];

    /// <summary>
    /// The cure for a failure is <c>dotnet run notebooks/run.cs -- name --save</c>.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Is_saved_with_clean_outputs_checks_and_versions(string name)
    {
        string path = Repository.File($"notebooks/{name}");
        string text = File.ReadAllText(path);
        var cells = NotebookFile.Parse(text);
        var code = cells.FindAll(cell => cell.IsCode);
        var cleaned = cells.Select(cell =>
            cell with
            {
                Outputs = Outputs.Clean(cell.Outputs, Repository.Root),
            }
        );

        Assert.Equal(NotebookFile.Format(cleaned), text);
        Assert.InRange(new FileInfo(path).Length, 1, NotebookRunner.LargestSavedBytes);
        Assert.DoesNotContain(code, cell => cell.Failed);
        Assert.Contains(code, cell =>
            cell.Source.Contains("Notebook.Check(", StringComparison.Ordinal)
        );
        Assert.Contains(code[^1].Outputs, output =>
            output.ToJsonString().Contains("MathNet.Numerics", StringComparison.Ordinal)
        );
    }
}
