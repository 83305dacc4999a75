using System.Collections.Concurrent;
using MixedFem.Elements;
using MixedFem.Fields;
using MixedFem.Integrands;
using MixedFem.Integration;

namespace MixedFem.Solutions;

/// <summary>Fields that follow from a solution cell by cell.</summary>
internal static class Postprocessing
{
    private static readonly ConcurrentDictionary<
        (int, int),
        (MetricForm, double[][])
    > KnownGradients = new();

    /// <summary>
    /// The L² projection of functions on a field's polynomials, in the chosen cells; one function
    /// for each component.
    /// </summary>
    public static TField Project<TField>(
        Solution solution,
        TField field,
        Integrand<CellPoint> function,
        Func<int, bool>? inCell = null
    )
        where TField : Field
    {
        Loops.For(
            solution.Mesh.CellCount,
            solution.Integrals.NewWalker,
            (walker, start, end) =>
            {
                int n = field.Count;
                var x = walker.Point;
                Span<double> values = stackalloc double[3];
                var gram = new double[solution.Mesh.IsSimplicial ? 0 : n * n];
                for (int cell = start; cell < end; cell++)
                {
                    if (inCell?.Invoke(cell) == false)
                        continue;
                    walker.Enter(cell);
                    var coefficients = field.Of(cell);
                    for (
                        int q = 0, points = walker.Use(solution.Integrals.Rules.InCell(x.Measure));
                        q < points;
                        q++
                    )
                    {
                        double weight = walker.MoveTo(q) / x.Measure;
                        function(x, values);
                        var basis = x.Basis(field.Degree, n);
                        for (int i = 0; i < coefficients.Length; i++)
                            coefficients[i] += weight * values[i / n] * basis[i % n][0];
                    }

                    if (x.Frame.IsSimplex)
                        continue;
                    walker.Gram(field.Degree, gram);
                    Dense.Factor(gram, n, n);
                    for (int first = 0; first < coefficients.Length; first += n)
                        Dense.Solve(gram, n, coefficients.Slice(first, n));
                }
            },
            solution.Data.IsThreadSafe
        );
        return field;
    }

    /// <summary>
    /// −K⁻¹σ_h, which approximates ∇u. It is exact where K is constant, and projected on the degree
    /// elsewhere.
    /// </summary>
    public static VectorField PotentialGradient(Solution solution, int degree)
    {
        var data = solution.Data;
        var flux = solution.Flux;
        var gradient = new VectorField("gradient of the potential", data.Mesh, degree);
        Loops.For(data.Mesh.CellCount, [MethodImpl(Jit.Hot)] (start, end) =>
        {
            for (int cell = start; cell < end; cell++)
            {
                if (data.MaterialOf(cell) is not { IsConstant: true } material)
                    continue;
                var resistivity = material.InverseAt(default);
                for (int i = 0; i < flux.Count; i++)
                    gradient.SetCoefficient(cell, i, -(resistivity * flux.Coefficient(cell, i)));
            }
        });
        return !data.HasVaryingConductivity
            ? gradient
            : Project(
                solution,
                gradient,
                (x, values) => (values[0], values[1], values[2]) = -(x.Resistivity * x.Value(flux)),
                cell => !data.MaterialOf(cell).IsConstant
            );
    }

    /// <summary>
    /// On each simplex, the polynomial that shares the potential's moments up to
    /// <paramref name="keptDegree"/>, and whose gradient is then closest to −K⁻¹σ_h in energy:
    /// (2.32)–(2.33) of Lovadina and Stenberg, and (15) of Ainsworth.
    /// </summary>
    public static ScalarField LocalPotential(Solution solution, int degree, int keptDegree)
    {
        var data = solution.Data;
        var mesh = solution.Mesh;
        var target = PotentialGradient(solution, solution.Element.Degree + 1);
        var field = new ScalarField("postprocessed potential", mesh, degree);
        int n = field.Count;
        int kept = Polynomials.Count(mesh.Dimension, keptDegree);
        int lower = Polynomials.Count(mesh.Dimension, degree - 1);
        var (stiffness, derivatives) = KnownGradients.GetOrAdd((mesh.Dimension, degree), key =>
        {
            var matrices = Polynomials.Derivatives(key.Item1, key.Item2);
            return (new(matrices), Array.ConvertAll(matrices, matrix => matrix.ToRowMajorArray()));
        });
        Loops.For(
            mesh.CellCount,
            () => new double[n * n],
            Chunk,
            data.IsThreadSafe || !data.HasVaryingConductivity
        );
        return field;

        [MethodImpl(Jit.Hot)]
        void Chunk(double[] matrix, int start, int end)
        {
            CellFrame frame = default;
            for (int cell = start; cell < end; cell++)
            {
                frame.Reset(mesh, cell);
                var conductivity = data.TypicalConductivity(cell);
                stiffness.Assemble(frame.GradientMetric(conductivity), matrix);
                var coefficients = field.Of(cell);
                for (int j = 0; j < lower; j++)
                {
                    var load =
                        frame.Measure
                        * frame.ToReference(conductivity * target.Coefficient(cell, j));
                    for (int axis = 0; axis < derivatives.Length; axis++)
                        Dense.AddScaled(
                            coefficients[kept..],
                            load[axis],
                            derivatives[axis].AsSpan(j * n + kept)
                        );
                }

                var potential = solution.Potential.Of(cell);
                for (int j = 0; j < kept; j++)
                    Dense.AddScaled(
                        coefficients[kept..],
                        -(coefficients[j] = potential[j]),
                        matrix.AsSpan(j * n + kept)
                    );
                Dense.Factor(matrix.AsSpan(kept * (n + 1)), n - kept, n);
                Dense.Solve(matrix.AsSpan(kept * (n + 1)), n, coefficients[kept..]);
            }
        }
    }

    /// <summary>
    /// (21) of Cangiani and Munar. With the Gram matrix G and the divergence B, the correction to
    /// the projected flux is G⁻¹Bᵀy, where (G⁻¹ + B G⁻¹Bᵀ) y is the divergence that it lacks.
    /// Unlike (21) itself, this stays well conditioned on tiny cells.
    /// </summary>
    public static VectorField VirtualFlux(Solution solution)
    {
        var field = new VectorField(
            "postprocessed flux",
            solution.Mesh,
            solution.Element.Degree + 1
        );
        int n = field.Count;
        int m = solution.Flux.Count;
        double[][] derivatives = Array.ConvertAll(
            Polynomials.Derivatives(2, field.Degree),
            matrix => matrix.ToRowMajorArray()
        );
        Loops.For(solution.Mesh.CellCount, solution.Integrals.NewWalker, (walker, start, end) =>
        {
            Span<double> gram = new double[n * n];
            Span<double> rows = new double[m * 2 * n];
            Span<double> lifts = new double[m * 2 * n];
            Span<double> matrix = new double[m * m];
            Span<double> lack = new double[m];
            for (int cell = start; cell < end; cell++)
            {
                walker.Enter(cell);
                walker.Gram(field.Degree, gram);
                Dense.Factor(gram, n, n);
                var flux = field.Of(cell);
                for (int i = 0; i < m; i++)
                    field.SetCoefficient(cell, i, solution.Flux.Coefficient(cell, i));
                rows.Clear();
                matrix.Clear();
                for (int i = 0; i < m; i++)
                {
                    for (int axis = 0; axis < 2; axis++)
                    {
                        Span<double> row = rows.Slice((2 * i + axis) * n, n);
                        Span<double> lift = lifts.Slice((2 * i + axis) * n, n);
                        Dense.AddScaled(
                            row,
                            walker.Point.Frame.GradientA[axis],
                            derivatives[0].AsSpan(i * n)
                        );
                        Dense.AddScaled(
                            row,
                            walker.Point.Frame.GradientB[axis],
                            derivatives[1].AsSpan(i * n)
                        );
                        row.CopyTo(lift);
                        Dense.Solve(gram, n, lift);
                    }

                    lack[i] =
                        solution.Divergence.Of(cell)[i] - Dense.Dot(flux, rows[(2 * i * n)..]);
                    matrix[i * m + i] = 1;
                    Dense.Solve(gram, n, matrix.Slice(i * m, m));
                    for (int j = 0; j <= i; j++)
                        matrix[i * m + j] += Dense.Dot(
                            rows.Slice(2 * i * n, 2 * n),
                            lifts[(2 * j * n)..]
                        );
                }

                Dense.Factor(matrix, m, m);
                Dense.Solve(matrix, m, lack);
                for (int i = 0; i < m; i++)
                    Dense.AddScaled(flux, lack[i], lifts[(2 * i * n)..]);
            }
        });
        return field;
    }
}
