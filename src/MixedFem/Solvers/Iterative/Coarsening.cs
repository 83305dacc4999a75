namespace MixedFem.Solvers;

/// <summary>
/// Classical algebraic multigrid (Ruge and Stüben, 1987): some unknowns stay, and the rest are
/// interpolated along their strong couplings. A coupling is strong for a row if it is negative and
/// not far below the row's largest, so a poor conductor follows a good one but never the reverse.
/// </summary>
internal sealed class Coarsening
{
    private const double Strength = 0.25;
    private const int MostWeights = 4;
    private const double SmallestWeight = 0.2;
    private const int Chunk = 4096;
    private const int Fine = -1;
    private const int Undecided = -2;

    private readonly SparseMatrix matrix;
    private readonly double[] thresholds;

    /// <summary>For each row, how many others depend strongly on it.</summary>
    private readonly int[] influence;

    /// <summary>For each row that stays, its number on the coarse level.</summary>
    private readonly int[] numbers;
    private int count;

    private Coarsening(SparseMatrix matrix)
    {
        this.matrix = matrix;
        thresholds = HugePages.Uninitialised<double>(matrix.RowCount);
        influence = HugePages.Uninitialised<int>(matrix.RowCount);
        numbers = HugePages.Uninitialised<int>(matrix.RowCount);
        Loops.For(matrix.RowCount, FindThresholds, Chunk);
        Loops.For(matrix.RowCount, CountInfluence, Chunk);
        Split();
    }

    /// <summary>
    /// It has no columns where nothing is left to coarsen, which ends the hierarchy.
    /// </summary>
    public static SparseMatrix Prolongation(SparseMatrix matrix, Arena arena)
    {
        var coarsening = new Coarsening(matrix);
        return coarsening.count < 0.9 * matrix.RowCount
            ? new(arena, matrix.RowCount, coarsening.count, () => coarsening.Interpolate)
            : new(arena, matrix.RowCount, 0, () => (_, _) => { });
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
            bool depends = largest > 1e-3 * diagonal && diagonal > 0;
            thresholds[row] = depends ? -Strength * largest : double.NegativeInfinity;
            numbers[row] = depends ? Undecided : Fine;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void CountInfluence(int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            var columns = matrix.Row(row, out var values);
            int dependents = 0;
            for (int k = 0; k < columns.Length; k++)
                dependents += values[k] < thresholds[columns[k]] ? 1 : 0;
            influence[row] = dependents;
        }
    }

    /// <summary>
    /// Each row still undecided keeps the most influential of itself and those it depends on. All
    /// that depend on the kept one become fine.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Split()
    {
        for (int row = 0; row < numbers.Length; row++)
        {
            if (numbers[row] != Undecided)
                continue;
            int kept = MostInfluential(row);
            numbers[row] = Fine;
            numbers[kept] = count++;
            var columns = matrix.Row(kept, out var values);
            for (int k = 0; k < columns.Length; k++)
            {
                if (numbers[columns[k]] == Undecided & values[k] < thresholds[columns[k]])
                    numbers[columns[k]] = Fine;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MostInfluential(int row)
    {
        int best = row;
        var columns = matrix.Row(row, out var values);
        for (int k = 0; k < columns.Length; k++)
        {
            int other = columns[k];
            bool isCandidate = values[k] < thresholds[row] & numbers[other] == Undecided;
            if (isCandidate & influence[other] > influence[best])
                best = other;
        }

        return best;
    }

    /// <summary>
    /// Extended+i interpolation (De Sterck, Falgout, Nolting and Yang, 2008): the row's equation,
    /// with weak couplings moved to the diagonal, and each strong fine neighbour replaced by a mean
    /// of its own strong coarse neighbours and this row.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Interpolate(int row, RowBuilder builder)
    {
        if (numbers[row] >= 0)
        {
            builder.Append(numbers[row], 1);
            return;
        }

        var columns = matrix.Row(row, out var values);
        double diagonal = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            if (!(values[k] < thresholds[row]))
                diagonal += values[k];
            else if (numbers[columns[k]] >= 0)
                builder.Add(numbers[columns[k]], -values[k]);
            else
                diagonal += Distribute(columns[k], values[k], builder);
        }

        builder.KeepLargest(MostWeights, SmallestWeight, diagonal);
    }

    /// <summary>
    /// Shares out a coupling to a fine row, and returns the part that comes back.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Distribute(int row, double coupling, RowBuilder builder)
    {
        var columns = matrix.Row(row, out var values);
        double threshold = thresholds[row];
        double sum = coupling;
        for (int k = 0; k < columns.Length; k++)
            sum += values[k] * (values[k] < threshold & numbers[columns[k]] >= 0 ? 1 : 0);

        double share = coupling / sum;
        for (int k = 0; k < columns.Length; k++)
        {
            if (values[k] < threshold & numbers[columns[k]] >= 0)
                builder.Add(numbers[columns[k]], -share * values[k]);
        }

        return share * coupling;
    }
}
