using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solvers;

/// <summary>
/// The connected pieces of a mesh. One with only flux conditions and no reaction floats: its data
/// must balance, and its potential is fixed by a zero mean.
/// </summary>
internal sealed class Pieces
{
    private const double BalanceTolerance = 1e-6;
    private readonly ProblemData data;

    [MethodImpl(Jit.Hot)]
    public Pieces(ProblemData data, int degree)
    {
        this.data = data;
        var topology = data.Mesh.Topology;
        var parent = new int[topology.CellCount];
        for (int cell = 0; cell < parent.Length; cell++)
            parent[cell] = cell;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int Root(int cell)
        {
            while (parent[cell] != cell)
                cell = parent[cell] = parent[parent[cell]];
            return cell;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Join(int first, int second)
        {
            int a = Root(first);
            int b = Root(second);
            parent[Math.Max(a, b)] = Math.Min(a, b);
        }

        for (int facet = 0; facet < topology.FacetCount; facet++)
        {
            if (topology.IsBoundary(facet))
                continue;
            Join(topology.FirstCell(facet), topology.SecondCell(facet));
        }

        foreach (int[] facets in data.Conditions.Conductors)
        {
            foreach (int facet in facets)
                Join(topology.FirstCell(facets[0]), topology.FirstCell(facet));
        }

        // A parent has a lower number than its child, so it already holds the number of its piece.
        for (int cell = 0; cell < parent.Length; cell++)
            parent[cell] = parent[cell] == cell ? Count++ : parent[parent[cell]];
        OfCell = parent;
        Floats = [.. Enumerable.Repeat(true, Count)];
        foreach (int facet in data.FacetsWith(condition => condition.FixesLevel))
            Floats[OfFacet(facet)] = false;
        for (int cell = 0; cell < OfCell.Length && data.HasReaction; cell++)
            Floats[OfCell[cell]] &= !Reacts(cell, degree);
        AnyFloats = Floats.Contains(true);
    }

    public int Count { get; }

    public int[] OfCell { get; }

    public bool[] Floats { get; }

    public bool AnyFloats { get; }

    public double[] Measures => field ??= Sums(data.Volume);

    public int OfFacet(int facet) => OfCell[data.Mesh.Topology.FirstCell(facet)];

    /// <summary>
    /// For each piece, the mean of a function given its integral on each cell; zero where the piece
    /// does not float.
    /// </summary>
    public double[] FloatingMeans(Func<double[]> integrateOverCells)
    {
        if (!AnyFloats)
            return new double[Count];
        double[] integrals = integrateOverCells();
        return
        [
            .. Sums(cell => integrals[cell])
                .Select((sum, piece) => Floats[piece] ? sum / Measures[piece] : 0),
        ];
    }

    /// <summary>
    /// The mean of the point sources' known potentials on each piece that floats.
    /// </summary>
    public double[] KnownMeans(ProblemData problem)
    {
        var means = new double[Count];
        foreach (
            var source in problem.PointSources.Where(source => Floats[OfCell[source.Pole.Cell]])
        )
            means[OfCell[source.Pole.Cell]] +=
                source.Integral(source.Pole.Touching) / Measures[OfCell[source.Pole.Cell]];
        return means;
    }

    /// <summary>
    /// For each piece: ∫ f, ∫ q, and the size against which their difference is zero.
    /// </summary>
    public (double[] Sources, double[] Outflows, double[] Sizes) Totals(Load load)
    {
        var sources = new double[Count];
        var outflows = new double[Count];
        var sizes = new double[Count];
        for (int cell = 0; cell < OfCell.Length; cell++)
        {
            sources[OfCell[cell]] += load.SourceOn(cell)[0];
            sizes[OfCell[cell]] += load.SourceSize[cell];
        }

        foreach (var (index, facet) in data.BoundaryFacets.Index())
        {
            outflows[OfFacet(facet)] += load.OutflowOn(facet)[0];
            sizes[OfFacet(facet)] += load.OutflowSize[index];
        }

        return (sources, outflows, sizes);
    }

    /// <summary>
    /// Refuses data that do not balance on a floating piece, and spreads what quadrature left over
    /// its cells.
    /// </summary>
    public void Balance(Load load)
    {
        if (!AnyFloats)
            return;
        var (sources, outflows, sizes) = Totals(load);
        var conditions = load.Data.UsedConditions.ToArray();
        bool isMadeToBalance =
            load.Data.IsAdjoint
            || (
                load.Data.Problem.HasExactSolution && conditions.All(c => c.FixesLevel || c.IsExact)
            );
        bool isConstant =
            load.Data.UsedSources.All(f => f.IsConstant) && conditions.All(c => c.IsConstant);
        double tolerance = isConstant ? 1e-9 : BalanceTolerance;
        double[] misses = Sums(load.MissOn);
        foreach (var (index, facet) in data.BoundaryFacets.Index())
            misses[OfFacet(facet)] += load
                .Integrals.Proofs.Boundary.MissOf(index, DataProofs.Outflow)
                .Integral;
        for (int piece = 0; piece < Count && !isMadeToBalance; piece++)
        {
            if (
                Floats[piece]
                && Math.Abs(sources[piece] - outflows[piece])
                    > tolerance * sizes[piece] + misses[piece]
            )
                throw Unbalanced(piece, sources[piece], outflows[piece]);
        }

        foreach (var (cell, piece) in OfCell.Index())
        {
            if (Floats[piece])
                load.SourceOn(cell)[0] -=
                    (sources[piece] - outflows[piece]) * data.Volume(cell) / Measures[piece];
        }
    }

    private bool Reacts(int cell, int degree)
    {
        var c = data.ReactionOf(cell);
        if (c.IsConstant || !data.Mesh.IsSimplicial)
            return !c.IsZero;
        var corners = Simplex.OfCell(data.Mesh, cell).Corners;
        return data.ProofsFor(degree)
            .Reaction.RuleOf(cell)!
            .Points.Any(p => Reaction.At(c, corners.At(p)) > 0);
    }

    private double[] Sums(Func<int, double> onCell)
    {
        var sums = new double[Count];
        for (int cell = 0; cell < OfCell.Length; cell++)
            sums[OfCell[cell]] += onCell(cell);
        return sums;
    }

    private ArgumentException Unbalanced(int piece, double source, double outflow)
    {
        string place =
            Count == 1
                ? ""
                : " of the piece around "
                    + $"{data.Mesh.Straight.Centroid(Array.IndexOf(OfCell, piece))}";
        return new(
            $"The whole boundary{place} has flux conditions, so the data must balance. "
                + Invariant(
                    $"The source gives {source:G8} and the boundary lets out {outflow:G8}: "
                )
                + Invariant($"an imbalance of {source - outflow:G6}. ")
                + "Correct the data, or give the potential on a part of the boundary. If "
                + "they balance exactly, samples have missed a part: "
                + "write them as (x, y) => …, or give them by region."
        );
    }
}
