using MixedFem.Problems;
using MixedFem.Solvers;

namespace MixedFem.Estimators;

/// <summary>
/// What the flux does not balance of a cell's source has no local Poincaré constant. If it is δ at
/// most, and a flux τ has the divergence δ, then ∫ δ|v| ≤ ‖τ‖‖∇v‖. So ‖τ‖ bounds the error that it
/// causes.
/// </summary>
internal static class UnbalancedMeans
{
    /// <param name="solution">The solution whose operator counts.</param>
    /// <param name="means">∫ δ on each cell.</param>
    /// <param name="enough">A result below this is not worth a solve to lower it.</param>
    public static double Norm(Solution solution, double[] means, double enough)
    {
        double total = means.Sum();
        if (total == 0)
            return 0;
        double crude = total * AlongTree(solution);
        return crude <= enough ? crude : Math.Min(crude, BySolving(solution, means));
    }

    /// <summary>
    /// A flux that carries a total of 1 along any tree of cells lets no more than 1 through any
    /// facet.
    /// </summary>
    private static double AlongTree(Solution solution)
    {
        var mesh = solution.Mesh;
        var data = solution.Data;
        var proofs = solution.Integrals.Proofs;
        double Exit(int facet) =>
            data.ConditionOf(facet) switch
            {
                { FixesPotential: true } => 0,
                { Coefficient: { IsConstant: true, Constant: var h } } => 1 / h,
                _ => 1
                    / Math.Max(
                        0,
                        proofs
                            .Boundary.MissOf(data.BoundaryIndexOf(facet), DataProofs.Coefficient)
                            .Lower
                    ),
            } / mesh.Straight.FacetMeasure(facet);
        var exits = new double[solution.Pieces.Count];
        for (int piece = 0; piece < exits.Length; piece++)
            exits[piece] = solution.Pieces.Floats[piece] ? 0 : double.PositiveInfinity;
        void Offer(int piece, double resistance) =>
            exits[piece] = Math.Min(exits[piece], resistance);
        foreach (int facet in data.FacetsWith(condition => condition.FixesLevel))
            Offer(solution.Pieces.OfFacet(facet), Exit(facet));
        for (int cell = 0; cell < mesh.CellCount && data.HasReaction; cell++)
            Offer(
                solution.Pieces.OfCell[cell],
                1 / (proofs.ReactionRange(cell).Lower * mesh.Straight.CellMeasure(cell))
            );

        return 2
            * Math.Sqrt(
                exits.Sum()
                    + data.Conditions.Contacts.Sum(Exit)
                    + Loops.Sum(mesh.CellCount, cell => Resistance(solution, cell))
            );
    }

    [MethodImpl(Jit.Hot)]
    private static double Resistance(Solution solution, int cell) =>
        Square(solution.Mesh.Diameter(cell))
        / solution.Mesh.Straight.CellMeasure(cell)
        / solution.Integrals.Proofs.Spectrum(cell).Lower;

    /// <summary>
    /// A piece that floats lets it all out in one cell, on which v may be taken to have the mean
    /// zero.
    /// </summary>
    private static double BySolving(Solution solution, double[] means)
    {
        var mesh = solution.Mesh;
        var source = new ScalarField("source", mesh, 0);
        for (int cell = 0; cell < means.Length; cell++)
            source.Of(cell)[0] = means[cell] / mesh.Straight.CellMeasure(cell);
        double sinks = 0;
        var pieces = solution.Pieces;
        foreach (
            var cells in Enumerable
                .Range(0, means.Length)
                .Where(cell => pieces.Floats[pieces.OfCell[cell]])
                .GroupBy(cell => pieces.OfCell[cell])
        )
        {
            int sink = cells.MinBy(cell => Resistance(solution, cell));
            double total = cells.Sum(cell => means[cell]);
            source.Of(sink)[0] -= total / mesh.Straight.CellMeasure(sink);
            sinks += total * Math.Sqrt(Resistance(solution, sink)) / Math.PI;
        }

        var data = new ProblemData(solution.Data, ScalarData.Of(source), null, facet =>
            solution.Data.ConditionOf(facet).WithData(ScalarData.Zero, ScalarData.Zero)
        );
        var element = Element.RaviartThomas(0);
        using var hybrid = new HybridOperator(data, element, LinearSolver.Automatic);
        var carrier = new Solution(hybrid, new(data, element));
        var terms = new DataTerms(carrier, lift: true);
        double vanishing =
            Math.Sqrt(terms.FluxData.Sum()) + Math.Sqrt(Dense.Dot(terms.Missed, terms.Missed));
        return Math.Sqrt(carrier.Energy + QuadratureErrors.OfEnergy(carrier)) + vanishing + sinks;
    }
}
