using System.Numerics;
using MixedFem.Fields;
using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>What is to be lifted from a facet. It vanishes at the vertices.</summary>
/// <param name="Data">A function on the facet.</param>
/// <param name="LessPotential">
/// Whether the gap is that function less s, as it is for Dirichlet data.
/// </param>
internal sealed record Gap(ScalarData Data, bool LessPotential)
{
    /// <summary>The gap as a cell sees it that touches its facet across a periodic side.</summary>
    public Gap Shifted(Vector shift) =>
        shift == default
            ? this
            : this with
            {
                Data = Data with
                {
                    Function = p => Data.Function!(p + shift),
                    WithGradient = Data.WithGradient is { } given ? p => given(p + shift) : null,
                    Trace = null,
                },
            };
}

/// <summary>
/// Extends the gap d on an edge or a face into each cell around it, as β d(Σ λᵢvᵢ / β), where β = Σ
/// λᵢ over its vertices. The gradient of such an extension is constant along the rays from the rest
/// of the cell, so its energy is an integral over the edge or the face alone. That of a face
/// already holds those of its own edges.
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
        var extensions = cells.SelectMany(ExtensionsIn).ToArray();
        var proof = Prove(extensions);
        var results = new (double Norm, string? Divergence)[extensions.Length];
        _ = solution.Integrals.Proofs.Conductivity;
        Loops.For(
            extensions.Length,
            () => new CellPoint(data),
            (x, start, end) =>
            {
                for (int i = start; i < end; i++)
                    results[i] = new RayExtension(this, x, extensions[i]).Measure(proof, i);
            },
            data.IsThreadSafe
        );
        foreach (var (extension, result) in extensions.Zip(results))
            Norms[extension.Cell] += Math.Abs(extension.Factor) * result.Norm;
        foreach (int cell in cells.Where(cell => Norms[cell] > 0))
            Norms[cell] *= Math.Sqrt(1 + OtherEnergies(cell));
        Obstacle = results
            .Select(result => result.Divergence)
            .FirstOrDefault(text => text is not null);
        Assumptions = proof.Assumptions;
    }

    public Solution Solution { get; }

    /// <summary>s.</summary>
    public ScalarField Potential { get; }

    /// <summary>The size of the potential, against which a difference is rounding.</summary>
    public double Scale { get; }

    public override double Trace(FacetPoint e)
    {
        if (Solution.Mesh.Dimension == 2 || !onEdges.ContainsKey(e.Inside.Cell))
            return onFacets.GetValueOrDefault(e.Facet)?.Data.At(e.Position, "gap") ?? 0;
        return ExtensionsIn(e.Inside.Cell)
            .Sum(extension =>
                extension.Factor
                * new RayExtension(this, new(Solution.Data), extension).At(e.Position)
            );
    }

    /// <summary>
    /// The energy of the reaction and of the contacts, as a multiple of that of the gradient. An
    /// extension is linear along its rays and zero where they start, so it is h_T times its
    /// gradient at most, and the trace identity bounds it on a face.
    /// </summary>
    private double OtherEnergies(int cell)
    {
        var mesh = Solution.Mesh.Straight;
        var data = Solution.Data;
        var proofs = Solution.Integrals.Proofs;
        double contacts = mesh.FacetsOf(cell)
            .Where(facet =>
                data.Conditions.IsContact(facet)
                && !GapsOn(facet, cell)
                    .SequenceEqual(GapsOn(facet, mesh.Topology.Across(facet, cell)))
            )
            .Sum(facet =>
                4
                * proofs.LargestCoefficient(facet)
                * mesh.FacetMeasure(facet)
                / mesh.CellMeasure(cell)
            );
        return proofs.ReactionRange(cell).Upper + contacts is > 0 and var weight
            ? weight * Square(mesh.Diameter(cell)) / proofs.Spectrum(cell).Lower
            : 0;
    }

    /// <summary>
    /// The gaps on the edges of one side of a facet. Where both sides have the same, the extensions
    /// do not jump.
    /// </summary>
    private IEnumerable<Gap?> GapsOn(int facet, int cell)
    {
        var mesh = Solution.Mesh;
        int face =
            ((2 << mesh.Dimension) - 1)
            & ~(1 << new CellFrame(mesh, cell).VertexOpposite(mesh.Topology.FacetsOf(cell), facet));
        return Extension
            .VerticesOf(face)
            .Select(left =>
                Array
                    .Find(onEdges.GetValueOrDefault(cell, []), entry =>
                        entry.Edge == (face & ~(1 << left))
                    )
                    .Gap
            );
    }

    /// <summary>
    /// On an edge, what the faces bring is exchanged for the edge's own gap. All Dirichlet gaps
    /// agree there.
    /// </summary>
    private IEnumerable<Extension> ExtensionsIn(int cell)
    {
        var mesh = Solution.Mesh;
        var frame = new CellFrame(mesh, cell);
        List<Extension> ofEdges =
        [
            .. onEdges[cell].Select(entry => new Extension(cell, entry.Edge, entry.Gap, 1)),
        ];
        for (int opposite = 0; mesh.Dimension == 3 && opposite <= 3; opposite++)
        {
            int face = 15 & ~(1 << opposite);
            if (
                !onFacets.TryGetValue(
                    mesh.Topology.FacetsOf(cell)[frame.FacetOpposite(opposite, 3)],
                    out var gap
                )
            )
                continue;
            yield return new(cell, face, gap, 1);
            foreach (int edge in Extension.VerticesOf(face).Select(left => face & ~(1 << left)))
            {
                int same = ofEdges.FindIndex(other =>
                    other.Support == edge
                    && (gap.LessPotential ? other.Gap.LessPotential : other.Gap == gap)
                );
                if (same >= 0)
                    ofEdges[same] = ofEdges[same] with { Factor = ofEdges[same].Factor - 1 };
                else if (
                    !gap.LessPotential
                    && ofEdges.FindIndex(other => other.Support == edge && !other.Gap.LessPotential)
                        is >= 0
                            and var near
                )
                    ofEdges[near] = new(
                        cell,
                        edge,
                        new(
                            ScalarData
                                .Zero.Plus(ofEdges[near].Factor, ofEdges[near].Gap.Data)
                                .Plus(-1, gap.Data),
                            false
                        ),
                        1
                    );
                else if (!gap.LessPotential)
                    ofEdges.Add(new(cell, edge, gap, -1));
            }
        }

        foreach (var extension in ofEdges.Where(extension => extension.Factor != 0))
            yield return extension;
    }

    /// <summary>
    /// The derivatives of each gap along the edges from the first vertex of its support.
    /// </summary>
    private Proof Prove(Extension[] extensions)
    {
        var tape = new Tape();
        Datum[]? Slopes(ScalarData gap) =>
            gap.On(tape) is not { } formula
                ? null
                :
                [
                    .. Enumerable
                        .Range(0, 2)
                        .Select(which =>
                            Datum.Of(
                                DirichletCondition.Gradient,
                                Folding.Derivative(
                                    formula,
                                    axis => tape.Direction(which, axis),
                                    Solution.Mesh.HasCurvedCells
                                ),
                                (p, support) =>
                                    gap.Along(
                                            p,
                                            support.FirstDirection,
                                            support.SecondDirection,
                                            DirichletCondition.Quantity
                                        )
                                        .Gradient.Dot(
                                            which == 0
                                                ? support.FirstDirection
                                                : support.SecondDirection
                                        )
                            )
                        ),
                ];
        var integrals = Solution.Integrals;
        return new(
            Solution.Data,
            tape,
            DataProofs.ByItem(
                extensions.Length,
                i => extensions[i].Gap,
                gap => gap.LessPotential ? Slopes(gap.Data) : null
            ),
            i => extensions[i].In(Solution.Mesh),
            integrals.Proofs.ForLifting(support => integrals.Rules.OnBoundaryOf(support.Cell))
        );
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
                if (onFacets.TryGetValue(facet, out var gap))
                    edges.Add((element.Supports[i], gap.Shifted(space.ShiftTo(facet, cell, i))));
            }

            onEdges[cell] = [.. edges];
        }
    }
}
