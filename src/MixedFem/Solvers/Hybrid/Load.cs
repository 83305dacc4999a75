using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solvers;

/// <summary>
/// The moments of the source and of the boundary data: all that the discrete problem sees of them.
/// </summary>
internal sealed class Load
{
    private readonly Proof? proof;
    private readonly Rule? chosen;
    private readonly int perCell;
    private readonly int perFacet;
    private readonly double[] potentials;
    private readonly double[] outflows;
    private readonly double[] largestPotentials;

    public Load(ProblemData data, Element element)
    {
        var mesh = data.Mesh;
        int facets = data.BoundaryFacets.Length;

        Data = data;
        chosen = data.Problem.DataQuadrature?.On(mesh.Dimension);
        Integrals = new(data, element.Degree);
        perCell = Polynomials.Count(mesh.Dimension, element.PotentialDegree);
        perFacet = element.PerFacet(mesh.Dimension);
        Source = HugePages.Zeros<double>(mesh.CellCount * perCell);
        SourceSize = HugePages.Zeros<double>(mesh.CellCount);
        potentials = new double[facets * perFacet];
        outflows = new double[facets * perFacet];
        largestPotentials = new double[facets];
        OutflowSize = new double[facets];
        proof =
            element.HasPolynomialFlux && data.UsedSources.Any(f => !f.IsConstant)
                ? Integrals.Proofs.Source
                : null;
        _ = Integrals.Proofs.Boundary;
        _ = data.BodyForce;
        MayFloat =
            proof is not null
            && data.UsedConditions.Any(condition => !condition.FixesLevel)
            && new Pieces(data, element.Degree).AnyFloats;
        Loops.For(
            mesh.CellCount,
            () => new SourceMoments(data, Integrals.NewWalker(), element.PotentialDegree),
            IntegrateSource,
            data.IsThreadSafe
        );
        foreach (var source in data.PointSources)
            Conserve(source);
        Loops.For(
            facets,
            () => new FacetMoments(data, element),
            IntegrateBoundary,
            data.IsThreadSafe
        );
    }

    public ProblemData Data { get; }

    public Integrals Integrals { get; }

    /// <summary>
    /// The data must then balance, to within what the proof says of its own rules.
    /// </summary>
    private bool MayFloat { get; }

    /// <summary>∫ f ψᵢ, cell after cell.</summary>
    public double[] Source { get; }

    /// <summary>∫ |f| on each cell: the scale against which ∫ f counts as zero.</summary>
    public double[] SourceSize { get; }

    /// <summary>
    /// The same for q on each boundary facet: its largest size times the measure.
    /// </summary>
    public double[] OutflowSize { get; }

    /// <summary>The largest |g| that was met.</summary>
    public double LargestDirichletValue =>
        Data
            .DirichletFacets.Select(facet => largestPotentials[Data.BoundaryIndexOf(facet)])
            .DefaultIfEmpty()
            .Max();

    /// <summary>What the quadrature may have missed of ∫ f on a cell.</summary>
    public double MissOn(int cell) => proof?.MissOf(cell).Integral ?? 0;

    [MethodImpl(Jit.HotInline)]
    public Span<double> SourceOn(int cell) => Source.AsSpan(cell * perCell, perCell);

    /// <summary>The means of g μⱼ or of a μⱼ on a boundary facet.</summary>
    public Span<double> PotentialOn(int facet) =>
        potentials.AsSpan(Data.BoundaryIndexOf(facet) * perFacet, perFacet);

    /// <summary>∫ q μⱼ on a boundary facet.</summary>
    public Span<double> OutflowOn(int facet) =>
        outflows.AsSpan(Data.BoundaryIndexOf(facet) * perFacet, perFacet);

    [MethodImpl(Jit.Hot)]
    private void IntegrateSource(SourceMoments integrator, int start, int end)
    {
        var mesh = Data.Mesh;
        var walker = integrator.Walker;
        var x = walker.Point;

        for (int cell = start; cell < end; cell++)
        {
            var source = Data.SourceOf(cell);
            var moments = SourceOn(cell);
            if (source.Field is { } field)
            {
                var coefficients = field.Of(cell)[..Math.Min(field.Count, perCell)];
                Dense.AddScaled(
                    moments[..coefficients.Length],
                    mesh.Straight.CellMeasure(cell),
                    coefficients
                );
                SourceSize[cell] = Math.Sqrt(Dense.Dot(moments, moments));
                continue;
            }

            if (source.IsConstant && (source.Constant == 0 || mesh.IsSimplicial))
            {
                moments[0] = source.IsZero ? 0 : source.Constant * mesh.Straight.CellMeasure(cell);
                SourceSize[cell] = Math.Abs(moments[0]);
                continue;
            }

            walker.Enter(cell);
            var rule = source.IsConstant ? Integrals.Gauss(Integrals.Rules.Polynomial) : RuleFor(x);
            SourceSize[cell] = integrator.Add(source, rule, moments);
        }
    }

    /// <summary>
    /// Replaces the rule's integral of W on each cell with what the known flux leaves there.
    /// </summary>
    private void Conserve(PointSource source)
    {
        var walker = Integrals.NewWalker();
        var density = Data.Density(source.Smoothed);
        foreach (int cell in source.Cells)
        {
            var smoothed = density(cell);
            double given =
                source.RateIn(cell)
                - Data.Mesh.FacetsOf(cell).Sum(facet => source.Fluxes.Outflow(cell, facet));
            walker.Enter(cell);
            for (int q = 0, points = walker.Use(RuleFor(walker.Point)); q < points; q++)
                given -= walker.MoveTo(q) * source.Multiple(cell) * walker.Point.ValueOf(smoothed);
            SourceOn(cell)[0] += given;
        }
    }

    /// <summary>
    /// The bound measures what a load misses, so a proof's rule is needed only where the usual one
    /// is far too coarse.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private Rule RuleFor(CellPoint x)
    {
        if (chosen is not null)
            return chosen;
        int usual = Integrals.Rules.InCell(x.Measure);

        // In 3D a proof of smooth data takes up to eight points, for their norm and not their
        // moments.
        int most = Math.Max(usual + 2, Data.Mesh.Dimension == 3 ? 8 : 0);
        return
            proof?.RuleOf(x.Cell) is { } proved
            && (MayFloat || proved.IsComposite || proved.Count > Integrals.Gauss(most).Count)
            ? proved
            : Integrals.Gauss(usual);
    }

    [MethodImpl(Jit.Hot)]
    private void IntegrateBoundary(FacetMoments moments, int start, int end)
    {
        for (int index = start; index < end; index++)
        {
            int facet = Data.BoundaryFacets[index];
            var condition = Data.ConditionOf(facet);
            if (condition.Potential is { } potential)
            {
                var (means, largest) = potential.IsConstant
                    ? Constant(potential.Constant)
                    : moments.Means(facet, condition.PotentialAt);
                means.CopyTo(potentials, index * perFacet);
                largestPotentials[index] = largest;
            }

            if (condition.ConstantOutflow != 0)
            {
                var normal = Data.Mesh.Straight.FacetNormal(facet);
                var (means, largest) = condition.ConstantOutflow is double q
                    ? Constant(q)
                    : moments.Means(facet, p => condition.OutflowAt(p, normal));
                double measure = Data.Mesh.Straight.FacetMeasure(facet);
                Dense.AddScaled(outflows.AsSpan(index * perFacet, means.Length), measure, means);
                OutflowSize[index] = measure * largest;
            }
        }
    }

    private static (double[] Means, double Largest) Constant(double value) =>
        ([value], Math.Abs(value));
}
