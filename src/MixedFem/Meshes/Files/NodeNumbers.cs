namespace MixedFem.Meshes;

/// <summary>
/// Finds vertices by the numbers that a file gives them, which may have gaps and any order.
/// </summary>
internal sealed class NodeNumbers
{
    private long first;
    private int count;

    /// <summary>Null as long as the numbers run on without a gap, as they mostly do.</summary>
    private Dictionary<long, int>? indexOf;

    public void Add(long number, Scanner scanner)
    {
        if (count == 0)
            first = number;
        if (indexOf is null && number != first + count)
            indexOf = Enumerable.Range(0, count).ToDictionary(index => first + index);
        if (indexOf?.TryAdd(number, count) == false)
            throw scanner.Damaged(Invariant($"Node {number} is defined twice."));
        count++;
    }

    public int Find(long number, Scanner scanner)
    {
        long index = indexOf?.GetValueOrDefault(number, -1) ?? number - first;
        return index >= 0 && index < count
            ? (int)index
            : throw scanner.Damaged(
                Invariant($"An element uses node {number}, which the file does not define.")
            );
    }
}
