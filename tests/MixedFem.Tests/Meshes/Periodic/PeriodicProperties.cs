using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Meshes;

public class PeriodicProperties
{
    [Theory]
    [InlineData(2, 24)]
    [InlineData(3, 2)]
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
            if (
                dimension == 2
                && solution.Enclose(Goal.PotentialAt(point)) is { IsGuaranteed: true } value
            )
                Assert.InRange(problem.ExactPotential(point) - level, value.Lower, value.Upper);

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

    [Theory]
    [InlineData(2, 12)]
    [InlineData(3, 2)]
    public void It_does_not_matter_where_a_pattern_is_cut(int dimension, int cases) =>
        Assert.All(Enumerable.Range(0, cases), seed =>
        {
            var uncut = InPattern(new Random(seed), dimension, default);
            var cut = InPattern(
                new Random(seed),
                dimension,
                new(1 + seed % 2, seed % 3, 2 * (dimension - 2))
            );

            Assert.True(uncut.IsGuaranteed && cut.IsGuaranteed);
            Assert.Equal(uncut.Lower, cut.Lower, 0.1 * uncut.Width);
            Assert.Equal(uncut.Upper, cut.Upper, 0.1 * uncut.Width);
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

    /// <summary>
    /// A block and a wall in a cell three wide, moved across the sides by whole steps.
    /// </summary>
    private static Enclosure InPattern(Random random, int dimension, Vector steps)
    {
        Point Wrapped(Point p) =>
            new((3 * p.X + steps.X) % 3, (3 * p.Y + steps.Y) % 3, (3 * p.Z + steps.Z) % 3);
        bool InBlock(Point p) => Wrapped(p) is { X: < 2, Y: < 2, Z: < 2 };
        int length = random.Next(2, 4);
        var mesh = Unit(dimension, 3)
            .Periodic()
            .WithRegion("block", InBlock)
            .WithRegion("rest", p => !InBlock(p))
            .WithInterface("wall", p =>
                Wrapped(p) is var q && Math.Abs(q.X - 1) < 1e-9 && q.Y < length && q.Z < 2
            );
        var problem = new Problem()
            .WithConductivity("block", 10 * random.NextDouble())
            .WithSource("block", 1)
            .WithReaction("rest", 1)
            .WithBodyForce((1, 0.3));
        problem = random.Next(5) switch
        {
            0 => problem.WithNormalFlux("wall", 0),
            1 => problem.WithContactResistance("wall", random.NextDouble()),
            2 => problem.WithRobin("wall", 3, 1),
            3 => problem.WithFloatingPotential("wall", 0.3),
            _ => problem.WithDirichlet("wall", 2),
        };
        return problem
            .Solve(mesh, Element.RaviartThomas(3 - dimension))
            .Enclose(Goal.MeanPotential("block"));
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
