using System.Diagnostics.CodeAnalysis;
using MixedFem.Adaptivity;

namespace MixedFem;

public sealed partial class Problem
{
    private const string OneOrSeveral =
        "One goal or several: the two overloads differ in a required parameter.";

    /// <summary>
    /// Bounds a goal from both sides, and refines the mesh until the bounds are close enough.
    /// </summary>
    /// <param name="mesh">
    /// The first mesh. A coarse one serves best. Polygons are triangulated.
    /// </param>
    /// <param name="goal">The number that is asked for.</param>
    /// <param name="relativeTolerance">
    /// The width that will do, as a share of the midpoint. With no tolerance and no limit given, it
    /// is 1e-3.
    /// </param>
    /// <param name="absoluteTolerance">
    /// The width that will do, in the unit of the goal. Meeting either tolerance is enough.
    /// </param>
    /// <param name="element">
    /// By default Raviart–Thomas, of a degree that suits the tolerance and the dimension.
    /// </param>
    /// <param name="maxUnknowns">
    /// No step after the first has more unknowns. By default two million.
    /// </param>
    /// <param name="timeLimit">
    /// Stop after this time, within a step if need be. The first step always finishes.
    /// </param>
    /// <param name="solver">By default <see cref="LinearSolver.Automatic"/>.</param>
    /// <param name="progress">
    /// Gets the answer so far after each step. A notebook shows progress by itself.
    /// </param>
    /// <param name="cancellationToken">
    /// Stops the run, which keeps its finished steps. With none finished, it throws.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A name is unknown, a point is outside the mesh, a tolerance is negative or below rounding,
    /// or the element is virtual.
    /// </exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = OneOrSeveral)]
    public Answer Enclose(
        Mesh mesh,
        Goal goal,
        double? relativeTolerance = null,
        double? absoluteTolerance = null,
        Element? element = null,
        int? maxUnknowns = null,
        TimeSpan? timeLimit = null,
        LinearSolver? solver = null,
        IProgress<Answer>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Enclose(
            mesh,
            [goal],
            relativeTolerance,
            absoluteTolerance,
            element,
            maxUnknowns,
            timeLimit,
            solver,
            progress,
            cancellationToken
        );

    /// <summary>
    /// Bounds several goals from both sides in one run, until the bounds of each are close enough.
    /// </summary>
    /// <param name="mesh">
    /// The first mesh. A coarse one serves best. Polygons are triangulated.
    /// </param>
    /// <param name="goals">One or more numbers that are asked for.</param>
    /// <param name="relativeTolerance">
    /// The width that will do, as a share of the midpoint. With no tolerance and no limit given, it
    /// is 1e-3.
    /// </param>
    /// <param name="absoluteTolerance">
    /// The width that will do, in the unit of the goal. Meeting either tolerance is enough.
    /// </param>
    /// <param name="element">
    /// By default Raviart–Thomas, of a degree that suits the tolerance and the dimension.
    /// </param>
    /// <param name="maxUnknowns">
    /// No step after the first has more unknowns. By default two million.
    /// </param>
    /// <param name="timeLimit">
    /// Stop after this time, within a step if need be. The first step always finishes.
    /// </param>
    /// <param name="solver">By default <see cref="LinearSolver.Automatic"/>.</param>
    /// <param name="progress">
    /// Gets the answer so far after each step. A notebook shows progress by itself.
    /// </param>
    /// <param name="cancellationToken">
    /// Stops the run, which keeps its finished steps. With none finished, it throws.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A name is unknown, a point is outside the mesh, a tolerance is negative or below rounding,
    /// or the element is virtual.
    /// </exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = OneOrSeveral)]
    public Answer Enclose(
        Mesh mesh,
        IEnumerable<Goal> goals,
        double? relativeTolerance = null,
        double? absoluteTolerance = null,
        Element? element = null,
        int? maxUnknowns = null,
        TimeSpan? timeLimit = null,
        LinearSolver? solver = null,
        IProgress<Answer>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentNullException.ThrowIfNull(goals);
        Goal[] asked = [.. goals];
        if (asked.Length == 0 || asked.Contains(null))
            throw new ArgumentException(
                "Give one or more goals, such as Goal.FluxThrough(\"outside\"), and none "
                    + "that is null.",
                nameof(goals)
            );
        var limits = new Limits(maxUnknowns, maxSteps: null, timeLimit);
        var tolerance = Tolerance.Of(relativeTolerance, absoluteTolerance, limits);
        element ??= tolerance.ElementFor(mesh, limits);
        return new AnswerLoop(
            this,
            asked.AsReadOnly(),
            element,
            solver,
            tolerance,
            limits,
            progress
        ).Run(mesh.Triangulated(), cancellationToken);
    }
}
