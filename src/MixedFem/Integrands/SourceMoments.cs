using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Integrands;

/// <summary>One thread's integrals of a source against the basis, on cell after cell.</summary>
/// <param name="data">The problem on its mesh.</param>
/// <param name="walker">It has entered the cell.</param>
/// <param name="degree">That of the basis.</param>
internal sealed class SourceMoments(ProblemData data, CellWalker walker, int degree)
{
    private readonly RuleValues values = new(data);
    private readonly Dictionary<Rule, double[]> tables = [];
    private (Rule? Rule, double[] Table) last;

    public CellWalker Walker => walker;

    /// <summary>Adds ∫ f ψᵢ to each moment, and returns ∫ |f|.</summary>
    [MethodImpl(Jit.HotInline)]
    public double Add(ScalarData source, Rule rule, Span<double> moments)
    {
        var x = walker.Point;
        if (rule.IsComposite || !values.TryFind(source, x.Cell, x.Frame, rule))
            return AddPointByPoint(source, rule, moments);

        var f = values.All;
        double size = 0;
        for (int q = 0; q < f.Length; q++)
            size += rule.Weights[q] * Math.Abs(f[q]);
        if (!double.IsFinite(size))
            return AddPointByPoint(source, rule, moments);

        if (rule != last.Rule)
            last = (
                rule,
                tables.GetValueOrDefault(rule) ?? (tables[rule] = rule.WeightedBasis(degree))
            );
        for (int i = 0; i < moments.Length; i++)
            moments[i] += x.Frame.Measure * Dense.Dot(f, last.Table.AsSpan(i * f.Length));
        return x.Frame.Measure * size;
    }

    [MethodImpl(Jit.Hot)]
    private double AddPointByPoint(ScalarData source, Rule rule, Span<double> moments)
    {
        double size = 0;
        for (int q = 0, points = walker.Use(rule); q < points; q++)
        {
            double load = walker.MoveTo(q) * walker.Point.ValueOf(source);
            size += Math.Abs(load);
            var basis = walker.Point.Basis(degree, moments.Length);
            for (int i = 0; i < moments.Length; i++)
                moments[i] += load * basis[i][0];
        }

        return size;
    }
}
