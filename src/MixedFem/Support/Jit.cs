namespace MixedFem.Support;

/// <summary>
/// A notebook's first large call would spend most of its time in the slow first tiers of the
/// compiler, whose counters also make threads wait for each other. What runs for each cell or each
/// point is therefore optimised from the start.
/// </summary>
internal static class Jit
{
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>
    /// For a small method that is inlined where it can be, and is also called from a user's
    /// unoptimised code.
    /// </summary>
    public const MethodImplOptions HotInline = Hot | MethodImplOptions.AggressiveInlining;
}
