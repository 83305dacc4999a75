namespace MixedFem.Fields;

/// <summary>
/// A polynomial on one facet, by its coefficients in the facet's orthonormal basis.
/// </summary>
internal sealed record FacetPolynomial(FacetFrame Frame, int Degree, double[] Coefficients)
{
    /// <summary>The value, and the gradient along the facet.</summary>
    public (double Value, Vector Gradient) At(Point position) =>
        Frame.Evaluate(Degree, Coefficients, position);
}
