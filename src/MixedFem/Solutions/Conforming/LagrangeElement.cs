using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using MixedFem.Elements;
using MixedFem.Integration;

namespace MixedFem.Solutions;

/// <summary>
/// Polynomials by their values at nodes of the reference simplex. The nodes crowd towards the
/// boundary like Chebyshev's, by the averaging of Blyth and Pozrikidis, which keeps high degrees
/// well conditioned.
/// </summary>
internal sealed class LagrangeElement
{
    private static readonly ConcurrentDictionary<(int, int), LagrangeElement> Known = new();

    private readonly Lazy<MetricForm> stiffness;

    private LagrangeElement(int dimension, int degree)
    {
        int[][] lattice = [.. Lattice(dimension + 1, degree)];
        Count = lattice.Length;
        Supports = Array.ConvertAll(lattice, index =>
            index.Select((steps, vertex) => steps > 0 ? 1 << vertex : 0).Sum()
        );
        Ranks =
        [
            .. Supports.Select(
                (support, node) => Supports.Take(node).Count(other => other == support)
            ),
        ];
        CountInside =
        [
            .. Enumerable
                .Range(1, 4)
                .Select(vertices => Supports.Count(support => support == (1 << vertices) - 1)),
        ];
        Nodes =
        [
            .. lattice.Select(
                (index, node) =>
                {
                    double[] spaced =
                    [
                        .. index.Select(steps => Square(Math.Sin(Math.PI * steps / (2 * degree)))),
                        0,
                        0,
                    ];
                    double share =
                        (1 - spaced.Sum()) / BitOperations.PopCount((uint)Supports[node]);
                    return Vector256.Create(
                        Array.ConvertAll(spaced, weight => weight > 0 ? weight + share : 0)
                    );
                }
            ),
        ];

        var table = Polynomials.Tabulate(dimension, degree, Nodes);
        var toValues = Matrix<double>.Build.Dense(Count, Count, (node, i) =>
            table[node * Count + i][0]
        );
        var toCoefficients = toValues.Inverse();
        ToValues = toValues.ToRowMajorArray();
        ToCoefficients = toCoefficients.ToRowMajorArray();
        Mass = toCoefficients.TransposeThisAndMultiply(toCoefficients).ToRowMajorArray();
        stiffness = new(() =>
            new(
                Array.ConvertAll(Polynomials.Derivatives(dimension, degree), derivative =>
                    derivative * toCoefficients
                )
            )
        );
    }

    public int Count { get; }

    public Barycentric[] Nodes { get; }

    /// <summary>
    /// For each node, one bit for each vertex of the vertex, edge, face or cell that it lies
    /// inside.
    /// </summary>
    public int[] Supports { get; }

    /// <summary>
    /// Each node's place among those with its support. Neighbours agree on it, as they sort their
    /// vertices alike.
    /// </summary>
    public int[] Ranks { get; }

    /// <summary>
    /// The number of nodes inside a vertex, an edge, a triangle and a tetrahedron.
    /// </summary>
    public int[] CountInside { get; }

    public double[] ToValues { get; }

    public double[] ToCoefficients { get; }

    /// <summary>The means of the products of the nodal basis functions.</summary>
    public double[] Mass { get; }

    public MetricForm Stiffness => stiffness.Value;

    public static LagrangeElement Of(int dimension, int degree) =>
        Known.GetOrAdd((dimension, degree), key => new(key.Item1, key.Item2));

    /// <summary>
    /// The nodes on the facet opposite a vertex, in the order of the facet's own element.
    /// </summary>
    public int[] OnFacet(int opposite) =>
        [.. Enumerable.Range(0, Count).Where(node => (Supports[node] >> opposite & 1) == 0)];

    private static IEnumerable<int[]> Lattice(int parts, int sum) =>
        parts == 1
            ?
            [
                [sum],
            ]
            : Enumerable
                .Range(0, sum + 1)
                .SelectMany(first =>
                    Lattice(parts - 1, sum - first).Select(rest => (int[])[first, .. rest])
                );
}
