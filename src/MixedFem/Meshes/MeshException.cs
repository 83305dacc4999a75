namespace MixedFem;

/// <summary>
/// A mesh, or the file that it comes from, cannot be used. The message names the cause and the
/// cure.
/// </summary>
public sealed class MeshException : Exception
{
    internal MeshException(string message, Exception? cause = null)
        : base(message, cause) { }

    /// <summary>The cell at fault, so that a reader can name its line.</summary>
    internal int? Cell { get; init; }
}
