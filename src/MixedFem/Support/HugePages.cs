using System.Runtime.InteropServices;

namespace MixedFem.Support;

/// <summary>
/// Asks Linux to back large arrays with huge pages. With small ones, the first touch of an array
/// costs more than most loops over it. It is only a hint, and does nothing on other systems.
/// </summary>
internal static unsafe class HugePages
{
    public const int Size = 2 << 20;

    private const int MadviseHugePage = 14;

    private static readonly nint Madvise =
        OperatingSystem.IsLinux()
        && NativeLibrary.TryGetExport(
            NativeLibrary.GetMainProgramHandle(),
            "madvise",
            out nint address
        )
            ? address
            : 0;

    public static T[] Zeros<T>(int length)
        where T : unmanaged => Advised(new T[length]);

    public static T[] Uninitialised<T>(int length)
        where T : unmanaged => Advised(GC.AllocateUninitializedArray<T>(length));

    /// <summary>Covers the whole huge pages inside a range.</summary>
    public static void Advise(void* start, long bytes)
    {
        long first = ((long)start + Size - 1) & -Size;
        long end = ((long)start + bytes) & -Size;
        if (end > first && Madvise != 0)
            _ = ((delegate* unmanaged<nint, nuint, int, int>)Madvise)(
                (nint)first,
                (nuint)(end - first),
                MadviseHugePage
            );
    }

    private static T[] Advised<T>(T[] array)
        where T : unmanaged
    {
        fixed (T* start = array)
            Advise(start, array.LongLength * sizeof(T));
        return array;
    }
}
