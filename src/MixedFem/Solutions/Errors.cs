using MixedFem.Problems;
using MixedFem.Solutions;

namespace MixedFem;

/// <summary>
/// The errors of a solution against the exact one. They are L² norms unless they say otherwise.
/// </summary>
public sealed class Errors
{
    private readonly Solution solution;
    private readonly double[] floatingMeans;

    internal Errors(Solution solution)
    {
        this.solution = solution;
        Contradiction = FindContradiction();
        floatingMeans = solution.Pieces.FloatingMeans(() =>
            [.. solution.IntegrateOverCells(x => Exact.At(x.Position).Potential)]
        );
    }

    /// <summary>
    /// ‖u − u_h‖. Where a piece of the mesh has only flux conditions, u is taken with a zero mean
    /// too.
    /// </summary>
    public double Potential => Root(Basic[0]);

    /// <summary>‖σ − σ_h‖.</summary>
    public double Flux => Root(Basic[1]);

    /// <summary>
    /// ‖σ − σ_h‖ weighted with K⁻¹, together with (σ − σ_h)·n weighted with 1/h on Robin facets:
    /// the energy norm, which the guaranteed bounds are for.
    /// </summary>
    public double FluxEnergy => Root(Basic[2]);

    /// <summary>‖div σ − div σ_h‖.</summary>
    public double Divergence => Root(Basic[3]);

    /// <summary>The error of the flux in H(div): e(σ) of the Barrios papers.</summary>
    public double FluxHdiv => double.Hypot(Flux, Divergence);

    /// <summary>The error in H(div) × L²: e of the Barrios papers.</summary>
    public double Total => double.Hypot(FluxHdiv, Potential);

    /// <summary>For virtual elements, ‖σ − σ*‖ for the postprocessed flux σ*.</summary>
    /// <exception cref="InvalidOperationException">The element is not virtual.</exception>
    public double PostprocessedFlux => Root(OfPostprocessedFlux[0]);

    /// <summary>
    /// For virtual elements, the error of the postprocessed flux in the broken H(div) norm: e(σ) of
    /// Cangiani and Munar.
    /// </summary>
    /// <exception cref="InvalidOperationException">The element is not virtual.</exception>
    public double PostprocessedFluxHdiv =>
        double.Hypot(PostprocessedFlux, Root(OfPostprocessedFlux[1]));

    /// <summary>For RT and BDM, ‖u − u*‖ for the postprocessed potential u*.</summary>
    /// <exception cref="InvalidOperationException">The element is virtual.</exception>
    public double PostprocessedPotential => Root(OfPostprocessedPotential[0]);

    /// <summary>
    /// For RT and BDM, u − u* in the mesh-dependent norm (2.6) of Lovadina and Stenberg, weighted
    /// with K.
    /// </summary>
    /// <exception cref="InvalidOperationException">The element is virtual.</exception>
    public double PostprocessedPotentialMeshNorm => Root(OfPostprocessedPotential[1]);

    /// <summary>
    /// P_h u − u_h in the norm (2.6) of Lovadina and Stenberg, weighted with K. It converges as
    /// fast as the flux.
    /// </summary>
    public double ProjectedPotentialMeshNorm
    {
        get
        {
            var difference = Projection.Onto(
                new ScalarField("error of the potential", solution.Mesh, solution.Potential.Degree),
                solution,
                (x, values) =>
                    values[0] = PotentialError(
                        x,
                        Exact.At(
                            solution.Mesh.MapOf(x.Cell)?.At(x.Position).Position ?? x.Position
                        ),
                        solution.Potential
                    )
            );
            return Math.Sqrt(
                solution
                    .Integrals.OverCells(x => x.Conductivity.Quadratic(x.Gradient(difference)))
                    .Sum() + JumpNorm.Squares(solution, e => e.Jump(difference)).Sum()
            );
        }
    }

    /// <summary>
    /// σ − σ_h in the mesh-dependent norm (2.7) of Lovadina and Stenberg, which adds h_e times its
    /// normal part on facets.
    /// </summary>
    public double FluxMeshNorm =>
        Math.Sqrt(
            Basic[1].Sum()
                + solution
                    .IntegrateOverFacets(e =>
                        e.Diameter
                        * Math.Pow(
                            (Exact.Flux(e.Position) - e.Inside.Value(solution.Flux)).Dot(e.Normal),
                            2
                        )
                    )
                    .Sum()
        );

    /// <summary>Why the exact solution does not solve the problem, if it does not.</summary>
    internal string? Contradiction { get; }

    /// <summary>Squares by cell: potential, flux, flux in energy, divergence.</summary>
    internal double[][] Basic => field ??= MeasureBasic();

    /// <summary>Squares by cell: value, divergence.</summary>
    internal double[][] OfPostprocessedFlux => field ??= MeasureFlux(solution.PostprocessedFlux);

    /// <summary>Squares by cell: value, mesh-dependent norm.</summary>
    internal double[][] OfPostprocessedPotential =>
        field ??= MeasurePotential(solution.PostprocessedPotential);

    private ExactSolution Exact => solution.Problem.Exact!;

    /// <summary>The four basic errors.</summary>
    public override string ToString() =>
        Invariant($"Errors: potential {Potential:0.0000e0}, flux {Flux:0.0000e0}, ")
        + Invariant($"in energy {FluxEnergy:0.0000e0}, divergence {Divergence:0.0000e0}");

    private static double Root(double[] squares) => Math.Sqrt(squares.Sum());

    private double PotentialError(CellPoint x, in ExactValues exact, ScalarField field) =>
        exact.Potential - floatingMeans[solution.Pieces.OfCell[x.Cell]] - x.Value(field);

    private double[][] MeasureBasic()
    {
        var squares = ErrorIntegrals.OverCells(solution, 4, (x, in exact, values) =>
        {
            var flux = exact.Flux - x.Value(solution.Flux);
            var resistivity = x.Resistivity;
            values[0] = Square(PotentialError(x, exact, solution.Potential));
            values[1] = flux.LengthSquared;
            values[2] = resistivity.Quadratic(flux);
            values[3] = Square(exact.Source - x.Value(solution.Divergence));

            values[4] = Square(exact.Potential);
            values[5] = exact.Flux.LengthSquared;
            values[6] = resistivity.Quadratic(exact.Flux);
            values[7] = Square(exact.Source);
        });
        double OnRobinFacet(FacetPoint e) =>
            e.RobinCoefficient
            * Square(Exact.PotentialAt(e.Position) - solution.Residuals.ImpliedPotential(e));
        Dense.AddScaled(
            squares[2],
            1,
            solution.Integrals.OnShape.OverBoundary(solution.Data.RobinFacets, OnRobinFacet)
        );
        return squares;
    }

    private double[][] MeasureFlux(VectorField flux) =>
        ErrorIntegrals.OverCells(solution, 2, (x, in exact, values) =>
        {
            values[0] = (exact.Flux - x.Value(flux)).LengthSquared;
            values[2] = exact.Flux.LengthSquared;
            values[1] = Square(exact.Source - x.Divergence(flux));
            values[3] = Square(exact.Source) + values[2] / Square(x.Diameter);
        });

    private double[][] MeasurePotential(ScalarField potential)
    {
        var squares = ErrorIntegrals.OverCells(solution, 2, (x, in exact, values) =>
        {
            var resistivity = x.Resistivity;
            values[0] = Square(PotentialError(x, exact, potential));
            values[2] = Square(exact.Potential);
            values[1] = resistivity.Quadratic(exact.Flux + x.Conductivity * x.Gradient(potential));
            values[3] = resistivity.Quadratic(exact.Flux);
        });
        double Jump(FacetPoint e) =>
            e.IsRobin
                ? e.Jump(potential)
                    - Exact.PotentialAt(
                        solution.Mesh.MapOf(e.Inside.Cell)?.At(e.Position).Position ?? e.Position
                    )
                : solution.Residuals.Jump(e, potential);
        Dense.AddScaled(squares[1], 1, JumpNorm.Squares(solution, Jump));
        return squares;
    }

    /// <summary>
    /// A condition of the user's own on a manufactured problem must agree with the exact solution.
    /// </summary>
    private string? FindContradiction()
    {
        int[] own = solution.Data.FacetsWith(condition => !condition.IsExact);
        if (own.Length == 0)
            return null;
        double potential = solution.Potential.Coefficients.Max(Math.Abs);
        double flux = solution.Flux.Coefficients.Max(Math.Abs);
        var allowed = (1e-6 * potential, 1e-6 * flux);
        double[] excess = solution.Integrals.OnShape.OverFacets(
            1,
            (e, values) =>
                values[0] = solution
                    .Data.Conditions.Given(e.Facet)
                    .Violation(Exact, e.Position, e.Normal, allowed),
            own
        )[0];
        return Array.FindIndex(excess, value => value > 1e-100) is >= 0 and var index
            ? $"The boundary condition at {solution.Mesh.Straight.FacetCentroid(own[index])} "
                + "differs "
                + "from the manufactured solution, so that is no longer the exact one. "
                + "Correct the condition, or use WithExactNormalFlux."
            : null;
    }
}
