using MixedFem.Tests.Estimators;

namespace MixedFem.Tests.Goals;

public class GoalProperties
{
    [Theory]
    [InlineData(2, 150)]
    [InlineData(3, 12)]
    public void A_guaranteed_enclosure_holds_the_exact_value(int dimension, int cases)
    {
        int guaranteed = 0;
        Assert.All(Enumerable.Range(0, cases), seed =>
        {
            var random = new Random(seed);
            var drawn = new RandomProblem(random, dimension);
            var solution = drawn.Problem.Solve(drawn.Mesh, drawn.Element);
            var (goal, exact) = Draw(random, drawn, solution);
            if (random.Next(3) == 0)
            {
                var (other, value) = Draw(random, drawn, solution);
                goal = 2 * goal - other;
                exact = 2 * exact - value;
            }

            var bounds = solution.Enclose(goal);
            guaranteed += bounds.IsGuaranteed ? 1 : 0;
            Assert.True(
                !bounds.IsGuaranteed || bounds.Contains(exact),
                $"{bounds} misses {exact:R} for {solution}\n{drawn.Problem}"
            );
        });
        Assert.InRange(guaranteed, cases * 2 / 3, cases);
    }

    /// <summary>
    /// The exact values are integrals of polynomials, by a rule that is exact for them.
    /// </summary>
    private static (Goal Goal, double Exact) Draw(
        Random random,
        RandomProblem drawn,
        Solution solution
    )
    {
        var mesh = drawn.Mesh;
        var problem = drawn.Problem;
        double InCells(IEnumerable<int> cells, Func<CellPoint, double> integrand) =>
            solution.IntegrateOverCells(integrand) is var all ? cells.Sum(cell => all[cell]) : 0;
        double OnFacets(string part, Func<FacetPoint, double> integrand) =>
            solution.IntegrateOverFacets(integrand) is var all
                ? mesh.FacetsIn(part).Sum(facet => all[facet])
                : 0;
        var everywhere = Enumerable.Range(0, mesh.CellCount);
        double level = solution.Pieces.AnyFloats
            ? InCells(everywhere, x => problem.ExactPotential(x.Position))
            : 0;
        double Potential(Point p) => problem.ExactPotential(p) - level;
        double Coordinate() => random.Next(3) == 0 ? random.Next(3) / 2.0 : random.NextDouble();
        string side = mesh.Boundaries[random.Next(mesh.Boundaries.Count)];
        var right = mesh.CellsIn("right half");
        Point point = (Coordinate(), Coordinate(), mesh.Dimension == 3 ? Coordinate() : 0);
        return random.Next(10) switch
        {
            0 => (Goal.MeanPotential("right half"), 2 * InCells(right, x => Potential(x.Position))),
            1 => (Goal.MeanPotentialOn(side), OnFacets(side, e => Potential(e.Position))),
            2 => (Goal.MeanPotentialOn("middle"), OnFacets("middle", e => Potential(e.Position))),
            3 => (
                Goal.FluxThrough(side),
                OnFacets(side, e => problem.ExactFlux(e.Position).Dot(e.Normal))
            ),
            4 => (
                Goal.FluxThrough("left half", "right half"),
                OnFacets("middle", e => problem.ExactFlux(e.Position).X)
            ),
            5 => (
                Goal.MeanFlux((3, -4), "right half"),
                2 * InCells(right, x => problem.ExactFlux(x.Position).Dot((0.6, -0.8)))
            ),
            6 => (Goal.Energy, drawn.Energy(solution)),
            7 => (
                Goal.WeightedIntegral(p => Math.Exp(p.X - p.Y)),
                InCells(everywhere, x =>
                    Math.Exp(x.Position.X - x.Position.Y) * Potential(x.Position)
                )
            ),
            _ => (Goal.PotentialAt(point), Potential(point)),
        };
    }
}
