using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>
/// Adds functions to a goal's weights, by rules that resolve them, and charges what those may miss.
/// </summary>
internal static class CellWeights
{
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
        var toForce = axis is int along ? factor * Vector.Unit(along) : default;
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
            x =>
                weightOf(x.Cell).IsConstant
                    ? Rule.None
                    : proof.RuleOf(x.Cell) ?? primal.Integrals.Gauss(functional.Degree + 1),
            isConstant[false].All(cell => weightOf(cell).IsThreadSafe)
        );
        functional.Assumptions.AddRange(proof.Assumptions);
        functional.Obstacle ??= proof.Obstacle;
        foreach (int cell in isConstant[false])
            Charge(
                functional,
                cell,
                proof.MissOf(cell),
                Math.Abs(factor),
                isForce: axis is not null
            );
    }

    /// <summary>
    /// Pays for what a rule may miss of a weight, which is a function times a polynomial of some
    /// size.
    /// </summary>
    public static void Charge(Functional functional, int cell, Miss miss, double size, bool isForce)
    {
        var primal = functional.Primal;
        var (least, largest) = primal.Integrals.Proofs.Spectrum(cell);
        double poincare = primal.Mesh.Diameter(cell) / Math.PI / Math.Sqrt(least);
        functional.Remainder[cell] += size * miss.Norm * (isForce ? Math.Sqrt(largest) : poincare);
        functional.Doubt[cell] +=
            size
            * miss.Integral
            * (isForce ? primal.Flux.Largest(cell) : primal.Conforming.Field.Largest(cell));
        functional.Means[cell] += isForce ? 0 : size * miss.Integral;
    }
}
