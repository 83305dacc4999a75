using MixedFem.Fields;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Estimators;

/// <summary>
/// What the bound pays for the part of f and q that the spaces miss. On a cell that is
/// (h_T/π ‖f − div σ_h‖ + Σ_F C_TF ‖q − σ_h·n‖_F) / √λ_T, or, if smaller, ‖τ‖ plus the same for
/// what τ does not lift.
/// </summary>
internal sealed class DataTerms
{
    private readonly Solution solution;
    private readonly ResidualLifting? lifting;
    private readonly DataProofs proofs;

    /// <summary>By cell: ‖f − div σ_h‖², the moments that are lifted, and ∫ f − div σ_h.</summary>
    private readonly double[][] inCells;

    [MethodImpl(Jit.Hot)]
    public DataTerms(Solution solution, bool lift)
    {
        var data = solution.Data;
        var mesh = solution.Mesh;
        int[] facets = data.Conditions.Where(data.Conditions.Facets, condition =>
            condition.LeavesFluxResidual
        );
        bool sourceVaries = data.UsedSources.Any(f => !f.IsConstant);
        this.solution = solution;
        proofs = solution.Integrals.Proofs;
        _ = proofs.Conductivity;
        lifting =
            lift && (sourceVaries || facets.Length > 0)
                ? ResidualLifting.Of(mesh.Dimension, solution.Element)
                : null;
        Oscillation = HugePages.Zeros<double>(mesh.CellCount);
        FluxData = HugePages.Zeros<double>(mesh.CellCount);
        Missed = HugePages.Zeros<double>(mesh.CellCount);
        Means = HugePages.Zeros<double>(mesh.CellCount);
        int count = 2 + (lifting?.SourceCount ?? 0);

        Source =
            !sourceVaries ? null
            : lift ? proofs.Source
            : proofs.ExactSource;
        inCells = Source is not null
            ? solution.Integrals.OverCells(
                count,
                InCell,
                solution.Integrals.By(Source, solution.Integrals.Rules.Polynomial + 1)
            )
            : [.. Enumerable.Repeat(new double[mesh.CellCount], count)];
        if (sourceVaries)
        {
            Loops.For(
                mesh.CellCount,
                () => 0,
                (_, start, end) => FindOscillation(start, end),
                data.IsThreadSafe || !data.HasVaryingConductivity
            );
        }

        double[][] onFacets = solution.Integrals.OverProved(
            facets,
            2 + (lifting?.FacetCount ?? 0),
            OnFacet
        );
        var sides = facets
            .Index()
            .SelectMany(
                entry => mesh.CellsOfFacet(entry.Item),
                (entry, cell) => (entry.Index, Facet: entry.Item, Cell: cell)
            );
        foreach (var ofCell in sides.GroupBy(side => side.Cell))
        {
            int cell = ofCell.Key;
            double total = Square(
                Together(
                    cell,
                    [
                        .. ofCell.Select(side =>
                            (side.Facet, Array.ConvertAll(onFacets, term => term[side.Index]))
                        ),
                    ]
                )
            );
            Oscillation[cell] = Math.Min(Oscillation[cell], total);
            FluxData[cell] = total - Oscillation[cell];
        }

        if (!proofs.Reaction.IsEmpty)
            Reaction = AddReaction();
        if (solution.AxisDefect is { } defect)
            AddAxis(defect);
    }

    /// <summary>The squared term for the source alone, on each cell.</summary>
    public double[] Oscillation { get; }

    /// <summary>What the flux data add to it.</summary>
    public double[] FluxData { get; }

    /// <summary>‖f − div σ_h‖² on each cell.</summary>
    public double[] Divergence => inCells[0];

    /// <summary>
    /// On each cell, what the root of the two terms may lack because the rules do not resolve the
    /// data.
    /// </summary>
    public double[] Missed { get; }

    /// <summary>
    /// On each cell, a bound on the source and the outflow that the flux does not balance.
    /// </summary>
    public double[] Means { get; }

    /// <summary>
    /// On each cell, a bound on the norm of c u_h less its projection. Null where c is constant in
    /// each cell.
    /// </summary>
    public double[]? Reaction { get; }

    /// <summary>Null where the source is constant in each cell.</summary>
    public Proof? Source { get; }

    /// <summary>
    /// C_TF / √λ_T. It comes from the trace identity on a simplex and the Poincaré constant h/π of
    /// a convex cell.
    /// </summary>
    public static double TraceConstant(Solution solution, int cell, int facet)
    {
        var mesh = solution.Mesh.Straight;
        double h = mesh.Diameter(cell);
        double square =
            mesh.FacetMeasure(facet)
            / mesh.CellMeasure(cell)
            * h
            / Math.PI
            * (h / Math.PI + 2 * h / mesh.Dimension);
        return Math.Sqrt(square / solution.Integrals.Proofs.Spectrum(cell).Lower);
    }

    [MethodImpl(Jit.Hot)]
    private void InCell(CellPoint x, Span<double> terms)
    {
        double residual = solution.Residuals.Balance(x);
        terms[0] = Square(residual);
        terms[^1] = residual;
        if (lifting is null)
            return;
        var basis = x.Basis(solution.Element.Degree + 1, lifting.InCell.End.Value)[lifting.InCell];
        for (int i = 0; i < basis.Length; i++)
            terms[1 + i] = residual * basis[i][0];
    }

    private void AddAxis(VectorField defect)
    {
        var revolution = solution.Data.Revolution!;
        var integrals = solution.Integrals;
        var rule = integrals.Gauss(integrals.Rules.Polynomial);
        double[] divergences = integrals.OverCells(
            1,
            (x, values) => values[0] = Square(x.Divergence(defect)),
            x => revolution.Touches(x.Cell) ? rule : Rule.None
        )[0];
        foreach (int cell in revolution.CellsOnAxis)
        {
            int[] facets =
            [
                .. solution.Mesh.FacetsOf(cell).Where(facet => !revolution.IsAxis(facet)),
            ];
            double[] traces = integrals.OverFacets(
                1,
                (e, values) =>
                    values[0] = Square(
                        (e.Inside.Cell == cell ? e.Inside : e.Outside).Value(defect).Dot(e.Normal)
                    ),
                facets
            )[0];
            Missed[cell] +=
                Poincare(cell) * Math.Sqrt(divergences[cell])
                + facets
                    .Zip(traces, (facet, square) =>
                        TraceConstant(solution, cell, facet) * Math.Sqrt(square)
                    )
                    .Sum();
        }
    }

    private double[] AddReaction()
    {
        double[][] sums = solution.Integrals.OverCells(
            2,
            (x, values) =>
            {
                values[0] =
                    x.Reaction * x.Value(solution.Potential) - x.Value(solution.Fields.Uptake!);
                values[1] = Square(values[0]);
            },
            x => proofs.Reaction.RuleOf(x.Cell) ?? Rule.None
        );
        var norms = new double[solution.Mesh.CellCount];
        for (int cell = 0; cell < norms.Length; cell++)
        {
            var miss = proofs.Reaction.MissOf(cell);
            double size = solution.Potential.Largest(cell);
            norms[cell] = Math.Sqrt(sums[1][cell]) + size * miss.Norm;
            AddMissed(
                cell,
                Math.Abs(sums[0][cell]) + size * miss.Integral,
                Poincare(cell) * norms[cell]
            );
        }

        return norms;
    }

    private void OnFacet(FacetPoint e, Span<double> terms)
    {
        double residual = solution.Residuals.Outflow(e);
        terms[0] = Square(residual);
        terms[^1] = residual;
        if (lifting is null)
            return;
        Span<Dual> basis = stackalloc Dual[lifting.OnFacet.End.Value];
        e.Frame.EvaluateBasis(solution.Element.Degree + 1, e.Position, basis);
        for (int i = 0; i < lifting.FacetCount; i++)
            terms[1 + i] = residual * basis[lifting.OnFacet][i][0];
    }

    [MethodImpl(Jit.Hot)]
    private void FindOscillation(int start, int end)
    {
        double[] workspace = [];
        double[] moments = new double[lifting?.SourceCount ?? 0];
        for (int cell = start; cell < end; cell++)
        {
            AddMissed(
                cell,
                Math.Abs(inCells[^1][cell]) + Source!.MissOf(cell).Integral,
                Poincare(cell) * Source.MissOf(cell).Norm
            );
            if (Divergence[cell] == 0)
                continue;
            var (plain, rest) = SourceParts(cell, moments);
            Oscillation[cell] = Square(Smaller(cell, plain, rest, moments, ref workspace));
        }
    }

    /// <summary>h_T / (π √λ_T), or 1/√c if that is smaller.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Poincare(int cell)
    {
        double constant =
            solution.Mesh.Diameter(cell) / Math.PI / Math.Sqrt(proofs.Spectrum(cell).Lower);
        return solution.Data.HasReaction && solution.Data.Revolution?.Touches(cell) != true
            ? Math.Min(constant, 1 / Math.Sqrt(proofs.ReactionRange(cell).Lower))
            : constant;
    }

    /// <summary>
    /// A mean counts here too, since a lifting of Dirichlet data has one of its own on the cell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddMissed(int cell, double mean, double norm)
    {
        Means[cell] += mean;
        Missed[cell] +=
            norm
            + Math.PI * Poincare(cell) * mean / Math.Sqrt(solution.Mesh.Straight.CellMeasure(cell));
    }

    /// <summary>
    /// Of q, and of h times the constant that a vanishing Robin condition takes for u − a.
    /// </summary>
    private (double Integral, double Norm) MissOn(int facet)
    {
        int index = solution.Data.BoundaryIndexOf(facet);
        var outflow = proofs.Boundary.MissOf(index, DataProofs.Outflow);
        var coefficient = proofs.Boundary.MissOf(index, DataProofs.Coefficient);
        double excess = Math.Abs(solution.Residuals.ConstantExcess(facet));
        return (
            outflow.Integral + excess * coefficient.Integral,
            outflow.Norm + excess * coefficient.Norm
        );
    }

    private double Together(int cell, (int Facet, double[] Integrals)[] facets)
    {
        var mesh = solution.Mesh;
        double[] workspace = [];
        double[] moments = new double[lifting?.Count ?? 0];
        var (plain, rest) = SourceParts(cell, moments);
        foreach (var (facet, integrals) in facets)
        {
            double area = mesh.Straight.FacetMeasure(facet);
            double weight = Square(TraceConstant(solution, cell, facet));
            var (integral, norm) = MissOn(facet);
            AddMissed(cell, Math.Abs(integrals[^1]) + integral, Math.Sqrt(weight) * norm);
            var lifted = integrals.AsSpan(1..^1);
            plain += Math.Sqrt(weight * integrals[0]);
            rest += Math.Sqrt(
                weight * Math.Max(0, integrals[0] - Dense.Dot(lifted, lifted) / area)
            );
            int opposite = new CellFrame(mesh, cell).VertexOpposite(
                mesh.Topology.FacetsOf(cell),
                facet
            );
            double outwards = mesh.Topology.FirstCell(facet) == cell ? 1 : -1;
            Dense.AddScaled(
                moments.AsSpan(inCells.Length - 2 + opposite * lifted.Length, lifted.Length),
                outwards,
                lifted
            );
        }

        return Smaller(cell, plain, rest, moments, ref workspace);
    }

    /// <summary>
    /// The Poincaré term for the whole residual, and for the rest after the moments, which it
    /// writes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Plain, double Unlifted) SourceParts(int cell, Span<double> moments)
    {
        for (int i = 1; i < inCells.Length - 1; i++)
            moments[i - 1] = inCells[i][cell];
        double constant = Poincare(cell);
        double rest =
            Divergence[cell]
            - Dense.Dot(moments, moments) / solution.Mesh.Straight.CellMeasure(cell);
        return (constant * Math.Sqrt(Divergence[cell]), constant * Math.Sqrt(Math.Max(0, rest)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Smaller(
        int cell,
        double plain,
        double rest,
        double[] moments,
        ref double[] workspace
    )
    {
        if (lifting is null || solution.Data.Revolution?.Touches(cell) == true)
            return plain;
        var material = solution.Data.MaterialOf(cell);
        var resistivity = material.IsConstant
            ? material.InverseAt(default)
            : SymmetricTensor.Isotropic(1 / proofs.Spectrum(cell).Lower);
        return Math.Min(
            plain,
            lifting.Norm(
                new CellFrame(solution.Mesh, cell).FluxMetric(resistivity),
                moments,
                ref workspace
            ) + rest
        );
    }
}
