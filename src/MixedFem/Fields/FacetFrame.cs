using MixedFem.Integration;

namespace MixedFem.Fields;

/// <summary>
/// The coordinates in which a facet's polynomials are written: those of the reference simplex, on
/// the facet's vertices sorted by position.
/// </summary>
internal readonly struct FacetFrame
{
    private readonly Point origin;
    private readonly Vector gradientA;
    private readonly Vector gradientB;

    public FacetFrame(Mesh mesh, int facet)
    {
        var corners = Corners.Of(mesh.Topology, mesh.Topology.VerticesOfFacet(facet));
        Dimension = mesh.Dimension - 1;
        origin = corners[0];
        var first = corners[1] - origin;
        if (Dimension == 1)
        {
            gradientA = first / first.LengthSquared;
            return;
        }

        var second = corners[2] - origin;
        var normal = first.Cross(second);
        gradientA = second.Cross(normal) / normal.LengthSquared;
        gradientB = normal.Cross(first) / normal.LengthSquared;
    }

    public int Dimension { get; }

    /// <summary>The facet's orthonormal polynomials μ at a point.</summary>
    public void EvaluateBasis(int degree, Point position, Span<Dual> basis)
    {
        var offset = position - origin;
        Polynomials.Evaluate(
            Dimension,
            degree,
            new(gradientA.Dot(offset), gradientB.Dot(offset)),
            basis
        );
    }

    /// <summary>The value of Σ cⱼ μⱼ, and its gradient along the facet.</summary>
    public (double Value, Vector Gradient) Evaluate(
        int degree,
        ReadOnlySpan<double> coefficients,
        Point position
    )
    {
        Span<Dual> basis = stackalloc Dual[coefficients.Length];
        EvaluateBasis(degree, position, basis);
        var sum = Dual.Zero;
        for (int j = 0; j < basis.Length; j++)
            sum += coefficients[j] * basis[j];
        return (sum[0], sum[1] * gradientA + sum[2] * gradientB);
    }
}
