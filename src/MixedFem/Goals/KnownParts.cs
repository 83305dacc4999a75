using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>
/// What the known fields of point sources add to a goal. It is a constant, and what its rules may
/// miss joins the doubt.
/// </summary>
internal static class KnownParts
{
    private const string Name = "field of a point source";

    /// <summary>∫ w Γ over some cells.</summary>
    public static void AddPotential(
        Functional functional,
        double factor,
        IReadOnlyList<int> cells,
        ScalarData weight
    )
    {
        var data = functional.Primal.Data;
        foreach (var source in data.PointSources)
        {
            if (weight.IsConstant && source.HasIntegrals)
                functional.AddConstant(
                    factor
                        * weight.Constant
                        * source.Integral(source.Pole.Touching.Intersect(cells))
                );
            else
                Add(
                    functional,
                    [.. source.Cells.Intersect(cells)],
                    cell => Simplex.OfCell(data.Mesh, cell),
                    data.Density(weight.Times(source.Potential)),
                    _ => factor
                );
        }
    }

    /// <summary>
    /// ∫ m·σ over a region. That is a cone, through whose sides nothing flows, so this is ∫ W m·(x
    /// − x₀).
    /// </summary>
    public static void AddFlux(Functional functional, IReadOnlyList<int> cells, Vector m)
    {
        var data = functional.Primal.Data;
        foreach (var source in data.PointSources)
        {
            var (x0, y0, z0) = source.Place;
            var lever = ScalarData.Of(
                (x, y, z) => m.X * (x - x0) + m.Y * (y - y0) + m.Z * (z - z0)
            );
            Add(
                functional,
                [.. source.Cells.Intersect(cells)],
                cell => Simplex.OfCell(data.Mesh, cell),
                data.Density(lever.Times(source.Smoothed)),
                source.Multiple
            );
        }
    }

    /// <summary>∫ Γ over some facets.</summary>
    public static void AddOnFacets(Functional functional, double factor, int[] facets)
    {
        var data = functional.Primal.Data;
        foreach (var source in data.PointSources)
            Add(
                functional,
                [.. source.Cells.SelectMany(data.Mesh.FacetsOf).Intersect(facets)],
                facet => Simplex.OfFacet(data.Mesh, facet),
                data.DensityOnFacets(source.Potential),
                _ => factor
            );
    }

    private static void Add(
        Functional functional,
        int[] items,
        Func<int, Simplex> simplexOf,
        Func<int, ScalarData> integrandOf,
        Func<int, double> factorOf
    )
    {
        var primal = functional.Primal;
        var tape = new Tape();
        var integrands = items.ToDictionary(item => item, integrandOf);
        var demand = new Demand(
            Math.Max(1e-15, primal.Integrals.Proofs.Accuracy),
            functional.Degree,
            _ => 0,
            n => 2 * n - 1
        )
        {
            IsThreadSafe = integrands.Values.All(integrand => integrand.IsThreadSafe),
        };
        var functions = DataProofs.ByItem(
            items.DefaultIfEmpty(-1).Max() + 1,
            item => integrands.GetValueOrDefault(item, ScalarData.Zero),
            integrand => integrand.IsZero ? null : [Datum.Of(Name, integrand, tape)]
        );
        var proof = new Proof(primal.Data, tape, functions, simplexOf, demand);
        foreach (int item in items)
        {
            var simplex = simplexOf(item);
            var rule = proof.RuleOf(item)!;
            functional.AddConstant([
                .. rule.Points.Zip(rule.Weights, (p, weight) =>
                    factorOf(item)
                    * simplex.Measure
                    * weight
                    * integrands[item].At(simplex.Corners.At(p), Name)
                ),
            ]);
            functional.Doubt[simplex.Cell] +=
                Math.Abs(factorOf(item)) * proof.MissOf(item).Integral;
        }

        functional.Assumptions.AddRange(proof.Assumptions);
        functional.Obstacle ??= proof.Obstacle;
    }
}
