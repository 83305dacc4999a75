using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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

    public Span<double> Values => values.AsSpan(0, count);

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
    /// Appends without a branch, which would be as hard to predict as the condition.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendIf(bool condition, int column, double value)
    {
        Append(column, value);
        count -= condition ? 0 : 1;
    }

    /// <summary>Adds a combination of a matrix's rows.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddRows(SparseMatrix matrix, ReadOnlySpan<int> rows, ReadOnlySpan<double> weights)
    {
        Debug.Assert(matrix.ColumnCount <= places.Length);

        // Rows are copied in whole vectors and merged in one loop, so that few branches depend on
        // their lengths.
        int end = count;
        for (int i = 0; i < rows.Length; i++)
        {
            var row = matrix.Row(rows[i], out var entries);
            while (columns.Length <= end + row.Length + RowBlock.Overrun)
                Grow();
            nuint k = 0;
            do
            {
                Vector256
                    .LoadUnsafe(ref MemoryMarshal.GetReference(row), k)
                    .StoreUnsafe(ref columns[end], k);
                (
                    weights[i] * Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(entries), k)
                ).StoreUnsafe(ref values[end], k);
                k += RowBlock.Overrun;
            } while (k < (nuint)row.Length);
            end += row.Length;
        }

        Merge(end);
    }

    /// <summary>
    /// Turns the open row's positive entries into weights that sum to their total over a divisor,
    /// or to 1 if that is less. Only the largest are kept: so many, and none below a share of the
    /// first.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void KeepLargest(int most, double share, double divisor)
    {
        double total = 0;
        for (int k = rowStart; k < count; k++)
        {
            total += values[k];
            places[columns[k]] = 0;
        }

        double sum = 0;
        int kept = rowStart;
        for (; kept < Math.Min(count, rowStart + most); kept++)
        {
            int best = kept;
            for (int k = kept + 1; k < count; k++)
                best = values[k] > values[best] ? k : best;
            (columns[kept], columns[best]) = (columns[best], columns[kept]);
            (values[kept], values[best]) = (values[best], values[kept]);
            if (values[kept] < share * values[rowStart])
                break;
            sum += values[kept];
        }

        count = kept;
        double factor = total / Math.Max(total, divisor) / sum;
        for (int k = rowStart; k < count; k++)
            values[k] *= factor;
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

    /// <summary>
    /// Adds the entries that lie between the open row and an end. Whether a column is new is hard
    /// to predict, so nothing branches on it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Merge(nint end)
    {
        ref int placeOf = ref MemoryMarshal.GetArrayDataReference(places);
        ref int found = ref MemoryMarshal.GetArrayDataReference(columns);
        ref double sums = ref MemoryMarshal.GetArrayDataReference(values);
        int first = rowStart;
        int shift = origin;
        int next = count;
        for (nint k = next; k < end; k++)
        {
            int column = Unsafe.Add(ref found, k);
            double value = Unsafe.Add(ref sums, k);
            int known = Unsafe.Add(ref placeOf, column) - shift;
            int isNew = (known - first) >> 31;
            int place = known ^ ((known ^ next) & isNew);
            Unsafe.Add(ref found, next) = column;
            Unsafe.Add(ref sums, next) = 0;
            Unsafe.Add(ref sums, place) += value;
            Unsafe.Add(ref placeOf, column) = place + shift;
            next -= isNew;
        }

        count = next;
    }

    private void Grow()
    {
        Array.Resize(ref columns, 2 * columns.Length);
        Array.Resize(ref values, 2 * values.Length);
    }
}
