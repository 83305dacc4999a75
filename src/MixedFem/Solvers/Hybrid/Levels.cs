namespace MixedFem.Solvers;

/// <summary>
/// A typical u of each piece. It is taken out of the data, so that a large pressure costs no
/// digits.
/// </summary>
internal static class Levels
{
    /// <summary>
    /// A Dirichlet value where there is one. Otherwise the constant u that would balance the load
    /// through the Robin facets and the reaction.
    /// </summary>
    public static double[] Of(HybridOperator hybrid, Load load)
    {
        var data = load.Data;
        var pieces = hybrid.Pieces;
        var levels = new double[pieces.Count];
        if (hybrid.FacetMatrices.Count > 0 || data.HasReaction)
        {
            var (sources, outflows, _) = pieces.Totals(load);
            foreach (
                var exits in Exits(hybrid, load)
                    .GroupBy(exit => exit.Piece)
                    .Where(exits => !pieces.Floats[exits.Key])
            )
            {
                // Measured from one ambient value, the level is that value itself if all are equal.
                double ambient = exits.MaxBy(exit => exit.Conductance).Ambient;
                double inflow = exits.Sum(exit => exit.Conductance * (exit.Ambient - ambient));
                levels[exits.Key] =
                    ambient
                    + (sources[exits.Key] - outflows[exits.Key] + inflow)
                        / exits.Sum(exit => exit.Conductance);
            }
        }

        foreach (
            int facet in data.DirichletFacets.Where(facet => data.ConditionOf(facet).FixesLevel)
        )
            levels[pieces.OfFacet(facet)] = load.PotentialOn(facet)[0];
        return levels;
    }

    private static IEnumerable<(int Piece, double Conductance, double Ambient)> Exits(
        HybridOperator hybrid,
        Load load
    )
    {
        foreach (int facet in load.Data.RobinFacets)
            yield return (
                hybrid.Pieces.OfFacet(facet),
                hybrid.FacetMatrices[facet][0],
                load.PotentialOn(facet)[0]
            );
        for (
            int cell = 0;
            cell < load.Data.Mesh.CellCount && hybrid.Cells.Reactions is { } reactions;
            cell++
        )
        {
            double uptake = reactions.MassOf(cell) is [var total, ..] ? total : 0;
            if (uptake > 0)
                yield return (hybrid.Pieces.OfCell[cell], uptake, 0);
        }
    }
}
