using MixedFem.Problems;

namespace MixedFem.Solvers;

/// <summary>
/// The connected pieces of a mesh. One without a Dirichlet facet floats: its data must balance, and
/// its potential is fixed by a zero mean.
/// </summary>
internal sealed class Pieces
{
    private const double BalanceTolerance = 1e-6;
    private readonly ProblemData data;

    [MethodImpl(Jit.Hot)]
    public Pieces(ProblemData data)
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

        for (int facet = 0; facet < topology.FacetCount; facet++)
        {
            if (topology.IsBoundary(facet))
                continue;
            int a = Root(topology.FirstCell(facet));
            int b = Root(topology.SecondCell(facet));
            parent[Math.Max(a, b)] = Math.Min(a, b);
        }

        // A parent has a lower number than its child, so it already holds the number of its piece.
        for (int cell = 0; cell < parent.Length; cell++)
            parent[cell] = parent[cell] == cell ? Count++ : parent[parent[cell]];
        OfCell = parent;
        Floats = [.. Enumerable.Repeat(true, Count)];
        foreach (int facet in data.BoundaryFacets.Where(data.IsDirichlet))
            Floats[OfFacet(facet)] = false;
        AnyFloats = Floats.Contains(true);
    }

    public int Count { get; }

    public int[] OfCell { get; }

    public bool[] Floats { get; }

    public bool AnyFloats { get; }

    public int OfFacet(int facet) => OfCell[data.Mesh.Topology.FirstCell(facet)];

    /// <summary>
    /// For each piece, the mean of a function given its integral on each cell; zero where the piece
    /// does not float.
    /// </summary>
    public double[] FloatingMeans(double[] integralOnCell)
    {
        double[] sums = new double[Count];
        double[] measures = new double[Count];
        for (int cell = 0; AnyFloats && cell < OfCell.Length; cell++)
        {
            sums[OfCell[cell]] += integralOnCell[cell];
            measures[OfCell[cell]] += data.Mesh.CellMeasure(cell);
        }

        return [.. sums.Select((sum, piece) => Floats[piece] ? sum / measures[piece] : 0)];
    }

    /// <summary>
    /// Refuses data that do not balance on a floating piece, and spreads what quadrature left over
    /// its cells.
    /// </summary>
    public void Balance(Loads loads)
    {
        if (!AnyFloats)
            return;
        double[] sources = new double[Count];
        double[] outflows = new double[Count];
        double[] sizes = new double[Count];
        double[] measures = new double[Count];
        for (int cell = 0; cell < OfCell.Length; cell++)
        {
            sources[OfCell[cell]] += loads.OfCell(cell)[0];
            sizes[OfCell[cell]] += loads.SourceSize[cell];
            measures[OfCell[cell]] += data.Mesh.CellMeasure(cell);
        }

        foreach (var (index, facet) in data.BoundaryFacets.Index())
        {
            outflows[OfFacet(facet)] += loads.OfBoundaryFacet(index)[0];
            sizes[OfFacet(facet)] += loads.BoundarySize[index];
        }

        bool balancedByConstruction =
            data.Problem.HasExactSolution
            && data.UsedConditions.All(c => c.IsDirichlet || c.Value is null);
        double tolerance =
            data.UsedSources.All(f => f.IsConstant) && data.UsedConditions.All(c => c.IsConstant)
                ? 1e-9
                : BalanceTolerance;
        for (int piece = 0; piece < Count && !balancedByConstruction; piece++)
        {
            if (
                Floats[piece]
                && Math.Abs(sources[piece] - outflows[piece]) > tolerance * sizes[piece]
            )
                throw Unbalanced(piece, sources[piece], outflows[piece]);
        }

        foreach (var (cell, piece) in OfCell.Index())
        {
            loads.OfCell(cell)[0] -= Floats[piece]
                ? (sources[piece] - outflows[piece]) * data.Mesh.CellMeasure(cell) / measures[piece]
                : 0;
        }
    }

    private ArgumentException Unbalanced(int piece, double source, double outflow)
    {
        string place =
            Count == 1
                ? ""
                : $" of the piece around {data.Mesh.Centroid(Array.IndexOf(OfCell, piece))}";
        return new(
            $"The whole boundary{place} has flux conditions, so the data must balance. "
                + Invariant(
                    $"The source gives {source:G8} and the boundary lets out {outflow:G8}: "
                )
                + Invariant($"an imbalance of {source - outflow:G6}. ")
                + "Correct the data, or give the potential on a part of the boundary. If they balance exactly, they are too rough "
                + "for the quadrature: raise it with WithQuadrature, or give them by region."
        );
    }
}
