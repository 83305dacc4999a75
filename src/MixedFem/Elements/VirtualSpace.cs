using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Elements;

/// <summary>
/// The virtual fluxes of one polygon, with the form (14) of Cangiani and Munar. The coefficients z
/// are the moments on the edges, without the first, which F₀ determines, and then the moments
/// against (−ξ₂, ξ₁) times the polynomials of degree k − 1. All work is in the cell's frame, under
/// Piola's map, so a thin cell costs no accuracy.
/// </summary>
internal sealed class VirtualSpace(VirtualElement element, ProblemData data, Integrals integrals)
    : CellSpace
{
    private static readonly ConcurrentDictionary<int, (double[], double[])> KnownConstants = new();

    private readonly CellWalker walker = integrals.NewWalker();
    private readonly int k = element.Degree;
    private readonly int count = Polynomials.Count(2, element.Degree);
    private readonly int higher = Polynomials.Count(2, element.Degree + 1);
    private readonly (double[] FromTests, double[] Monomials) constants = KnownConstants.GetOrAdd(
        element.Degree,
        Constants
    );
    private readonly Dictionary<int, double[]> traces = [];
    private double[] gram = [];
    private double[] factor = [];
    private double[] edgeMeans = [];
    private double[] tests = [];
    private double[] projection = [];
    private double[] defects = [];
    private double[] weighted = [];
    private int size;
    private int edges;

    public override int Position(int facet) => facet;

    public override double[] Traces(int facetCount)
    {
        if (traces.TryGetValue(facetCount, out var known))
            return known;
        int free = element.SolenoidalCount(2, facetCount);
        int columns = free + count;
        var matrix = new double[facetCount * (k + 1) * columns];
        for (int row = 1; row < facetCount * (k + 1); row++)
        {
            matrix[row * columns + row - 1] = 1;
            matrix[row - 1] = row % (k + 1) == 0 ? -1 : 0;
        }
        matrix[free] = 1;
        return traces[facetCount] = matrix;
    }

    [MethodImpl(Jit.Hot)]
    public override void Assemble(int cell, Span<double> mass)
    {
        Project(cell);
        int n = 2 * count;
        Span<double> form = stackalloc double[n * n];
        double meanResistivity = PolynomialForm(form);
        mass.Clear();
        for (int row = 0; row < n; row++)
        {
            var image = Dense.Workspace(ref weighted, size);
            image.Clear();
            for (int column = 0; column < n; column++)
                Dense.AddScaled(image, form[row * n + column], projection.AsSpan(column * size));
            AddProduct(mass, 1, projection.AsSpan(row * size, size), image);
        }

        for (int row = 0; row < edges * (k + 1); row++)
        {
            AddProduct(
                mass,
                element.Stabilisation ?? meanResistivity,
                defects.AsSpan(row * size, size),
                defects.AsSpan(row * size, size)
            );
        }
    }

    public override void Recover(int cell, ReadOnlySpan<double> coefficients, DiscreteFields fields)
    {
        Project(cell);
        ref var frame = ref walker.Point.Frame;
        for (int i = 0; i < count; i++)
        {
            var flux = new Vector(
                Dense.Dot(coefficients, projection.AsSpan(i * size)),
                Dense.Dot(coefficients, projection.AsSpan((count + i) * size))
            );
            fields.Flux.SetCoefficient(cell, i, frame.ToPhysical(flux) / frame.Measure);
        }

        var divergence = fields.Divergence.Of(cell);
        Dense.AddScaled(divergence, 1 / frame.Measure, coefficients[^count..]);
        Dense.Solve(factor, higher, divergence);
        for (int row = 0; row < edges * (k + 1); row++)
            fields.Stabilisation[cell] += Math.Pow(
                Dense.Dot(coefficients, defects.AsSpan(row * size)),
                2
            );
    }

    /// <summary>
    /// What does not depend on the cell: the matrix from a vector's moments against the gradients
    /// and the rotations to its moments against the basis, and the means of tʲ μₗ on an edge, with
    /// t in [−1/2, 1/2].
    /// </summary>
    private static (double[], double[]) Constants(int k)
    {
        int count = Polynomials.Count(2, k);
        int gradients = Polynomials.Count(2, k + 1) - 1;
        var derivatives = Polynomials.Derivatives(2, k + 1);
        Matrix<double>[] rotations =
        [
            -Polynomials.TimesCoordinate(2, k, 1),
            Polynomials.TimesCoordinate(2, k, 0),
        ];
        var tests = Matrix<double>.Build.Dense(2 * count, 2 * count, (test, i) =>
            test < gradients
                ? derivatives[i / count][i % count, test + 1]
                : rotations[i / count][i % count, test - gradients]
        );

        var rule = Rule.Gauss(1, k + 1);
        var monomials = Matrix<double>.Build.Dense(k + 1, k + 1, (j, l) =>
            Enumerable
                .Range(0, rule.Count)
                .Sum(q =>
                    rule.Weights[q]
                    * Math.Pow(rule.Points[q][1] - 0.5, j)
                    * rule.Basis(k)[q * (k + 1) + l][0]
                )
        );
        return (tests.Inverse().ToRowMajorArray(), monomials.ToRowMajorArray());
    }

    private void AddProduct(
        Span<double> matrix,
        double scale,
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right
    )
    {
        for (int i = 0; i < size; i++)
            Dense.AddScaled(matrix.Slice(i * size, size), scale * left[i], right);
    }

    /// <summary>
    /// Fills the matrices from (z, F) to the projection Πσ̂, and to the edge moments of σ − Πσ.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Project(int cell)
    {
        walker.Enter(cell);
        edges = data.Mesh.Topology.FacetsOf(cell).Length;
        size = element.SolenoidalCount(2, edges) + count;
        walker.Gram(k + 1, Dense.Workspace(ref gram, higher * higher), columnDegree: k);
        gram.CopyTo(Dense.Workspace(ref factor, gram.Length));
        Dense.Factor(factor, count, higher);
        IntegrateOnEdges(cell);
        TestMoments();

        Span<double> column = stackalloc double[2 * count];
        Dense.Workspace(ref projection, 2 * count * size);
        for (int j = 0; j < size; j++)
        {
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = Dense.Dot(
                    tests.AsSpan(j * column.Length, column.Length),
                    constants.FromTests.AsSpan(i * column.Length)
                );
            }

            Dense.Solve(factor, higher, column[..count]);
            Dense.Solve(factor, higher, column[count..]);
            for (int i = 0; i < column.Length; i++)
                projection[i * size + j] = column[i];
        }

        Defects(cell);
    }

    /// <summary>The means of μₗ ψᵢ on each edge.</summary>
    private void IntegrateOnEdges(int cell)
    {
        var topology = data.Mesh.Topology.Unglued;
        var rule = Rule.Gauss(1, k + 1);
        var legendre = rule.Basis(k);
        var means = Dense.Workspace(ref edgeMeans, edges * (k + 1) * higher);
        means.Clear();
        ref var frame = ref walker.Point.Frame;
        Span<Dual> basis = stackalloc Dual[higher];
        for (int edge = 0; edge < edges; edge++)
        {
            var ends = Corners.Of(
                topology,
                topology.VerticesOfFacet(topology.FacetsOf(cell)[edge])
            );
            for (int q = 0; q < rule.Count; q++)
            {
                Polynomials.Evaluate(
                    2,
                    k + 1,
                    frame.ToReference(
                        ends[0] - frame.Origin + rule.Points[q][1] * (ends[1] - ends[0])
                    ),
                    basis
                );
                for (int l = 0; l <= k; l++)
                {
                    for (int i = 0; i < higher; i++)
                        means[(edge * (k + 1) + l) * higher + i] +=
                            rule.Weights[q] * legendre[q * (k + 1) + l][0] * basis[i][0];
                }
            }
        }
    }

    /// <summary>
    /// For each basis flux: ∫ σ·∇ψᵢ = ∫ ψᵢ σ·n − ∫ ψᵢ div σ, and then its moments against the
    /// rotations.
    /// </summary>
    private void TestMoments()
    {
        int n = 2 * count;
        int rows = edges * (k + 1);
        int free = size - count;
        var moments = Dense.Workspace(ref tests, size * n);
        moments.Clear();
        double[] trace = Traces(edges);
        for (int entry = 0; entry < rows * size; entry++)
        {
            if (trace[entry] != 0)
            {
                Dense.AddScaled(
                    moments.Slice(entry % size * n, higher - 1),
                    trace[entry],
                    edgeMeans.AsSpan(entry / size * higher + 1)
                );
            }
        }

        Span<double> byMoment = stackalloc double[count];
        for (int i = 1; i < higher; i++)
        {
            gram.AsSpan(i * higher, count).CopyTo(byMoment);
            Dense.Solve(factor, higher, byMoment);
            for (int j = 0; j < count; j++)
                moments[(free + j) * n + i - 1] -= byMoment[j];
        }

        for (int rotation = 0; rotation < n - (higher - 1); rotation++)
            moments[(rows - 1 + rotation) * n + higher - 1 + rotation] = 1;
    }

    /// <summary>
    /// The paper's degrees of freedom (10) of σ − Πσ on the edges. Those inside the cell vanish.
    /// </summary>
    private void Defects(int cell)
    {
        var topology = data.Mesh.Topology;
        ref var frame = ref walker.Point.Frame;
        Dense.Workspace(ref defects, edges * (k + 1) * size).Clear();
        var vertices = topology.VerticesOf(cell);
        double[] trace = Traces(edges);
        for (int edge = 0; edge < edges; edge++)
        {
            var tangent =
                topology.Vertex(vertices[(edge + 1) % edges]) - topology.Vertex(vertices[edge]);
            double alongA = frame.A.Cross(tangent).Z / frame.Measure;
            double alongB = frame.B.Cross(tangent).Z / frame.Measure;
            for (int l = 0, row = edge * (k + 1); l <= k; l++, row++)
            {
                var moment = Dense.Workspace(ref weighted, size);
                trace.AsSpan(row * size, size).CopyTo(moment);
                for (int i = 0; i < count; i++)
                {
                    Dense.AddScaled(
                        moment,
                        -alongA * edgeMeans[row * higher + i],
                        projection.AsSpan(i * size)
                    );
                    Dense.AddScaled(
                        moment,
                        -alongB * edgeMeans[row * higher + i],
                        projection.AsSpan((count + i) * size)
                    );
                }

                for (int j = l; j <= k; j++)
                {
                    Dense.AddScaled(
                        defects.AsSpan((edge * (k + 1) + j) * size, size),
                        constants.Monomials[j * (k + 1) + l],
                        moment
                    );
                }
            }
        }
    }

    /// <summary>
    /// Writes the matrix of ∫ K⁻¹σ·τ for polynomial fluxes, and returns the mean eigenvalue of K⁻¹.
    /// </summary>
    private double PolynomialForm(Span<double> form)
    {
        var x = walker.Point;
        bool constant = x.Material.IsConstant;
        double meanResistivity = 0;
        form.Clear();
        for (
            int q = 0, points = constant ? 1 : walker.Use(integrals.Rules.InCell(x.Measure));
            q < points;
            q++
        )
        {
            double weight = constant ? 1 : walker.MoveTo(q) / x.Measure;
            var resistivity = x.Resistivity;
            var metric = x.Frame.FluxMetric(resistivity);
            var basis = constant ? [] : x.Basis(k, count);
            meanResistivity += weight * (resistivity.XX + resistivity.YY) / 2;
            for (int i = 0, n = 2 * count; i < count; i++)
            {
                for (int j = 0; j < count; j++)
                {
                    double product = constant
                        ? gram[i * higher + j]
                        : weight * basis[i][0] * basis[j][0];
                    form[i * n + j] += product * metric.XX;
                    form[i * n + count + j] += product * metric.XY;
                    form[(count + i) * n + j] += product * metric.XY;
                    form[(count + i) * n + count + j] += product * metric.YY;
                }
            }
        }

        return meanResistivity;
    }
}
