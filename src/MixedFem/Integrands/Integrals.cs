using System.Diagnostics;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Integrands;

internal delegate void Integrand<in TPoint>(TPoint point, Span<double> values);

/// <summary>
/// Integrals of several functions at once, over each cell or each facet. Results are by function,
/// then by item.
/// </summary>
internal sealed class Integrals(ProblemData data, int elementDegree, bool isOnShape = false)
{
    public RuleChoice Rules { get; } =
        new(data.Mesh, elementDegree, data.Problem.DataQuadrature, data.Problem.BoundaryQuadrature);

    /// <summary>
    /// The basis is tabulated up to the degree of the richest field, the continuous potential.
    /// </summary>
    private int TableDegree => elementDegree + 2;

    public DataProofs Proofs => data.ProofsFor(elementDegree);

    public CellWalker NewWalker() => new(data, TableDegree, isOnShape);

    /// <summary>
    /// The same integrals as the user sees them: over curved cells, and not over their chords with
    /// folded data.
    /// </summary>
    public Integrals OnShape =>
        data.IsFolded ? field ??= new(data, elementDegree, isOnShape: true) : this;

    /// <summary>
    /// For integrands of the fields and the data: a cell with constant data needs only the rule for
    /// polynomials.
    /// </summary>
    public double[][] OverCells(int count, Integrand<CellPoint> integrand) =>
        OverCells(count, integrand, ForData);

    /// <summary>For integrands of the fields and the conductivity.</summary>
    public double[] OverCells(Func<CellPoint, double> integrand) =>
        OverCells(
            1,
            [MethodImpl(Jit.Hot)]
    (x, values) => values[0] = integrand(x),
            ForConductivity
        )[0];

    public double[][] OverCells(
        int count,
        Integrand<CellPoint> integrand,
        Func<CellPoint, Rule> ruleOf
    )
    {
        var results = Results(count, data.Mesh.CellCount);
        Loops.For(data.Mesh.CellCount, NewWalker, Chunk, data.IsThreadSafe);
        return results;

        [MethodImpl(Jit.Hot)]
        void Chunk(CellWalker walker, int start, int end)
        {
            Span<double> values = stackalloc double[count];
            Span<double> sums = stackalloc double[count];
            var point = walker.Point;
            for (int cell = start; cell < end; cell++)
            {
                walker.Enter(cell);
                for (int q = 0, points = walker.Use(ruleOf(point)); q < points; q++)
                {
                    double weight = walker.MoveTo(q);
                    integrand(point, values);
                    for (int i = 0; i < values.Length; i++)
                        (sums[i], values[i]) = (sums[i] + weight * values[i], 0);
                }

                for (int i = 0; i < sums.Length; i++)
                    (results[i][cell], sums[i]) = (sums[i], 0);
            }
        }
    }

    /// <summary>Over all facets, or over those in a list, which then numbers the results.</summary>
    public double[][] OverFacets(
        int count,
        Integrand<FacetPoint> integrand,
        int[]? only = null,
        int? fewestPointsPerAxis = null
    )
    {
        var mesh = data.Mesh;
        int facetCount = only?.Length ?? mesh.FacetCount;
        var results = Results(count, facetCount);
        int pointsPerAxis = fewestPointsPerAxis ?? Rules.Polynomial;
        var inner = Rule.Gauss(mesh.Dimension - 1, pointsPerAxis);
        Loops.For(
            facetCount,
            () => new FacetPoint(data, TableDegree, isOnShape),
            Chunk,
            data.IsThreadSafe
        );
        return results;

        [MethodImpl(Jit.Hot)]
        void Chunk(FacetPoint point, int start, int end)
        {
            Span<double> values = stackalloc double[count];
            for (int item = start; item < end; item++)
            {
                int facet = only?[item] ?? item;
                var rule = mesh.Topology.IsBoundary(facet)
                    ? Rule.Gauss(
                        mesh.Dimension - 1,
                        Math.Max(pointsPerAxis, Rules.OnBoundary(facet))
                    )
                    : inner;
                point.Enter(facet, rule);
                if (mesh.Dimension == 2 && point.Condition is { IsConstant: false })
                {
                    foreach (
                        var (i, mean) in MeansOnEdge(point, pointsPerAxis, count, integrand).Index()
                    )
                        results[i][item] = mean * point.ChordMeasure;
                    continue;
                }

                AddFacet(results, item, point, rule, integrand, values);
            }
        }
    }

    /// <summary>Over some boundary facets, by the rules that resolve their data.</summary>
    public double[][] OverProved(int[] facets, int count, Integrand<FacetPoint> integrand)
    {
        var results = Results(count, facets.Length);
        var proof = Proofs.Boundary;
        var polynomial = Rule.Gauss(data.Mesh.Dimension - 1, Rules.Polynomial + 2);
        Loops.For(
            facets.Length,
            () => new FacetPoint(data, TableDegree, isOnShape),
            Chunk,
            data.IsThreadSafe
        );
        return results;

        [MethodImpl(Jit.Hot)]
        void Chunk(FacetPoint point, int start, int end)
        {
            Span<double> values = stackalloc double[count];
            for (int item = start; item < end; item++)
            {
                var rule = proof.RuleOf(data.BoundaryIndexOf(facets[item])) ?? polynomial;
                point.Enter(facets[item], rule);
                AddFacet(results, item, point, rule, integrand, values);
            }
        }
    }

    public double[] OverProved(int[] facets, Func<FacetPoint, double> integrand) =>
        OverProved(facets, 1, (e, values) => values[0] = integrand(e))[0];

    /// <summary>
    /// ∫ c p on each cell, for a product p of two potentials; empty without a reaction.
    /// </summary>
    public double[] AgainstReaction(Func<CellPoint, double> product) =>
        !data.HasReaction
            ? []
            : OverCells(1, (x, values) => values[0] = x.Reaction * product(x), ForReaction)[0];

    public Rule ForReaction(CellPoint x) =>
        data.ReactionOf(x.Cell).IsZero ? Rule.None
        : !x.Frame.IsSimplex ? Gauss(Rules.InCell(x.Measure))
        : Proofs.Reaction.RuleOf(x.Cell) ?? Gauss(Rules.Polynomial + 1);

    /// <summary>A proof's rules, and so many points where it has none.</summary>
    public Func<CellPoint, Rule> By(Proof proof, int pointsPerAxis)
    {
        var polynomial = Gauss(pointsPerAxis);
        return [MethodImpl(Jit.Hot)] (x) => proof.RuleOf(x.Cell) ?? polynomial;
    }

    /// <summary>
    /// For sums of products of two fluxes or gradients of potentials, with K or K⁻¹ between them.
    /// It is only for the solver's view of the cells, in which fields are polynomials.
    /// </summary>
    public Func<CellPoint, Rule> ForProducts()
    {
        Debug.Assert(!isOnShape);
        var proof = Proofs.Conductivity;
        var parseval = Rule.Parseval(data.Mesh.Dimension, elementDegree + 1);
        return [MethodImpl(Jit.Hot)] (x) => proof.RuleOf(x.Cell) ?? parseval;
    }

    /// <summary>Over the cells, of one such sum.</summary>
    public double[] OfProducts(Func<CellPoint, double> integrand) =>
        OverCells(1, [MethodImpl(Jit.Hot)] (x, values) => values[0] = integrand(x), ForProducts())[
            0
        ];

    public Rule Gauss(int pointsPerAxis) => Rule.Gauss(data.Mesh.Dimension, pointsPerAxis);

    /// <summary>
    /// Gives each cell the values of its facets: all of a boundary facet's, and a share of an inner
    /// one's.
    /// </summary>
    public static double[] ToCells(Mesh mesh, double[] byFacet, double innerShare)
    {
        var topology = mesh.Topology;
        var byCell = HugePages.Zeros<double>(mesh.CellCount);
        Loops.For(mesh.CellCount, (start, end) =>
        {
            for (int cell = start; cell < end; cell++)
            {
                foreach (int facet in topology.FacetsOf(cell))
                    byCell[cell] += topology.IsBoundary(facet)
                        ? byFacet[facet]
                        : innerShare * byFacet[facet];
            }
        });
        return byCell;
    }

    /// <summary>
    /// Gives each cell the values of its facets among some on the boundary, and half of those of
    /// contacts.
    /// </summary>
    public static double[] ToCells(Mesh mesh, int[] boundaryFacets, double[] values)
    {
        var byCell = HugePages.Zeros<double>(mesh.CellCount);
        foreach (var (index, facet) in boundaryFacets.Index())
        {
            var cells = mesh.Topology.CellsOf(facet);
            foreach (int cell in cells)
                byCell[cell] += values[index] / cells.Length;
        }

        return byCell;
    }

    /// <summary>For one function on some boundary facets, by cell.</summary>
    public double[] OverBoundary(int[] facets, Func<FacetPoint, double> integrand) =>
        ToCells(
            data.Mesh,
            facets,
            OverFacets(1, (e, values) => values[0] = integrand(e), facets)[0]
        );

    [MethodImpl(Jit.Hot)]
    private Rule ForConductivity(CellPoint x) =>
        Gauss(
            data.MaterialOf(x.Cell).IsConstant ? Rules.Polynomial : Rules.InCell(x.Frame.Measure)
        );

    [MethodImpl(Jit.Hot)]
    private Rule ForData(CellPoint x) =>
        data.SourceOf(x.Cell).IsConstant
            ? ForConductivity(x)
            : Gauss(Rules.InCell(x.Frame.Measure));

    /// <summary>
    /// Boundary data may be steep or singular, and on an edge adapting to them is cheap.
    /// </summary>
    private double[] MeansOnEdge(
        FacetPoint point,
        int pointsPerAxis,
        int count,
        Integrand<FacetPoint> integrand
    ) =>
        new AdaptiveQuadrature(
            1,
            Math.Max(pointsPerAxis, Rules.OnBoundary(point.Facet)),
            mostBisections: 24
        )
            .Mean(
                point.Corners,
                count,
                (_, position, values) =>
                {
                    values.Clear();
                    point.MoveTo(position);
                    integrand(point, values);
                    for (int i = 0; i < values.Length; i++)
                        values[i] *= point.Stretch;
                },
                (i, first) => 1e-6 * Math.Abs(first[i])
            )
            .Means;

    private static double[][] Results(int count, int length) =>
        [.. Enumerable.Range(0, count).Select(_ => HugePages.Zeros<double>(length))];

    /// <summary>Adds the integrals over the facet that a point has entered with this rule.</summary>
    [MethodImpl(Jit.HotInline)]
    private static void AddFacet(
        double[][] results,
        int item,
        FacetPoint point,
        Rule rule,
        Integrand<FacetPoint> integrand,
        Span<double> values
    )
    {
        for (int q = 0; q < rule.Count; q++)
        {
            point.MoveTo(q);
            double weight = rule.Weights[q] * point.ChordMeasure * point.Stretch;
            for (int i = 0; i < values.Length; i++)
                values[i] = 0;
            integrand(point, values);
            for (int i = 0; i < values.Length; i++)
                results[i][item] += weight * values[i];
        }
    }
}
