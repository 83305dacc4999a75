namespace MixedFem;

/// <summary>
/// Which steps get their true error computed for a figure or a table. That takes about as long as
/// their solves, which a default display cannot spend on a large run. The choice depends on sizes
/// alone, so a display is the same on every machine.
/// </summary>
internal sealed class Effort(Func<Step, bool> allows)
{
    /// <summary>
    /// The errors that take about a second on one core, in unknowns of a 2D mesh.
    /// </summary>
    private const double ErrorWork = 300_000;

    public static Effort All { get; } = new(_ => true);

    public static Effort None { get; } = new(_ => false);

    /// <summary>The smallest steps, as far as the work of one display reaches.</summary>
    public static Effort ForDisplay(IEnumerable<Run> runs)
    {
        double work = 0;
        var steps = runs.SelectMany(run => run.Steps).OrderBy(step => step.Unknowns);
        return new(
            steps.TakeWhile(step => (work += Work(step.Solution)) <= ErrorWork).ToHashSet().Contains
        );
    }

    public static bool AllowsErrors(Solution solution) => Work(solution) <= ErrorWork;

    public static bool AllowsContinuousPotential(Solution solution) =>
        solution.Unknowns <= (solution.Mesh.Dimension == 3 ? 30_000 : 500_000);

    /// <summary>The true errors of the first steps, as far as they are known and allowed.</summary>
    public double[] Errors(Run run) =>
        [
            .. run
                .Steps.TakeWhile(allows)
                .Select(step => step.Estimate.TrueError)
                .TakeWhile(e => e is not null)
                .Cast<double>(),
        ];

    public bool LeavesOut(Run run) =>
        run.Solution.Problem.HasExactSolution && !run.Steps.All(allows);

    private static double Work(Solution solution) =>
        solution.Unknowns * (solution.Mesh.Dimension == 3 ? 4.0 : 1);
}
