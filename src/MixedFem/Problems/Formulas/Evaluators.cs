using System.Runtime.Intrinsics;

namespace MixedFem.Problems;

/// <summary>
/// The sources and conductivities of a problem whose formulas stand in for their functions.
/// A formula is ordered differently and may cancel where its function does not, so it must first
/// give the function's values to rounding in some of its cells.
/// </summary>
internal sealed class Evaluators
{
    private const int Samples = 24;
    private const double Rounding = 1e-14;

    private readonly Dictionary<object, Evaluator?> known = new(ReferenceEqualityComparer.Instance);

    public Evaluators(ProblemData data)
    {
        var mesh = data.Mesh;
        int[] cells =
        [
            .. Enumerable
                .Range(0, Samples)
                .Select(i => (int)(i * 0.6180339887 % 1 * mesh.CellCount))
                .Where(cell => mesh.IsSimplicial && !mesh.IsCurved(cell)),
        ];
        var tape = new Tape();
        foreach (int cell in cells)
        {
            var source = data.SourceOf(cell);
            var material = data.MaterialOf(cell);
            Point[] Points(Func<int, object> owner) =>
                [.. cells.Where(other => owner(other) == owner(cell)).Select(mesh.Centroid)];

            if (!known.ContainsKey(source) && source.Trace?.Invoke(tape) is { } formula)
                known[source] = Checked([formula], Points(data.SourceOf), p =>
                    [source.Function!(p)]
                );
            if (!known.ContainsKey(material) && material.Varying?.Trace?.Invoke(tape) is { } k)
            {
                Func<Point, SymmetricTensor> function = material.Varying.Function!;
                known[material] = function(mesh.Centroid(cell)).Dimension switch
                {
                    0 => Checked([k[0]], Points(data.MaterialOf), p => [function(p).XX]),
                    2 => Checked([k[0], k[1], k[4]], Points(data.MaterialOf), p =>
                        function(p) is var t ? [t.XX, t.XY, t.YY] : []
                    ),
                    _ => Checked([k[0], k[1], k[2], k[4], k[5], k[8]], Points(data.MaterialOf), p =>
                        function(p) is var t ? [t.XX, t.XY, t.XZ, t.YY, t.YZ, t.ZZ] : []
                    ),
                };
            }
        }
    }

    /// <summary>
    /// For a source, or for a material with the one, three or six entries that make its tensor.
    /// Null where the function itself must be called.
    /// </summary>
    public Evaluator? For(object sourceOrMaterial) => known.GetValueOrDefault(sourceOrMaterial);

    private static Evaluator? Checked(
        Formula[] formulas,
        Point[] points,
        Func<Point, double[]> function
    )
    {
        if (Evaluator.Of(formulas) is not { } evaluator)
            return null;
        var values = new Vector512<double>[evaluator.StepCount];
        double size = 0;
        double error = 0;
        foreach (var p in points)
        {
            evaluator.Run(
                [Vector512.Create(p.X), Vector512.Create(p.Y), Vector512.Create(p.Z)],
                values
            );
            foreach (var (i, value) in function(p).Index())
            {
                size = Math.Max(size, Math.Abs(value));
                error = Math.Max(error, Math.Abs(value - values[evaluator.Results[i]][0]));
            }
        }

        return error < Rounding * size ? evaluator : null;
    }
}
