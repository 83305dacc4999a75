using System.Diagnostics;
using System.Globalization;
using MixedFem.Tests;

// The tests share the environment and the console.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace MixedFem.Petsc.Tests;

/// <summary>
/// Gives a test a temporary folder of its own, and fails it if a file or a process is left there.
/// </summary>
public abstract class Sandbox : IDisposable
{
    private readonly string before = Environment.GetEnvironmentVariable("TMPDIR");

    protected Sandbox()
    {
        Folder = Directory.CreateTempSubdirectory("a b;$c").FullName;
        Environment.SetEnvironmentVariable("TMPDIR", Folder);
    }

    /// <summary>Its name would not survive a shell.</summary>
    protected string Folder { get; }

    protected static HybridSystem Square => Systems.CrouzeixRaviart(Mesh.UnitSquare(12));

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        Environment.SetEnvironmentVariable("TMPDIR", before);
        string[] files = Directory.GetFileSystemEntries(Folder);
        int[] processes = Processes("");
        Directory.Delete(Folder, recursive: true);
        Assert.Empty(files);
        Assert.Empty(processes);
    }

    protected static void RequirePetsc() => Programs.RequirePetsc();

    protected static string Refusal(PetscSolver solver) =>
        Assert.Throws<SolverException>(() => solver.Solve(Square)).Message;

    protected static string Printed(Action work)
    {
        var console = Console.Out;
        using var text = new StringWriter();
        Console.SetOut(text);
        try
        {
            work();
        }
        finally
        {
            Console.SetOut(console);
        }

        return text.ToString();
    }

    /// <summary>The processes that run a program of this name on something in the folder.</summary>
    protected int[] Processes(string program) =>
        [
            .. from process in Process.GetProcesses()
            let words = CommandOf(process.Id).Split('\0')
            where words[0].EndsWith(program, StringComparison.Ordinal)
            where words.Any(word => word.StartsWith(Folder, StringComparison.Ordinal))
            orderby process.Id
            select process.Id,
        ];

    private static string CommandOf(int process)
    {
        try
        {
            return File.ReadAllText(
                $"/proc/{process.ToString(CultureInfo.InvariantCulture)}/cmdline"
            );
        }
        catch (IOException)
        {
            return "";
        }
    }
}
