using MixedFem.Integrands;
using MixedFem.Integration;

namespace MixedFem.Solutions;

/// <summary>
/// (21) of Cangiani and Munar. With the Gram matrix G and the divergence B, the correction to the
/// projected flux is G⁻¹Bᵀy, where (G⁻¹ + B G⁻¹Bᵀ) y is the divergence that it lacks. Unlike (21)
/// itself, this stays well conditioned on tiny cells. An instance is one thread's workspace.
/// </summary>
internal sealed class PostprocessedVirtualFlux(
    Solution solution,
    VectorField result,
    double[][] derivatives
)
{
    private readonly CellWalker walker = solution.Integrals.NewWalker();

    /// <summary>The numbers of polynomials of the degrees k + 1 and k.</summary>
    private readonly int n = result.Count;
    private readonly int m = solution.Flux.Count;

    private readonly double[] gram = new double[result.Count * result.Count];
    private readonly double[] schur = new double[solution.Flux.Count * solution.Flux.Count];
    private readonly double[] lack = new double[solution.Flux.Count];

    /// <summary>The rows of B and of B G⁻¹, each for both components of the flux.</summary>
    private readonly double[] divergence = new double[solution.Flux.Count * 2 * result.Count];
    private readonly double[] corrections = new double[solution.Flux.Count * 2 * result.Count];

    public static VectorField Of(Solution solution)
    {
        var field = new VectorField(
            "postprocessed flux",
            solution.Mesh,
            solution.Element.Degree + 1
        );
        double[][] derivatives = Array.ConvertAll(
            Polynomials.Derivatives(2, field.Degree),
            matrix => matrix.ToRowMajorArray()
        );
        Loops.For(
            solution.Mesh.CellCount,
            () => new PostprocessedVirtualFlux(solution, field, derivatives),
            (workspace, start, end) =>
            {
                for (int cell = start; cell < end; cell++)
                    workspace.Solve(cell);
            }
        );
        return field;
    }

    private void Solve(int cell)
    {
        walker.Enter(cell);
        walker.Gram(result.Degree, gram);
        Dense.Factor(gram, n, n);
        AssembleDivergence();
        AssembleSchurComplement();

        var flux = result.Of(cell);
        for (int i = 0; i < m; i++)
            result.SetCoefficient(cell, i, solution.Flux.Coefficient(cell, i));
        for (int i = 0; i < m; i++)
            lack[i] = solution.Divergence.Of(cell)[i] - Dense.Dot(flux, Row(divergence, i));

        Dense.Factor(schur, m, m);
        Dense.Solve(schur, m, lack);
        for (int i = 0; i < m; i++)
            Dense.AddScaled(flux, lack[i], Row(corrections, i));
    }

    private void AssembleDivergence()
    {
        ref var frame = ref walker.Point.Frame;
        Array.Clear(divergence);
        for (int i = 0; i < m; i++)
        {
            for (int axis = 0; axis < 2; axis++)
            {
                var row = Row(divergence, i).Slice(axis * n, n);
                Dense.AddScaled(row, frame.GradientA[axis], derivatives[0].AsSpan(i * n));
                Dense.AddScaled(row, frame.GradientB[axis], derivatives[1].AsSpan(i * n));

                var correction = Row(corrections, i).Slice(axis * n, n);
                row.CopyTo(correction);
                Dense.Solve(gram, n, correction);
            }
        }
    }

    /// <summary>The lower triangle of G⁻¹ + B G⁻¹Bᵀ.</summary>
    private void AssembleSchurComplement()
    {
        Array.Clear(schur);
        for (int i = 0; i < m; i++)
        {
            var row = schur.AsSpan(i * m, m);
            row[i] = 1;
            Dense.Solve(gram, n, row);
            for (int j = 0; j <= i; j++)
                row[j] += Dense.Dot(Row(divergence, i), Row(corrections, j));
        }
    }

    private Span<double> Row(double[] matrix, int i) => matrix.AsSpan(2 * i * n, 2 * n);
}
