namespace MixedFem.Tests.Estimators;

public class GuaranteeProperties
{
    [Theory]
    [InlineData(2, 200)]
    [InlineData(3, 24)]
    public void The_bound_is_never_below_the_error(int dimension, int cases) =>
        Assert.All(Enumerable.Range(0, cases), seed =>
        {
            var random = new Random(seed);
            var drawn = new RandomProblem(random, dimension);
            var solution = drawn.Problem.Solve(drawn.Mesh, drawn.Element);
            var estimate = Estimator.Guaranteed.Estimate(solution);
            double rounding = 1e-9 * Math.Sqrt(solution.Energy);
            double energy = drawn.Energy(solution);

            Assert.Null(estimate.WhyNotGuaranteed);
            Assert.True(
                estimate.Total >= solution.Errors.FluxEnergy - rounding,
                $"{estimate}, but {solution.Errors} for {solution}"
            );
            Assert.InRange(
                energy,
                estimate.Energy.Lower * (1 - 1e-9),
                estimate.Energy.Upper * (1 + 1e-9)
            );
        });
}
