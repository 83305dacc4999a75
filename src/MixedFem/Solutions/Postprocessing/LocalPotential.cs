using System.Collections.Concurrent;
using MixedFem.Elements;
using MixedFem.Fields;
using MixedFem.Integration;

namespace MixedFem.Solutions;

/// <summary>
/// On each simplex, the polynomial u* that shares the lowest moments of u_h, and whose gradient is
/// then closest to −K⁻¹σ_h in energy: (2.32)–(2.33) of Lovadina and Stenberg, and (15) of
/// Ainsworth.
/// </summary>
internal sealed class LocalPotential
{
    private static readonly ConcurrentDictionary<
        (int Dimension, int Degree),
        (MetricForm, double[][])
    > Known = new();

    private readonly Solution solution;
    private readonly ScalarField field;
    private readonly VectorField target;
    private readonly MetricForm stiffness;

    /// <summary>For each axis, the matrix that differentiates a polynomial.</summary>
    private readonly double[][] derivatives;

    /// <summary>The number of coefficients that are taken from u_h.</summary>
    private readonly int kept;

    private LocalPotential(Solution solution, int degree, int keptDegree)
    {
        int dimension = solution.Mesh.Dimension;
        this.solution = solution;
        field = new("postprocessed potential", solution.Mesh, degree);
        target = Projection.ImpliedGradient(solution, solution.Element.Degree + 1);
        kept = Polynomials.Count(dimension, keptDegree);
        (stiffness, derivatives) = Known.GetOrAdd((dimension, degree), ReferenceMatrices);
    }

    public static ScalarField Of(Solution solution, int degree, int keptDegree)
    {
        var local = new LocalPotential(solution, degree, keptDegree);
        int n = local.field.Count;
        bool parallel = solution.Data.IsThreadSafe || !solution.Data.HasVaryingConductivity;
        Loops.For(solution.Mesh.CellCount, () => new double[n * n], local.Solve, parallel);
        return local.field;
    }

    private static (MetricForm, double[][]) ReferenceMatrices((int Dimension, int Degree) key)
    {
        var matrices = Polynomials.Derivatives(key.Dimension, key.Degree);
        return (new(matrices), Array.ConvertAll(matrices, matrix => matrix.ToRowMajorArray()));
    }

    /// <summary>∫ K∇u*·∇ψᵢ = ∫ K(−K⁻¹σ_h)·∇ψᵢ, for each ψᵢ that is not kept.</summary>
    [MethodImpl(Jit.Hot)]
    private void Solve(double[] matrix, int start, int end)
    {
        int n = field.Count;
        int gradientCount = Polynomials.Count(solution.Mesh.Dimension, field.Degree - 1);
        CellFrame frame = default;
        for (int cell = start; cell < end; cell++)
        {
            frame.Reset(solution.Mesh, cell);
            var conductivity = solution.Data.TypicalConductivity(cell);
            stiffness.Assemble(frame.GradientMetric(conductivity), matrix);

            // The unknown coefficients hold the right-hand side until it is solved.
            var unknown = field.Of(cell)[kept..];
            for (int j = 0; j < gradientCount; j++)
            {
                var load =
                    frame.Measure * frame.ToReference(conductivity * target.Coefficient(cell, j));
                for (int axis = 0; axis < derivatives.Length; axis++)
                    Dense.AddScaled(unknown, load[axis], derivatives[axis].AsSpan(j * n + kept));
            }

            var known = solution.Potential.Of(cell)[..kept];
            known.CopyTo(field.Of(cell));
            for (int j = 0; j < kept; j++)
                Dense.AddScaled(unknown, -known[j], matrix.AsSpan(j * n + kept));

            var block = matrix.AsSpan(kept * n + kept);
            Dense.Factor(block, n - kept, stride: n);
            Dense.Solve(block, stride: n, unknown);
        }
    }
}
