using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Meshes;

public class PeriodicProperties
{
    [Theory]
    [InlineData(2, 40)]
    [InlineData(3, 3)]
    public void Bounds_and_enclosures_hold_on_periodic_meshes(int dimension, int cases) =>
        Assert.All(Enumerable.Range(0, cases), seed =>
        {
            var random = new Random(seed);
            int axes = random.Next(1, dimension + 1);
            var mesh = RandomMesh(random, dimension, axes);
            var problem = RandomWave(random, mesh, axes);
            var element = Element.RaviartThomas(random.Next(dimension == 2 ? 4 : 2));
            var solution = problem.Solve(
                mesh,
                element,
                random.Next(2) == 0 ? LinearSolver.Direct : LinearSolver.Multigrid
            );
            var estimate = Estimator.Guaranteed.Estimate(solution);

            Assert.Null(estimate.WhyNotGuaranteed);
            Assert.InRange(solution.Errors.FluxEnergy, estimate.Total / 10, estimate.Total);
            var jumps = solution.IntegrateOverFacets(e =>
                e.IsInterior
                    ? Math.Abs(e.Jump(solution.ContinuousPotential))
                        + Math.Abs(e.Jump(solution.Flux).Dot(e.Normal))
                    : 0
            );
            Assert.InRange(jumps.Max(), 0, 1e-9);

            double level = solution.Pieces.AnyFloats
                ? solution.IntegrateOverCells(x => problem.ExactPotential(x.Position)).Sum()
                : 0;
            var point = mesh.Centroid(random.Next(mesh.CellCount));
            var value = solution.Enclose(Goal.PotentialAt(point));
            Assert.True(
                !value.IsGuaranteed || value.Contains(problem.ExactPotential(point) - level),
                $"{value}"
            );

            var sources = solution.IntegrateOverCells(x => x.Source);
            double inside = mesh.CellsIn("corner").Sum(cell => sources[cell]);
            bool isClosed = !mesh.CellsIn("corner")
                .SelectMany(mesh.FacetsOf)
                .Any(mesh.Topology.IsBoundary);
            var outflow = solution.Enclose(Goal.FluxThrough("corner", "rest"));
            Assert.True(outflow.IsGuaranteed || axes < dimension, outflow.WhyNotGuaranteed);
            if (isClosed && outflow.IsGuaranteed)
                Assert.InRange(inside, outflow.Lower - 1e-6, outflow.Upper + 1e-6);
        });

    [Fact]
    public void Virtual_elements_converge_across_periodic_sides()
    {
        var problem = Problem.Manufactured((x, y) => JetMath.Sin(Math.Tau * (x + y) + 1));
        var mesh = Mesh.UnitSquare(4).Periodic().Refine([0, 5], Refinement.Quadrilaterals);
        double Error(Mesh on) => problem.Solve(on, Element.Virtual(2)).Errors.Flux;

        Assert.InRange(Error(mesh) / Error(mesh.RefineUniformly()), 5, 20);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Data_that_are_not_periodic_get_no_guarantee(int dimension)
    {
        var mesh = Unit(dimension, 1).Periodic(axes: 1);
        var problem =
            dimension == 2
                ? new Problem().WithDirichlet((x, y) => x)
                : new Problem().WithDirichlet(
                    (x, y, z) => x * JetMath.Sin(Math.Tau * y) * JetMath.Cos(Math.Tau * z)
                );
        var element = Element.RaviartThomas(0);

        Assert.Contains(
            "jump",
            Estimator.Guaranteed.Estimate(problem.Solve(mesh, element)).WhyNotGuaranteed
        );
        var tilted =
            dimension == 2
                ? Problem.Manufactured((x, y) => x * (1 - x))
                : Problem.Manufactured((x, y, z) => x);
        Assert.Contains(
            "not periodic",
            Assert.Throws<ArgumentException>(() => tilted.Solve(mesh, element)).Message
        );
    }

    private static Mesh RandomMesh(Random random, int dimension, int axes)
    {
        double shake = 0.05 * random.NextDouble();
        double Wave(double along, double across) =>
            along + shake * Math.Sin(Math.Tau * along) * Math.Cos(Math.Tau * across);

        var mesh = Unit(dimension, random.Next(dimension - 1, dimension == 2 ? 6 : 3))
            .Periodic(axes)
            .Transform(p => new(Wave(p.X, p.Y), Wave(p.Y, p.X), Wave(p.Z, p.X)));
        mesh = mesh.WithRegion("corner", p => p == mesh.Centroid(0))
            .WithRegion("rest", p => p != mesh.Centroid(0));
        for (int round = random.Next(dimension == 2 ? 4 : 2); round > 0; round--)
            mesh = mesh.Refine([random.Next(mesh.CellCount)]);
        return mesh;
    }

    private static Problem RandomWave(Random random, Mesh mesh, int axes)
    {
        double[] k =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(axis =>
                    axis < axes
                        ? Math.Tau * random.Next(axis == 0 ? 1 : -1, 2)
                        : random.NextDouble()
                ),
        ];
        double phase = Math.Tau * random.NextDouble();
        double skew = random.NextDouble() - 0.5;
        var problem =
            mesh.Dimension == 2
                ? Problem.Manufactured(
                    (x, y) => JetMath.Sin(k[0] * x + k[1] * y + phase),
                    new SymmetricTensor(1, skew, 2)
                )
                : Problem.Manufactured(
                    (x, y, z) => JetMath.Sin(k[0] * x + k[1] * y + k[2] * z + phase),
                    new SymmetricTensor(1, skew, 0, 2, skew, 1)
                );
        return mesh.Boundaries.Aggregate(problem, (given, side) => random.Next(3) switch
            {
                0 => given.WithExactNormalFlux(side),
                1 => given.WithExactRobin(mesh, side, p => 3),
                _ => given,
            });
    }
}
