using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>
/// A goal on one mesh, as J(u) = c + ∫ f′u − ∫ b′·σ + ∫_∂ (α u + β σ·n). These weights are the data
/// of the adjoint problem. In cells they are polynomials: other weights are projected, and what
/// that leaves out is a remainder in the bound.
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

    /// <summary>
    /// On each cell, the dual energy norm of what the projected weights leave out.
    /// </summary>
    public double[] Remainder { get; } = new double[primal.Mesh.CellCount];

    /// <summary>
    /// On each cell, what the quadrature of a weight may have missed of the goal.
    /// </summary>
    public double[] Doubt { get; } = new double[primal.Mesh.CellCount];

    /// <summary>On each cell, what it may have missed of ∫ f′.</summary>
    public double[] Means { get; } = new double[primal.Mesh.CellCount];

    /// <summary>The goal has ∫ (f − c u) φ too, for this φ.</summary>
    public ScalarField? SourceWeight { get; private set; }

    /// <summary>On each cell, the norm of what the projection of φ leaves out.</summary>
    public double[] SourceWeightRest { get; } = new double[primal.Mesh.CellCount];

    /// <summary>The boundary weights hold the problem's own data so many times.</summary>
    public double DataFactor { get; set; }

    /// <summary>What the rounding of a point's coordinates may do to the goal.</summary>
    public double Rounding { get; set; }

    public List<string> Assumptions { get; } = [];

    /// <summary>The relative accuracy of the weights' integrals.</summary>
    public double Accuracy { get; set; }

    /// <summary>Why the weights stand for the goal only approximately, if they do.</summary>
    public string? Obstacle { get; set; }

    /// <summary>
    /// The degree to which f′ is projected, which is that of the continuous potential.
    /// </summary>
    public int Degree => primal.Element.Degree + 2;

    public static bool HasPolynomialLoad(ProblemData data, int cell) =>
        data.SourceOf(cell) is { IsConstant: true } or { IsLinear: true }
        && data.ReactionOf(cell).IsZero;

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
    /// <param name="isThreadSafe">Whether the functions may be called from several threads.</param>
    public void AddInCells(
        Func<CellPoint, (double Source, Vector Force)> weights,
        Func<CellPoint, Rule> ruleOf,
        bool isThreadSafe = true
    ) =>
        new WeightProjection(this, Source(Degree), Force(Degree - 1), weights).Add(
            ruleOf,
            isThreadSafe
        );

    /// <summary>
    /// Adds ∫ (f − c u) φ, for a φ that the rules integrate. Unless f − c u is constant, φ is
    /// projected, since only the data's own rules resolve that.
    /// </summary>
    public void AddAgainstSource(Func<CellPoint, double> weight, Func<CellPoint, Rule> ruleOf)
    {
        var data = primal.Data;
        bool IsDirect(int cell) => HasPolynomialLoad(data, cell);
        AddConstant(
            primal.Integrals.OverCells(
                1,
                (x, values) => values[0] = x.Source * weight(x),
                x => IsDirect(x.Cell) && !data.SourceOf(x.Cell).IsZero ? ruleOf(x) : Rule.None
            )[0]
        );
        if (Enumerable.Range(0, Remainder.Length).All(IsDirect))
            return;
        var projection = SourceWeight ??= new("weight", primal.Mesh, Degree);
        int count = projection.Count;
        double[][] moments = primal.Integrals.OverCells(
            count + 1,
            (x, values) =>
            {
                double value = weight(x);
                var basis = x.Basis(Degree, count);
                for (int i = 0; i < count; i++)
                    values[i] = value * basis[i][0] / x.Measure;
                values[count] = value * value / x.Measure;
            },
            x => IsDirect(x.Cell) ? Rule.None : ruleOf(x)
        );
        for (int cell = 0; cell < Remainder.Length; cell++)
        {
            double rest = moments[count][cell] * (1 + Accuracy);
            for (int i = 0; i < count; i++)
            {
                projection.Of(cell)[i] += moments[i][cell];
                rest -= Square(moments[i][cell]);
            }

            SourceWeightRest[cell] += Math.Sqrt(
                Math.Max(0, rest) * primal.Mesh.Straight.CellMeasure(cell)
            );
        }
    }

    /// <summary>Adds to α on a boundary facet.</summary>
    public void AddToPotentialWeight(int facet, double factor, ScalarData weight) =>
        onPotential[facet] = PotentialWeight(facet).Plus(factor, weight);

    /// <summary>Adds to β on a boundary facet.</summary>
    public void AddToFluxWeight(int facet, double factor, ScalarData weight) =>
        onFlux[facet] = FluxWeight(facet).Plus(factor, weight);

    /// <summary>
    /// The adjoint problem. It has z = β where u is given, and lets out −α. What the primal
    /// conditions give of the boundary terms joins the constant.
    /// </summary>
    public ProblemData Adjoint()
    {
        var data = primal.Data;
        AddReaction();
        BalanceFloatingPieces();
        int[] weighted = [.. onPotential.Keys.Union(onFlux.Keys).Order()];
        AddGiven(weighted);
        return new(data, source is null ? ScalarData.Zero : ScalarData.Of(source), force, facet =>
            data.ConditionOf(facet)
                .WithData(FluxWeight(facet), ScalarData.Zero.Plus(-1, PotentialWeight(facet)))
        );
    }

    /// <summary>−∫ c u φ. What the projection leaves out of φ meets only c (u − u_h).</summary>
    private void AddReaction()
    {
        if (!primal.Data.HasReaction || SourceWeight is not { } weight)
            return;
        var integrals = primal.Integrals;
        AddInCells(
            x => (-x.Reaction * x.Value(weight), default),
            x => weight.Largest(x.Cell) > 0 ? integrals.ForReaction(x) : Rule.None
        );
        for (int cell = 0; cell < Remainder.Length; cell++)
        {
            Remainder[cell] +=
                Math.Sqrt(integrals.Proofs.ReactionRange(cell).Upper) * SourceWeightRest[cell];
            CellWeights.Charge(
                this,
                cell,
                integrals.Proofs.Reaction.MissOf(cell),
                weight.Largest(cell),
                isForce: false
            );
        }
    }

    /// <summary>∫ α g on Dirichlet facets, and ∫ β q where the flux is given.</summary>
    private void AddGiven(int[] facets)
    {
        var data = primal.Data;
        double[][] sums = primal.Integrals.OverProved(facets, 2, (e, values) =>
        {
            bool isGiven = e.Condition is { FixesPotential: true, FixesLevel: true };
            double weight = e.IsRobin
                ? 0
                : (isGiven ? PotentialWeight(e.Facet) : FluxWeight(e.Facet)).At(
                    e.Position,
                    "weight"
                );
            values[0] =
                weight * (isGiven ? e.Dirichlet : e.Condition!.OutflowAt(e.Position, e.Normal));
            values[1] = Square(weight) / e.Measure;
        });
        AddConstant(sums[0]);
        foreach (var (facet, square) in facets.Zip(sums[1]))
        {
            int given = data.ConditionOf(facet).FixesPotential
                ? DataProofs.Potential
                : DataProofs.Outflow;
            double largest = Polynomials.Count(data.Mesh.Dimension - 1, Degree) * Math.Sqrt(square);
            Doubt[data.Mesh.Topology.FirstCell(facet)] +=
                largest
                * primal
                    .Integrals.Proofs.Boundary.MissOf(data.BoundaryIndexOf(facet), given)
                    .Integral;
        }
    }

    private ScalarData PotentialWeight(int facet) =>
        onPotential.GetValueOrDefault(facet, ScalarData.Zero);

    private ScalarData FluxWeight(int facet) => onFlux.GetValueOrDefault(facet, ScalarData.Zero);

    /// <summary>
    /// Where a piece floats, u has the mean zero. So a constant may be added to f′ there, and one
    /// balances the adjoint.
    /// </summary>
    private void BalanceFloatingPieces()
    {
        var mesh = primal.Mesh;
        double[] means = primal.Pieces.FloatingMeans(() =>
        {
            int[] facets = [.. onPotential.Keys];
            double[] totals = Integrals.ToCells(
                mesh,
                facets,
                primal.Integrals.OverProved(facets, e =>
                    PotentialWeight(e.Facet).At(e.Position, "weight")
                )
            );
            for (int cell = 0; cell < totals.Length && source is not null; cell++)
                totals[cell] += source.Of(cell)[0] * mesh.Straight.CellMeasure(cell);
            return totals;
        });
        if (!primal.Pieces.AnyFloats)
            return;
        var pieces = primal.Pieces;
        var densities = Array.ConvertAll(means, mean => primal.Data.Density(ScalarData.Of(mean)));
        ScalarData[] uniform = [.. pieces.OfCell.Select((piece, cell) => densities[piece](cell))];
        CellWeights.Add(this, "weight", -1, cell => uniform[cell]);

        // The regular part has the opposite of the mean that point sources bring.
        AddConstant([
            .. pieces
                .KnownMeans(primal.Data)
                .Select((known, piece) => -known * means[piece] * pieces.Measures[piece]),
        ]);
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
