namespace MixedFem;

/// <summary>
/// The linear system could not be solved accurately. The message names the cause and the cure.
/// </summary>
/// <param name="message">The cause and the cure.</param>
/// <param name="innerException">The failure underneath, if any.</param>
public sealed class SolverException(string message, Exception? innerException = null)
    : Exception(message, innerException)
{
    /// <summary>False where the problem is not the cause, as when a library is missing.</summary>
    internal bool IsNumerical { get; init; } = true;
}
