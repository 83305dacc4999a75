using System.Runtime.ExceptionServices;

namespace MixedFem.Support;

/// <summary>
/// Parallel loops whose results do not depend on the number of threads: the chunks depend on the
/// count alone, and sums are taken in the order of the chunks. An exception arrives as itself, from
/// the lowest chunk that threw.
/// </summary>
internal static class Loops
{
    private static readonly AsyncLocal<int?> ThreadLimit = new();

    /// <summary>How many threads the loops of the current flow of control may use.</summary>
    public static int Threads
    {
        get => ThreadLimit.Value ?? Environment.ProcessorCount;
        set => ThreadLimit.Value = value;
    }

    /// <summary>Calls <paramref name="body"/> with the start and the end of each chunk.</summary>
    public static void For(int count, Action<int, int> body, int? chunkSize = null) =>
        For(count, () => 0, (_, start, end) => body(start, end), chunkSize: chunkSize);

    /// <summary>The same, with one workspace for each thread.</summary>
    public static void For<TWorkspace>(
        int count,
        Func<TWorkspace> workspace,
        Action<TWorkspace, int, int> body,
        bool parallel = true,
        int? chunkSize = null
    )
    {
        int size = chunkSize ?? ChunkSize(count);
        int chunks = (count + size - 1) / size;
        int next = -1;
        int failedChunk = int.MaxValue;
        Exception? failure = null;
        var token = Cancellation.Token;
        var gate = new Lock();

        void Work()
        {
            int chunk = Interlocked.Increment(ref next);
            try
            {
                if (chunk >= chunks)
                    return;
                for (
                    var mine = workspace();
                    chunk < Math.Min(chunks, failedChunk);
                    chunk = Interlocked.Increment(ref next)
                )
                {
                    token.ThrowIfCancellationRequested();
                    body(mine, chunk * size, Math.Min(count, (chunk + 1) * size));
                }
            }
            catch (Exception exception)
            {
                lock (gate)
                {
                    if (chunk < failedChunk)
                    {
                        failedChunk = chunk;
                        failure = exception;
                    }
                }
            }
        }

        Share(Work, threads: parallel ? Math.Min(Threads, chunks) : 1);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    /// <summary>One result for each chunk, in their order.</summary>
    public static T[] ByChunk<T>(int count, Func<int, int, T> body, bool parallel = true)
    {
        int size = ChunkSize(count);
        var results = new T[(count + size - 1) / size];
        For(count, () => 0, (_, start, end) => results[start / size] = body(start, end), parallel);
        return results;
    }

    public static double Sum(int count, Func<int, double> term) =>
        ByChunk(count, [MethodImpl(Jit.Hot)] (start, end) =>
            {
                double sum = 0;
                for (int i = start; i < end; i++)
                    sum += term(i);
                return sum;
            })
            .Sum();

    public static double Max(int count, Func<int, double> term) =>
        ByChunk(count, (start, end) =>
            {
                double largest = double.NegativeInfinity;
                for (int i = start; i < end; i++)
                    largest = Math.Max(largest, term(i));
                return largest;
            })
            .Aggregate(double.NegativeInfinity, Math.Max);

    /// <summary>
    /// Runs the work here and on the pool. A thread that comes late finds no chunk left, and nobody
    /// waits for it. The wait for the others is short and so spins first: waking from a sleep would
    /// cost more than a sweep of multigrid gains.
    /// </summary>
    private static void Share(Action work, int threads)
    {
        int busy = 0;
        for (int helper = 1; helper < threads; helper++)
        {
            ThreadPool.QueueUserWorkItem(_ =>
            {
                Interlocked.Increment(ref busy);
                work();
                Interlocked.Decrement(ref busy);
            });
        }

        work();
        for (var spin = default(SpinWait); Volatile.Read(ref busy) > 0;)
            spin.SpinOnce(sleep1Threshold: 4000);
    }

    private static int ChunkSize(int count) => Math.Clamp(count / 64, 32, 4096);
}
