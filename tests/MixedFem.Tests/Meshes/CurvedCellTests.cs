using static System.Math;
using static MixedFem.JetMath;
using static MixedFem.Tests.Cases;
using static MixedFem.Tests.Goals.BenchmarkGoalTests;

namespace MixedFem.Tests.Meshes;

/// <summary>Bounds for the shape that was drawn.</summary>
public class CurvedCellTests
{
    private static readonly Problem Capacitor = new Problem()
        .WithDirichlet("inner", 1)
        .WithDirichlet("outer", 0);

    private static Mesh Disc => new Domain(Outline.Circle((0, 0), 1, "rim")).Triangulate(1);

    [Theory]
    [InlineData(2, 1e-12)]
    [InlineData(1.01, 1e-8)]
    public void A_cable_is_enclosed(double radius, double tolerance)
    {
        var answer = Capacitor.Enclose(Ring(radius, 0, 1), Goal.FluxThrough("outer"), tolerance);
        Proved(answer, tolerance, Tau / Log(radius));
        Assert.Empty(answer.Enclosure.Assumptions);
    }

    /// <summary>Rayleigh's multipoles give the value to nine digits.</summary>
    [Fact]
    public void An_array_of_discs_is_enclosed_by_a_quarter_cell()
    {
        var quarter = new Domain(Outline.Rectangle((0, 0), (0.5, 0.5)))
            .WithRegion("disc", Outline.Circle((0, 0), Sqrt(0.5 / PI)))
            .Triangulate(0.2);
        var answer = new Problem()
            .WithConductivity("disc", 10)
            .WithNormalFlux(0)
            .WithDirichlet("left", 1)
            .WithDirichlet("right", 0)
            .Enclose(quarter, Goal.FluxThrough("right"), 1e-8);
        Proved(answer, 1e-8);
        Assert.Equal(2.41546738, answer.Enclosure.Midpoint, 2e-8);
    }

    [Fact]
    public void An_eighth_of_a_spherical_capacitor_is_enclosed() =>
        Proved(
            Capacitor
                .WithNormalFlux(0)
                .Enclose(
                    Shell(),
                    Goal.FluxThrough("outer"),
                    0.05,
                    element: Element.RaviartThomas(0)
                ),
            0.05,
            PI
        );

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 3)]
    [InlineData(2, 6)]
    [InlineData(3, 0)]
    [InlineData(3, 2)]
    public void Curved_cells_keep_the_rate(int dimension, int k)
    {
        var problem =
            dimension == 2 ? Problem.Manufactured((x, y) => Exp(x) * Sin(3 * y)) : Anisotropic(3);
        var mesh = dimension == 2 ? Disc.RefineUniformly() : EighthOfBall().RefineUniformly(2);
        double Error(Mesh on) => problem.Solve(on, Element.RaviartThomas(k)).Errors.Flux;
        Assert.InRange(Log2(Error(mesh) / Error(mesh.RefineUniformly())), k + 0.8, k + 1.4);
    }

    [Fact]
    public void Measures_points_and_normals_are_those_of_the_shape()
    {
        var disc = Disc;
        Close(PI, disc.Measure, 1e-14);
        Close(Tau, disc.BoundaryMeasure("rim"), 1e-14);
        Close(PI / 6, EighthOfBall().RefineUniformly().Measure, 1e-10);
        Assert.InRange(disc.Straightened().Measure, 3, 3.1);
        Assert.Equal(-1, disc.Locate((1.0001 * Cos(0.1), 1.0001 * Sin(0.1))));

        var solution = new Problem().WithSource(4).Solve(disc, Element.RaviartThomas(6));
        Close(2, solution.Flux.At(Cos(0.1), Sin(0.1)).Length, 1e-7);
        Close(4, solution.Divergence.At(Cos(0.1), Sin(0.1)), 1e-7);
        Close(
            PI / 2,
            solution.IntegrateOverCells(x => x.Position.FromOrigin.LengthSquared).Sum(),
            1e-13
        );
        Close(
            Tau,
            solution
                .IntegrateOverFacets(e => e.IsDirichlet ? e.Normal.Dot(e.Position.FromOrigin) : 0)
                .Sum(),
            1e-13
        );
        Assert.InRange(
            solution
                .IntegrateOverCells(x =>
                    Abs(x.Divergence(solution.Flux) - x.Source) + x.Curl(solution.Flux).Length
                )
                .Sum(),
            0,
            1e-5
        );
    }

    [Fact]
    public void Sealed_wells_balance_on_every_mesh()
    {
        var mesh = new Domain(Outline.Rectangle((0, 0), (100, 100)))
            .WithHole(Outline.Circle((20, 20), 0.1, "injector"))
            .WithHole(Outline.Circle((70, 60), 0.1, "producer"))
            .Triangulate(30);
        var run = new Problem()
            .WithNormalFlux(0)
            .WithNormalFlux("injector", -1)
            .WithNormalFlux("producer", 1)
            .SolveAdaptively(mesh, Element.RaviartThomas(1));
        Assert.Equal(StopReason.Tolerance, run.StopReason);
        Close(0.2 * PI, run.Solution.FluxThrough("producer"), 1e-11);
    }

    [Fact]
    public void A_mesh_that_is_too_coarse_for_its_curves_is_mended()
    {
        var square = Mesh.Rectangle((-1, -1), (1, 1), 1, 1)
            .WithBoundary("rim", _ => true)
            .WithCircle("rim", (0, 0), Sqrt(2));
        var solution = new Problem().WithSource(1).Solve(square, Element.RaviartThomas(3));
        Assert.True(solution.Mesh.CellCount > 2);
        Assert.True(
            solution.EnergyEnclosure() is { IsGuaranteed: true } energy && energy.Contains(PI / 2),
            $"{solution.EnergyEnclosure()}"
        );
    }

    [Fact]
    public void A_projection_says_how_far_the_cells_may_be_from_it()
    {
        var mesh = Disc.WithProjection("rim", p =>
            new Point() + p.FromOrigin / p.FromOrigin.Length
        );
        Assert.Contains(
            "within",
            Assert.Single(
                new Problem()
                    .WithSource(1)
                    .Solve(mesh, Element.RaviartThomas(0))
                    .EnergyEnclosure()
                    .Assumptions
            )
        );
    }

    [Fact]
    public void Every_estimator_and_element_works_on_a_curved_mesh()
    {
        var solution = Sines(2).Solve(Disc.RefineUniformly(), Element.RaviartThomas(0));
        Assert.All(
            [
                Estimator.Ainsworth,
                Estimator.Barrios2020,
                Estimator.Barrios2022,
                Estimator.LovadinaStenberg,
            ],
            estimator => Assert.InRange(estimator.Estimate(solution).Effectivity.Value, 0.3, 10)
        );
        Assert.InRange(
            Estimator
                .CangianiMunar.Estimate(Sines(2).Solve(Disc, Element.Virtual(1)))
                .Effectivity.Value,
            0.3,
            10
        );
    }

    /// <summary>
    /// With u = ln r about the inner circle's centre, on rings with any conditions outside.
    /// </summary>
    [Fact]
    public void Goals_on_random_circles_are_never_missed() =>
        Assert.All(Enumerable.Range(0, 12), seed =>
        {
            var random = new Random(seed);
            double radius = 1.2 + 2 * random.NextDouble();
            double shift = 0.8 * (radius - 1) * random.NextDouble();
            var mesh = Ring(radius, shift, 0.6 + random.NextDouble());
            var element = ElementNamed(random.GetItems(["RT0", "RT1", "RT3", "BDM2"], 1)[0]);
            Jet U(Jet x, Jet y) => Log(Radius(x - shift, y));
            var problem = new Problem().WithDirichlet(U);
            problem = (seed % 3) switch
            {
                0 => problem.WithNormalFlux("inner", 1),
                1 => problem.WithRobin("inner", 4, -0.25),
                _ => problem,
            };
            Point point = (shift - 1.05 * Cos(0.3), 1.05 * Sin(0.3));
            double area = PI * (radius * radius - 1);
            (Goal Goal, double Exact)[] questions =
            [
                (Goal.FluxThrough("outer"), -Tau),
                (Goal.MeanPotentialOn("outer") - Goal.MeanPotentialOn("inner"), Log(radius)),
                (Goal.PotentialAt(point), Log(1.05)),
                (Goal.MeanFlux((1, 0)), PI * shift / area),
                (
                    Goal.MeanPotential(),
                    PI * (radius * radius * (Log(radius) - 0.5) + shift * shift / 2 + 0.5) / area
                ),
            ];
            var answer = problem.Enclose(
                mesh,
                questions.Select(question => question.Goal),
                element: element,
                timeLimit: TimeSpan.Zero
            );
            Assert.All(answer.Enclosures, (bounds, i) =>
                Assert.True(
                    bounds.IsGuaranteed && bounds.Contains(questions[i].Exact),
                    $"{bounds} misses {questions[i].Exact}"
                )
            );
            Assert.True(
                new Problem()
                    .Conductance(mesh, "inner", "outer", element, 0.1)
                    .Contains(Tau / Acosh((radius * radius + 1 - shift * shift) / (2 * radius)))
            );
        });

    private static Mesh Ring(double radius, double shift, double size) =>
        new Domain(Outline.Circle((0, 0), radius, "outer"))
            .WithHole(Outline.Circle((shift, 0), 1, "inner"))
            .Triangulate(size);

    private static Mesh EighthOfBall() =>
        Mesh.FromArrays(
                [
                    [0, 0, 0],
                    [1, 0, 0],
                    [0, 1, 0],
                    [0, 0, 1],
                ],
                [
                    [0, 1, 2, 3],
                ]
            )
            .WithBoundary("rim", p => p.X * p.Y * p.Z > 0)
            .WithSphere("rim", (0, 0, 0), 1);

    /// <summary>A cube without its corner, between the radii 1 and 2.</summary>
    private static Mesh Shell()
    {
        static double Norm(Point p) => Max(p.X, Max(p.Y, p.Z));
        return Mesh.Box((0, 0, 0), (2, 2, 2), 2, 2, 2)
            .Where(p => Norm(p) > 1, "inner")
            .WithBoundary("outer", p => Norm(p) > 1.99)
            .RefineUniformly()
            .Transform(p => new Point() + Norm(p) / p.FromOrigin.Length * p.FromOrigin)
            .WithSphere("inner", (0, 0, 0), 1)
            .WithSphere("outer", (0, 0, 0), 2);
    }
}
