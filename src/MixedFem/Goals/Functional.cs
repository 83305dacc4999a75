using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>
/// A goal on one mesh, as J(u) = c + ∫ f′u − ∫ b′·σ + ∫_∂ (α u + β σ·n). These weights are the data of the adjoint problem.
/// In cells they are polynomials: other weights are projected, and what that leaves out is a remainder in the bound.
/// </summary>
internal sealed class Functional(Solution primal)
{
    private readonly Dictionary<int, ScalarData> onPotential = [];
    private readonly Dictionary<int, ScalarData> onFlux = [];
    private ScalarField? source;
    private VectorField? force;

    public Solution Primal => primal;

    /// <summary>c.</summary>
    public Sum Constant { get; private set; }

    /// <summary>On each cell, the dual energy norm of what the projected weights leave out.</summary>
    public double[] Remainder { get; } = new double[primal.Mesh.CellCount];

    /// <summary>On each cell, what the quadrature of a weight may have missed of the goal.</summary>
    public double[] Doubt { get; } = new double[primal.Mesh.CellCount];

    /// <summary>The relative accuracy of the weights' integrals.</summary>
    public double Accuracy { get; set; }

    /// <summary>Why the weights stand for the goal only approximately, if they do.</summary>
    public string? Obstacle { get; set; }

    /// <summary>The degree to which f′ is projected, which is that of the continuous potential.</summary>
    public int Degree => primal.Element.Degree + 2;

    public void AddConstant(params double[] terms) => Constant += Sum.Of(terms);

    /// <summary>Adds a constant to f′ and another to b′.</summary>
    public void AddInCell(int cell, double toSource, Vector toForce = default)
    {
        if (toSource != 0)
            Source(0).Of(cell)[0] += toSource;
        if (toForce != default)
            Force(0).SetCoefficient(cell, 0, Force(0).Coefficient(cell, 0) + toForce);
    }

    /// <summary>Adds functions to f′ and b′, in the cells whose rule has points.</summary>
    /// <param name="weights">The two functions.</param>
    /// <param name="ruleOf">The rule for a cell.</param>
    /// <param name="isRough">Whether f′ may be anything, so that a second rule must check the first.</param>
    public void AddInCells(
        Func<CellPoint, (double Source, Vector Force)> weights,
        Func<CellPoint, Rule> ruleOf,
        bool isRough = false
    ) =>
        new WeightProjection(this, Source(Degree), Force(Degree - 1), weights).Add(ruleOf, isRough);

    /// <summary>Adds to α on a boundary facet.</summary>
    public void AddToPotentialWeight(int facet, double factor, ScalarData weight) =>
        onPotential[facet] = PotentialWeight(facet).Plus(factor, weight);

    /// <summary>Adds to β on a boundary facet.</summary>
    public void AddToFluxWeight(int facet, double factor, ScalarData weight) =>
        onFlux[facet] = FluxWeight(facet).Plus(factor, weight);

    /// <summary>
    /// The adjoint problem. It has z = β where u is given, and lets out −α. What the primal conditions give of the
    /// boundary terms joins the constant.
    /// </summary>
    public ProblemData Adjoint()
    {
        var data = primal.Data;
        BalanceFloatingPieces();
        int[] weighted = [.. onPotential.Keys.Union(onFlux.Keys).Order()];
        AddConstant(
            primal.Integrals.OverFacets(1, (e, values) => values[0] = Given(e), weighted)[0]
        );
        return new(data, source is null ? ScalarData.Zero : ScalarData.Of(source), force, facet =>
            data.ConditionOf(facet)
                .WithData(FluxWeight(facet), ScalarData.Zero.Plus(-1, PotentialWeight(facet)))
        );
    }

    private double Given(FacetPoint e) =>
        e.IsDirichlet ? PotentialWeight(e.Facet).At(e.Position, "weight") * e.Dirichlet
        : e.IsNormalFlux ? FluxWeight(e.Facet).At(e.Position, "weight") * e.NormalFlux
        : 0;

    private ScalarData PotentialWeight(int facet) =>
        onPotential.GetValueOrDefault(facet, ScalarData.Zero);

    private ScalarData FluxWeight(int facet) => onFlux.GetValueOrDefault(facet, ScalarData.Zero);

    /// <summary>
    /// Where a piece floats, u has the mean zero. So a constant may be added to f′ there, and one balances the adjoint.
    /// </summary>
    private void BalanceFloatingPieces()
    {
        var mesh = primal.Mesh;
        double[] means = primal.Pieces.FloatingMeans(() =>
        {
            double[] totals = primal.Integrals.OverBoundary([.. onPotential.Keys], e =>
                PotentialWeight(e.Facet).At(e.Position, "weight")
            );
            for (int cell = 0; cell < totals.Length && source is not null; cell++)
                totals[cell] += source.Of(cell)[0] * mesh.CellMeasure(cell);
            return totals;
        });
        for (int cell = 0; cell < mesh.CellCount; cell++)
            AddInCell(cell, -means[primal.Pieces.OfCell[cell]]);
    }

    private ScalarField Source(int degree) =>
        source =
            source?.Degree >= degree
                ? source
                : Raised(source, new ScalarField("weight", primal.Mesh, degree));

    private VectorField Force(int degree) =>
        force =
            force?.Degree >= degree
                ? force
                : Raised(force, new VectorField("weight", primal.Mesh, degree));

    private static TField Raised<TField>(TField? lower, TField higher)
        where TField : Field
    {
        if (lower is not null)
            higher.Add(1, lower);
        return higher;
    }
}
