using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solvers;

/// <summary>
/// The moments of the source and of the boundary data: all that the discrete problem sees of them.
/// </summary>
internal sealed class Loads
{
    private readonly ProblemData data;
    private readonly Integrals integrals;
    private readonly Element element;

    public Loads(ProblemData data, Element element, Integrals integrals)
    {
        this.data = data;
        this.element = element;
        this.integrals = integrals;
        var mesh = data.Mesh;
        PerCell = Polynomials.Count(mesh.Dimension, element.PotentialDegree);
        PerFacet = element.PerFacet(mesh.Dimension);
        Source = HugePages.Zeros<double>(mesh.CellCount * PerCell);
        SourceSize = HugePages.Zeros<double>(mesh.CellCount);
        Boundary = new double[data.BoundaryFacets.Length * PerFacet];
        BoundarySize = new double[data.BoundaryFacets.Length];
        Loops.For(mesh.CellCount, integrals.NewWalker, IntegrateSource, data.IsThreadSafe);
        Loops.For(
            data.BoundaryFacets.Length,
            () => new Dual[PerFacet],
            IntegrateBoundary,
            data.IsThreadSafe
        );
    }

    public int PerCell { get; }

    public int PerFacet { get; }

    /// <summary>∫ f ψᵢ on each cell.</summary>
    public double[] Source { get; }

    /// <summary>∫ |f| on each cell: the scale against which ∫ f counts as zero.</summary>
    public double[] SourceSize { get; }

    /// <summary>
    /// For each of the boundary facets in turn: the means of g μⱼ, or the integrals of q μⱼ.
    /// </summary>
    public double[] Boundary { get; }

    /// <summary>
    /// The largest |g| that was met on each boundary facet, or the largest |q| times its measure.
    /// </summary>
    public double[] BoundarySize { get; }

    public Span<double> OfCell(int cell) => Source.AsSpan(cell * PerCell, PerCell);

    public Span<double> OfBoundaryFacet(int index) => Boundary.AsSpan(index * PerFacet, PerFacet);

    [MethodImpl(Jit.Hot)]
    private void IntegrateSource(CellWalker walker, int start, int end)
    {
        var mesh = data.Mesh;
        var x = walker.Point;
        var chosen = data.Problem.DataQuadrature?.On(mesh.Dimension);
        for (int cell = start; cell < end; cell++)
        {
            var source = data.SourceOf(cell);
            var moments = OfCell(cell);
            if (source.IsConstant && (source.Constant == 0 || mesh.IsSimplicial))
            {
                moments[0] = source.Constant * mesh.CellMeasure(cell);
                SourceSize[cell] = Math.Abs(moments[0]);
                continue;
            }

            walker.Enter(cell);
            var rule = source.IsConstant
                ? integrals.Gauss(integrals.Rules.Polynomial)
                : chosen ?? integrals.Gauss(integrals.Rules.InCell(x.Measure));
            for (int q = 0, points = walker.Use(rule); q < points; q++)
            {
                double load = walker.MoveTo(q) * source.At(x.Position, "source");
                SourceSize[cell] += Math.Abs(load);
                var basis = x.Basis(element.PotentialDegree, PerCell);
                for (int i = 0; i < moments.Length; i++)
                    moments[i] += load * basis[i][0];
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void IntegrateBoundary(Dual[] basis, int start, int end)
    {
        var mesh = data.Mesh;
        for (int index = start; index < end; index++)
        {
            int facet = data.BoundaryFacets[index];
            var condition = data.ConditionOf(facet);
            double scale = condition.IsDirichlet ? 1 : mesh.FacetMeasure(facet);
            var (means, largest) = condition.Value is { IsConstant: true, Constant: var value }
                ? ([value], Math.Abs(value))
                : Means(facet, basis);
            Dense.AddScaled(OfBoundaryFacet(index)[..means.Length], scale, means);
            BoundarySize[index] = scale * largest;
        }
    }

    [MethodImpl(Jit.Hot)]
    private (double[] Means, double Largest) Means(int facet, Dual[] basis)
    {
        var topology = data.Mesh.Topology;
        int dimension = topology.Dimension - 1;
        var corners = Corners.Of(topology, topology.VerticesOfFacet(facet));
        double largest = 0;
        [MethodImpl(Jit.Hot)]
        void Integrand(Barycentric weights, Point position, Span<double> values)
        {
            double value = data.BoundaryValue(facet, position);
            largest = Math.Max(largest, Math.Abs(value));
            Polynomials.Evaluate(
                dimension,
                element.Degree,
                Polynomials.Coordinates(weights),
                basis
            );
            for (int j = 0; j < values.Length; j++)
                values[j] = value * basis[j][0];
        }

        // On edges, adapting is cheap, and a flux that is singular at a corner needs it.
        if (data.Problem.BoundaryQuadrature is null && dimension == 1)
        {
            var quadrature = new AdaptiveQuadrature(1, integrals.OnBoundary(facet), 60);
            return (
                quadrature.Mean(corners, PerFacet, Integrand, (_, _) => 1e-11 * largest).Means,
                largest
            );
        }

        var rule = data.Problem.BoundaryQuadrature?.On(dimension)
            ?? Rule.Gauss(dimension, integrals.OnBoundary(facet));
        double[] means = new double[PerFacet];
        double[] at = new double[PerFacet];
        for (int q = 0; q < rule.Count; q++)
        {
            Integrand(rule.Points[q], corners.At(rule.Points[q]), at);
            Dense.AddScaled(means, rule.Weights[q], at);
        }

        return (means, largest);
    }
}
