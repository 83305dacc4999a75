namespace MixedFem.Support;

/// <summary>
/// Refuses work that cannot fit, before it allocates, since running out of memory would end a
/// notebook's kernel.
/// </summary>
internal static class MemoryBudget
{
    public static double Available => 0.85 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>
    /// Throws "{work} would need about 31 GB ... {cure}" if that is more than the machine has.
    /// </summary>
    public static void Require(double bytes, string work, string cure)
    {
        if (bytes > Available)
        {
            throw new InsufficientMemoryException(
                Invariant($"{work} would need about {bytes / 1e9:N1} GB of memory, ")
                    + Invariant($"and {Available / 1e9:N1} GB can be used. {cure}")
            );
        }
    }
}
