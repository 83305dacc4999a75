using MathNet.Numerics.LinearAlgebra;

namespace MixedFem.Elements;

/// <summary>
/// The matrix of the mean of vᵢ · G vⱼ over the reference simplex, for vector polynomials v and a
/// constant tensor G. It is linear in G, so a cell's matrix is a sum of three or six that are known
/// beforehand.
/// </summary>
internal sealed class MetricForm
{
    private readonly double[][] parts;

    /// <param name="components">
    /// For each axis, the coefficients of that component, with one column for each v.
    /// </param>
    public MetricForm(Matrix<double>[] components)
    {
        Order = components[0].ColumnCount;
        double[] Part(int a, int b)
        {
            var product = components[a].TransposeThisAndMultiply(components[b]);
            return (a == b ? product : product + product.Transpose()).ToRowMajorArray();
        }

        parts =
            components.Length == 2
                ? [Part(0, 0), Part(0, 1), Part(1, 1)]
                : [Part(0, 0), Part(0, 1), Part(1, 1), Part(0, 2), Part(1, 2), Part(2, 2)];
    }

    public int Order { get; }

    [MethodImpl(Jit.Hot)]
    public void Assemble(in SymmetricTensor metric, Span<double> matrix)
    {
        matrix = matrix[..(Order * Order)];
        matrix.Clear();
        ReadOnlySpan<double> factors =
        [
            metric.XX,
            metric.XY,
            metric.YY,
            metric.XZ,
            metric.YZ,
            metric.ZZ,
        ];
        for (int part = 0; part < parts.Length; part++)
            Dense.AddScaled(matrix, factors[part], parts[part]);
    }
}
