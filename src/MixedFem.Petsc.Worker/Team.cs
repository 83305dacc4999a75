using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace MixedFem.Petsc.Worker;

/// <summary>This worker's place among the others, and its line to the calling process.</summary>
internal sealed unsafe partial class Team
{
    private readonly string folder;
    private static readonly BlockingCollection<string> Turns = [];

    public Team(string folder, int processes)
    {
        this.folder = folder;
        Mpi(MPI_Comm_size(Petsc.World, out int size));
        Mpi(MPI_Comm_rank(Petsc.World, out int rank));
        Rank = rank;
        if (size != processes)
        {
            throw new WorkerException(
                Invariant(
                    $"The launcher was asked for {processes} processes, and MPI sees {size}. "
                )
                    + "Use the launcher of the MPI that PETSc was built with. "
                    + "With srun, choose that MPI's plugin by --mpi."
            );
        }

        if (rank == 0)
            new Thread(Listen) { IsBackground = true }.Start();
    }

    public int Rank { get; }

    /// <summary>
    /// Ends this process at once, and the launcher then ends the rest. An orderly exit would wait
    /// for workers that may be inside a collective call.
    /// </summary>
    public static void Abandon(string why)
    {
        Console.Out.Write($"{Protocol.Failed}{why.ReplaceLineEndings(" ")}\n");
        Exit(1);
    }

    /// <summary>
    /// Tells the caller once all are done, and returns its next request, or null at the end.
    /// </summary>
    public BinaryReader? AwaitRequest(int step)
    {
        Meet();
        if (Rank == 0)
        {
            Console.Out.Write($"{Protocol.Done}\n");
            Turns.Take();
        }

        Meet();
        string path = Protocol.RequestFile(folder, step, Rank);
        return File.Exists(path) ? new(File.OpenRead(path)) : null;
    }

    /// <summary>A blocking barrier would spin, and take the cores from the caller.</summary>
    private static void Meet()
    {
        long* status = stackalloc long[16];
        Mpi(MPI_Ibarrier(Petsc.World, out nint barrier));
        while (true)
        {
            Mpi(MPI_Test(ref barrier, out int isComplete, status));
            if (isComplete != 0)
                return;
            Thread.Sleep(1);
        }
    }

    /// <summary>
    /// Input ends if the caller has cancelled or died, or another worker has died.
    /// </summary>
    private void Listen()
    {
        using var input = new StreamReader(Console.OpenStandardInput());
        while (input.ReadLine() is { } line)
        {
            Turns.Add(line);
            if (line == Protocol.Stop)
                return;
        }

        Protocol.Remove(folder);
        Console.Error.WriteLine("The launcher has closed the first worker's standard input.");
        Exit(1);
    }

    private static void Mpi(int code)
    {
        if (code != 0)
            throw new WorkerException(
                Invariant($"MPI failed with code {code}. Check the network.")
            );
    }

    // A handle is a pointer in Open MPI and an int in MPICH. One register holds either.
    [LibraryImport(Petsc.Library)]
    private static partial int MPI_Comm_size(nint communicator, out int size);

    [LibraryImport(Petsc.Library)]
    private static partial int MPI_Comm_rank(nint communicator, out int rank);

    [LibraryImport(Petsc.Library)]
    private static partial int MPI_Ibarrier(nint communicator, out nint request);

    [LibraryImport(Petsc.Library)]
    private static partial int MPI_Test(ref nint request, out int flag, void* status);

    [LibraryImport("libc", EntryPoint = "_exit")]
    private static partial void Exit(int status);
}
