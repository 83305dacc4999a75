using System.Diagnostics;
using MixedFem.Petsc;
using static System.Math;
using static MixedFem.JetMath;

namespace MixedFem.Benchmarks;

/// <summary>
/// The work that is timed. Each runs in a process of its own, once on a tiny mesh and then once in
/// earnest.
/// </summary>
internal static class Workloads
{
    public static readonly Dictionary<string, Estimator> Estimators = new()
    {
        ["ainsworth"] = Estimator.Ainsworth,
        ["barrios2020"] = Estimator.Barrios2020,
        ["barrios2022"] = Estimator.Barrios2022,
        ["lovadina-stenberg"] = Estimator.LovadinaStenberg,
        ["guaranteed"] = Estimator.Guaranteed,
    };

    public static Measurement Run(string name) =>
        name switch
        {
            "A" => Solve(Mesh.UnitSquare, 512, Element.RaviartThomas(0)),
            "B" => Solve(Mesh.UnitSquare, 128, Element.RaviartThomas(2)),
            "C" => Solve(Mesh.UnitCube, 32, Element.RaviartThomas(0)),
            "D" => Solve(Reservoir.D, LinearSolver.Automatic),
            "D, PETSc on 1" => Solve(Reservoir.D, new PetscSolver(processes: 1)),
            "D, PETSc on 2" => Solve(Reservoir.D, new PetscSolver(processes: 2)),
            "D, PETSc on 4" => Solve(Reservoir.D, new PetscSolver(processes: 4)),
            "8D" => Solve(new Reservoir(60, 220, 80), LinearSolver.Automatic),
            "8D, PETSc on 2" => Solve(new Reservoir(60, 220, 80), new PetscSolver(processes: 2)),
            "voxels" => BoundOnVoxels(),
            "10A" => Solve(Mesh.UnitSquare, 1620, Element.RaviartThomas(0)),
            "8C" => Solve(Mesh.UnitCube, 64, Element.RaviartThomas(0)),
            "virtual" => Solve(Mesh.Hexagons, 250, Element.Virtual(1)),
            "adaptive" => Adapt(1_000_000),
            _ when Questions.All.TryGetValue(name, out var question) => Ask(question),
            _ => Solve(Mesh.UnitSquare, 512, Element.RaviartThomas(0), Estimators[name]),
        };

    /// <summary>
    /// Limits the loops to one thread or two. Nested loops could use more, so only two processors
    /// are kept.
    /// </summary>
    public static void Confine(int threads)
    {
        Loops.Threads = threads;
        if (OperatingSystem.IsLinux() || OperatingSystem.IsWindows())
        {
            using var process = Process.GetCurrentProcess();
            static nint WithoutLowest(nint mask) => mask & (mask - 1);
            process.ProcessorAffinity ^= WithoutLowest(WithoutLowest(process.ProcessorAffinity));
        }
    }

    private static Measurement Solve(
        Func<int, Mesh> makeMesh,
        int n,
        Element element,
        Estimator? estimator = null
    )
    {
        var tiny = makeMesh(2);
        var problem =
            tiny.Dimension == 2
                ? Problem.Manufactured((x, y) => Sin(PI * x) * Sin(PI * y))
                : Problem.Manufactured((x, y, z) => Sin(PI * x) * Sin(PI * y) * Sin(PI * z));
        var warmUp = problem.Solve(tiny, element, solver: new PhaseClock(LinearSolver.Automatic));
        estimator?.Estimate(warmUp);

        var clock = new PhaseClock(LinearSolver.Automatic);
        var mesh = makeMesh(n);
        clock.Lap("mesh");
        var solution = problem.Solve(mesh, element, solver: clock);
        clock.Lap("recover");
        double seconds = clock.Phases.Values.Sum();
        double peak = PeakBytes();
        if (estimator is not null)
            clock.Phases["then estimate"] = Time(() => estimator.Estimate(solution).Total).Seconds;
        return new(seconds, clock.Phases, solution.Unknowns, peak, solution.Errors.Flux, "");
    }

    private static Measurement Solve(Reservoir reservoir, LinearSolver solver)
    {
        var element = Element.RaviartThomas(0);
        var tiny = new Reservoir(4, 4, 4);
        tiny.MakeProblem().Solve(tiny.MakeMesh(), element, new PhaseClock(solver));

        var clock = new PhaseClock(solver);
        var mesh = reservoir.MakeMesh();
        clock.Lap("mesh");
        var problem = reservoir.MakeProblem();
        clock.Lap("conductivity");
        var solution = problem.Solve(mesh, element, clock);
        clock.Lap("recover");
        double seconds = clock.Phases.Values.Sum();
        var outcomes = (clock.Prepared as DistributedSolver)?.Outcomes ?? [];
        return new(seconds, clock.Phases, solution.Unknowns, PeakBytes(), solution.Energy, "")
        {
            WorkerBytes = [.. outcomes.Select(outcome => outcome.PeakBytes)],
        };
    }

    /// <summary>Three in ten of 64³ voxels, at random, conduct 100 times better.</summary>
    private static Measurement BoundOnVoxels()
    {
        static Measurement Measure(int n)
        {
            var random = new Random(1);
            var labels = new int[n, n, n];
            for (int i = 0; i < labels.Length; i++)
                labels[i / n / n, i / n % n, i % n] = random.NextDouble() < 0.3 ? 2 : 1;
            var problem = new Problem()
                .WithConductivity(2, 100)
                .WithNormalFlux(0)
                .WithDirichlet("left", 1)
                .WithDirichlet("right", 0);

            var clock = new PhaseClock(LinearSolver.Automatic);
            var mesh = Mesh.FromVoxels(labels, (0, 0, 0), (1, 1, 1));
            clock.Lap("mesh");
            var solution = problem.Solve(mesh, Element.RaviartThomas(0), clock);
            clock.Lap("recover");
            double seconds = clock.Phases.Values.Sum();
            var (bound, more) = Time(() => Estimator.Guaranteed.Estimate(solution).Total);
            clock.Phases["then estimate"] = more;
            return new(seconds, clock.Phases, solution.Unknowns, PeakBytes(), bound, "");
        }

        Measure(4);
        return Measure(64);
    }

    private static Measurement Ask(Question question)
    {
        question.Ask(Math.Min(0.5, 100 * question.Tolerance));
        var (run, seconds) = Time(() => question.Ask(question.Tolerance));
        if (run.StopReason != StopReason.Tolerance)
            throw new InvalidOperationException($"The run stopped short: {run.StopReason}.");
        string steps = Invariant($"{run.Steps.Count} steps to {question.Tolerance:0e0}");
        return new(seconds, [], run.Solution.Unknowns, PeakBytes(), run.Solution.Energy, steps);
    }

    private static Measurement Adapt(int unknowns)
    {
        var (problem, mesh, element) = (
            Examples.LShape.Problem,
            Examples.LShape.Mesh,
            Element.RaviartThomas(0)
        );
        problem.SolveAdaptively(mesh, element, maxUnknowns: 200);

        var (run, seconds) = Time(() =>
            problem.SolveAdaptively(mesh, element, maxUnknowns: unknowns)
        );
        double peak = PeakBytes();
        double last = Time(() =>
            Estimator.Guaranteed.Estimate(problem.Solve(run.Mesh, element)).Total
        ).Seconds;
        Dictionary<string, double> phases = new() { ["last step again"] = last };
        return new(
            seconds,
            phases,
            run.Solution.Unknowns,
            peak,
            run.Solution.Errors.Flux,
            Invariant($"{run.Steps.Count} steps")
        );
    }

    private static (T Result, double Seconds) Time<T>(Func<T> work)
    {
        var watch = Stopwatch.StartNew();
        return (work(), watch.Elapsed.TotalSeconds);
    }

    private static double PeakBytes()
    {
        using var process = Process.GetCurrentProcess();
        return process.PeakWorkingSet64;
    }
}
