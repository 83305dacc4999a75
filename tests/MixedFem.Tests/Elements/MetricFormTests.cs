using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using MixedFem.Elements;

namespace MixedFem.Tests.Elements;

public class MetricFormTests
{
    [Theory]
    [InlineData(2, 1)]
    [InlineData(2, 2)]
    [InlineData(2, 7)]
    [InlineData(3, 2)]
    [InlineData(3, 4)]
    public void Its_kernels_and_Parseval_s_rule_agree_with_Gauss_s(int dimension, int degree)
    {
        var form = new MetricForm(Polynomials.Derivatives(dimension, degree));
        var metric = Cases.Tensor(dimension);
        int n = form.Order;
        Matrix<double> By(Rule rule)
        {
            var basis = rule.Basis(degree);
            Vector Slope(int q, int i) =>
                new(
                    basis[q * n + i][1],
                    basis[q * n + i][2],
                    dimension == 3 ? basis[q * n + i][3] : 0
                );
            return Matrix<double>.Build.Dense(n, n, (i, j) =>
                rule
                    .Weights.Select((weight, q) => weight * Slope(q, i).Dot(metric * Slope(q, j)))
                    .Sum()
            );
        }

        var expected = By(Rule.Gauss(dimension, degree));
        double rounding = 1e-13 * expected.InfinityNorm();
        Assert.InRange(
            (By(Rule.Parseval(dimension, degree - 1)) - expected).InfinityNorm(),
            0,
            rounding
        );

        var matrix = new double[n * n];
        form.Assemble(metric, matrix);
        Assert.All(expected.ToRowMajorArray(), (entry, i) =>
            Assert.Equal(entry, matrix[i], rounding)
        );

        double[] x = [.. Enumerable.Range(1, n).Select(i => Math.Sin(i))];
        double[] product =
        [
            .. form.Apply(
                metric,
                x,
                new Vector256<double>[form.WorkspaceLength],
                out double energy
            ),
        ];
        Assert.All(product, (entry, i) =>
            Assert.Equal(Dense.Dot(x, matrix.AsSpan(i * n)), entry, rounding)
        );
        Assert.Equal(Dense.Dot(x, product), energy, n * rounding);
    }
}
