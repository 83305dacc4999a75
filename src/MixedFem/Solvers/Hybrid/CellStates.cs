namespace MixedFem.Solvers;

/// <summary>
/// Where one solve stands: each cell's flux and potential, and what it lets out through its facets.
/// </summary>
internal sealed class CellStates(int[] fluxStart, ScalarField potential, int perFacet)
{
    private readonly double[] fluxes = HugePages.Zeros<double>(fluxStart[^1]);
    private readonly double[] outflows = HugePages.Zeros<double>(
        2 * potential.Mesh.FacetCount * perFacet
    );

    public ScalarField Potential { get; } = potential;

    /// <summary>
    /// The number of one of a facet's two sides. On the boundary the second is its condition's.
    /// </summary>
    public static int Side(int facet, bool isFirst) => 2 * facet + (isFirst ? 0 : 1);

    public static int FacetOf(int side) => side >> 1;

    /// <summary>The coefficients (z, F).</summary>
    [MethodImpl(Jit.HotInline)]
    public Span<double> Flux(int cell) => fluxes.AsSpan(fluxStart[cell]..fluxStart[cell + 1]);

    /// <summary>The moments of the flux that leaves one side of a facet.</summary>
    [MethodImpl(Jit.HotInline)]
    public Span<double> Outflow(int side) => outflows.AsSpan(side * perFacet, perFacet);

    [MethodImpl(Jit.HotInline)]
    public Span<double> Outflow(int facet, bool isFirst) => Outflow(Side(facet, isFirst));
}
