using CsCheck;
using static MixedFem.JetMath;

namespace MixedFem.Tests.Problems;

public class JetTests
{
    private static readonly Func<Jet, Jet, Jet, Jet>[] Functions =
    [
        (x, y, z) => Sin(x * y) / Cos(z) - Tan(x / 2) + 2 / (1 + y),
        (x, y, z) => Exp(x - z) * Log(1 + y) + Log10(2 + x * z) - Sqrt(x + y),
        (x, y, z) => Pow(x + y, 2.5) + Pow(x, y + z) + Cbrt(z - 2) + Pow(x - 2, 3),
        (x, y, z) => Asin(x * y) + Acos(y * z) * Atan(x + z),
        (x, y, z) => Atan2(y * z, x - 2) + Angle(x, -y) * Radius(x, z),
        (x, y, z) => Sinh(x * z) - Cosh(y) * Tanh(x + y) + Abs(x - 2) * Min(y, 2) * Max(z, -1),
    ];

    [Fact]
    public void Derivatives_agree_with_differences() =>
        Gen.Double[0.1, 0.9]
            .Array[3]
            .Sample(
                at =>
                {
                    Point p = new(at[0], at[1], at[2]);
                    foreach (var function in Functions.Select(Jet.OfPoint))
                    {
                        foreach (
                            var direction in new Vector[] { new(1, 0), new(0, 1), new(0, 0, 1) }
                        )
                        {
                            Jet here = function(p);
                            Jet ahead = function(p + 1e-6 * direction);
                            Jet behind = function(p - 1e-6 * direction);
                            Assert.Equal(
                                (ahead.Value - behind.Value) / 2e-6,
                                here.Gradient.Dot(direction),
                                1e-6
                            );
                            Assert.InRange(
                                (
                                    (ahead.Gradient - behind.Gradient) / 2e-6
                                    - here.Hessian * direction
                                ).Length,
                                0,
                                1e-6
                            );
                        }
                    }
                },
                seed: "0N0XIzNsQ0O2",
                iter: 50,
                threads: 1
            );

    [Fact]
    public void The_polar_angle_runs_from_zero_to_two_pi()
    {
        Assert.Equal(0, Angle(1, -1e-16));
        Assert.Equal(1.5 * Math.PI, Angle((Jet)0, -1).Value, 1e-15);
        Assert.Equal(Math.PI, Angle(-1, -0.0), 1e-15);
    }

    [Fact]
    public void Tensors_agree_with_MathNet() =>
        Gen.Double[-1, 1]
            .Array[9]
            .Sample(
                entries =>
                {
                    var root = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(
                        3,
                        3,
                        entries
                    );
                    var m =
                        root.TransposeThisAndMultiply(root)
                        + 0.01
                            * MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseIdentity(3);
                    foreach (
                        var (tensor, d) in new (SymmetricTensor, int)[]
                        {
                            (new(m[0, 0], m[0, 1], m[1, 1]), 2),
                            (new(m[0, 0], m[0, 1], m[0, 2], m[1, 1], m[1, 2], m[2, 2]), 3),
                        }
                    )
                    {
                        var eigenvalues = m.SubMatrix(0, d, 0, d).Svd().S;
                        var v = new Vector(1, 2, d - 2);
                        Cases.Close(eigenvalues[0], tensor.LargestEigenvalue, 1e-7);
                        Cases.Close(eigenvalues[d - 1], tensor.SmallestEigenvalue, 1e-7);
                        Assert.InRange((tensor.Inverse * (tensor * v) - v).Length, 0, 1e-11);
                    }
                },
                seed: "0N0XIzNsQ0O2",
                iter: 100,
                threads: 1
            );
}
