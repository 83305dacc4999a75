using System.Buffers;

namespace MixedFem.Solvers;

/// <summary>
/// The factor L of a system, and the substitutions with it. Vectors pass up and down the tree as
/// the update matrices did, so no two tasks write to the same entry and the order of every sum is
/// fixed.
/// </summary>
internal sealed unsafe class CholeskyFactor : IPreparedSolver
{
    private readonly Dissection dissection;
    private readonly int[] facets;
    private readonly int perFacet;
    private readonly NativeBuffer? entries;
    private readonly CancellationToken token;

    public CholeskyFactor(HybridSystem system, TileKernel kernel, CancellationToken token)
    {
        dissection = new Dissection(system);
        facets = dissection.Facets;
        perFacet = system.UnknownsPerFacet;
        this.token = token;
        try
        {
            MemoryBudget.Require(
                Factorisation.Bytes(dissection),
                Invariant($"The Cholesky factor for {system.Size:N0} multipliers"),
                "Use LinearSolver.Multigrid, a coarser mesh or a lower degree."
            );
            entries = new NativeBuffer(dissection.Root.SubtreeFactorSize);
            using var pool = new BufferPool();
            new Factorisation(dissection, kernel, pool).Factor(dissection.Root, entries.Start);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Solve(double[] rightHandSide, double[] solution, double tolerance)
    {
        ObjectDisposedException.ThrowIf(entries!.IsClosed, this);
        SolverArguments.Check(dissection.System.Size, rightHandSide, solution);
        token.ThrowIfCancellationRequested();
        Array.Clear(solution);
        ForwardTask(dissection.Root, entries.Start, rightHandSide, solution);
        BackwardTask(dissection.Root, entries.Start, solution, []);
        GC.KeepAlive(this);
    }

    public void Dispose()
    {
        entries?.Dispose();
        dissection.Dispose();
    }

    private static double[] Workspace(Front front) =>
        new double[front.Rows + (front.IsLarge ? 0 : front.VectorScratch)];

    /// <summary>Returns an array that begins with the front's vector.</summary>
    private double[] ForwardTask(Front front, double* factor, double[] load, double[] solution)
    {
        var vector = Workspace(front);
        fixed (double* x = vector)
        {
            if (front is { IsLarge: true, First: var first, Second: var second })
            {
                var (a, b) = Fork.Both(
                    () => ForwardTask(first, factor, load, solution),
                    () => ForwardTask(second, factor + first.SubtreeFactorSize, load, solution)
                );
                AddBorder(first, a, x);
                AddBorder(second, b, x);
                ForwardPivots(front, factor, load, solution, x);
            }
            else
            {
                Forward(front, factor, load, solution, x);
            }
        }

        return vector;
    }

    /// <summary>
    /// The front's vector <paramref name="x"/> is followed by room for those below it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Forward(Front front, double* factor, double[] load, double[] solution, double* x)
    {
        double* below = x + front.Rows;
        for (double* strip = x; strip < below; strip += Front.Tile)
            default(Octet).Store(strip);
        if (front is { IsLeaf: false, First: var first, Second: var second })
        {
            Forward(first, factor, load, solution, below);
            AddBorder(first, new(below, first.Rows), x);
            Forward(second, factor + first.SubtreeFactorSize, load, solution, below);
            AddBorder(second, new(below, second.Rows), x);
        }

        ForwardPivots(front, factor, load, solution, x);
    }

    [MethodImpl(Jit.Hot)]
    private void ForwardPivots(
        Front front,
        double* factor,
        double[] load,
        double[] solution,
        double* x
    )
    {
        AddPivots(front, load, x);
        new FrontMatrix(front, factor).Forward(x);
        StorePivots(front, x, solution);
    }

    private void BackwardTask(Front front, double* factor, double[] solution, double[] parent)
    {
        var vector = Workspace(front);
        var sums = ArrayPool<double>.Shared.Rent(FrontMatrix.SumsPerRow * vector.Length);
        fixed (
            double* above = parent,
                x = vector,
                room = sums
        )
        {
            if (front is { IsLarge: true, First: var first, Second: var second })
            {
                BackwardPivots(front, factor, solution, above, x, room);
                Fork.Both(
                    () => BackwardTask(first, factor, solution, vector),
                    () => BackwardTask(second, factor + first.SubtreeFactorSize, solution, vector)
                );
            }
            else
            {
                Backward(front, factor, solution, above, x, room);
            }
        }

        ArrayPool<double>.Shared.Return(sums);
    }

    [MethodImpl(Jit.Hot)]
    private void Backward(
        Front front,
        double* factor,
        double[] solution,
        double* parent,
        double* x,
        double* sums
    )
    {
        BackwardPivots(front, factor, solution, parent, x, sums);
        if (front is { IsLeaf: false, First: var first, Second: var second })
        {
            Backward(second, factor + first.SubtreeFactorSize, solution, x, x + front.Rows, sums);
            Backward(first, factor, solution, x, x + front.Rows, sums);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void BackwardPivots(
        Front front,
        double* factor,
        double[] solution,
        double* parent,
        double* x,
        double* sums
    )
    {
        for (double* strip = x, end = x + front.Rows; strip < end; strip += Front.Tile)
            default(Octet).Store(strip);
        double* border = x + front.BorderStart;
        foreach (int row in front.Border)
            *border++ = parent[row];
        AddPivots(front, solution, x);
        new FrontMatrix(front, factor).Backward(x, sums);
        StorePivots(front, x, solution);
    }

    [MethodImpl(Jit.HotInline)]
    private static void AddBorder(Front child, ReadOnlySpan<double> vector, double* parent)
    {
        int at = child.BorderStart;
        foreach (int row in child.Border)
            parent[row] += vector[at++];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPivots(Front front, double[] source, double* x)
    {
        x += front.Padding;
        foreach (int facet in front.Facets.Of(facets))
        {
            for (int i = facet * perFacet, end = i + perFacet; i < end; i++)
                *x++ += source[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StorePivots(Front front, double* x, double[] target)
    {
        x += front.Padding;
        foreach (int facet in front.Facets.Of(facets))
        {
            for (int i = facet * perFacet, end = i + perFacet; i < end; i++)
                target[i] = *x++;
        }
    }
}
