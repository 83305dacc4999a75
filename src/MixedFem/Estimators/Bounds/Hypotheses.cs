using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Estimators;

/// <summary>
/// The reasons, apart from the Dirichlet data, for which a bound is not guaranteed. Each comes with
/// its cure. Data that jump inside a cell have integrals that no fixed rule finds; a second rule,
/// with points next to the corners, reveals them.
/// </summary>
internal sealed class Hypotheses(Solution solution, double bound)
{
    /// <summary>
    /// Two rules that differ by less than this share of an integral have resolved it.
    /// </summary>
    private const double Resolved = 1e-3;

    private readonly ProblemData data = solution.Data;
    private readonly Mesh mesh = solution.Mesh;
    private readonly Integrals integrals = solution.Integrals;

    private bool SourceVaries => data.UsedSources.Any(f => !f.IsConstant);

    public IEnumerable<string?> Obstacles() =>
        [
            data.UsedMaterials.Select(material => material.Varying?.Obstacle)
                .FirstOrDefault(obstacle => obstacle is not null)
                ?? RoughConductivity(),
            CoarseQuadrature()
                ?? (
                    solution.Problem.HasExactSolution ? LostSource() : RoughSource() ?? RoughFlux()
                ),
        ];

    /// <summary>
    /// The bound needs the cell means of f and the facet means of q, and the enclosures need the
    /// moments of g.
    /// </summary>
    private string? CoarseQuadrature()
    {
        var problem = solution.Problem;
        var needed = integrals.Rules.Polynomial;
        bool coarse =
            (problem.DataQuadrature?.PointsPerAxis < needed && SourceVaries)
            || (
                problem.BoundaryQuadrature?.PointsPerAxis < needed
                && data.UsedConditions.Any(c => !c.IsConstant)
            );
        return !coarse
            ? null
            : "The quadrature that was set for the data may miss their means. "
                + Invariant(
                    $"Leave it automatic, or use Quadrature.OfDegree({2 * needed - 1}) or more."
                );
    }

    private string? RoughConductivity()
    {
        if (!data.HasVaryingConductivity)
            return null;
        double Energy(CellPoint x) => x.Resistivity.Quadratic(x.Value(solution.Flux));
        double[] open = integrals.OverCells(Energy);
        double[] closed = integrals.OverCells(1, (x, values) => values[0] = Energy(x), Closed)[0];
        double[] misses =
        [
            .. open.Zip(closed, (a, b) => Math.Abs(a - b) > Resolved * a ? Math.Abs(a - b) : 0),
        ];
        return misses.Sum() <= 0.1 * Square(bound)
            ? null
            : TooRough("conductivity", mesh.Centroid(Worst(misses)), "region");
    }

    private string? RoughSource()
    {
        if (!SourceVaries)
            return null;
        double[][] sums = integrals.OverCells(
            3,
            (x, values) =>
            {
                double source = x.Source;
                double residual = source - x.Value(solution.Divergence);
                values[0] = residual;
                values[1] = Math.Abs(residual);
                values[2] = Math.Abs(source);
            },
            Closed
        );
        double[] effects =
        [
            .. sums[0].Select((miss, cell) => Effect(cell, miss, sums[1][cell], sums[2][cell])),
        ];
        return IsHarmless(effects.Sum())
            ? null
            : TooRough("source", mesh.Centroid(Worst(effects)), "region");
    }

    /// <summary>Only faces need this, since the data on edges are integrated adaptively.</summary>
    private string? RoughFlux()
    {
        var point = new FacetPoint(data, solution.Element.Degree + 1);
        int[] facets =
            mesh.Dimension == 3 ? data.FacetsWith(condition => condition.LeavesFluxResidual) : [];
        double[] effects = Array.ConvertAll(facets, facet =>
        {
            var rule = Rule.Closed(2, integrals.Rules.OnBoundary(facet) + 1);
            double miss = 0;
            double residual = 0;
            double size = 0;
            point.Enter(facet, rule);
            for (int q = 0; q < rule.Count; q++)
            {
                point.MoveTo(q);
                double weight = rule.Weights[q] * point.Measure;
                double given =
                    solution.Residuals.NormalFlux(point) + solution.Residuals.Outflow(point);
                double difference = weight * solution.Residuals.Outflow(point);
                miss = miss + difference;
                residual = residual + Math.Abs(difference);
                size = size + weight * Math.Abs(given);
            }

            return Effect(point.Inside.Cell, miss, residual, size);
        });
        return IsHarmless(effects.Sum())
            ? null
            : TooRough("normal flux", mesh.FacetCentroid(facets[Worst(effects)]), "boundary part");
    }

    private string? LostSource() =>
        SourceVaries && new FluxBalance(solution).WorstCell(bound) is int cell
            ? $"Near {mesh.Centroid(cell)} the exact flux does not balance the integrated source. Either its normal part jumps, "
                + "so that u solves no such problem, or the source is too steep for the mesh. Correct u, or refine there."
            : null;

    /// <summary>
    /// The enclosure of the energy, of width η², is more easily spoilt than the bound: an error e
    /// moves it by 2e‖σ‖.
    /// </summary>
    private bool IsHarmless(double error) =>
        error == 0
        || 2 * error * (Math.Sqrt(solution.Energy) + bound)
            <= 0.1 * Square(bound) + 1e-12 * solution.Energy;

    private static int Worst(double[] values) => Array.IndexOf(values, values.Max());

    private static string TooRough(string quantity, Point place, string part) =>
        $"The {quantity} jumps or varies too quickly near {place} to be integrated. "
        + $"Give it by {part}, on a mesh that follows its jumps, or refine there.";

    private Rule Closed(CellPoint x) =>
        Rule.Closed(mesh.Dimension, integrals.Rules.InCell(x.Measure) + 1);

    /// <summary>
    /// About the error that a lost load causes, in the energy norm. For resolved data the mean of
    /// the residual is a tiny share of the residual, or of the data.
    /// </summary>
    private double Effect(int cell, double miss, double residual, double size) =>
        Math.Abs(miss) <= Math.Max(0.02 * residual, Resolved * size)
            ? 0
            : Math.Abs(miss)
                * Math.Pow(mesh.Measure, 1.0 / mesh.Dimension - 0.5)
                / Math.Sqrt(data.TypicalConductivity(cell).SmallestEigenvalue);
}
