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
            ? coarsening.Interpolation(arena)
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
    private SparseMatrix Interpolation(Arena arena)
    {
        var sums = HugePages.Uninitialised<double>(numbers.Length);
        var toCoarse = new SparseMatrix(arena, numbers.Length, count, () =>
            [MethodImpl(Jit.Hot)]
        (row, builder) => sums[row] = AddStrongCoarse(row, builder)
        );
        return new(arena, numbers.Length, count, () =>
        {
            var shares = new RowBuilder(0);
            return [MethodImpl(Jit.Hot)]
            (row, builder) => Interpolate(row, toCoarse, sums, shares, builder);
        });
    }

    /// <summary>A fine row's strong couplings to coarse ones. It returns their sum.</summary>
    [MethodImpl(Jit.HotInline)]
    private double AddStrongCoarse(int row, RowBuilder builder)
    {
        if (numbers[row] >= 0)
            return 0;
        var columns = matrix.Row(row, out var values);
        double threshold = thresholds[row];
        double sum = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            bool counts = values[k] < threshold & numbers[columns[k]] >= 0;
            builder.AppendIf(counts, numbers[columns[k]], values[k]);
            sum += values[k] * (counts ? 1 : 0);
        }

        return sum;
    }

    [MethodImpl(Jit.HotInline)]
    private void Interpolate(
        int row,
        SparseMatrix toCoarse,
        double[] sums,
        RowBuilder shares,
        RowBuilder builder
    )
    {
        if (numbers[row] >= 0)
        {
            builder.Append(numbers[row], 1);
            return;
        }

        var columns = matrix.Row(row, out var values);
        double threshold = thresholds[row];
        double diagonal = 0;
        shares.Clear();
        shares.Append(row, -1);
        for (int k = 0; k < columns.Length; k++)
        {
            bool isStrong = values[k] < threshold;
            diagonal += values[k] * (isStrong ? 0 : 1);
            shares.AppendIf(isStrong & numbers[columns[k]] < 0, columns[k], values[k]);
        }

        // A coupling to a fine row is shared out, and a part of it comes back.
        var weights = shares.Values;
        for (int k = 1; k < weights.Length; k++)
        {
            double share = weights[k] / (weights[k] + sums[shares.Columns[k]]);
            diagonal += share * weights[k];
            weights[k] = -share;
        }

        builder.AddRows(toCoarse, shares.Columns, weights);
        builder.KeepLargest(MostWeights, SmallestWeight, diagonal);
    }
}
