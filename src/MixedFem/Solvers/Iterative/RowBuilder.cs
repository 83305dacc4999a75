namespace MixedFem.Solvers;

/// <summary>
/// Collects sparse rows one after the other, and sums the entries that a row gets for the same
/// column.
/// </summary>
internal sealed class RowBuilder(int columnCount)
{
    /// <summary>
    /// Relative to the diagonal, what is left of an entry that right angles cancel. A grid has
    /// many.
    /// </summary>
    public const double Rounding = 1e-15;

    // For each column, the origin plus its last place. The origin moves on at every Clear, which so
    // need not touch them.
    private readonly int[] places = new int[columnCount];
    private int[] columns = new int[256];
    private double[] values = new double[256];
    private int origin = 1;
    private int rowStart;
    private int count;

    public ReadOnlySpan<int> Columns => columns.AsSpan(0, count);

    public ReadOnlySpan<double> Values => values.AsSpan(0, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double value)
    {
        int place = places[column] - origin;
        if (place >= rowStart)
        {
            values[place] += value;
            return;
        }

        places[column] = origin + count;
        Append(column, value);
    }

    /// <summary>The same, faster, but a repeated column gets a second entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int column, double value)
    {
        if (count == columns.Length)
            Grow();
        columns[count] = column;
        values[count] = value;
        count++;
    }

    /// <summary>
    /// Removes the cancelled entries of the open row, to which nothing may be added afterwards.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void DropRounding()
    {
        double largest = 0;
        int kept = rowStart;
        for (int k = rowStart; k < count; k++)
        {
            largest = double.MaxNative(largest, values[k]);
            places[columns[k]] = 0;
        }
        for (int k = rowStart; k < count; k++)
        {
            columns[kept] = columns[k];
            values[kept] = values[k];
            kept += Math.Abs(values[k]) < Rounding * largest ? 0 : 1;
        }

        count = kept;
    }

    /// <summary>Returns the number of entries in all rows so far.</summary>
    public int EndRow() => rowStart = count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        origin = origin + count;
        rowStart = 0;
        count = 0;
        if (origin < 1 << 30)
            return;
        Array.Clear(places);
        origin = 1;
    }

    private void Grow()
    {
        Array.Resize(ref columns, 2 * count);
        Array.Resize(ref values, 2 * count);
    }
}
