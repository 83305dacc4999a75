using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Solvers;

/// <summary>
/// With a reaction, a cell's divergence is F = f − M u, for the mass matrix M of c. If u₀ is the
/// potential without it, and G the potential's response to F, then u = (I + G M)⁻¹u₀. A cell whose
/// outflow responds to F with E gains E M (I + G M)⁻¹Eᵀ in its matrix.
/// </summary>
internal sealed class CellReactions(ProblemData data, Integrals integrals, int degree)
{
    private readonly int count = Polynomials.Count(data.Mesh.Dimension, degree);
    private readonly Proof? proof = data.Mesh.IsSimplicial ? integrals.Proofs.Reaction : null;

    /// <summary>By cell, and null where c is zero.</summary>
    private readonly (double[] Mass, double[] Damping)?[] cells = new (double[], double[])?[
        data.Mesh.CellCount
    ];

    /// <summary>M, by rows; empty where c is zero.</summary>
    public ReadOnlySpan<double> MassOf(int cell) => cells[cell]?.Mass;

    /// <summary>Finds a cell's matrices, and adds its part to S.</summary>
    public void Condense(
        int cell,
        CellWalker walker,
        CellFactor factor,
        TraceMatrix trace,
        ReadOnlySpan<int> places,
        Span<double> matrix
    )
    {
        if (data.ReactionOf(cell).IsZero)
            return;
        var mass = Mass(cell, walker);
        var potentials = Matrix<double>.Build.Dense(count, count);
        var outflows = Matrix<double>.Build.Dense(trace.Order, count);
        Vector256<double>[] workspace = [];
        for (int j = 0; j < count; j++)
        {
            var source = new double[count];
            var flux = new double[trace.Size];
            source[j] = 1;
            factor.Solve(flux, source);
            potentials.SetColumn(j, flux[trace.Free..]);
            source.CopyTo(flux, trace.Free);
            outflows.SetColumn(j, trace.Times(flux, ref workspace).ToArray());
        }

        var damping = (Matrix<double>.Build.DenseIdentity(count) + potentials * mass).Inverse();
        var gain = (outflows * mass * damping).TransposeAndMultiply(outflows);
        for (int i = 0; i < places.Length; i++)
        {
            for (int j = 0; j < places.Length; j++)
                matrix[places[i] * places.Length + places[j]] +=
                    (gain.At(i, j) + gain.At(j, i)) / 2;
        }

        cells[cell] = (mass.ToRowMajorArray(), damping.ToRowMajorArray());
    }

    /// <summary>
    /// Turns a change (z, u₀) that a cell would make without its reaction into the true one, and
    /// adds that of F to the divergence.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Damp(int cell, CellFactor factor, Span<double> change, Span<double> divergence)
    {
        if (cells[cell] is not var (mass, damping))
            return;
        Span<double> potential = stackalloc double[count];
        Span<double> source = stackalloc double[count];
        Span<double> response = stackalloc double[change.Length];
        Dense.AddProduct(potential, 1, damping, change[^count..]);
        Dense.AddProduct(source, -1, mass, potential);
        factor.Solve(response, source);
        Dense.AddScaled(change[..^count], 1, response);
        potential.CopyTo(change[^count..]);
        Dense.AddScaled(divergence, 1, source);
    }

    /// <summary>Integrates M.</summary>
    public Matrix<double> Mass(int cell, CellWalker walker)
    {
        walker.Enter(cell);
        var x = walker.Point;
        if (data.ReactionOf(cell) is { IsConstant: true, Constant: var c } && x.Frame.IsSimplex)
            return c * x.Measure * Matrix<double>.Build.DenseIdentity(count);
        var mass = new double[count * count];
        var values = new double[count];
        var rule = proof?.RuleOf(cell) ?? integrals.Gauss(integrals.Rules.InCell(x.Measure));
        for (int q = 0, points = walker.Use(rule); q < points; q++)
        {
            double weight = walker.MoveTo(q) * x.Reaction;
            var basis = x.Basis(degree, count);
            for (int i = 0; i < count; i++)
                values[i] = basis[i][0];
            for (int i = 0; i < count; i++)
                Dense.AddScaled(mass.AsSpan(i * count, count), weight * values[i], values);
        }

        return Matrix<double>.Build.Dense(count, count, mass);
    }
}
