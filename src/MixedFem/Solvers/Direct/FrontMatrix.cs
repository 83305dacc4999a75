using static MixedFem.Solvers.Front;

namespace MixedFem.Solvers;

/// <summary>
/// The lower triangle of a front's dense matrix, in strips of 8 rows that the kernels read as they
/// lie. The pivots' columns are built where the factor will stay. The border's columns, the update
/// that the parent takes over, lie apart. The columns of the padding are not stored, and its rows
/// are zero, as are those past the border.
/// </summary>
internal readonly unsafe partial struct FrontMatrix
{
    // From this many strips on, the work on one front is shared among the threads.
    private const int SharedStrips = 64;

    private readonly Front front;
    private readonly double* factor;
    private readonly double* update;
    private readonly int padding;
    private readonly int pivotStrips;
    private readonly int strips;

    /// <param name="front">The front.</param>
    /// <param name="subtreeFactor">
    /// Where the factors of the front's subtree begin. Its own is the last.
    /// </param>
    /// <param name="update">Workspace for the update. A substitution needs none.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FrontMatrix(Front front, double* subtreeFactor, double* update = null)
    {
        this.front = front;
        this.update = update;
        factor = subtreeFactor + front.SubtreeFactorSize - front.FactorSize;
        padding = front.Padding;
        pivotStrips = front.PivotTiles;
        strips = front.PivotTiles + front.BorderTiles;
    }

    private int BorderStart => Tile * pivotStrips;

    /// <summary>Starts a leaf as the sum of its cells' matrices.</summary>
    [MethodImpl(Jit.Hot)]
    public void Assemble(Dissection dissection)
    {
        Clear(0, strips);
        var system = dissection.System;
        int perFacet = system.UnknownsPerFacet;
        int[] cellStart = system.Mesh.Topology.CellStart;
        foreach (int cell in front.Cells.Of(dissection.Cells))
        {
            var rows = dissection.SlotRows.AsSpan(
                cellStart[cell],
                cellStart[cell + 1] - cellStart[cell]
            );
            int entry = system.MatrixStart[cell];
            foreach (int firstRow in rows)
            {
                for (
                    int row = firstRow;
                    row < firstRow + perFacet;
                    row++, entry += rows.Length * perFacet
                )
                {
                    if (firstRow != Dissection.Fixed)
                        AddRow(row, rows, perFacet, system.Matrices, entry);
                }
            }
        }
    }

    /// <summary>Starts any other front as the sum of its children's updates.</summary>
    [MethodImpl(Jit.Hot)]
    public void Assemble(double* firstUpdate, double* secondUpdate)
    {
        if (strips >= SharedStrips)
        {
            AssembleShared(this, firstUpdate, secondUpdate);
            return;
        }

        Clear(0, strips);
        AddUpdate(front.First.Border, firstUpdate, 0, front.First.BorderTiles);
        AddUpdate(front.Second.Border, secondUpdate, 0, front.Second.BorderTiles);
    }

    private static void AssembleShared(
        FrontMatrix matrix,
        double* firstUpdate,
        double* secondUpdate
    )
    {
        Front first = matrix.front.First;
        Front second = matrix.front.Second;
        Loops.For(matrix.strips, matrix.Clear, chunkSize: 8);
        Loops.For(
            first.BorderTiles,
            (start, end) => matrix.AddUpdate(first.Border, firstUpdate, start, end),
            chunkSize: 8
        );
        Loops.For(
            second.BorderTiles,
            (start, end) => matrix.AddUpdate(second.Border, secondUpdate, start, end),
            chunkSize: 8
        );
    }

    /// <summary>Where column 0 of a strip would be, for the columns of the pivots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* FactorStrip(int strip)
    {
        int triangular = Math.Min(strip, pivotStrips);
        return factor
            + Triangle(triangular)
            + Tile * ((long)(strip - triangular) * BorderStart - (strip + 1) * padding);
    }

    /// <summary>The same for the columns of the border.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* UpdateStrip(int strip) =>
        update + Triangle(strip - pivotStrips) - Tile * BorderStart;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Row(int row, bool ofUpdate) =>
        (ofUpdate ? UpdateStrip(row >> 3) : FactorStrip(row >> 3)) + (row & 7);

    [MethodImpl(Jit.Hot)]
    private void Clear(int start, int end)
    {
        new Span<double>(
            FactorStrip(start) + Tile * padding,
            (int)(FactorStrip(end) - FactorStrip(start))
        ).Clear();
        start = Math.Max(start, pivotStrips);
        end = Math.Max(end, pivotStrips);
        new Span<double>(
            UpdateStrip(start) + Tile * BorderStart,
            (int)(UpdateStrip(end) - UpdateStrip(start))
        ).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRow(
        int row,
        ReadOnlySpan<int> firstColumns,
        int perFacet,
        double[] entries,
        int entry
    )
    {
        double* inFactor = Row(row, false);
        double* inUpdate = Row(row, true);
        foreach (int first in firstColumns)
        {
            // As an unsigned number, the column of a fixed facet lies above the diagonal too.
            if ((uint)first <= (uint)row)
            {
                double* target = (first < BorderStart ? inFactor : inUpdate) + Tile * first;
                for (int j = 0, count = Math.Min(perFacet, row + 1 - first); j < count; j++)
                    target[Tile * j] += entries[entry + j];
            }

            entry += perFacet;
        }
    }

    /// <summary>
    /// Adds some strips of a child's update. Its rows ascend here too, so a lower triangle stays
    /// one.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    private void AddUpdate(ReadOnlySpan<int> border, double* child, int start, int end)
    {
        double** inFactor = stackalloc double*[Tile];
        double** inUpdate = stackalloc double*[Tile];
        int pivots = front.Pivots;
        fixed (int* rows = border)
        {
            for (int strip = start; strip < end; strip++)
            {
                double* source = child + Triangle(strip);
                int top = Tile * strip;
                int height = Math.Min(Tile, border.Length - top);
                for (int i = 0; i < height; i++)
                {
                    double* left = inFactor[i] = Row(rows[top + i], false);
                    double* right = inUpdate[i] = Row(rows[top + i], true);
                    int column = height == Tile ? top : 0;
                    for (int stop = Math.Min(pivots, top + i + 1); column < stop; column++)
                        left[Tile * rows[column]] += source[Tile * column + i];
                    for (; column <= top + i; column++)
                        right[Tile * rows[column]] += source[Tile * column + i];
                }

                if (height == Tile && top > 0)
                {
                    AddColumns(inFactor, source, rows, Math.Min(pivots, top));
                    AddColumns(inUpdate, source + Tile * pivots, rows + pivots, top - pivots);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddColumns(double** rows, double* source, int* columns, int count)
    {
        double* r0 = rows[0];
        double* r1 = rows[1];
        double* r2 = rows[2];
        double* r3 = rows[3];
        double* r4 = rows[4];
        double* r5 = rows[5];
        double* r6 = rows[6];
        double* r7 = rows[7];
        for (int* end = columns + count; columns < end; columns++, source += Tile)
        {
            nint at = Tile * *columns;
            r0[at] += source[0];
            r1[at] += source[1];
            r2[at] += source[2];
            r3[at] += source[3];
            r4[at] += source[4];
            r5[at] += source[5];
            r6[at] += source[6];
            r7[at] += source[7];
        }
    }
}
