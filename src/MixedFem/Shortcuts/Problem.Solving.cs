using MixedFem.Adaptivity;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>Solves the problem on one mesh.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="element">The element.</param>
    /// <param name="solver">By default <see cref="LinearSolver.Automatic"/>.</param>
    /// <param name="cancellationToken">
    /// Stops the solve with an <see cref="OperationCanceledException"/>.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The problem or the element does not fit the mesh.
    /// </exception>
    /// <exception cref="SolverException">
    /// Rounding spoils the solve, as at an extreme contrast.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">
    /// The system would not fit in memory.
    /// </exception>
    /// <exception cref="OperationCanceledException">It is cancelled.</exception>
    public Solution Solve(
        Mesh mesh,
        Element element,
        LinearSolver? solver = null,
        CancellationToken cancellationToken = default
    ) => Cancellation.Watching(() => Solution.Of(this, mesh, element, solver), cancellationToken);

    /// <summary>
    /// Solves, estimates, marks and refines until a limit is reached. With no limit given, the
    /// tolerance is 1%.
    /// </summary>
    /// <param name="mesh">The first mesh.</param>
    /// <param name="element">The element.</param>
    /// <param name="relativeTolerance">
    /// Stop when the estimate is at most this share of the discrete solution's size, in the
    /// estimator's norm. With a guaranteed estimate, so is the error.
    /// </param>
    /// <param name="maxUnknowns">
    /// No step after the first has more unknowns. By default two million.
    /// </param>
    /// <param name="estimator">
    /// By default <see cref="Estimator.Guaranteed"/>, or <see cref="Estimator.CangianiMunar"/> for
    /// virtual elements.
    /// </param>
    /// <param name="marking">By default <c>Marking.Bulk(0.5)</c>.</param>
    /// <param name="refinement">
    /// By default bisection, or quadrilaterals for virtual elements.
    /// </param>
    /// <param name="maxSteps">The most steps, the first included. By default 500.</param>
    /// <param name="timeLimit">
    /// Stop after this time, within a step if need be. The first step always finishes.
    /// </param>
    /// <param name="solver">By default <see cref="LinearSolver.Automatic"/>.</param>
    /// <param name="progress">
    /// Gets the run so far after each step. A notebook shows progress by itself.
    /// </param>
    /// <param name="cancellationToken">
    /// Stops the run, which keeps its finished steps. With none finished, it throws.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The problem, the element or the estimator does not fit the mesh.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A tolerance or a limit is outside its range.
    /// </exception>
    /// <exception cref="SolverException">
    /// The first solve fails. A later failure ends the run, which keeps its steps.
    /// </exception>
    /// <exception cref="OperationCanceledException">
    /// It is cancelled before a step is finished.
    /// </exception>
    public Run SolveAdaptively(
        Mesh mesh,
        Element element,
        double? relativeTolerance = null,
        int? maxUnknowns = null,
        Estimator? estimator = null,
        Marking? marking = null,
        Refinement? refinement = null,
        int? maxSteps = null,
        TimeSpan? timeLimit = null,
        LinearSolver? solver = null,
        IProgress<Run>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        AdaptiveLoop.Run(
            new(this, element, estimator, solver, timeLimit, progress),
            mesh,
            new(maxUnknowns, maxSteps, timeLimit),
            relativeTolerance,
            marking,
            refinement,
            cancellationToken
        );

    /// <summary>
    /// A convergence study: solves and estimates on a mesh and on its uniform refinements.
    /// </summary>
    /// <param name="mesh">The first mesh.</param>
    /// <param name="element">The element.</param>
    /// <param name="refinements">How often to refine. The run has one step more.</param>
    /// <param name="estimator">
    /// By default <see cref="Estimator.Guaranteed"/>, or <see cref="Estimator.CangianiMunar"/> for
    /// virtual elements.
    /// </param>
    /// <param name="timeLimit">
    /// Stop after this time, within a step if need be. The first step always finishes.
    /// </param>
    /// <param name="solver">By default <see cref="LinearSolver.Automatic"/>.</param>
    /// <param name="progress">
    /// Gets the run so far after each step. A notebook shows progress by itself.
    /// </param>
    /// <param name="cancellationToken">
    /// Stops the run, which keeps its finished steps. With none finished, it throws.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The problem, the element or the estimator does not fit the mesh.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    /// <exception cref="InsufficientMemoryException">The last mesh would be too large.</exception>
    /// <exception cref="SolverException">
    /// The first solve fails. A later failure ends the run, which keeps its steps.
    /// </exception>
    /// <exception cref="OperationCanceledException">
    /// It is cancelled before a step is finished.
    /// </exception>
    public Run SolveUniformly(
        Mesh mesh,
        Element element,
        int refinements,
        Estimator? estimator = null,
        TimeSpan? timeLimit = null,
        LinearSolver? solver = null,
        IProgress<Run>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Study.Uniform(
            new(this, element, estimator, solver, timeLimit, progress),
            mesh,
            refinements,
            cancellationToken
        );

    /// <summary>
    /// A convergence study on meshes of your own, from the coarsest to the finest.
    /// </summary>
    /// <param name="meshes">The meshes.</param>
    /// <param name="element">The element.</param>
    /// <param name="estimator">
    /// By default <see cref="Estimator.Guaranteed"/>, or <see cref="Estimator.CangianiMunar"/> for
    /// virtual elements.
    /// </param>
    /// <param name="timeLimit">
    /// Stop after this time, within a step if need be. The first step always finishes.
    /// </param>
    /// <param name="solver">By default <see cref="LinearSolver.Automatic"/>.</param>
    /// <param name="progress">
    /// Gets the run so far after each step. A notebook shows progress by itself.
    /// </param>
    /// <param name="cancellationToken">
    /// Stops the run, which keeps its finished steps. With none finished, it throws.
    /// </param>
    /// <exception cref="ArgumentException">
    /// There is no mesh, or the problem, the element or the estimator does not fit one.
    /// </exception>
    /// <exception cref="SolverException">
    /// The first solve fails. A later failure ends the run, which keeps its steps.
    /// </exception>
    /// <exception cref="OperationCanceledException">
    /// It is cancelled before a step is finished.
    /// </exception>
    public Run SolveOn(
        IEnumerable<Mesh> meshes,
        Element element,
        Estimator? estimator = null,
        TimeSpan? timeLimit = null,
        LinearSolver? solver = null,
        IProgress<Run>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Study.On(
            new(this, element, estimator, solver, timeLimit, progress),
            meshes,
            cancellationToken
        );

    /// <summary>
    /// Bounds the conductance between two boundary parts from both sides: the flux that a unit
    /// difference of potential drives from one to the other when the rest of the boundary is
    /// sealed. Of this problem it uses the conductivity, contacts, inner walls, floating parts and
    /// axisymmetry.
    /// </summary>
    /// <param name="mesh">The first mesh of the adaptive run. Polygons are triangulated.</param>
    /// <param name="from">One boundary part.</param>
    /// <param name="to">The other. The two must not touch.</param>
    /// <param name="element">By default RT1.</param>
    /// <param name="relativeTolerance">
    /// The width that is wanted, as a share of the lower bound. A limit may leave it wider.
    /// </param>
    /// <param name="maxUnknowns">By default two million.</param>
    /// <param name="timeLimit">Stop refining after this time.</param>
    /// <param name="cancellationToken">Stops the refining, and gives the bounds so far.</param>
    /// <exception cref="ArgumentException">
    /// A part is unknown, the two touch, or the tolerance is negative.
    /// </exception>
    /// <exception cref="SolverException">
    /// Rounding spoils the solve, as at an extreme contrast.
    /// </exception>
    public Enclosure Conductance(
        Mesh mesh,
        PartName from,
        PartName to,
        Element? element = null,
        double relativeTolerance = 1e-3,
        int? maxUnknowns = null,
        TimeSpan? timeLimit = null,
        CancellationToken cancellationToken = default
    ) =>
        Adaptivity.Conductance.Enclose(
            new(this, element ?? Element.RaviartThomas(1), null, null, timeLimit, null),
            mesh,
            from,
            to,
            relativeTolerance,
            maxUnknowns,
            cancellationToken
        );
}
