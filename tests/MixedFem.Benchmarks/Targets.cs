namespace MixedFem.Benchmarks;

/// <summary>A line of the final table.</summary>
internal sealed record Verdict(
    string What,
    double Value,
    string Unit,
    double? Limit,
    bool IsLowerLimit = false
)
{
    public override string ToString()
    {
        string measured = Invariant($"| {What} | {Value:#,0.##} {Unit} |");
        if (Limit is null)
            return $"{measured} | |";
        bool isMet = IsLowerLimit ? Value >= Limit : Value <= Limit;
        string target = Invariant($"{(IsLowerLimit ? "≥" : "≤")} {Limit:#,0.#} {Unit}");
        return $"{measured} {target} | {(isMet ? "met" : "missed")} |";
    }
}

/// <summary>The rows that can be asked for, and what each is held to.</summary>
internal sealed class Targets(Launcher launcher, bool withPeer)
{
    private const double SameMethod = 1e-8;

    public Dictionary<string, Func<IEnumerable<Verdict>>> Rows =>
        new()
        {
            ["A"] = () => [Memory("A", 700), .. AgainstPeer("A", 4)],
            ["B"] = () => AgainstPeer("B", 3),
            ["C"] = () => AgainstPeer("C", 3),
            ["D"] = () => [.. AgainstPeer("D", 1.5), .. MemoryAgainstPeer("D")],
            ["petsc"] = () => [OnPetsc(2, fewer: 1), OnPetsc(4, fewer: 2)],
            ["threads"] = () => [Threads("A"), Threads("C")],
            ["estimators"] = () =>
                Workloads
                    .Estimators.Keys.Where(name => name != "guaranteed")
                    .Select(name => Estimate(name, 1)),
            ["guaranteed"] = () => [Estimate("guaranteed", 2)],
            ["voxels"] = () => [Estimate("voxels", 0.8)],
            ["kellogg"] = () => [Time("kellogg", "A", 2)],
            ["fichera"] = () => [Time("fichera", "A", 5)],
            ["answers"] = () => Questions.All.Keys.Except(["kellogg", "fichera"]).Select(Seconds),
            ["readme"] = () => [Readme()],
            ["adaptive"] = () => [Adaptive()],
            ["virtual"] = () => [Time("virtual", "A", 3)],
            ["10A"] = () => [Time("10A", "A", 15), Memory("10A", "A", 12)],
            ["8C"] = () => [Time("8C", "C", 12), Memory("8C", 6000)],
            ["8D"] = () => [Time("8D", "D", 10), Memory("8D", 12_000)],
            ["petsc8D"] = () => [Memory("8D, PETSc on 2", 12_000)],
            ["notebook"] = () => [InNotebook()],
            ["picture"] = () => [FirstPicture()],
        };

    private Measurement Ours(string workload) => launcher.Ours(workload);

    private IEnumerable<Verdict> AgainstPeer(string name, double factor)
    {
        var ours = Ours(name);
        if (!withPeer)
            return [];

        // On D the two methods are the same. Elsewhere their errors are of the same order.
        var peer = launcher.Peer(name);
        RequireSameFigure(name, ours, peer, ratio: name == "D" ? 1 + SameMethod : 3);
        double gain = peer.Seconds / ours.Seconds;
        return [new($"{name}: faster than FEniCSx", gain, "×", factor, IsLowerLimit: true)];
    }

    private IEnumerable<Verdict> MemoryAgainstPeer(string name)
    {
        if (!withPeer)
            return [];
        double share = Ours(name).PeakBytes / launcher.Peer(name).PeakBytes;
        return [new($"{name}: memory over that of all FEniCSx's processes", share, "×", 1)];
    }

    private Verdict OnPetsc(int processes, int fewer)
    {
        Measurement On(int count) => Ours(Invariant($"D, PETSc on {count}"));
        double before = On(fewer).WorkerBytes.Max();
        RequireSameFigure("PETSc", Ours("D"), On(processes), 1 + 1e-10);
        return new(
            Invariant($"D on PETSc: a worker's peak memory, with {processes} over with {fewer}"),
            On(processes).WorkerBytes.Max() / before,
            "×",
            1
        );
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

    private Verdict Seconds(string name) =>
        new($"{name}: time to the answer", Ours(name).Seconds, "s", null);

    private Verdict Readme() =>
        new(
            "The README's example in a warm notebook, with its picture",
            launcher.Notebook("readme", Notebooks.Readme).Seconds,
            "s",
            1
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
            name == "voxels"
                ? "voxels: the bound over the solve"
                : $"A: {name} estimate over the solve",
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
        RequireSameFigure("notebook", Ours("A"), notebook, 1 + SameMethod);
        return new("A: notebook over program", notebook.Seconds / Ours("A").Seconds, "×", 1.5);
    }

    private static void RequireSameFigure(
        string name,
        Measurement first,
        Measurement second,
        double ratio
    )
    {
        if (!(Math.Abs(Math.Log(first.Figure / second.Figure)) <= Math.Log(ratio)))
            throw new InvalidOperationException(
                $"{name}: the two runs did not solve the same problem.\n{first}\n{second}"
            );
    }
}
