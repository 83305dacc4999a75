namespace MixedFem.Benchmarks;

/// <summary>A line of the final table.</summary>
internal sealed record Verdict(
    string What,
    double Value,
    string Unit,
    double Limit,
    bool IsLowerLimit = false
)
{
    public override string ToString() =>
        Invariant(
            $"| {What} | {Value:#,0.##} {Unit} | {(IsLowerLimit ? "≥" : "≤")} {Limit:#,0.#} {Unit} | "
        ) + ((IsLowerLimit ? Value >= Limit : Value <= Limit) ? "met |" : "missed |");
}

/// <summary>The rows that can be asked for, and what each is held to.</summary>
internal sealed class Targets(Launcher launcher, bool withPeer)
{
    // Both sides integrate the source with their default rules, which differ.
    private const double Agreement = 1e-3;

    public Dictionary<string, Func<IEnumerable<Verdict>>> Rows =>
        new()
        {
            ["A"] = () =>
                [Memory("A", 700), .. AgainstPeer("A", 15, 2, 512, 0, "umfpack", "mumps")],
            ["B"] = () => AgainstPeer("B", 10, 2, 128, 2, "umfpack", "mumps"),

            // In 3D UMFPACK needs several times as long as MUMPS, or runs out of memory.
            ["C"] = () => AgainstPeer("C", 8, 3, 32, 0, "mumps"),
            ["threads"] = () => [Threads("A"), Threads("C")],
            ["estimators"] = () =>
                Workloads
                    .Estimators.Keys.Where(name => name != "guaranteed")
                    .Select(name => Estimate(name, 1)),
            ["guaranteed"] = () => [Estimate("guaranteed", 2)],
            ["adaptive"] = () => [Adaptive()],
            ["virtual"] = () => [Time("virtual", "A", 3)],
            ["10A"] = () => [Time("10A", "A", 15), Memory("10A", "A", 12)],
            ["8C"] = () => [Time("8C", "C", 12), Memory("8C", 6000)],
            ["notebook"] = () => [InNotebook()],
            ["picture"] = () => [FirstPicture()],
        };

    private Measurement Ours(string workload) => launcher.Ours(workload);

    private IEnumerable<Verdict> AgainstPeer(
        string name,
        double factor,
        int dimension,
        int n,
        int degree,
        params string[] solvers
    )
    {
        var ours = Ours(name);
        if (!withPeer)
            return [];
        var peer = launcher.Peer(name, dimension, n, degree, solvers);
        RequireSameResult(name, ours, peer);
        return
        [
            new(
                $"{name}: faster than FEniCSx",
                peer.Seconds / ours.Seconds,
                "×",
                factor,
                IsLowerLimit: true
            ),
        ];
    }

    private Verdict Memory(string name, double megabytes) =>
        new($"{name}: peak memory", Math.Round(Ours(name).PeakBytes / 1e6), "MB", megabytes);

    private Verdict Memory(string name, string unit, double factor) =>
        new(
            $"{name}: memory over that of {unit}",
            Ours(name).PeakBytes / Ours(unit).PeakBytes,
            "×",
            factor
        );

    private Verdict Time(string name, string unit, double factor) =>
        new(
            $"{name}: time over that of {unit}",
            Ours(name).Seconds / Ours(unit).Seconds,
            "×",
            factor
        );

    private Verdict Threads(string name)
    {
        double gain =
            launcher.Ours(name, threads: 1).Seconds / launcher.Ours(name, threads: 2).Seconds;
        return new($"{name}: two threads against one", gain, "×", 1.6, IsLowerLimit: true);
    }

    private Verdict Estimate(string name, double factor)
    {
        var run = Ours(name);
        double solve = run.Seconds - run.Phases["mesh"];
        return new(
            $"A: {name} estimate over the solve",
            run.Phases["then estimate"] / solve,
            "×",
            factor
        );
    }

    private Verdict FirstPicture() =>
        new(
            "The first solve and its picture",
            launcher.Notebook("picture", Notebooks.FirstPicture).Seconds,
            "s",
            2
        );

    private Verdict Adaptive() =>
        new(
            "Adaptive run over its last step",
            Ours("adaptive").Seconds / Ours("adaptive").Phases["last step again"],
            "×",
            5
        );

    private Verdict InNotebook()
    {
        var notebook = launcher.Notebook("notebook", Notebooks.CaseA);
        RequireSameResult("notebook", Ours("A"), notebook);
        return new("A: notebook over program", notebook.Seconds / Ours("A").Seconds, "×", 1.5);
    }

    private static void RequireSameResult(string name, Measurement first, Measurement second)
    {
        if (
            first.Unknowns != second.Unknowns
            || !(Math.Abs(first.FluxError / second.FluxError - 1) <= Agreement)
        )
            throw new InvalidOperationException(
                $"{name}: the two runs did not solve the same problem.\n{first}\n{second}"
            );
    }
}
