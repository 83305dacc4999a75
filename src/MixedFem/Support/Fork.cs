namespace MixedFem.Support;

/// <summary>
/// Runs two pieces of work side by side, under the thread limit and the token of
/// <see cref="Loops"/>.
/// </summary>
internal static class Fork
{
    public static void Both(Action first, Action second) =>
        Loops.For(2, (i, _) => (i == 0 ? first : second)(), chunkSize: 1);

    public static (T First, T Second) Both<T>(Func<T> first, Func<T> second)
    {
        var results = new T[2];
        Loops.For(2, (i, _) => results[i] = (i == 0 ? first : second)(), chunkSize: 1);
        return (results[0], results[1]);
    }
}
