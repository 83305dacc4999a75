namespace MixedFem.Integration;

/// <summary>
/// Chooses the Gauss rule for an integrand that is not a polynomial. Data vary on the scale of the
/// domain, so a cell gets points in proportion to its share of the domain: coarse meshes are
/// integrated almost exactly, at a bounded cost, and fine ones get the rule that the element's
/// degree needs.
/// </summary>
internal sealed class RuleChoice(Problem problem, Mesh mesh, int elementDegree)
{
    private const double PointsInDomain = 1 << 16;
    private const int MostExtraPoints = 6;

    /// <summary>
    /// Points along each axis for the degree 2k + 3, which covers the square of any discrete
    /// field's gradient or flux.
    /// </summary>
    public int Polynomial { get; } = elementDegree + 2;

    /// <summary>
    /// Points along each axis for a cell, and no fewer than the user's rule for data has.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int InCell(double measure) =>
        Math.Max(Automatic(mesh, measure, Polynomial), problem.DataQuadrature?.PointsPerAxis ?? 0);

    /// <summary>
    /// Boundary facets are few, so they get twice the resolution of their cell, and two more points
    /// at least.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int OnBoundary(double cellMeasure) =>
        Math.Max(
            Math.Max(
                Polynomial + 2,
                Automatic(mesh, (1 << mesh.Dimension) * cellMeasure, Polynomial)
            ),
            problem.BoundaryQuadrature?.PointsPerAxis ?? 0
        );

    [MethodImpl(Jit.Hot)]
    public static int Automatic(Mesh mesh, double measure, int fewest)
    {
        // The margin keeps the cells of a uniform mesh, whose measures differ by rounding, on one
        // rule.
        var n = fewest;
        var points = 1.001 * PointsInDomain * measure / mesh.Measure;
        while (
            n < fewest + MostExtraPoints
            && (n + 1) * (n + 1) * (mesh.Dimension == 3 ? n + 1 : 1) <= points
        )
            n++;
        return n;
    }
}
