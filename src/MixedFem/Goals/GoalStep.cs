using MixedFem.Estimators;
using MixedFem.Problems;
using MixedFem.Solvers;

namespace MixedFem.Goals;

/// <summary>
/// A problem and the adjoints of its goals on one mesh, all solved with one operator.
/// </summary>
internal sealed record GoalStep(Estimate Estimate, GoalBound[] Bounds)
{
    public static GoalStep On(
        Problem problem,
        Mesh mesh,
        IReadOnlyList<Goal> goals,
        Element element,
        LinearSolver? solver
    )
    {
        if (!element.HasPolynomialFlux)
        {
            throw new ArgumentException(
                $"{element} has no guaranteed bound, which a goal needs. Leave the element "
                    + "out, or use Element.RaviartThomas."
            );
        }

        element.RequireFit(mesh);
        var data = FineEnough(ProblemData.Of(problem, mesh), goals);
        using var hybrid = new HybridOperator(data, element, solver ?? LinearSolver.Automatic);
        var bound = new EnergyBound(new(hybrid, new(data, element)));
        var estimate = bound.ToEstimate(Estimator.Guaranteed.Name);
        return new(
            estimate,
            [.. goals.Select(goal => new GoalBound(goal, bound, estimate, hybrid))]
        );
    }

    private static ProblemData FineEnough(ProblemData data, IReadOnlyList<Goal> goals)
    {
        while (goals.SelectMany(goal => goal.CellsToRefine(data)).ToArray() is [_, ..] cells)
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            data = ProblemData.Of(data.Problem, data.Mesh.Refine(cells));
        }

        return data;
    }
}
