using MixedFem.Goals;

namespace MixedFem.Tests.Problems;

public class WholeModelProperties
{
    [Theory]
    [InlineData(2, 10)]
    [InlineData(3, 1)]
    public void Every_term_and_condition_at_once_never_misses(int dimension, int cases) =>
        Assert.All(Enumerable.Range(4, cases), seed =>
        {
            var model = new WholeModel(seed, dimension);
            var element = Cases.ElementNamed(new[] { "RT0", "RT1", "BDM2", "RT2" }[seed % 4]);
            var step = GoalStep.On(
                model.Problem,
                model.Mesh,
                [.. model.Goals.Select(entry => entry.Goal)],
                element,
                null
            );
            Assert.InRange(model.Error(step.Estimate.Solution), 0, step.Estimate.Total);
            foreach (var (bound, exact) in step.Bounds.Zip(model.Goals))
                Assert.True(
                    bound.Enclosure is { IsGuaranteed: true } bounds
                        && bounds.Contains(exact.Value),
                    $"{bound.Enclosure} misses {exact.Value:R}"
                );
        });
}
