namespace MixedFem.Support;

/// <summary>
/// The token that long loops watch. It flows with the call, so that a user's own estimator is
/// stopped like ours.
/// </summary>
internal static class Cancellation
{
    private static readonly AsyncLocal<CancellationToken?> Scoped = new();

    /// <summary>Set by the notebook extension: gives the token of the running cell.</summary>
    public static Func<CancellationToken>? HostToken { get; set; }

    public static CancellationToken Token => Scoped.Value ?? HostToken?.Invoke() ?? default;

    /// <summary>Does the work under both the current token and another.</summary>
    public static T Watching<T>(Func<T> work, CancellationToken token)
    {
        using var both = CancellationTokenSource.CreateLinkedTokenSource(Token, token);
        return Under(work, both.Token);
    }

    /// <summary>Does the work to its end, whatever is cancelled.</summary>
    public static T Ignoring<T>(Func<T> work) => Under(work, CancellationToken.None);

    private static T Under<T>(Func<T> work, CancellationToken token)
    {
        var outer = Scoped.Value;
        Scoped.Value = token;
        try
        {
            return work();
        }
        finally
        {
            Scoped.Value = outer;
        }
    }
}
