using MixedFem.Adaptivity;

namespace MixedFem;

public sealed partial class Problem
{
    private const double DefaultTolerance = 0.01;
    private const int DefaultMaxUnknowns = 2_000_000;

    /// <summary>Solves the problem on one mesh.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="element">The element.</param>
    /// <param name="solver">By default <see cref="LinearSolver.Automatic"/>.</param>
    /// <param name="cancellationToken">
    /// Stops the solve with an <see cref="OperationCanceledException"/>.
    /// </param>
    public Solution Solve(
        Mesh mesh,
        Element element,
        LinearSolver? solver = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentNullException.ThrowIfNull(element);
        return Cancellation.Watching(
            () => new Solution(this, mesh, element, solver ?? LinearSolver.Automatic),
            cancellationToken
        );
    }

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
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentNullException.ThrowIfNull(element);
        if (relativeTolerance is double given && !(given >= 0 && double.IsFinite(given)))
        {
            throw new ArgumentOutOfRangeException(
                nameof(relativeTolerance),
                Invariant($"The tolerance is {given}. Give a share, such as 0.02 for 2%.")
            );
        }

        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxUnknowns ?? 1, nameof(maxUnknowns));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxSteps ?? 1, nameof(maxSteps));
        double? tolerance = relativeTolerance
            ?? (
                maxUnknowns is null && maxSteps is null && timeLimit is null
                    ? DefaultTolerance
                    : null
            );
        element.RequireFit(mesh);
        var method = element.RefinementFor(mesh, refinement);
        marking ??= Marking.Bulk(0.5);

        (Mesh?, StopReason) Next(IReadOnlyList<Estimate> estimates)
        {
            var last = estimates[^1];
            if (last.Relative <= tolerance)
                return (null, StopReason.Tolerance);
            if (estimates.Count >= (maxSteps ?? 500))
                return (null, StopReason.MaxSteps);
            bool isRounding =
                last.Relative <= 1e-13
                || (estimates.Count > 1 && last.Total >= estimates[^2].Total && last.MayBeRounding);
            if (isRounding || marking.Mark(last) is not { Count: > 0 } marked)
                return (null, StopReason.NothingToRefine);
            var refined = last.Solution.Mesh.Refine(marked, method);
            return (
                element.UnknownsOn(refined) <= (maxUnknowns ?? DefaultMaxUnknowns) ? refined : null,
                StopReason.MaxUnknowns
            );
        }

        return new Loop(this, element, estimator, solver, timeLimit, progress).Run(
            mesh,
            Next,
            "adaptive",
            cancellationToken
        );
    }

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
    public Run SolveUniformly(
        Mesh mesh,
        Element element,
        int refinements,
        Estimator? estimator = null,
        TimeSpan? timeLimit = null,
        LinearSolver? solver = null,
        IProgress<Run>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentNullException.ThrowIfNull(element);
        ArgumentOutOfRangeException.ThrowIfNegative(refinements);
        double unknowns = element.UnknownsOn(mesh) * Math.Pow(1 << mesh.Dimension, refinements);
        MemoryBudget.Require(
            200 * unknowns,
            Invariant($"A study up to about {unknowns:0.#e0} unknowns"),
            "Refine fewer times."
        );
        return new Loop(this, element, estimator, solver, timeLimit, progress).Run(
            mesh,
            done =>
                (
                    done.Count > refinements ? null : done[^1].Solution.Mesh.RefineUniformly(),
                    StopReason.Completed
                ),
            "uniform",
            cancellationToken
        );
    }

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
    public Run SolveOn(
        IEnumerable<Mesh> meshes,
        Element element,
        Estimator? estimator = null,
        TimeSpan? timeLimit = null,
        LinearSolver? solver = null,
        IProgress<Run>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(meshes);
        using var each = meshes.GetEnumerator();
        if (!each.MoveNext())
            throw new ArgumentException("A study needs one mesh at least.", nameof(meshes));
        return new Loop(this, element, estimator, solver, timeLimit, progress).Run(
            each.Current,
            _ => (each.MoveNext() ? each.Current : null, StopReason.Completed),
            refinement: null,
            cancellationToken
        );
    }

    /// <summary>
    /// Bounds the conductance between two boundary parts from both sides: the flux that a unit
    /// difference of potential drives from one to the other when the rest of the boundary is
    /// sealed. Of this problem it uses only the conductivity. With curved parts, the bounds are for
    /// the polygon or polyhedron of the last mesh.
    /// </summary>
    /// <param name="mesh">The first mesh of the adaptive run.</param>
    /// <param name="from">One boundary part.</param>
    /// <param name="to">The other. The two must not touch.</param>
    /// <param name="element">By default RT1.</param>
    /// <param name="relativeTolerance">
    /// The width that is wanted, as a share of the lower bound. A limit may leave it wider.
    /// </param>
    /// <param name="maxUnknowns">By default two million.</param>
    /// <param name="timeLimit">Stop refining after this time.</param>
    /// <param name="cancellationToken">Stops the refining, and gives the bounds so far.</param>
    public Enclosure Conductance(
        Mesh mesh,
        PartName from,
        PartName to,
        Element? element = null,
        double relativeTolerance = 1e-3,
        int? maxUnknowns = null,
        TimeSpan? timeLimit = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentOutOfRangeException.ThrowIfNegative(relativeTolerance);
        IEnumerable<int> Vertices(PartName part) =>
            mesh.FacetsIn(part).SelectMany(mesh.VerticesOfFacet);
        if (Vertices(from).Intersect(Vertices(to)).ToArray() is [var shared, ..])
        {
            throw new ArgumentException(
                $"\"{from}\" and \"{to}\" touch at {mesh.Vertex(shared)}, so their conductance is infinite. "
                    + "Leave a gap between them."
            );
        }

        var driven = new Problem
        {
            Conductivities = Conductivities,
            DataQuadrature = DataQuadrature,
        }
            .WithNormalFlux(0)
            .WithDirichlet(from, 1)
            .WithDirichlet(to, 0);
        var run = driven.SolveAdaptively(
            mesh,
            element ?? Element.RaviartThomas(1),
            Math.Sqrt(relativeTolerance),
            maxUnknowns,
            Estimator.Guaranteed,
            timeLimit: timeLimit,
            cancellationToken: cancellationToken
        );
        return run.Energy! with { Quantity = Enclosure.Naming("conductance", mesh) };
    }
}
