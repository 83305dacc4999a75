using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace MixedFem.Petsc;

/// <summary>The launcher's process: how it starts, what it prints, and how it is ended.</summary>
internal sealed partial class Job : IDisposable
{
    private const int KeptLines = 40;
    private const int Terminate = 15; // SIGTERM
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Process process;
    private readonly bool isLocal;
    private readonly BlockingCollection<(string Text, bool IsError)> lines = [];
    private readonly Queue<string> errors = [];
    private readonly Thread[] readers;
    private bool hasStarted;

    public Job(string[] launcher, int processes, string folder, bool isLocal)
    {
        this.isLocal = isLocal;
        try
        {
            process = Process.Start(Command(launcher, processes, folder))!;
        }
        catch (Win32Exception failure)
        {
            throw Workers.Failure(
                $"The launcher \"{launcher[0]}\" could not be started: "
                    + $"{Marshal.GetPInvokeErrorMessage(failure.NativeErrorCode)}. Install MPI (on "
                    + "Debian, openmpi-bin), load your site's module, or name the program and each "
                    + "argument apart, as in launcher: [\"srun\", \"--mpi=pmix\"].",
                failure
            );
        }

        readers = [Read(process.StandardOutput, false), Read(process.StandardError, true)];
    }

    public void Send(string line)
    {
        try
        {
            process.StandardInput.Write($"{line}\n");
        }
        catch (IOException)
        {
            // The launcher has ended, and the wait that follows says why.
        }
    }

    /// <summary>Returns when every worker is done, and throws if one fails or dies.</summary>
    public void AwaitAll(CancellationToken token)
    {
        while (true)
        {
            string line = NextLine(token) ?? throw Death();

            // A launcher may put the rank before each line.
            int failed = line.IndexOf(Protocol.Failed, StringComparison.Ordinal);
            if (failed >= 0)
                throw Workers.Failure(line[(failed + Protocol.Failed.Length)..]);
            if (line.Contains(Protocol.Done, StringComparison.Ordinal))
                break;
            Console.WriteLine(line);
        }

        hasStarted = true;
        while (errors.TryDequeue(out string? warning))
            Console.Error.WriteLine(warning);
    }

    /// <summary>Why the launcher has ended, or null if it goes on running.</summary>
    public SolverException? Ending()
    {
        if (!process.WaitForExit(Patience))
            return null;
        while (NextLine(default) is { } line)
            Console.WriteLine(line);
        return Death();
    }

    /// <summary>Lets idle workers end in order, which is when PETSc prints its log.</summary>
    public void Finish()
    {
        Send(Protocol.Stop);
        using var limit = new CancellationTokenSource(6 * Patience);
        try
        {
            while (NextLine(limit.Token) is { } line)
                Console.WriteLine(line);
        }
        catch (OperationCanceledException)
        {
            // Disposal ends them by force.
        }
    }

    /// <summary>
    /// Asks ever more firmly. Only a launcher that ends by itself also ends the workers on other
    /// machines, and removes its own files.
    /// </summary>
    public void Dispose()
    {
        try
        {
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has ended already.
        }

        if (!process.WaitForExit(Patience))
            _ = Signal(process.Id, Terminate);
        if (!process.WaitForExit(Patience))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private ProcessStartInfo Command(string[] launcher, int processes, string folder)
    {
        string runtime = RuntimeEnvironment.GetRuntimeDirectory();
        string host = Path.GetFullPath(Path.Combine(runtime, "../../../dotnet"));
        string[] worker = [File.Exists(host) ? host : "dotnet", Path.Combine(folder, "worker.dll")];
        var start = new ProcessStartInfo(
            launcher[0],
            [.. launcher[1..], "-n", Invariant($"{processes}"), .. worker]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A killed runtime would leave its debugger's pipes behind.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        start.Environment.TryAdd("OMP_NUM_THREADS", "1");
        if (isLocal)
            KeepOnThisMachine(start.Environment, folder);
        return start;
    }

    /// <summary>
    /// Makes Open MPI run as asked on a laptop or in a container. The user's own settings stand.
    /// </summary>
    private static void KeepOnThisMachine(IDictionary<string, string?> environment, string folder)
    {
        environment["TMPDIR"] = folder;
        environment.TryAdd("OMPI_MCA_pml", "ob1");
        environment.TryAdd("OMPI_MCA_btl", "self,vader");
        if (!environment.ContainsKey("OMPI_MCA_oob_tcp_if_exclude"))
            environment.TryAdd("OMPI_MCA_oob_tcp_if_include", "127.0.0.0/8");
        environment.TryAdd("OMPI_MCA_hwloc_base_binding_policy", "none");
        environment.TryAdd("OMPI_MCA_odls_base_sigkill_timeout", "0");
        environment.TryAdd("OMPI_MCA_rmaps_base_oversubscribe", "1");
        environment.TryAdd("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe");
        if (Environment.IsPrivilegedProcess)
        {
            environment.TryAdd("OMPI_ALLOW_RUN_AS_ROOT", "1");
            environment.TryAdd("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
        }
    }

    private Thread Read(StreamReader stream, bool isError)
    {
        var thread = new Thread(() =>
        {
            using (stream)
            {
                while (stream.ReadLine() is { } line)
                    lines.Add((line, isError));
            }
        })
        {
            IsBackground = true,
        };
        thread.Start();
        return thread;
    }

    /// <summary>The next line of standard output, or null once the launcher has ended.</summary>
    private string? NextLine(CancellationToken token)
    {
        while (true)
        {
            if (lines.TryTake(out var line, millisecondsTimeout: 10, token))
            {
                if (!line.IsError)
                    return line.Text;
                if (errors.Count < KeptLines && line.Text.Any(char.IsLetter))
                    errors.Enqueue(line.Text);
            }
            else if (process.HasExited)
            {
                Array.ForEach(readers, reader => reader.Join(Patience));
                if (lines.Count == 0)
                    return null;
            }
        }
    }

    private SolverException Death()
    {
        string cause = hasStarted
            ? "A PETSc worker died. If it ran out of memory (signal 9, or code 137), use more "
                + "machines or an iterative solver. Otherwise check the job's limits."
            : "PETSc's workers did not start. Check the launcher's arguments, and that every "
                + "machine has .NET at the same path as this one"
                + (
                    isLocal
                        ? ". For other machines, give a folder: that they share."
                        : ", and the folder."
                );
        return Workers.Failure(
            Invariant($"{cause} {process.StartInfo.FileName} ended with code {process.ExitCode}.")
                + string.Concat(errors.Select(line => $"\n{line}"))
        );
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);
}
