namespace MixedFem.Solvers;

/// <summary>
/// Lends buffers to any thread, again and again: touching a fresh page costs more than the work on
/// it.
/// </summary>
internal sealed class BufferPool : IDisposable
{
    private readonly List<NativeBuffer> all = [];
    private readonly List<NativeBuffer> idle = [];
    private readonly Lock gate = new();

    public NativeBuffer Rent(long length)
    {
        lock (gate)
        {
            NativeBuffer? best = null;
            foreach (var buffer in idle)
            {
                if (buffer.Length >= length && (best is null || buffer.Length < best.Length))
                    best = buffer;
            }

            if (best is null)
                all.Add(best = new NativeBuffer(RoundedUp(length)));
            idle.Remove(best);
            return best;
        }
    }

    public void Return(NativeBuffer buffer)
    {
        lock (gate)
            idle.Add(buffer);
    }

    /// <summary>Returns to the system what nobody has borrowed.</summary>
    public void Trim()
    {
        lock (gate)
        {
            idle.ForEach(buffer => buffer.Dispose());
            idle.Clear();
        }
    }

    public void Dispose() => all.ForEach(buffer => buffer.Dispose());

    /// <summary>
    /// Keeps three binary digits, so that a buffer will serve the next front of about the same
    /// size.
    /// </summary>
    private static long RoundedUp(long length) =>
        ((length - 1) | ((1L << (int)Math.Max(0, long.Log2(length) - 2)) - 1)) + 1;
}
