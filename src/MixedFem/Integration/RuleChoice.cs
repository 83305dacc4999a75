namespace MixedFem.Integration;

/// <summary>
/// Chooses the Gauss rule for an integrand that is not a polynomial. Data vary on the scale of the
/// domain, so a cell gets points in proportion to its share of the domain: coarse meshes are
/// integrated almost exactly, at a bounded cost, and fine ones get the rule that the element's
/// degree needs.
/// </summary>
/// <param name="mesh">The mesh.</param>
/// <param name="elementDegree">k.</param>
/// <param name="forData">The user's rule for cells, if any.</param>
/// <param name="forBoundary">The user's rule for boundary facets, if any.</param>
internal sealed class RuleChoice(
    Mesh mesh,
    int elementDegree,
    Quadrature? forData,
    Quadrature? forBoundary
)
{
    private const double PointsInDomain = 1 << 16;
    private const int MostExtraPoints = 6;

    /// <summary>
    /// Points along each axis for the degree 2k + 3, which covers the square of any discrete
    /// field's gradient or flux.
    /// </summary>
    public int Polynomial { get; } = elementDegree + 2;

    [MethodImpl(Jit.Hot)]
    public static int Automatic(Mesh mesh, double measure, int fewest)
    {
        // The margin keeps the cells of a uniform mesh, whose measures differ by rounding, on one
        // rule.
        double points = 1.001 * PointsInDomain * measure / mesh.Straight.Measure;
        int n = fewest;
        while (
            n < fewest + MostExtraPoints
            && (n + 1) * (n + 1) * (mesh.Dimension == 3 ? n + 1 : 1) <= points
        )
            n++;
        return n;
    }

    /// <summary>Points along each axis for a cell, and no fewer than the user's rule has.</summary>
    [MethodImpl(Jit.Hot)]
    public int InCell(double measure) =>
        Math.Max(Automatic(mesh, measure, Polynomial), forData?.PointsPerAxis ?? 0);

    /// <summary>
    /// Boundary facets are few, so they get twice the resolution of their cell, and two more points
    /// at least.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int OnBoundary(int facet) => OnBoundaryOf(mesh.Topology.FirstCell(facet));

    [MethodImpl(Jit.Hot)]
    public int OnBoundaryOf(int cell)
    {
        double measure = mesh.Straight.CellMeasure(cell);
        int automatic = Automatic(mesh, (1 << mesh.Dimension) * measure, Polynomial);
        return Math.Max(Math.Max(Polynomial + 2, automatic), forBoundary?.PointsPerAxis ?? 0);
    }
}
