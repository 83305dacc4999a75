namespace MixedFem.Solvers;

/// <summary>
/// The indices from <paramref name="Start"/> up to, but without, <paramref name="End"/>.
/// </summary>
internal readonly record struct Interval(int Start, int End)
{
    public int Count => End - Start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Of(int[] array) => array.AsSpan(Start, Count);
}
