using MixedFem.Estimators;
using MixedFem.Problems;
using MixedFem.Solutions;
using MixedFem.Solvers;

namespace MixedFem.Goals;

/// <summary>
/// The enclosure of a goal on one mesh. Let s and t be the continuous potentials of the primal and
/// the adjoint solution, and d and e their mismatches with the fluxes. With the projection P on
/// gradients, the goal is a known centre, plus ½⟨(2P − 1)d, e⟩, plus products with the data terms.
/// Since 2P − 1 is an isometry, the radius is ½‖d‖‖e‖ + ‖d‖ osc′ + osc ‖e‖ + osc osc′.
/// </summary>
internal sealed class GoalBound
{
    /// <summary>What rounding may do to a sum, as a share of its terms' sizes.</summary>
    private const double RoundingShare = 1e-14;

    public GoalBound(Goal goal, EnergyBound primal, Estimate estimate, HybridOperator hybrid)
    {
        var solution = primal.Solution;
        var functional = goal.On(solution);
        var weighted = functional.Adjoint();
        var dual = IsSameProblem(solution, weighted)
            ? primal
            : new(new(hybrid, new(weighted, solution.Element)));
        var adjoint = dual.Solution;
        var centre = new Centre(functional, adjoint, weighted.SourceOf(0).Field).Value();
        AddQuadratureErrors(primal, dual, functional);
        bool adjointJumps = adjoint.Conforming.Obstacle is not null && adjoint.Data.Jumps.Count > 0;
        bool primalJumps =
            solution.Conforming.Obstacle is not null && solution.Data.Jumps.Count > 0;
        double[] errors = estimate.Squares;
        double[] weights =
        [
            .. dual.Indicators.Zip(functional.Remainder, (square, rest) =>
                Square(Math.Sqrt(square) + rest)
            ),
        ];
        double radius;
        if (adjointJumps || primalJumps || functional.Obstacle is not null)
        {
            // One of the two norms does not fall, but the error is made where both are large.
            Indicators = [.. errors.Zip(weights, (a, b) => Math.Sqrt(a * b))];
            radius = Indicators.Sum();
        }
        else
        {
            radius = Radius(primal, dual, functional);
            Rounding =
                solution.Fields.Imbalance * Math.Sqrt(weights.Sum())
                + adjoint.Fields.Imbalance * estimate.Total;
            Indicators = new double[errors.Length];
            AddShares(Indicators, errors, radius / 2);
            AddShares(Indicators, weights, radius / 2);
        }

        Dense.AddScaled(Indicators, 1, functional.Doubt);
        Discretisation = radius + functional.Doubt.Sum();
        Size = centre.Size;
        Rounding +=
            functional.Rounding
            + (RoundingShare + functional.Accuracy + solution.Mesh.RoundingOfPlace) * centre.Size;
        string name = Enclosure.Naming(goal.Name, solution.Mesh);
        if (primalJumps && adjointJumps && CommonJump(solution, adjoint) is { } place)
        {
            Enclosure = new(
                name,
                double.NegativeInfinity,
                double.PositiveInfinity,
                Infinite(place)
            );
            return;
        }

        string? obstacle = functional.Obstacle
            ?? estimate.WhyNotGuaranteed
            ?? (adjointJumps ? Touching(adjoint.Data.Jumps[0].Place) : adjoint.Conforming.Obstacle);
        Enclosure = new(
            name,
            centre.Value - Discretisation - Rounding,
            centre.Value + Discretisation + Rounding,
            obstacle
        )
        {
            Assumptions = [.. estimate.Assumptions.Union(functional.Assumptions)],
        };
    }

    public Enclosure Enclosure { get; }

    /// <summary>The part of the radius that refinement lowers.</summary>
    public double Discretisation { get; }

    /// <summary>Each cell's share of that.</summary>
    public double[] Indicators { get; }

    /// <summary>The rest of the radius.</summary>
    public double Rounding { get; }

    /// <summary>The size of the terms that add up to the goal.</summary>
    public double Size { get; }

    /// <summary>
    /// Whether the adjoint is the primal problem itself, as that of the energy is where only
    /// sources that are constant by cell drive it.
    /// </summary>
    private static bool IsSameProblem(Solution solution, ProblemData adjoint)
    {
        static bool IsHomogeneous(ProblemData data) =>
            data
                is
            {
                BodyForce: null,
                HasBodyForce: false,
                HasReaction: false,
                Conditions.Conductors: []
            }
            && data.UsedConditions.All(condition =>
                condition is { Potential: null or { IsZero: true }, ConstantOutflow: 0 }
            );

        var primal = solution.Data;
        return adjoint.SourceOf(0).Field is { Degree: 0 } weight
            && !solution.Pieces.AnyFloats
            && IsHomogeneous(primal)
            && IsHomogeneous(adjoint)
            && Enumerable
                .Range(0, primal.Mesh.CellCount)
                .All(cell =>
                    primal.SourceOf(cell) is { IsConstant: true } f
                    && f.Constant == weight.Of(cell)[0]
                );
    }

    /// <summary>
    /// The liftings of the Dirichlet data are known only by their norms, and so have a share too.
    /// </summary>
    private static double Radius(EnergyBound primal, EnergyBound dual, Functional functional)
    {
        double[] remainder = functional.Remainder;
        double d = primal.Mismatch;
        double e = dual.Mismatch;
        double radius =
            d * e / 2
            + d * dual.DataError
            + primal.DataError * e
            + primal.DataError * dual.DataError;

        // A remainder has one part against u − s and one against σ − σ_h.
        double left = Math.Sqrt(2 * Dense.Dot(remainder, remainder));
        left += UnbalancedMeans.Norm(primal.Solution, functional.Means, enough: 0.03 * (e + left));
        radius += left * (d + primal.DataError);
        for (int cell = 0; cell < remainder.Length; cell++)
        {
            double Against(EnergyBound other) =>
                Math.Sqrt(other.Distance[cell]) / 2 + Math.Sqrt(other.Oscillation[cell]);
            radius +=
                primal.Lifting[cell] * (Against(dual) + remainder[cell])
                + dual.Lifting[cell] * (Against(primal) + primal.Lifting[cell] / 2);
        }

        return radius;
    }

    /// <summary>
    /// The rules' errors in products of the two solutions' fields, by the inequality of Cauchy and
    /// Schwarz.
    /// </summary>
    private static void AddQuadratureErrors(
        EnergyBound primal,
        EnergyBound dual,
        Functional functional
    )
    {
        for (int cell = 0; cell < functional.Doubt.Length; cell++)
        {
            functional.Doubt[cell] +=
                1.5
                    * Math.Sqrt(
                        primal.Quadrature?.Squares[cell] * dual.Quadrature?.Squares[cell] ?? 0
                    )
                + functional.SourceWeightRest[cell] * primal.SourceResidual(cell);
        }
    }

    private static void AddShares(double[] indicators, double[] squares, double total)
    {
        if (squares.Sum() is > 0 and var sum)
            Dense.AddScaled(indicators, total / sum, squares);
    }

    /// <summary>
    /// In 3D two lines of jumps may cross, and the goal is infinite only if they share an edge.
    /// </summary>
    private static Point? CommonJump(Solution primal, Solution adjoint)
    {
        var mesh = primal.Mesh;
        var others = adjoint.Data.Jumps.Select(jump => jump.Place).Distinct().ToArray();
        return primal
            .Data.Jumps.Distinct()
            .Where(jump =>
                others.Any(other => (other - jump.Place).Length <= 1e-7 * mesh.Diameter(jump.Cell))
            )
            .GroupBy(jump => jump.Cell, jump => (Point?)jump.Place)
            .FirstOrDefault(places => places.Count() >= mesh.Dimension - 1)
            ?.First();
    }

    private static string Infinite(Point place) =>
        $"The Dirichlet data jump at {place}, so the flux next to that place is infinite, "
        + "and so is this goal. "
        + "Make the data continuous, or put a flux condition between the two values. "
        + DirichletNodes.AtWalls;

    private static string Touching(Point place) =>
        $"The flux is asked for up to {place}, where the Dirichlet boundary goes on, so it "
        + "has no finite bound. "
        + "Enclose the flux through the touching parts together, or put a flux or Robin "
        + "condition between them.";
}
