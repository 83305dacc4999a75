using MixedFem.Integrands;

namespace MixedFem.Solutions;

/// <summary>L² projections on the polynomials of each cell.</summary>
internal static class Projection
{
    /// <summary>
    /// Fills a field in the chosen cells, from one function for each of its components.
    /// </summary>
    public static TField Onto<TField>(
        TField field,
        Solution solution,
        Integrand<CellPoint> function,
        Func<int, bool>? inCell = null
    )
        where TField : Field
    {
        Loops.For(
            solution.Mesh.CellCount,
            solution.Integrals.NewWalker,
            Chunk,
            solution.Data.IsThreadSafe
        );
        return field;

        void Chunk(CellWalker walker, int start, int end)
        {
            var gram = new double[solution.Mesh.IsSimplicial ? 0 : field.Count * field.Count];
            for (int cell = start; cell < end; cell++)
            {
                if (inCell?.Invoke(cell) == false)
                    continue;
                walker.Enter(cell);
                WriteMeans(
                    field,
                    walker,
                    solution.Integrals.Rules.InCell(walker.Point.Measure),
                    function
                );
                if (!walker.Point.Frame.IsSimplex)
                    DivideByGram(field, walker, gram);
            }
        }
    }

    /// <summary>
    /// b − K⁻¹σ_h, which approximates ∇u. It is exact where K is constant, and projected on the
    /// degree elsewhere.
    /// </summary>
    public static VectorField ImpliedGradient(Solution solution, int degree)
    {
        var data = solution.Data;
        var flux = solution.Flux;
        var gradient = new VectorField("gradient of the potential", data.Mesh, degree);
        Loops.For(data.Mesh.CellCount, WhereConstant);
        if (data.HasVaryingConductivity)
            Onto(gradient, solution, AtPoint, cell => !data.MaterialOf(cell).IsConstant);
        if (data.BodyForce is { } force)
            gradient.Add(1, force);
        return gradient;

        [MethodImpl(Jit.Hot)]
        void WhereConstant(int start, int end)
        {
            for (int cell = start; cell < end; cell++)
            {
                if (data.MaterialOf(cell) is not { IsConstant: true } material)
                    continue;
                var resistivity = material.InverseAt(default);
                for (int i = 0; i < flux.Count; i++)
                    gradient.SetCoefficient(
                        cell,
                        i,
                        Residuals.ImpliedGradient(resistivity, flux.Coefficient(cell, i))
                    );
            }
        }

        [MethodImpl(Jit.Hot)]
        void AtPoint(CellPoint x, Span<double> components)
        {
            var value = Residuals.ImpliedGradient(x.Resistivity, x.Value(flux));
            for (int axis = 0; axis < 3; axis++)
                components[axis] = value[axis];
        }
    }

    /// <summary>The means against the basis, which on a simplex are the coefficients.</summary>
    [MethodImpl(Jit.Hot)]
    private static void WriteMeans(
        Field field,
        CellWalker walker,
        int pointsPerAxis,
        Integrand<CellPoint> function
    )
    {
        var x = walker.Point;
        var coefficients = field.Of(x.Cell);
        int n = field.Count;
        Span<double> components = stackalloc double[3];
        int points = walker.Use(pointsPerAxis);
        for (int q = 0; q < points; q++)
        {
            double weight = walker.MoveTo(q) / x.Measure;
            function(x, components);
            var basis = x.Basis(field.Degree, n);
            for (int first = 0, axis = 0; first < coefficients.Length; first += n, axis++)
            {
                for (int i = 0; i < n; i++)
                    coefficients[first + i] += weight * components[axis] * basis[i][0];
            }
        }
    }

    /// <summary>On a polygon the basis is not orthonormal.</summary>
    private static void DivideByGram(Field field, CellWalker walker, double[] gram)
    {
        int n = field.Count;
        var coefficients = field.Of(walker.Point.Cell);
        walker.Gram(field.Degree, gram);
        Dense.Factor(gram, n, n);
        for (int first = 0; first < coefficients.Length; first += n)
            Dense.Solve(gram, n, coefficients.Slice(first, n));
    }
}
