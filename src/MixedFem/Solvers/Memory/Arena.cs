namespace MixedFem.Solvers;

/// <summary>
/// Hands out small pieces of native memory to any thread, and frees them all at once.
/// </summary>
/// <param name="chunkLength">How many numbers it takes from the system at a time.</param>
internal sealed unsafe class Arena(long chunkLength) : IDisposable
{
    private readonly BufferPool pool = new();
    private readonly ThreadLocal<Cursor> cursors = new();

    /// <summary>The calling thread's own place in the arena.</summary>
    public Cursor Mine => cursors.Value ??= new Cursor(pool, chunkLength);

    public bool IsDisposed { get; private set; }

    public void Dispose()
    {
        IsDisposed = true;
        cursors.Dispose();
        pool.Dispose();
    }

    public sealed class Cursor(BufferPool pool, long chunkLength)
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
            var chunk = pool.Rent(Math.Max(length, chunkLength));
            next = chunk.Start;
            end = next + chunk.Length;
        }
    }
}
