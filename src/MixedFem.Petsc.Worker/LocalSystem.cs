using System.Diagnostics;
using System.Runtime.InteropServices;
using static MixedFem.Petsc.Worker.Petsc;

namespace MixedFem.Petsc.Worker;

/// <summary>One worker's rows of the matrix, and its part of the solver.</summary>
internal sealed unsafe class LocalSystem
{
    private readonly int size;
    private nint matrix;
    private nint solver;
    private nint load;
    private nint solution;

    /// <summary>Reads the first request, whose layout <see cref="Protocol"/> gives.</summary>
    public LocalSystem(BinaryReader request)
    {
        int perFacet = request.ReadInt32();
        int facets = request.ReadInt32();
        size = perFacet * facets;
        Check(MatCreate(World, out matrix));
        Check(MatSetSizes(matrix, size, size, Determine, Determine));
        Check(MatSetBlockSize(matrix, perFacet));
        Check(MatSetType(matrix, "aij"));
        Check(MatSetFromOptions(matrix));
        Preallocate(request, perFacet, facets);
        AddCells(request, perFacet);
        Check(MatAssemblyBegin(matrix, FinalAssembly));
        Check(MatAssemblyEnd(matrix, FinalAssembly));
        Check(MatSetOption(matrix, PositiveDefinite, 1));
        Check(MatCreateVecs(matrix, out solution, out load));

        Check(KSPCreate(World, out solver));
        Check(KSPSetOperators(solver, matrix, matrix));
        Check(KSPSetFromOptions(solver));
        Check(KSPSetUp(solver));
    }

    public void Solve(BinaryReader request, string answerFile)
    {
        Check(KSPSetTolerances(solver, request.ReadDouble(), Unchanged, Unchanged, Unchanged));
        WithEntries(load, request.ReadAll);
        WithEntries(solution, entries => entries.Clear());
        Check(KSPSolve(solver, load, solution));

        Check(KSPGetConvergedReason(solver, out int reason));
        Check(KSPGetConvergedReasonString(solver, out nint words));
        Check(KSPGetIterationNumber(solver, out int iterations));
        using var process = Process.GetCurrentProcess();
        using var answer = new BinaryWriter(File.Create(answerFile));
        new Outcome(
            reason > 0,
            Marshal.PtrToStringUTF8(words)!,
            iterations,
            process.PeakWorkingSet64,
            UnusedOptions()
        ).Write(answer);
        WithEntries(solution, entries => answer.WriteAll<double>(entries));
    }

    public void Destroy()
    {
        Check(KSPDestroy(ref solver));
        Check(VecDestroy(ref load));
        Check(VecDestroy(ref solution));
        Check(MatDestroy(ref matrix));
    }

    private void Preallocate(BinaryReader request, int perFacet, int facets)
    {
        var own = new int[facets];
        var others = new int[facets];
        for (int facet = 0; facet < facets; facet++)
        {
            own[facet] = request.ReadInt32();
            others[facet] = request.ReadInt32();
        }

        Check(MatXAIJSetPreallocation(matrix, perFacet, own, others, own, others));
    }

    /// <summary>PETSc skips a negative number, which is that of a fixed facet.</summary>
    private void AddCells(BinaryReader request, int perFacet)
    {
        int[] numbers = [];
        double[] entries = [];
        for (int left = request.ReadInt32(); left > 0; left--)
        {
            int facets = request.ReadInt32();
            Array.Resize(ref numbers, facets);
            Array.Resize(ref entries, facets * perFacet * facets * perFacet);
            request.ReadAll<int>(numbers);
            request.ReadAll<double>(entries);
            Check(
                MatSetValuesBlocked(matrix, facets, numbers, facets, numbers, entries, AddValues)
            );
        }
    }

    private void WithEntries(nint vector, Action<Span<double>> use)
    {
        Check(VecGetArray(vector, out double* entries));
        use(new(entries, size));
        Check(VecRestoreArray(vector, ref entries));
    }
}
