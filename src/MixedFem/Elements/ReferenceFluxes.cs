using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MixedFem.Integration;

namespace MixedFem.Elements;

/// <summary>
/// The flux space of RT or BDM on the reference simplex: all vector polynomials of degree k and,
/// where the potential has degree k too, x times those of degree k. A QR factorisation of the
/// divergence splits it as <see cref="CellSpace"/> asks, with an orthonormal basis for z.
/// </summary>
internal sealed class ReferenceFluxes
{
    private static readonly ConcurrentDictionary<(int, int, int), ReferenceFluxes> Known = new();

    private ReferenceFluxes(int dimension, int degree, int potentialDegree)
    {
        int fluxDegree = potentialDegree + 1;
        int count = Polynomials.Count(dimension, fluxDegree);
        int full = Polynomials.Count(dimension, degree);
        int lower = Polynomials.Count(dimension, degree - 1);
        int potentials = Polynomials.Count(dimension, potentialDegree);
        int size = dimension * full + potentials - lower;
        var derivatives = Polynomials.Derivatives(dimension, fluxDegree);
        var components = new Matrix<double>[dimension];
        var divergence = Matrix<double>.Build.Dense(potentials, size);
        for (int axis = 0; axis < dimension; axis++)
        {
            var times = Polynomials.TimesCoordinate(dimension, fluxDegree, axis);
            components[axis] = Matrix<double>.Build.Dense(count, size, (i, j) =>
                j < dimension * full
                    ? (i < full && j == axis * full + i ? 1 : 0)
                    : (i < full ? 0 : times[i, lower + j - dimension * full])
            );
            divergence += derivatives[axis].SubMatrix(0, potentials, 0, count) * components[axis];
        }

        var qr = divergence.Transpose().QR(QRMethod.Full);
        var lifts =
            qr.Q.SubMatrix(0, size, 0, potentials)
            * qr.R.SubMatrix(0, potentials, 0, potentials).Transpose().Inverse();
        var basis = qr.Q.SubMatrix(0, size, potentials, size - potentials).Append(lifts);
        components = Array.ConvertAll(components, component => component * basis);
        Mass = new(components);
        Components = Array.ConvertAll(components, component => component.ToRowMajorArray());
        Traces = FacetMoments(components, degree, fluxDegree);
    }

    /// <summary>
    /// For each axis, the matrix that takes (z, F) to the coefficients of that component.
    /// </summary>
    public double[][] Components { get; }

    public MetricForm Mass { get; }

    public double[] Traces { get; }

    public static ReferenceFluxes Of(int dimension, int degree, int potentialDegree) =>
        Known.GetOrAdd((dimension, degree, potentialDegree), key =>
            new(key.Item1, key.Item2, key.Item3)
        );

    /// <summary>
    /// Under Piola's map, ∫ μ σ·n on the facet opposite vertex j is −d times the mean of μ σ̂·∇λⱼ
    /// on any cell.
    /// </summary>
    private static double[] FacetMoments(Matrix<double>[] components, int degree, int fluxDegree)
    {
        int dimension = components.Length;
        int count = components[0].RowCount;
        int perFacet = Polynomials.Count(dimension - 1, degree);
        var rule = Rule.Gauss(dimension - 1, fluxDegree + 1);
        Dual[] onFacet = rule.Basis(degree);
        Dual[] inCell = rule.CellBasis(fluxDegree);
        var tests = Matrix<double>.Build.Dense(perFacet, rule.Count, (j, q) =>
            dimension * rule.Weights[q] * onFacet[q * perFacet + j][0]
        );
        return
        [
            .. Enumerable
                .Range(0, dimension + 1)
                .SelectMany(facet =>
                {
                    var values = Matrix<double>.Build.Dense(rule.Count, count, (q, i) =>
                        inCell[(facet * rule.Count + q) * count + i][0]
                    );
                    var outward =
                        facet == 0 ? components.Aggregate((a, b) => a + b) : -components[facet - 1];
                    return (tests * values * outward).ToRowMajorArray();
                }),
        ];
    }
}
