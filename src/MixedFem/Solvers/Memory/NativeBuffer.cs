using System.Runtime.InteropServices;

namespace MixedFem.Solvers;

/// <summary>
/// Uninitialised numbers outside the managed heap. There may be more of them than an array holds,
/// they start on a cache line, and disposal returns them to the system at once, so that an adaptive
/// run never holds the factor of an earlier step.
/// </summary>
internal sealed unsafe class NativeBuffer : SafeHandle
{
    public NativeBuffer(long length)
        : base(0, ownsHandle: true)
    {
        Length = length;
        long bytes = sizeof(double) * length;
        int alignment = bytes < HugePages.Size ? Cache.Line : HugePages.Size;
        SetHandle((nint)NativeMemory.AlignedAlloc(checked((nuint)bytes), (nuint)alignment));
        HugePages.Advise(Start, bytes);
    }

    public long Length { get; }

    public double* Start => (double*)handle;

    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        NativeMemory.AlignedFree((void*)handle);
        return true;
    }
}
