namespace MixedFem.Solvers;

/// <summary>
/// Gauss–Seidel by lines of facets, each solved for exactly. At a higher degree, flat cells tie
/// every polynomial of a facet to the next facet's, and the coarse levels follow only the means.
/// </summary>
internal sealed class LineSmoother : Smoother
{
    private readonly SparseMatrix matrix;
    private readonly int perFacet;
    private readonly Colouring colouring;

    /// <summary>The first row of each line, and the end of the last.</summary>
    private readonly int[] starts;

    /// <summary>The same for the lines of each block that one thread sweeps.</summary>
    private readonly int[] firstLines;

    /// <summary>
    /// The lines' Cholesky factors, with the diagonal inverted. A row has the columns of the facet
    /// before its own, and of its own.
    /// </summary>
    private readonly double[] factors;

    public LineSmoother(SparseMatrix matrix, List<int> lineStarts, int perFacet)
    {
        this.matrix = matrix;
        this.perFacet = perFacet;
        starts = [.. lineStarts.Select(facet => facet * perFacet)];
        int LineFrom(int row)
        {
            int found = Array.BinarySearch(starts, row);
            return found < 0 ? ~found : found;
        }

        firstLines = [.. matrix.Blocks.Select(block => LineFrom(block.First)), starts.Length - 1];
        colouring = new(matrix, Array.ConvertAll(firstLines, line => starts[line]));
        factors = HugePages.Zeros<double>(2 * perFacet * matrix.RowCount);
        Loops.For(starts.Length - 1, Factor);
    }

    public override void Descend(double[] x, double[] load, double[] residual)
    {
        Array.Clear(x);
        colouring.Sweep(block => Sweep(block, x, load, residual, backwards: false));
        matrix.Multiply(residual, load, -1, x);
    }

    public override void Ascend(double[] x, double[] load, double[] workspace) =>
        colouring.Sweep(
            block => Sweep(block, x, load, workspace, backwards: true),
            backwards: true
        );

    public override void Multiply(double[] result, double[] x) =>
        matrix.Multiply(result, null, 1, x);

    [MethodImpl(Jit.Hot)]
    private void Factor(int firstLine, int endLine)
    {
        for (int line = firstLine; line < endLine; line++)
        {
            for (int row = starts[line]; row < starts[line + 1]; row++)
                FactorRow(row, starts[line]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FactorRow(int row, int lineStart)
    {
        var mine = Band(row, lineStart, out int first);
        var columns = matrix.Row(row, out var values);
        for (int k = 0; k < columns.Length; k++)
        {
            if (columns[k] >= first && columns[k] <= row)
                mine[columns[k] - first] += values[k];
        }

        for (int column = first; column <= row; column++)
        {
            var theirs = Band(column, lineStart, out int theirFirst)[(first - theirFirst)..];
            int j = column - first;
            double rest = mine[j] - Dense.Dot(mine[..j], theirs);
            mine[j] = column < row ? rest * theirs[j] : 1 / Math.Sqrt(rest);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Sweep(int block, double[] x, double[] load, double[] change, bool backwards)
    {
        int count = firstLines[block + 1] - firstLines[block];
        for (int i = 0; i < count; i++)
        {
            int line = firstLines[block] + (backwards ? count - 1 - i : i);
            for (int row = starts[line]; row < starts[line + 1]; row++)
            {
                var band = Band(row, starts[line], out int first);
                double residual = load[row] - matrix.Blocks[matrix.BlockOf(row)].Dot(row, x);
                change[row] = (residual - Dense.Dot(band[..^1], change.AsSpan(first))) * band[^1];
            }

            for (int row = starts[line + 1] - 1; row >= starts[line]; row--)
            {
                var band = Band(row, starts[line], out int first);
                double step = change[row] * band[^1];
                for (int j = 0; j < band.Length - 1; j++)
                    change[first + j] -= step * band[j];
                x[row] += step;
            }
        }
    }

    /// <summary>A row of the factor, from its first column to its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Band(int row, int lineStart, out int first)
    {
        first = Math.Max(lineStart, row - row % perFacet - perFacet);
        return factors.AsSpan(2 * perFacet * row, row + 1 - first);
    }
}
