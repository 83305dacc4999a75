using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>Adds functions to a goal's weights, by rules that resolve them, and charges what those may miss.</summary>
internal static class CellWeights
{
    public static void Add(
        Functional functional,
        string name,
        double factor,
        Dictionary<int, ScalarData> weights,
        int? axis = null
    ) =>
        Add(
            functional,
            name,
            factor,
            cell => weights.GetValueOrDefault(cell, ScalarData.Zero),
            axis
        );

    /// <summary>Adds to f′, or to one component of b′.</summary>
    public static void Add(
        Functional functional,
        string name,
        double factor,
        Func<int, ScalarData> weightOf,
        int? axis = null
    )
    {
        var primal = functional.Primal;
        var mesh = primal.Mesh;
        double toSource = axis is null ? factor : 0;
        var toForce = new Vector(
            axis == 0 ? factor : 0,
            axis == 1 ? factor : 0,
            axis == 2 ? factor : 0
        );
        var isConstant = Enumerable
            .Range(0, mesh.CellCount)
            .ToLookup(cell => weightOf(cell).IsConstant);
        foreach (int cell in isConstant[true])
            functional.AddInCell(
                cell,
                weightOf(cell).Constant * toSource,
                weightOf(cell).Constant * toForce
            );
        if (!isConstant.Contains(false))
            return;
        var proofs = primal.Integrals.Proofs;
        var proof = proofs.InCells(name, weightOf, against: functional.Degree, extraPoints: 1);
        functional.AddInCells(
            x =>
                x.ValueOf(weightOf(x.Cell)) is var value
                    ? (value * toSource, value * toForce)
                    : default,
            x => proof.RuleOf(x.Cell) ?? Rule.None,
            isConstant[false].All(cell => weightOf(cell).IsThreadSafe)
        );
        functional.Assumptions.AddRange(proof.Assumptions);
        functional.Obstacle ??= proof.Obstacle;
        foreach (int cell in isConstant[false])
        {
            var miss = proof.MissOf(cell);
            var (least, largest) = proofs.Spectrum(cell);
            double poincare = mesh.Diameter(cell) / Math.PI / Math.Sqrt(least);
            functional.Remainder[cell] +=
                Math.Abs(factor) * miss.Norm * (axis is null ? poincare : Math.Sqrt(largest));
            functional.Doubt[cell] +=
                Math.Abs(factor)
                * miss.Integral
                * (
                    axis is null ? primal.Conforming.Field.Largest(cell) : primal.Flux.Largest(cell)
                );
            functional.Means[cell] += Math.Abs(toSource) * miss.Integral;
        }
    }
}
