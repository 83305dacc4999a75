using System.Collections.Concurrent;

namespace MixedFem.Solvers;

/// <summary>
/// Hands out small pieces of native memory to any thread, and frees them all at once.
/// </summary>
/// <param name="chunkLength">How many numbers it takes from the system at a time.</param>
/// <param name="lender">A pool that gets the memory back, in place of the system.</param>
internal sealed unsafe class Arena(long chunkLength, BufferPool? lender = null) : IDisposable
{
    private readonly BufferPool pool = lender ?? new();
    private readonly ConcurrentQueue<NativeBuffer> chunks = [];
    private readonly ThreadLocal<Cursor> cursors = new();

    /// <summary>The calling thread's own place in the arena.</summary>
    public Cursor Mine => cursors.Value ??= new Cursor(this);

    public bool IsDisposed { get; private set; }

    public void Dispose()
    {
        IsDisposed = true;
        cursors.Dispose();
        while (chunks.TryDequeue(out var chunk))
            pool.Return(chunk);
        if (lender is null)
            pool.Dispose();
    }

    private NativeBuffer Rent(long length)
    {
        var chunk = pool.Rent(Math.Max(length, chunkLength));
        chunks.Enqueue(chunk);
        return chunk;
    }

    public sealed class Cursor(Arena arena)
    {
        private double* next;
        private double* end;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void* Take(long bytes)
        {
            long length = (bytes + sizeof(double) - 1) / sizeof(double);
            if (end - next < length)
                Refill(length);
            next += length;
            return next - length;
        }

        private void Refill(long length)
        {
            var chunk = arena.Rent(length);
            next = chunk.Start;
            end = next + chunk.Length;
        }
    }
}
