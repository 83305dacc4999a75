namespace MixedFem.Solvers;

/// <summary>What every <see cref="IPreparedSolver"/> of ours asks of its vectors.</summary>
internal static class SolverArguments
{
    public static void Check(int size, double[] rightHandSide, double[] solution)
    {
        ArgumentNullException.ThrowIfNull(rightHandSide);
        ArgumentNullException.ThrowIfNull(solution);
        if (rightHandSide.Length != size || solution.Length != size)
        {
            throw new ArgumentException(
                Invariant(
                    $"The right-hand side has {rightHandSide.Length} entries and the solution {solution.Length}. Both need {size}."
                )
            );
        }

        if (size > 0 && ReferenceEquals(rightHandSide, solution))
            throw new ArgumentException(
                "The solution would overwrite the right-hand side. Pass two arrays.",
                nameof(solution)
            );
    }
}
