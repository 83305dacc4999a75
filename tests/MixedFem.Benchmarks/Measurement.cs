namespace MixedFem.Benchmarks;

/// <summary>What one process reports, as one line of JSON.</summary>
/// <param name="Seconds">The time that the user waits for.</param>
/// <param name="Phases">Parts of that time, and times taken after it.</param>
/// <param name="Unknowns">The size of the mixed system.</param>
/// <param name="PeakBytes">
/// The largest resident set of the process when the timed work ended.
/// </param>
/// <param name="Figure">
/// The L² error of the flux, or where that is unknown the energy or the bound.
/// </param>
/// <param name="Remark">Which solver ran, or anything else that the numbers need.</param>
internal sealed record Measurement(
    double Seconds,
    Dictionary<string, double> Phases,
    long Unknowns,
    double PeakBytes,
    double Figure,
    string Remark
)
{
    /// <summary>The largest resident set of each of PETSc's workers.</summary>
    public long[] WorkerBytes { get; init; } = [];

    public override string ToString() =>
        Invariant(
            $"{Seconds,7:F2} s {PeakBytes / 1e6,7:N0} MB  N = {Unknowns:N0}, figure {Figure:G9}  {Remark}"
        )
        + (Phases.Count == 0 ? "" : "\n" + new string(' ', 24))
        + string.Join(", ", Phases.Select(phase => Invariant($"{phase.Key} {phase.Value:F2}")))
        + string.Concat(WorkerBytes.Select(bytes => Invariant($", worker {bytes / 1e6:N0} MB")));
}
