using MixedFem.Elements;
using MixedFem.Integrands;
using MixedFem.Problems;
using MixedFem.Solutions;
using MixedFem.Solvers;

namespace MixedFem;

/// <summary>The discrete flux σ_h and potential u_h of a problem on a mesh.</summary>
public sealed partial class Solution
{
    private ScalarField? postprocessedPotential;
    private VectorField? postprocessedFlux;
    private Errors? errors;
    private double? energy;

    internal Solution(HybridOperator hybrid, Load load)
    {
        Element = hybrid.Element;
        Solver = hybrid.Solver;
        Pieces = hybrid.Pieces;
        Data = load.Data;
        Integrals = load.Integrals;
        Fields = hybrid.Solve(load);
        Residuals = new(this);
        AxisDefect = AxisFlux.Regularise(this);
        SingularParts.AddTo(this);
        LargestDirichletValue = load.LargestDirichletValue;
        double given = AccurateSum(load.SourceSize) + load.OutflowSize.Sum();
        double through = Data.BoundaryFacets.Sum(facet => Math.Abs(Fields.FacetFlux[facet]));
        IsDrivenByPotentials = given <= 1e-13 * through;
    }

    /// <summary>The problem that was solved.</summary>
    public Problem Problem => Data.Problem;

    /// <summary>
    /// The mesh that it was solved on. It is slit where an interface has a condition.
    /// </summary>
    public Mesh Mesh => Data.Mesh;

    /// <summary>The element that it was solved with.</summary>
    public Element Element { get; }

    /// <summary>
    /// N, as in the papers: the flux and potential unknowns of the mixed system, the constrained
    /// ones included.
    /// </summary>
    public int Unknowns => (int)Element.UnknownsOn(Mesh);

    /// <summary>
    /// The potential u_h. Where a piece of the mesh has only flux conditions, its mean is zero.
    /// </summary>
    public ScalarField Potential => Fields.Potential;

    /// <summary>
    /// The flux σ_h. For virtual elements it is its projection on polynomials, (19) of Cangiani and
    /// Munar.
    /// </summary>
    public VectorField Flux => Fields.Flux;

    /// <summary>div σ_h, which is the projection of f − c u_h on the potential's space.</summary>
    public ScalarField Divergence => Fields.Divergence;

    /// <summary>
    /// For RT and BDM, a better potential of degree k + 1: (2.32) and (2.33) of Lovadina and
    /// Stenberg.
    /// </summary>
    /// <exception cref="InvalidOperationException">The element is virtual.</exception>
    public ScalarField PostprocessedPotential =>
        postprocessedPotential ??= Element.HasPolynomialFlux
            ? SingularParts.WithPotential(
                Data,
                LocalPotential.Of(this, Element.Degree + 1, keptDegree: Element.PotentialDegree)
            )
            : throw new InvalidOperationException(
                "Only RT and BDM have a postprocessed potential. For virtual elements use "
                    + "Potential."
            );

    /// <summary>
    /// For RT and BDM, the continuous potential of degree k + 2 from which the guaranteed bound is
    /// made.
    /// </summary>
    /// <exception cref="InvalidOperationException">The element is virtual.</exception>
    public ScalarField ContinuousPotential =>
        Element.HasPolynomialFlux
            ? SingularParts.WithPotential(Data, Conforming.Field)
            : throw new InvalidOperationException(
                "Only RT and BDM have a continuous potential. For virtual elements use Potential."
            );

    /// <summary>
    /// For virtual elements, a flux of degree k + 1 whose divergence converges too: (21) of
    /// Cangiani and Munar.
    /// </summary>
    /// <exception cref="InvalidOperationException">The element is not virtual.</exception>
    public VectorField PostprocessedFlux =>
        postprocessedFlux ??= !Element.HasPolynomialFlux
            ? PostprocessedVirtualFlux.Of(this)
            : throw new InvalidOperationException(
                "Only virtual elements have a postprocessed flux. For RT and BDM use Flux."
            );

    /// <summary>
    /// Whether <see cref="Errors"/> can be measured: the problem is manufactured, and its
    /// conditions agree with that.
    /// </summary>
    public bool HasExactSolution =>
        Problem.HasExactSolution && (errors ??= new(this)).Contradiction is null;

    /// <summary>
    /// The errors against the exact solution of a manufactured problem. Each is computed when it is
    /// first read.
    /// </summary>
    /// <exception cref="InvalidOperationException">The problem has no exact solution.</exception>
    public Errors Errors =>
        HasExactSolution
            ? errors!
            : throw new InvalidOperationException(
                errors?.Contradiction
                    ?? "This problem has no exact solution to measure errors against. Use "
                        + "Problem.Manufactured, or an estimator."
            );

    /// <summary>
    /// The discrete energy ∫ K⁻¹σ_h·σ_h + c u_h², plus ∫ (σ_h·n)² / h on Robin facets and ∫ R
    /// (σ_h·n)² on contacts.
    /// </summary>
    public double Energy => energy ??= WithOtherEnergies(EnergyInCells());

    internal ProblemData Data { get; }

    internal Integrals Integrals { get; }

    internal DiscreteFields Fields { get; }

    internal LinearSolver Solver { get; }

    internal Pieces Pieces { get; }

    internal Residuals Residuals { get; }

    /// <summary>What was taken off the flux next to the axis.</summary>
    internal VectorField? AxisDefect { get; }

    internal double LargestDirichletValue { get; }

    /// <summary>Whether f and q are zero, up to rounding.</summary>
    internal bool IsDrivenByPotentials { get; }

    internal ConformingPotential Conforming => field ??= new(this, minimise: true);

    internal RobinTraces RobinTraces => field ??= new(this);

    /// <summary>The flux ∫ σ_h·n that leaves through a boundary part.</summary>
    /// <exception cref="ArgumentException">The part is unknown, or lies between cells.</exception>
    public double FluxThrough(PartName boundary) =>
        Mesh.PeriodicSide(boundary)?.Sum(side => Outflow(side.Cell, side.Facet))
        ?? Mesh.FacetsToLeaveThrough(boundary).Sum(facet => Fields.FacetFlux[facet]);

    /// <summary>
    /// The flux from one region into another. Cells that are in both count as the first.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A region is unknown, or the two are the same.
    /// </exception>
    public double FluxThrough(PartName fromRegion, PartName toRegion) =>
        Mesh.FacetsBetween(fromRegion, toRegion).Sum(side => Outflow(side.Cell, side.Facet));

    /// <summary>
    /// The flux ∫ σ_h·n that leaves a cell through each of its facets, in the order of
    /// <see cref="Mesh.FacetsOf"/>.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    public IReadOnlyList<double> Outflows(int cell) =>
        [.. Mesh.FacetsOf(cell).Select(facet => Outflow(cell, facet))];

    /// <summary>
    /// The integral of a function over each cell. The function may be called from several threads
    /// at once.
    /// </summary>
    public IReadOnlyList<double> IntegrateOverCells(Func<CellPoint, double> integrand)
    {
        ArgumentNullException.ThrowIfNull(integrand);
        return Integrals.OnShape.OverCells(
            1,
            (x, values) => values[0] = integrand(x),
            x =>
                Integrals.Gauss(
                    Integrals.Rules.InCell(x.Frame.Measure) + (Mesh.IsCurved(x.Cell) ? 3 : 1)
                )
        )[0];
    }

    /// <summary>
    /// The integral of a function over each facet. The function may be called from several threads
    /// at once.
    /// </summary>
    public IReadOnlyList<double> IntegrateOverFacets(Func<FacetPoint, double> integrand)
    {
        ArgumentNullException.ThrowIfNull(integrand);
        return Integrals.OnShape.OverFacets(
            1,
            (e, values) => values[0] = integrand(e),
            fewestPointsPerAxis: Integrals.Rules.Polynomial + 1
        )[0];
    }

    /// <summary>
    /// The symmetric saddle point system of size N. Its unknowns are the moments of the normal flux
    /// on each facet, then the inner flux unknowns of each cell, then the potential's. A flux
    /// condition is a row of the identity.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">The matrix would be too large.</exception>
    public LinearSystem SaddlePointSystem() => SystemExport.SaddlePoint(this);

    /// <summary>
    /// The symmetric system for the multipliers that was solved, numbered as in
    /// <see cref="HybridSystem"/>. A Dirichlet condition is a row of the identity. It is positive
    /// definite if each piece of the mesh has such a condition, or a Robin one.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">The matrix would be too large.</exception>
    public LinearSystem HybridisedSystem() => SystemExport.Hybridised(this);

    /// <summary>The element, the mesh and the number of unknowns.</summary>
    public override string ToString() =>
        Invariant(
            $"{Element} solution on {Mesh.CellCount:N0} {Mesh.CellKind}, with {Unknowns:N0} unknowns"
        );

    /// <summary>Solves for one load, and keeps no factor.</summary>
    internal static Solution Of(Problem problem, Mesh mesh, Element element, LinearSolver? solver)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentNullException.ThrowIfNull(element);
        element.RequireFit(mesh);
        if (
            !element.HasPolynomialFlux
            && (problem.Forces.Values.Any(b => !b.IsZero) || !problem.PointSources.IsEmpty)
        )
            throw new ArgumentException(
                $"{element} takes no body force or point source. Use "
                    + $"Element.RaviartThomas({element.Degree}) on mesh.Triangulated()."
            );
        var data = ProblemData.Of(problem, mesh, followsCurves: element.HasPolynomialFlux);
        using var hybrid = new HybridOperator(data, element, solver ?? LinearSolver.Automatic);
        return new(hybrid, new(data, element));
    }

    /// <summary>
    /// Integrates other products of fields over the cells. The energy is measured on the way, since
    /// a varying K is dear.
    /// </summary>
    internal double[] OfProductsBesideEnergy(Func<CellPoint, double> integrand)
    {
        double[][] sums = Integrals.OverCells(
            2,
            [MethodImpl(Jit.Hot)]
        (x, values) =>
            {
                values[0] = integrand(x);
                values[1] = EnergyDensity(x);
            },
            Integrals.ForProducts()
        );
        energy ??= WithOtherEnergies(sums[1]);
        return sums[0];
    }

    [MethodImpl(Jit.Hot)]
    private double EnergyDensity(CellPoint x) => x.Resistivity.Quadratic(x.Value(Flux));

    private double[] EnergyInCells() =>
        Element.HasPolynomialFlux
            ? Integrals.OfProducts(EnergyDensity)
            : Integrals.OverCells(EnergyDensity);

    private double WithOtherEnergies(double[] inCells)
    {
        double[] onFacets = Integrals.OverProved(Data.ExchangeFacets, e =>
            e.Coefficient * Square(Residuals.Excess(e))
        );
        double[] reaction = Integrals.AgainstReaction(x => Square(x.Value(Potential)));
        return AccurateSum(inCells) + AccurateSum(onFacets) + AccurateSum(reaction);
    }

    internal double Outflow(int cell, int facet) =>
        (
            Mesh.Topology.FirstCell(facet) == cell
                ? Fields.FacetFlux[facet]
                : -Fields.FacetFlux[facet]
        ) + Data.PointSources.Sum(source => source.Fluxes.Outflow(cell, facet));
}
