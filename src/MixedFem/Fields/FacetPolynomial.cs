using MixedFem.Integration;

namespace MixedFem.Fields;

/// <summary>
/// A polynomial on one facet, by its coefficients in the facet's orthonormal basis.
/// </summary>
internal sealed record FacetPolynomial(FacetFrame Frame, int Degree, double[] Coefficients)
{
    /// <summary>The L² projection of a function.</summary>
    public static FacetPolynomial Projection(
        FacetFrame frame,
        int degree,
        in Corners corners,
        Rule rule,
        Func<Point, double> function
    )
    {
        var coefficients = new double[Polynomials.Count(frame.Dimension, degree)];
        Dual[] basis = rule.Basis(degree);
        for (int q = 0; q < rule.Count; q++)
        {
            double value = rule.Weights[q] * function(corners.At(rule.Points[q]));
            for (int j = 0; j < coefficients.Length; j++)
                coefficients[j] += value * basis[q * coefficients.Length + j][0];
        }

        return new(frame, degree, coefficients);
    }

    /// <summary>The value, and the gradient along the facet.</summary>
    public (double Value, Vector Gradient) At(Point position) =>
        Frame.Evaluate(Degree, Coefficients, position);
}
