namespace MixedFem.Adaptivity;

/// <summary>Hears of each finished step of one run, and is disposed when the run ends.</summary>
internal interface IRunWatcher : IDisposable
{
    void Report(object soFar);
}

internal static class RunWatcher
{
    /// <summary>
    /// Set by the notebook extension. Each run without a progress argument asks it once.
    /// </summary>
    public static Func<IRunWatcher?>? Host { get; set; }
}
