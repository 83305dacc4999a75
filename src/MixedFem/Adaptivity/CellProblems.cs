using MixedFem.Goals;
using MixedFem.Meshes;
using MixedFem.Problems;

namespace MixedFem.Adaptivity;

/// <summary>
/// The cell problems of homogenisation, all on one mesh. A unit body force along axis j stands for
/// a mean gradient, and the mean flux along axis i is then the entry ij of the effective tensor.
/// </summary>
internal sealed class CellProblems : AnswerLoop
{
    /// <summary>A diagonal entry below this share of the largest may pass for zero.</summary>
    private const double Negligible = 1e-10;

    private readonly Problem material;
    private readonly Element element;
    private readonly LinearSolver? solver;
    private readonly Tolerance tolerance;
    private readonly double cellMeasure;
    private readonly (int Row, int Column)[] entries;

    public CellProblems(
        Problem material,
        Mesh mesh,
        Element element,
        LinearSolver? solver,
        Tolerance tolerance,
        Limits limits
    )
        : base(
            material,
            [.. Entries(mesh.Dimension).Select(entry => GoalOf(entry, 1))],
            element,
            solver,
            tolerance,
            limits,
            progress: null
        )
    {
        this.material = material;
        this.element = element;
        this.solver = solver;
        this.tolerance = tolerance;
        cellMeasure = UnitCell.MeasureOf(mesh);
        entries = Entries(mesh.Dimension);
    }

    /// <summary>Those of the last step, one for each axis.</summary>
    public Solution[] Solutions { get; private set; } = [];

    /// <summary>The upper triangle, row by row, in the order of the goals.</summary>
    public static (int Row, int Column)[] Entries(int dimension) =>
        [
            .. from row in Enumerable.Range(0, dimension)
            from column in Enumerable.Range(row, dimension - row)
            select (row, column),
        ];

    protected override GoalStep StepOn(Mesh mesh)
    {
        // The mean is over the whole cell, and nothing flows in its holes.
        mesh = ProblemData.Of(material, mesh).Mesh;
        double solid = AccurateSum([
            .. Enumerable.Range(0, mesh.CellCount).Select(mesh.CellMeasure),
        ]);
        GoalStep[] steps =
        [
            .. entries
                .GroupBy(entry => entry.Row, entry => GoalOf(entry, solid / cellMeasure))
                .Select(row =>
                    GoalStep.On(
                        material.WithBodyForce(Vector.Unit(row.Key)),
                        mesh,
                        [.. row],
                        element,
                        solver
                    )
                ),
        ];
        Solutions = Array.ConvertAll(steps, step => step.Estimate.Solution);
        return steps[0] with { Bounds = [.. steps.SelectMany(step => step.Bounds)] };
    }

    /// <summary>
    /// An entry off the diagonal may be zero, and is measured against those on it.
    /// </summary>
    protected override Tolerance ToleranceOf(int goal, Enclosure[] enclosures)
    {
        if (tolerance.Relative is not double relative)
            return tolerance;

        Enclosure Diagonal(int axis) => enclosures[Array.IndexOf(entries, (axis, axis))];
        double largest = entries.Max(entry => Math.Max(0, Diagonal(entry.Row).Lower));
        Tolerance Along(int axis) =>
            Diagonal(axis).Contains(0) && largest > 0
                ? new(
                    relative,
                    Math.Max(tolerance.Absolute ?? 0, Math.Min(relative, Negligible) * largest)
                )
                : tolerance;
        double Allowed(int axis) => Along(axis).Allowed(Diagonal(axis));

        var (row, column) = entries[goal];
        return row == column
            ? Along(row)
            : new(null, Math.Sqrt(Allowed(row)) * Math.Sqrt(Allowed(column)));
    }

    private static Goal GoalOf((int Row, int Column) entry, double solidShare) =>
        (solidShare * Goal.MeanFlux(Vector.Unit(entry.Column))).Named(
            $"K{"xyz"[entry.Row]}{"xyz"[entry.Column]}"
        );
}
