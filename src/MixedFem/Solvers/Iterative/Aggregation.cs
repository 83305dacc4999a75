namespace MixedFem.Solvers;

/// <summary>
/// Smoothed aggregation (Vaněk, Mandel and Brezina, 1996), for the levels below the vertices. A
/// coupling is strong for a row if it is negative and not far below the row's largest, so a poor
/// conductor follows a good one but never the reverse.
/// </summary>
internal sealed class Aggregation
{
    private const double Strength = 0.25;

    // 4/3 over the spectral radius of the filtered matrix, which is at most 2 once it is scaled by
    // its diagonal.
    private const double Damping = 2.0 / 3;
    private const int None = -1;

    private readonly SparseMatrix matrix;
    private readonly double[] thresholds;
    private readonly int[] aggregates;
    private int count;

    private Aggregation(SparseMatrix matrix)
    {
        this.matrix = matrix;
        thresholds = new double[matrix.RowCount];
        aggregates = new int[matrix.RowCount];
        aggregates.AsSpan().Fill(None);
        Loops.For(matrix.RowCount, FindThresholds, chunkSize: 4096);
        Seed();
        AttachTheRest();
    }

    /// <summary>
    /// It has no columns where nothing is left to coarsen, which ends the hierarchy.
    /// </summary>
    public static SparseMatrix Prolongation(SparseMatrix matrix)
    {
        var aggregation = new Aggregation(matrix);
        return aggregation.count < 0.9 * matrix.RowCount
            ? new(matrix.Arena, matrix.RowCount, aggregation.count, () =>
                aggregation.AddSmoothedRow
            )
            : new(matrix.Arena, matrix.RowCount, 0, () => (_, _) => { });
    }

    [MethodImpl(Jit.Hot)]
    private void FindThresholds(int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            matrix.Row(row, out var values);
            double largest = 0;
            double diagonal = 0;
            foreach (double value in values)
            {
                largest = double.MaxNative(largest, -value);
                diagonal = double.MaxNative(diagonal, value);
            }

            // The smoother alone deals with a row that hardly depends on any other.
            thresholds[row] =
                largest > 1e-3 * diagonal && diagonal > 0
                    ? -Strength * largest
                    : double.NegativeInfinity;
        }
    }

    /// <summary>
    /// Makes an aggregate of each row and its mutually strong neighbours, if all of them are still
    /// free.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Seed()
    {
        for (int row = 0; row < aggregates.Length; row++)
        {
            var columns = matrix.Row(row, out var values);
            bool isFree = aggregates[row] == None;
            bool hasNeighbour = false;
            for (int k = 0; k < columns.Length && isFree; k++)
            {
                if (IsMutual(row, columns[k], values[k]))
                {
                    isFree = aggregates[columns[k]] == None;
                    hasNeighbour = true;
                }
            }

            if (!isFree || !hasNeighbour)
                continue;
            for (int k = 0; k < columns.Length; k++)
            {
                if (IsMutual(row, columns[k], values[k]))
                    aggregates[columns[k]] = count;
            }

            aggregates[row] = count++;
        }
    }

    /// <summary>
    /// A row joins its strongest neighbour among the seeds, or else the strongest that has found a
    /// place.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void AttachTheRest()
    {
        int[] seeds = [.. aggregates];
        for (int row = 0; row < aggregates.Length; row++)
        {
            if (aggregates[row] == None)
                aggregates[row] = StrongestNeighbour(row, seeds);
        }

        for (int row = 0; row < aggregates.Length; row++)
        {
            if (aggregates[row] == None && thresholds[row] > double.NegativeInfinity)
                aggregates[row] = StrongestNeighbour(row, aggregates) is var found and not None
                    ? found
                    : count++;
        }
    }

    [MethodImpl(Jit.Hot)]
    private int StrongestNeighbour(int row, int[] places)
    {
        var columns = matrix.Row(row, out var values);
        var best = None;
        var strongest = thresholds[row];
        for (int k = 0; k < columns.Length; k++)
        {
            if (values[k] < strongest && places[columns[k]] != None)
            {
                best = places[columns[k]];
                strongest = values[k];
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMutual(int row, int column, double value) =>
        value < thresholds[row] && value < thresholds[column];

    /// <summary>
    /// One damped Jacobi step on the aggregates' indicators, with the weak couplings moved to the
    /// diagonal.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void AddSmoothedRow(int row, RowBuilder builder)
    {
        if (aggregates[row] == None)
            return;
        var columns = matrix.Row(row, out var values);
        double sum = 0;
        double strong = 0;
        foreach (double value in values)
        {
            sum = sum + value;
            strong = value < thresholds[row] ? strong - value : strong;
        }
        double weight = -Damping / (strong + Math.Max(0, sum));
        builder.Add(aggregates[row], 1 - Damping);
        for (int k = 0; k < columns.Length; k++)
        {
            if (values[k] < thresholds[row] && aggregates[columns[k]] != None)
                builder.Add(aggregates[columns[k]], weight * values[k]);
        }
    }
}
