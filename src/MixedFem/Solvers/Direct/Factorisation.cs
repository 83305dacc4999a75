namespace MixedFem.Solvers;

/// <summary>
/// Fills the factor from the leaves up. Large subtrees are tasks, and small ones use a stack.
/// </summary>
internal sealed unsafe class Factorisation(
    Dissection dissection,
    TileKernel kernel,
    BufferPool pool
)
{
    /// <summary>
    /// The factor, the updates that threads and pool hold at one time, and the cells' own data.
    /// </summary>
    public static double Bytes(Dissection dissection) =>
        sizeof(double)
        * (
            dissection.Root.SubtreeFactorSize
            + 2.0 * dissection.Root.MatrixScratch
            + 3.0 * dissection.System.Matrices.Length
        );

    /// <summary>Factors a subtree, and returns the update of its root.</summary>
    public NativeBuffer Factor(Front front, double* factor)
    {
        if (!front.IsLarge)
        {
            NativeBuffer result = pool.Rent(front.UpdateSize);
            NativeBuffer stack = pool.Rent(front.MatrixScratch);
            FactorOnStack(front, factor, result.Start, stack.Start);
            pool.Return(stack);
            return result;
        }

        var first = front.First;
        var second = front.Second;
        var (a, b) = Fork.Both(
            () => Factor(first, factor),
            () => Factor(second, factor + first.SubtreeFactorSize)
        );
        var update = pool.Rent(front.UpdateSize);
        var matrix = new FrontMatrix(front, factor, update.Start);
        matrix.Assemble(a.Start, b.Start);
        pool.Return(a);
        pool.Return(b);
        matrix.Eliminate(kernel);
        return update;
    }

    [MethodImpl(Jit.Hot)]
    private void FactorOnStack(Front front, double* factor, double* update, double* stack)
    {
        var matrix = new FrontMatrix(front, factor, update);
        if (front is { IsLeaf: false, First: var first, Second: var second })
        {
            double* secondUpdate = stack + first.UpdateSize;
            FactorOnStack(first, factor, stack, secondUpdate);
            FactorOnStack(
                second,
                factor + first.SubtreeFactorSize,
                secondUpdate,
                secondUpdate + second.UpdateSize
            );
            matrix.Assemble(stack, secondUpdate);
        }
        else
        {
            matrix.Assemble(dissection);
        }

        matrix.Eliminate(kernel);
    }
}
