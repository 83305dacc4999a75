using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using MixedFem.Elements;
using MixedFem.Integration;

namespace MixedFem.Estimators;

/// <summary>
/// The residuals f − div σ_h and q − σ_h·n oscillate, and the Poincaré and trace constants are
/// pessimistic for them. Their parts of degree k + 1 at most have no mean, so they are the
/// divergence and the normal trace of a flux τ inside the cell, and cost only ‖τ‖. One τ for each
/// basis function is found beforehand: that of least energy in RT(k+1) on the regular simplex.
/// </summary>
internal sealed class ResidualLifting
{
    private static readonly ConcurrentDictionary<(int, int, int), ResidualLifting> Known = new();
    private readonly MetricForm ofSource;
    private readonly MetricForm ofAll;

    private ResidualLifting(int dimension, int degree, int potentialDegree)
    {
        var matrices = Matrix<double>.Build;
        var reference = ReferenceFluxes.Of(dimension, degree + 1, degree + 1);
        InCell = Polynomials.Count(dimension, potentialDegree)..Polynomials.Count(
            dimension,
            degree + 1
        );
        OnFacet = Polynomials.Count(dimension - 1, degree)..Polynomials.Count(
            dimension - 1,
            degree + 1
        );
        int size = reference.Mass.Order;
        int sources = InCell.End.Value;
        int free = size - sources;
        int rows = reference.Traces.Length / size;
        var regular = new double[size * size];
        reference.Mass.Assemble(new(2, 1, 1, 2, 1, 2), regular);

        // The unknowns are the flux (z, F) and a multiplier for each of the constraints: F, and the
        // moments of the trace. The first of those follows from the others.
        var constraints = matrices
            .Dense(sources, free)
            .Append(matrices.DenseIdentity(sources))
            .Stack(matrices.DenseOfRowMajor(rows, size, reference.Traces).RemoveRow(0));
        var system = matrices
            .Dense(size, size, regular)
            .Append(constraints.Transpose())
            .Stack(constraints.Append(matrices.Dense(constraints.RowCount, constraints.RowCount)));
        int[] loaded =
        [
            .. Enumerable.Range(0, sources).Skip(InCell.Start.Value),
            .. Enumerable
                .Range(0, rows)
                .Where(row => row % OnFacet.End.Value >= OnFacet.Start.Value)
                .Select(row => sources + row - 1),
        ];
        var fluxes = system
            .LU()
            .Solve(
                matrices.Dense(system.RowCount, loaded.Length, (i, j) =>
                    i == size + loaded[j] ? 1 : 0
                )
            );
        MetricForm Energy(int columns) =>
            new(
                Array.ConvertAll(reference.Components, part =>
                    matrices.DenseOfRowMajor(part.Length / size, size, part)
                    * fluxes.SubMatrix(0, size, 0, columns)
                )
            );
        ofSource = Energy(sources - InCell.Start.Value);
        ofAll = Energy(loaded.Length);
    }

    /// <summary>
    /// The basis functions of a cell that the lifted part of the source is made of.
    /// </summary>
    public Range InCell { get; }

    /// <summary>The same for the flux data on a facet.</summary>
    public Range OnFacet { get; }

    public int SourceCount => ofSource.Order;

    public int FacetCount => OnFacet.End.Value - OnFacet.Start.Value;

    /// <summary>
    /// The number of moments for the source and for all facets, which follow the frame's sorted
    /// vertices.
    /// </summary>
    public int Count => ofAll.Order;

    public static ResidualLifting Of(int dimension, Element element) =>
        Known.GetOrAdd((dimension, element.Degree, element.PotentialDegree), key =>
            new(key.Item1, key.Item2, key.Item3)
        );

    /// <summary>
    /// ‖τ‖ for the moments of the source alone, or for all <see cref="Count"/> moments.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Norm(
        in SymmetricTensor metric,
        ReadOnlySpan<double> moments,
        ref double[] workspace
    )
    {
        var matrix = Dense.Workspace(ref workspace, moments.Length * moments.Length);
        (moments.Length == SourceCount ? ofSource : ofAll).Assemble(metric, matrix);
        double energy = 0;
        for (int i = 0; i < moments.Length; i++)
            energy += moments[i] * Dense.Dot(moments, matrix[(i * moments.Length)..]);
        return Math.Sqrt(Math.Max(0, energy));
    }
}
