using System.Runtime.Intrinsics;
using MixedFem.Integrands;
using MixedFem.Integration;

namespace MixedFem.Goals;

/// <summary>
/// Projects a goal's weights on polynomials. What is left of f′ is orthogonal to s, and what is
/// left of b′ to σ_h, so each changes the goal only by its norm times the error.
/// </summary>
internal sealed class WeightProjection(
    Functional functional,
    ScalarField source,
    VectorField force,
    Func<CellPoint, (double Source, Vector Force)> weights
)
{
    private readonly Solution primal = functional.Primal;

    public void Add(Func<CellPoint, Rule> ruleOf, bool isThreadSafe)
    {
        Loops.For(
            primal.Mesh.CellCount,
            primal.Integrals.NewWalker,
            Chunk,
            primal.Data.IsThreadSafe && isThreadSafe
        );

        void Chunk(CellWalker walker, int start, int end)
        {
            for (int cell = start; cell < end; cell++)
            {
                walker.Enter(cell);
                var rule = ruleOf(walker.Point);
                if (rule.Count == 0)
                    continue;
                var coefficients = Project(walker, rule, out double remainder);
                functional.Remainder[cell] += remainder;

                Store(cell, coefficients);
            }
        }
    }

    /// <summary>The coefficients of f′ and of b′, in the four lanes.</summary>
    [MethodImpl(Jit.Hot)]
    private Dual[] Project(CellWalker walker, Rule rule, out double remainder)
    {
        var x = walker.Point;
        var coefficients = new Dual[source.Count];
        var samples = new Dual[walker.Use(rule)];
        for (int q = 0; q < samples.Length; q++)
        {
            double weight = walker.MoveTo(q) / x.Measure;
            var (f, b) = weights(x);
            samples[q] = Vector256.Create(f, b.X, b.Y, b.Z);
            var basis = x.Basis(source.Degree, source.Count);
            for (int i = 0; i < basis.Length; i++)
                coefficients[i] += weight * basis[i][0] * samples[q];
        }

        for (int i = force.Count; i < coefficients.Length; i++)
            coefficients[i] *= Rule.Vertex(0);
        double ofSource = 0;
        double ofForce = 0;
        var (least, largest) = primal.Integrals.Proofs.Spectrum(x.Cell);
        for (int q = 0; q < samples.Length; q++)
        {
            double weight = walker.MoveTo(q);
            var left = samples[q] - Combination(x.Basis(source.Degree, source.Count), coefficients);
            ofSource += weight * Square(left[0]);
            var rest = new Vector(left[1], left[2], left[3]);
            ofForce +=
                weight
                * (
                    x.Material.IsConstant
                        ? x.Conductivity.Quadratic(rest)
                        : largest * rest.LengthSquared
                );
        }

        double poincare = x.Diameter / Math.PI / Math.Sqrt(least);
        remainder = poincare * Math.Sqrt(ofSource) + Math.Sqrt(ofForce);
        return coefficients;
    }

    [MethodImpl(Jit.HotInline)]
    private static Dual Combination(ReadOnlySpan<Dual> basis, Dual[] coefficients)
    {
        var sum = Dual.Zero;
        for (int i = 0; i < basis.Length; i++)
            sum += basis[i][0] * coefficients[i];
        return sum;
    }

    private void Store(int cell, Dual[] coefficients)
    {
        foreach (var (i, c) in coefficients.Index())
        {
            source.Of(cell)[i] += c[0];
            if (i < force.Count)
                force.SetCoefficient(
                    cell,
                    i,
                    force.Coefficient(cell, i) + new Vector(c[1], c[2], c[3])
                );
        }
    }
}
