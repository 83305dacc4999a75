using MathNet.Numerics.LinearAlgebra;
using MixedFem.Integrands;

namespace MixedFem.Solutions;

/// <summary>
/// The cells in which K varies too much for one value to stand for it. A potential made for the
/// poor conductor's gradient would have a huge energy in the good one, so these cells get their
/// true stiffness matrix.
/// </summary>
internal sealed class RoughCells
{
    private const double Contrast = 4;

    private readonly Solution solution;
    private readonly LagrangeElement element;
    private readonly double[]?[] matrices;

    /// <summary>Replaces the best potential of each such cell.</summary>
    public RoughCells(Solution solution, LagrangeElement element, ScalarField best)
    {
        var proofs = solution.Integrals.Proofs;
        this.solution = solution;
        this.element = element;
        matrices = new double[]?[proofs.Conductivity.IsEmpty ? 0 : solution.Mesh.CellCount];
        Loops.For(
            matrices.Length,
            solution.Integrals.NewWalker,
            (walker, start, end) =>
            {
                for (int cell = start; cell < end; cell++)
                {
                    if (
                        proofs.Conductivity.RuleOf(cell) is { } rule
                        && proofs.Spectrum(cell) is var (lower, upper)
                        && upper > Contrast * lower
                        && !solution.Data.Given.Materials[cell].IsConstant
                    )
                    {
                        walker.Enter(cell);
                        matrices[cell] = Solve(walker, walker.Use(rule), best);
                    }
                }
            },
            solution.Data.IsThreadSafe
        );
    }

    /// <summary>The stiffness matrix for a cell's nodes; null unless the cell is rough.</summary>
    [MethodImpl(Jit.HotInline)]
    public double[]? MatrixOf(int cell) => matrices.Length == 0 ? null : matrices[cell];

    /// <summary>∫ K∇s·∇ψ = ∫ (K b − σ_h)·∇ψ, with the mean of u_h.</summary>
    [MethodImpl(Jit.Hot)]
    private double[] Solve(CellWalker walker, int points, ScalarField best)
    {
        int n = element.Count;
        var x = walker.Point;
        var matrix = new double[n * n];
        var load = best.Of(x.Cell)[1..];
        var gradients = new Vector[n];
        load.Clear();
        for (int q = 0; q < points; q++)
        {
            double weight = walker.MoveTo(q);
            var drive = weight * (x.Conductivity * x.ProjectedForce - x.Value(solution.Flux));
            var basis = x.Basis(best.Degree, n);
            for (int i = 1; i < n; i++)
            {
                gradients[i] = x.Frame.Gradient(basis[i]);
                load[i - 1] += drive.Dot(gradients[i]);
                var flux = weight * (x.Conductivity * gradients[i]);
                for (int j = 1; j <= i; j++)
                    matrix[j * n + i] = matrix[i * n + j] += flux.Dot(gradients[j]);
            }
        }

        var toCoefficients = Matrix<double>.Build.DenseOfRowMajor(n, n, element.ToCoefficients);
        double[] nodal = toCoefficients
            .TransposeThisAndMultiply(Matrix<double>.Build.Dense(n, n, matrix) * toCoefficients)
            .ToRowMajorArray();

        // The shift keeps the matrix definite at any contrast.
        for (int i = 1; i < n; i++)
            matrix[i * (n + 1)] *= 1 + 1e-13;
        Dense.Factor(matrix.AsSpan(n + 1), n - 1, stride: n);
        Dense.Solve(matrix.AsSpan(n + 1), stride: n, load);
        return nodal;
    }
}
