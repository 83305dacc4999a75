using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Solvers;

public class OperatorTests
{
    [Theory]
    [InlineData("RT2")]
    [InlineData("VEM1")]
    public void One_prepared_operator_solves_for_several_loads(string name)
    {
        var mesh = Shaken(2, 3, 5);
        var element = ElementNamed(name);
        Problem Loaded(double size) =>
            new Problem()
                .WithConductivity(Tensor(2))
                .WithSource(p => size * p.X)
                .WithDirichlet("left", size * size)
                .WithNormalFlux("top", 1 - size)
                .WithRobin(3, p => size + p.Y);
        var solver = new Counting();
        using (var hybrid = new HybridOperator(ProblemData.Of(Loaded(1), mesh), element, solver))
        {
            foreach (double size in new[] { 1, -4, 1 })
            {
                var solution = new Solution(
                    hybrid,
                    new(ProblemData.Of(Loaded(size), mesh), element)
                );
                Assert.Equal(
                    Loaded(size).Solve(mesh, element).Flux.Coefficients,
                    solution.Flux.Coefficients
                );
            }
        }

        Assert.Equal(1, solver.Prepared);
    }

    private sealed class Counting : LinearSolver
    {
        public int Prepared { get; private set; }

        public override IPreparedSolver Prepare(
            HybridSystem system,
            CancellationToken cancellationToken
        )
        {
            Prepared++;
            return Direct.Prepare(system, cancellationToken);
        }
    }
}
