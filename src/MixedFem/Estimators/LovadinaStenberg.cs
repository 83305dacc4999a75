using MixedFem.Integrands;

namespace MixedFem.Estimators;

/// <summary>
/// The estimator (3.3) of Lovadina and Stenberg. The paper has K = 1 and u = 0 on the boundary.
/// Here each term is weighted so that it is an energy, the jump on a Dirichlet facet is taken
/// against g, and a flux condition adds its own residual.
/// </summary>
internal static class LovadinaStenberg
{
    public static Estimate Estimate(Solution solution, string name)
    {
        var flux = solution.Flux;
        var potential = solution.PostprocessedPotential;
        double[][] cells = solution.Integrals.OverCells(2, (x, terms) =>
        {
            terms[0] = x.Resistivity.Quadratic(
                x.Value(flux) + x.Conductivity * x.Gradient(potential)
            );
            terms[1] =
                Square(x.Diameter * (x.Source - x.Value(solution.Divergence)))
                / x.Material.SmallestAt(x.Position);
        });
        var fluxData = new double[solution.Mesh.CellCount];
        int[] facets = solution.Data.VaryingFacets(dirichlet: false);
        double[] residuals = solution.Integrals.OverFacets(
            1,
            (e, terms) =>
            {
                double smallest = solution
                    .Data.TypicalConductivity(e.Inside.Cell)
                    .SmallestEigenvalue;
                terms[0] =
                    e.Diameter * Square(e.NormalFlux - e.Jump(flux).Dot(e.Normal)) / smallest;
            },
            facets
        )[0];
        foreach (var (index, facet) in facets.Index())
            fluxData[solution.Mesh.Topology.FirstCell(facet)] += residuals[index];

        string[] names = ["gradient", "oscillation", "jump", "flux data"];
        double[][] squares = [.. cells, Jumps(solution, potential), fluxData];
        return new(
            solution,
            name,
            [.. names.Zip(squares, EstimateTerm.Of)],
            ErrorNorm.LovadinaStenberg,
            MixedFem.Estimate.UnknownConstant
        );
    }

    /// <summary>
    /// (3.2), by cell. It is also the facets' part of the error's norm (2.6), since u has no jumps.
    /// </summary>
    public static double[] Jumps(Solution solution, ScalarField potential) =>
        Jumps(solution, e => e.Jump(potential) - (e.IsDirichlet ? e.Dirichlet : 0));

    /// <summary>
    /// The weight is the harmonic mean of the conductivities across the facet, so a large jump in K
    /// does not inflate it.
    /// </summary>
    public static double[] Jumps(Solution solution, Func<FacetPoint, double> jump)
    {
        var data = solution.Data;
        double Across(int cell, FacetPoint e) => data.TypicalConductivity(cell).Quadratic(e.Normal);
        double[] facets = solution.Integrals.OverFacets(1, (e, terms) =>
        {
            if (e.IsNormalFlux)
                return;
            double inside = Across(e.Inside.Cell, e);
            double outside = e.IsInterior ? Across(e.Outside.Cell, e) : inside;
            terms[0] = 2 * inside * (outside / (inside + outside)) * Square(jump(e)) / e.Diameter;
        })[0];
        return Integrals.ToCells(solution.Mesh, facets, innerShare: 0.5);
    }
}
