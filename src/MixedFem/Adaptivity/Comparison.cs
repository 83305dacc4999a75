namespace MixedFem;

/// <summary>
/// Several runs, which display as one table and one plot. <see cref="Run.Compare"/> makes it.
/// </summary>
public sealed class Comparison
{
    internal Comparison(Run[] runs) =>
        Runs =
            runs.Length > 0 && Array.TrueForAll(runs, run => run is not null)
                ? runs.AsReadOnly()
                : throw new ArgumentException("Give one or more runs to compare.", nameof(runs));

    /// <summary>The runs, in the order given.</summary>
    public IReadOnlyList<Run> Runs { get; }

    /// <summary>One line for each run.</summary>
    public override string ToString() => string.Join('\n', Runs);
}
