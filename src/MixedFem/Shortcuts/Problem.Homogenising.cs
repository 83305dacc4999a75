using MixedFem.Adaptivity;
using MixedFem.Problems;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>
    /// Bounds each entry of the effective conductivity of a periodic material from both sides, and
    /// refines the mesh until the bounds are close enough.
    /// </summary>
    /// <remarks>
    /// The conductivities, contact resistances and sealed walls count. Sources, body forces and
    /// other conditions do not. Holes are sealed pores, and means are over the cell with its holes.
    /// </remarks>
    /// <param name="mesh">
    /// One cell of the material, glued in all directions by <see cref="Mesh.WithPeriodicity"/>.
    /// </param>
    /// <param name="relativeTolerance">
    /// The width that will do, as a share of the entry; for XY, of √(XX · YY). With no tolerance
    /// and no limit given, it is 1e-3.
    /// </param>
    /// <param name="absoluteTolerance">The width that will do, in the unit of K.</param>
    /// <param name="element">
    /// By default Raviart–Thomas, of a degree that suits the tolerance.
    /// </param>
    /// <param name="maxUnknowns">No step after the first has more. By default two million.</param>
    /// <param name="timeLimit">Stop after this time. The first step always finishes.</param>
    /// <param name="solver">By default <see cref="LinearSolver.Automatic"/>.</param>
    /// <param name="cancellationToken">
    /// Stops the run, which keeps its finished steps. With none finished, it throws.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The mesh is not periodic in all directions, a name is unknown, the tolerance is negative or
    /// below rounding, or the element is virtual.
    /// </exception>
    /// <exception cref="InvalidOperationException">The problem has a floating part.</exception>
    public EffectiveTensor EffectiveConductivity(
        Mesh mesh,
        double? relativeTolerance = null,
        double? absoluteTolerance = null,
        Element? element = null,
        int? maxUnknowns = null,
        TimeSpan? timeLimit = null,
        LinearSolver? solver = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        if (Conditions.Values.Any(condition => condition is FloatingCondition))
        {
            throw new InvalidOperationException(
                "The flux inside a floating part would be missing from the mean. "
                    + "Mesh that part as a region, and give it a large conductivity."
            );
        }

        if (IsAxisymmetric)
            throw new InvalidOperationException(
                "A solid of revolution does not repeat along its radius, so it has no "
                    + "effective tensor. Use Conductance along its axis."
            );
        var limits = new Limits(maxUnknowns, maxSteps: null, timeLimit);
        var tolerance = Tolerance.Of(relativeTolerance, absoluteTolerance, limits);
        element ??= tolerance.ElementFor(mesh, limits);
        var cells = new CellProblems(Passive(mesh), mesh, element, solver, tolerance, limits);
        return new(cells.Run(mesh.Triangulated(), cancellationToken), cells.Solutions);
    }
}
