using System.Diagnostics;
using System.Text.Json;
using MixedFem.Tests;

namespace MixedFem.Benchmarks;

/// <summary>
/// Takes each measurement once, as the fastest of a few fresh processes, and prints it.
/// </summary>
internal sealed class Launcher(int repeats, string python)
{
    private static readonly string Dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH")
        ?? "dotnet";
    private readonly Dictionary<string, Measurement> known = [];

    /// <summary>
    /// The first runs after a build are slower, and a slow case A would flatter every row that is
    /// divided by it.
    /// </summary>
    public static void Settle()
    {
        for (int run = 0; run < 6; run++)
            LastLine(new(Dotnet, [typeof(Launcher).Assembly.Location, "--measure", "A"]));
    }

    /// <summary>Without a number of threads, every setting of the runtime is its default.</summary>
    public Measurement Ours(string workload, int? threads = null) =>
        Fastest(
            threads is null
                ? workload
                : Invariant($"{workload}, {threads} thread{(threads == 1 ? "" : "s")}"),
            repeats,
            _ =>
            {
                var start = new ProcessStartInfo(
                    Dotnet,
                    [typeof(Launcher).Assembly.Location, "--measure", workload]
                );
                if (threads is not null)
                {
                    // Told of one processor, the runtime would put off optimising, and flatter the
                    // second thread.
                    start.Environment["DOTNET_PROCESSOR_COUNT"] = "2";
                    start.ArgumentList.Add(Invariant($"{threads}"));
                }

                return LastLine(start);
            }
        );

    /// <summary>FEniCSx, with one process for each processor.</summary>
    public Measurement Peer(string name) => Fastest($"{name}, FEniCSx", repeats, _ =>
        {
            string script = Repository.File("tests/MixedFem.Benchmarks/fenicsx.py");
            string[] local = ["--mca", "btl", "self,vader"];
            string[] root = Environment.IsPrivilegedProcess ? ["--allow-run-as-root"] : [];
            string count = Invariant($"{Environment.ProcessorCount}");
            var start = new ProcessStartInfo(
                "mpiexec",
                [.. local, .. root, "--use-hwthread-cpus", "-n", count, python, script, name]
            );
            start.Environment["OMP_NUM_THREADS"] = "1";

            // These would hold OpenBLAS to a slower kernel than the processor's own.
            start.Environment.Remove("OPENBLAS_CORETYPE");
            start.Environment.Remove("OPENBLAS_L2_SIZE");
            return LastLine(start);
        });

    /// <summary>Runs cells after <c>#r</c> under dotnet-repl.</summary>
    public Measurement Notebook(string name, string[] cells) => Fastest(name, repeats, _ =>
        {
            var folder = Directory.CreateTempSubdirectory("mixedfem-benchmark");
            try
            {
                string notebook = Path.Combine(folder.FullName, "benchmark.ipynb");
                string result = Path.Combine(folder.FullName, "result.json");
                File.WriteAllText(notebook, Notebooks.Write(cells, result));
                LastLine(new(Dotnet, ["run", Repository.File("notebooks/run.cs"), "--", notebook]));
                return File.ReadAllText(result);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });

    private Measurement Fastest(string name, int runs, Func<int, string> measure)
    {
        if (known.TryGetValue(name, out var result))
            return result;
        result = Enumerable
            .Range(0, runs)
            .Select(run => JsonSerializer.Deserialize<Measurement>(measure(run))!)
            .MinBy(m => m.Seconds)!;
        Console.WriteLine($"{name,-20} {result}");
        return known[name] = result;
    }

    private static string LastLine(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.WorkingDirectory) = (true, Repository.Root);

        // A build node that stayed alive would hold the pipe open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        using var process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.TrimEnd().Split('\n')[^1]
            : throw new InvalidOperationException(
                $"{start.FileName} {string.Join(' ', start.ArgumentList)} failed.\n{output}"
            );
    }
}
