using System.Runtime.Intrinsics.X86;

namespace MixedFem.Solvers;

/// <summary>
/// Hints for reads that a processor does not foresee, such as a backward sweep's.
/// </summary>
internal static unsafe class Cache
{
    public const int Line = 64;

    [MethodImpl(Jit.HotInline)]
    public static void Prefetch(void* start, int bytes)
    {
        for (nint offset = 0; Sse.IsSupported && offset < bytes; offset += Line)
            Sse.Prefetch0((byte*)start + offset);
    }
}
