namespace MixedFem.Adaptivity;

/// <summary>A convergence study: a loop over meshes that do not depend on the estimates.</summary>
internal sealed class Study(
    RunSettings settings,
    string? refining,
    Func<IReadOnlyList<Estimate>, Mesh?> next
) : EstimatorLoop(settings)
{
    protected override string? Refining => refining;

    public static Run Uniform(
        RunSettings settings,
        Mesh mesh,
        int refinements,
        CancellationToken token
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentOutOfRangeException.ThrowIfNegative(refinements);
        double unknowns =
            settings.Element.UnknownsOn(mesh) * Math.Pow(1 << mesh.Dimension, refinements);
        MemoryBudget.Require(
            200 * unknowns,
            Invariant($"A study up to about {unknowns:0.#e0} unknowns"),
            "Refine fewer times."
        );
        Mesh? Next(IReadOnlyList<Estimate> done) =>
            done.Count > refinements ? null : done[^1].Solution.Mesh.RefineUniformly();
        return new Study(settings, "uniform", Next).Run(mesh, token);
    }

    public static Run On(RunSettings settings, IEnumerable<Mesh> meshes, CancellationToken token)
    {
        ArgumentNullException.ThrowIfNull(meshes);
        using var each = meshes.GetEnumerator();
        if (!each.MoveNext())
            throw new ArgumentException("A study needs one mesh at least.", nameof(meshes));
        return new Study(settings, refining: null, _ => each.MoveNext() ? each.Current : null).Run(
            each.Current,
            token
        );
    }

    protected override (Mesh? Mesh, StopReason Reason) Next() =>
        (next(Estimates), StopReason.Completed);
}
