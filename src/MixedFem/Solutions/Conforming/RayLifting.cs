using System.Numerics;
using MixedFem.Fields;
using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>What is to be lifted from a facet. It vanishes at the vertices.</summary>
/// <param name="Data">A function on the facet.</param>
/// <param name="LessPotential">
/// Whether the gap is that function less s, as it is for Dirichlet data.
/// </param>
internal sealed record Gap(ScalarData Data, bool LessPotential);

/// <summary>
/// Extends the gap d on an edge into each cell around it, as β d(Σ λᵢvᵢ / β), where β = Σ λᵢ over
/// the edge's vertices. In 3D, what then remains on a face extends in the same way. The gradient of
/// such an extension is constant along the rays from the rest of the cell, so its energy is an
/// integral over the edge or the face alone.
/// </summary>
internal sealed class RayLifting : Lifting
{
    private readonly Dictionary<int, Gap> onFacets = [];

    /// <summary>By cell. An edge is two bits, for the cell's sorted vertices.</summary>
    private readonly Dictionary<int, (int Edge, Gap Gap)[]> onEdges = [];

    public RayLifting(
        Solution solution,
        ScalarField potential,
        LagrangeSpace space,
        DirichletNodes nodes,
        Dictionary<int, FacetPolynomial> robinGaps
    )
        : base(solution.Mesh.CellCount)
    {
        var data = solution.Data;
        Solution = solution;
        Potential = potential;
        Scale = nodes.Scale;
        foreach (int facet in data.DirichletFacets)
        {
            if (data.ConditionOf(facet).Potential is { IsConstant: false } g)
                onFacets[facet] = new(g, LessPotential: true);
        }

        foreach (var (facet, gap) in robinGaps)
            onFacets[facet] = new(ScalarData.Of(gap.At), LessPotential: false);
        if (onFacets.Count == 0)
            return;

        int[] cells = solution.Mesh.CellsAround([.. onFacets.Keys], vertices: 2);
        FindEdges(cells, space, nodes, robinGaps.Keys);
        var results = new CellLifting.Result[cells.Length];
        Loops.For(
            cells.Length,
            () => new CellPoint(data),
            (x, start, end) =>
            {
                for (int i = start; i < end; i++)
                    results[i] = new CellLifting(this, x, cells[i]).Measure();
            },
            data.IsThreadSafe
        );
        foreach (var (cell, result) in cells.Zip(results))
            Norms[cell] = result.Norm;

        string? divergence = results
            .Select(result => result.Divergence)
            .FirstOrDefault(text => text is not null);
        Diverges = divergence is not null;
        ObstacleInData = onFacets.Values.Any(gap => gap.Data.WithGradient is null)
            ? "The Dirichlet data are a plain function p => …, whose derivatives are only sampled. "
                + "Write them as (x, y) => … or (x, y, z) => …."
            : results.Select(result => result.Jump).FirstOrDefault(text => text is not null);
        Obstacle = ObstacleInData ?? divergence;
    }

    public Solution Solution { get; }

    /// <summary>s.</summary>
    public ScalarField Potential { get; }

    /// <summary>The size of the potential, against which a difference is rounding.</summary>
    public double Scale { get; }

    /// <summary>Whether the energy of some extension could not be integrated.</summary>
    public bool Diverges { get; }

    /// <summary>An obstacle that any other lifting would meet too.</summary>
    public string? ObstacleInData { get; }

    public Gap? OnFacet(int facet) => onFacets.GetValueOrDefault(facet);

    public (int Edge, Gap Gap)[] OnEdgesOf(int cell) => onEdges.GetValueOrDefault(cell, []);

    public override double Trace(FacetPoint e)
    {
        if (Solution.Mesh.Dimension == 2 || OnEdgesOf(e.Inside.Cell) is [])
            return OnFacet(e.Facet)?.Data.At(e.Position, "gap") ?? 0;
        return new CellLifting(this, new(Solution.Data), e.Inside.Cell).Trace(e.Facet, e.Position);
    }

    /// <summary>
    /// All cells around an edge must lift the same gap: that of a Dirichlet facet if it has one.
    /// </summary>
    private void FindEdges(
        int[] cells,
        LagrangeSpace space,
        DirichletNodes nodes,
        IEnumerable<int> robinFacets
    )
    {
        Dictionary<int, int> robinFacetOf = [];
        foreach (int facet in robinFacets)
        {
            int cell = Solution.Mesh.Topology.FirstCell(facet);
            foreach (int i in space.LocalNodesOn(facet))
                robinFacetOf.TryAdd(space.NodesOf(cell)[i], facet);
        }

        var element = space.Element;
        int[] firstOnEdges =
        [
            .. Enumerable
                .Range(0, element.Count)
                .Where(i =>
                    BitOperations.PopCount((uint)element.Supports[i]) == 2 && element.Ranks[i] == 0
                ),
        ];
        foreach (int cell in cells)
        {
            List<(int, Gap)> edges = [];
            foreach (int i in firstOnEdges)
            {
                int node = space.NodesOf(cell)[i];
                int facet = nodes.FacetOf(node) ?? robinFacetOf.GetValueOrDefault(node, -1);
                if (OnFacet(facet) is { } gap)
                    edges.Add((element.Supports[i], gap));
            }

            onEdges[cell] = [.. edges];
        }
    }
}
