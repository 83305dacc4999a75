using static MixedFem.Solvers.Front;

namespace MixedFem.Solvers;

// Blocked Cholesky. Each tile meets the same operations in the same order, however the strips are
// shared among threads. The diagonal of the factor holds the reciprocals, and what lies above it in
// a tile means nothing.
internal readonly unsafe partial struct FrontMatrix
{
    // The width of a panel in tiles: three strips of it fit in the first-level cache.
    private const int PanelTiles = 16;

    /// <summary>
    /// Turns the pivots' columns into those of the factor, and the rest into the Schur complement.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Eliminate(TileKernel kernel)
    {
        for (int start = 0; start < pivotStrips; start += PanelTiles)
        {
            var panel = new Interval(start, Math.Min(pivotStrips, start + PanelTiles));
            if (strips - panel.End >= SharedStrips && front.Pivots >= 4 * Tile)
            {
                EliminateShared(this, kernel, panel);
                continue;
            }

            FactorPanel(kernel, panel, panel.Start, strips);
            SubtractPanel(kernel, panel, panel.End, strips);
        }
    }

    private static void EliminateShared(FrontMatrix matrix, TileKernel kernel, Interval panel)
    {
        int last = matrix.strips;
        int below = last - panel.End;
        matrix.FactorPanel(kernel, panel, panel.Start, panel.End);
        Loops.For(
            below,
            (start, end) => matrix.FactorPanel(kernel, panel, last - end, last - start),
            chunkSize: 6
        );
        Loops.For(
            below,
            (start, end) => matrix.SubtractPanel(kernel, panel, last - end, last - start),
            chunkSize: 3
        );
    }

    /// <summary>
    /// Finishes the panel's columns in some strips, once the panel's own strips above them are
    /// finished.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    private void FactorPanel(TileKernel kernel, Interval panel, int start, int end)
    {
        double** tiles = stackalloc double*[3];
        double** lefts = stackalloc double*[3];
        int firstColumn = Math.Max(padding, Tile * panel.Start);
        for (int strip = start, count; strip < end; strip += count)
        {
            count = strip >= panel.End && strip + 3 <= end ? 3 : 1;
            for (int i = 0; i < count; i++)
                lefts[i] = FactorStrip(strip + i) + Tile * firstColumn;
            for (int tile = panel.Start; tile < panel.End && tile <= strip; tile++)
            {
                double* right = FactorStrip(tile) + Tile * firstColumn;
                int depth = Tile * tile - firstColumn;
                int unused = Math.Max(0, -depth);
                for (int i = 0; i < count; i++)
                    tiles[i] = lefts[i] + Tile * depth;
                if (depth > 0 && count == 3)
                    kernel.SubtractThree(tiles, lefts, right, depth);
                else if (depth > 0)
                    kernel.Subtract(tiles[0], lefts[0], right, depth);

                if (tile == strip)
                    FactorDiagonal(tiles[0], unused);
                else
                    Divide(tiles, count, right + Tile * depth, unused);
            }
        }
    }

    /// <summary>
    /// Subtracts the panel times its transpose from the columns to its right, in some strips.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    private void SubtractPanel(TileKernel kernel, Interval panel, int start, int end)
    {
        double** tiles = stackalloc double*[3];
        double** lefts = stackalloc double*[3];
        int firstColumn = Math.Max(padding, Tile * panel.Start);
        int depth = Tile * panel.End - firstColumn;
        for (int bottom = end; bottom > start; bottom -= 3)
        {
            int top = Math.Max(start, bottom - 3);
            int count = bottom - top;
            for (int i = 0; i < count; i++)
                lefts[i] = FactorStrip(top + i) + Tile * firstColumn;
            for (int tile = panel.End; tile < bottom; tile++)
            {
                bool isFirst = tile == panel.End || tile == pivotStrips;
                for (int i = 0; i < count; i++)
                    tiles[i] = isFirst
                        ? Row(Tile * (top + i), tile >= pivotStrips) + Tile * Tile * tile
                        : tiles[i] + Tile * Tile;
                double* right = FactorStrip(tile) + Tile * firstColumn;
                if (count == 3 && tile <= top)
                {
                    kernel.SubtractThree(tiles, lefts, right, depth);
                    continue;
                }

                for (int i = Math.Max(0, tile - top); i < count; i++)
                    kernel.Subtract(tiles[i], lefts[i], right, depth);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void FactorDiagonal(double* tile, int unused)
    {
        for (int j = unused; j < Tile; j++)
        {
            double* column = tile + Tile * j;
            double pivot = column[j];
            for (int k = unused; k < j; k++)
                pivot -= tile[Tile * k + j] * tile[Tile * k + j];
            if (!(pivot > 0 && pivot < double.PositiveInfinity))
                throw NotDefinite(pivot);
            double reciprocal = 1 / Math.Sqrt(pivot);
            FinishColumn(tile, tile, unused, j, reciprocal);
            for (int i = 0; i < j; i++)
                column[i] = 0;
            column[j] = reciprocal;
        }
    }

    /// <summary>tile ← tile × diagonal⁻ᵀ.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Divide(double** tiles, int count, double* diagonal, int unused)
    {
        for (int j = unused; j < Tile; j++)
        {
            for (int i = 0; i < count; i++)
                FinishColumn(tiles[i], diagonal, unused, j, diagonal[Tile * j + j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FinishColumn(
        double* tile,
        double* diagonal,
        int unused,
        int j,
        double reciprocal
    )
    {
        var sum = Octet.Load(tile + Tile * j);
        for (nint k = Tile * unused; k < Tile * j; k += Tile)
            sum = sum.Minus(Octet.Load(tile + k), diagonal[k + j]);
        sum.Times(reciprocal).Store(tile + Tile * j);
    }

    private static SolverException NotDefinite(double pivot) =>
        new(
            Invariant(
                $"The system is not positive definite to working precision: a pivot is {pivot:G3}. "
            )
                + "Check that the conductivity is positive, and reduce its contrast or the "
                + "aspect ratio of the cells."
        );
}
