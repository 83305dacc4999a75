using static System.Math;
using static MixedFem.JetMath;
using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Estimators;

/// <summary>Data that samples miss, and what is said of those that can only be sampled.</summary>
public class ProvedDataTests
{
    private static readonly Mesh Coarse = Mesh.UnitSquare(4);

    [Fact]
    public void A_conductivity_near_zero_needs_no_lower_bound()
    {
        var bounds = new Problem()
            .WithConductivity((x, y) => 0.01 + x)
            .Conductance(Mesh.UnitSquare(2), "left", "right");
        Assert.True(
            bounds is { IsGuaranteed: true, Assumptions: [], WhyToleranceMissed: null }
                && bounds.Contains(1 / Log(101)),
            $"{bounds}"
        );
    }

    [Fact]
    public void A_thin_barrier_is_seen()
    {
        var bounds = new Problem()
            .WithConductivity((x, y) => Abs(x - 0.47) < 5e-4 ? 1e-4 : 1)
            .Conductance(Coarse, "left", "right", maxUnknowns: 1000);
        Assert.True(bounds.IsGuaranteed && bounds.Contains(1 / (0.999 + 10)), $"{bounds}");
    }

    [Fact]
    public void A_branch_is_seen_whatever_the_range_of_its_test()
    {
        var solution = new Problem()
            .WithNormalFlux(0)
            .WithDirichlet("right", 0)
            .WithSource((x, y) => Pow((x - 0.3) / 0.01, 12) < 1 ? 1 : 0)
            .Solve(Coarse, Element.RaviartThomas(0));
        Assert.True(solution.Enclose(Goal.FluxThrough("right")).Contains(0.02));
    }

    [Fact]
    public void A_patch_of_a_Robin_coefficient_fixes_the_level()
    {
        var sealedSides = new Problem().WithNormalFlux(0);
        var patch = sealedSides
            .WithRobin("top", (x, y) => Abs(x - 0.3) < 0.01 ? 5 : 0, 20)
            .Solve(Coarse, Element.RaviartThomas(1));
        Assert.Equal(20, patch.Enclose(Goal.MeanPotential()).Midpoint, 1e-6);
        var peak = sealedSides
            .WithSource(1)
            .WithRobin("top", (x, y) => Exp(-1e4 * Pow(x - 0.3, 2)), 20)
            .Solve(Coarse, Element.RaviartThomas(1));
        Assert.True(
            peak.Enclose(Goal.FluxThrough("top")) is { IsGuaranteed: true } bounds
                && bounds.Contains(1)
        );
    }

    [Fact]
    public void A_jump_without_a_branch_is_found() =>
        Assert.All<Func<Jet, Jet, Jet>>(
            [
                (x, y) => Atan2(y, x - 0.3),
                (x, y) => Abs(x - 0.3) / (x - 0.3),
                (x, y) => Atan(1 / (x - 0.3)),
            ],
            g =>
                Assert.Contains(
                    "jump",
                    new Problem()
                        .WithNormalFlux(0)
                        .WithDirichlet("bottom", g)
                        .Solve(Coarse, Element.RaviartThomas(0))
                        .EnergyEnclosure()
                        .WhyNotGuaranteed
                )
        );

    [Fact]
    public void The_allowance_for_rounding_grows_with_the_coordinates()
    {
        const double Far = 4194304;
        var mesh = Mesh.Rectangle((Far, Far), (Far + 1, Far + 1), 2, 2);
        Assert.True(
            new Problem()
                .WithNormalFlux(0)
                .WithDirichlet("right", 0)
                .WithSource((x, y) => x - Far)
                .Solve(mesh, Element.RaviartThomas(0))
                .Enclose(Goal.FluxThrough("right"))
                .Contains(0.5)
        );
        Point point = (Far + 0.5 + 1e-6, Far + 0.5);
        Assert.True(
            new Problem()
                .WithDirichlet((x, y) => x - Far)
                .Solve(mesh, Element.RaviartThomas(1))
                .Enclose(Goal.PotentialAt(point))
                .Contains(point.X - Far)
        );
    }

    [Fact]
    public void A_run_finds_a_source_in_a_thin_layer()
    {
        var run = new Problem()
            .WithNormalFlux(0)
            .WithDirichlet("left", 0)
            .WithSource((x, y) => 1 + 1e3 * Exp(-1e3 * x))
            .SolveAdaptively(Coarse, Element.RaviartThomas(1), 0.2);
        Assert.Equal(StopReason.Tolerance, run.StopReason);
        Close(2, run.Solution.FluxThrough("left"), 1e-2);
    }

    [Fact]
    public void Wells_that_balance_are_accepted_on_a_coarse_mesh()
    {
        static Jet Well(Jet x, Jet y, double a, double b) =>
            Exp(-(Pow(x - a, 2) + Pow(y - b, 2)) / 8e-4);
        var solution = new Problem()
            .WithNormalFlux(0)
            .WithSource((x, y) => Well(x, y, 0.3, 0.4) - Well(x, y, 0.65, 0.7))
            .Solve(Coarse, Element.RaviartThomas(0));
        Assert.True(solution.EnergyEnclosure().IsGuaranteed);
    }

    [Fact]
    public void The_allowance_for_rounding_grows_with_the_data() => Assert.All([1, 1.0 / 1024], d =>
        {
            var energy = new Problem()
                .WithDirichlet((x, y) => 1e7 + d * Exp(x) * Sin(y))
                .SolveAdaptively(Coarse, Element.RaviartThomas(2), 1e-4)
                .Energy;
            Assert.True(
                energy.IsGuaranteed && energy.Contains(d * d * (Exp(2) - 1) / 2),
                $"{energy}"
            );
        });

    [Fact]
    public void What_is_only_sampled_is_said()
    {
        static IReadOnlyList<string> Assumed(Problem problem) =>
            problem.Solve(Coarse, Element.RaviartThomas(0)).EnergyEnclosure().Assumptions;
        Assert.Empty(Assumed(Sines(2)));
        Assert.Empty(
            Assumed(new Problem().WithSource((x, y) => x < y ? Floor(4 * x) : Tanh(x % 0.3)))
        );
        Assert.Contains(
            "no feature narrower than",
            Assert.Single(Assumed(new Problem().WithSource(p => p.X)))
        );
        Assert.Contains(
            "plain code",
            Assert.Single(Assumed(new Problem().WithSource((x, y) => x.Value)))
        );
        Assert.Contains(
            "no finite range",
            Assert.Single(Assumed(new Problem().WithSource((x, y) => Log(Radius(x, y)))))
        );
    }

    [Fact]
    public void A_source_without_a_square_integral_never_ends_at_the_tolerance()
    {
        var run = new Problem()
            .WithSource((x, y) => Pow(x, -0.9))
            .SolveAdaptively(Coarse, Element.RaviartThomas(0), 100);
        Assert.Equal(StopReason.Failed, run.StopReason);
        Assert.Contains("without bound", run.Failure.Message);
    }

    [Fact]
    public void A_function_is_traced_at_each_solve()
    {
        double place = 2;
        var problem = new Problem().WithSource((x, y) => Abs(x - place) < 1e-4 ? 1 : 0);
        double Bound() =>
            Estimator.Guaranteed.Estimate(problem.Solve(Coarse, Element.RaviartThomas(0))).Total;
        Assert.Equal(0, Bound());
        place = 0.3;
        Assert.True(Bound() > 0);
    }

    [Fact]
    public void The_bound_is_sharp_on_a_thin_slab() =>
        Assert.InRange(
            Estimator
                .Guaranteed.Estimate(
                    Problem
                        .Manufactured((x, y, z) => Exp(x) * Sin(2 * y))
                        .Solve(
                            Mesh.Box((0, 0, 0), (1, 1, 0.001), 3, 3, 1),
                            Element.RaviartThomas(0)
                        )
                )
                .Effectivity.Value,
            1,
            1.3
        );

    /// <summary>
    /// A hull must hold the function's values, and those of its derivative, and no Chebyshev
    /// coefficient may exceed its bound.
    /// </summary>
    [Fact]
    public void A_hull_holds_every_function()
    {
        Func<Jet, Jet, Jet>[] functions =
        [
            (x, y) => Sqrt(x + 2.1) * Cbrt(y) + Pow(x * y, 3) - Pow(2.2 + y, -2),
            (x, y) => Exp(-9 * x * x) / (1.2 + Sin(5 * y)) + Log10(2.5 + x),
            (x, y) => Tan(x / 2) + Asin(y / 2.1) * Acos(x / 2.1) + Atan(7 * y),
            (x, y) => Atan2(y, x) + 2 * Angle(x, y) + Radius(x, y),
            (x, y) => Sinh(x) * Cosh(3 * y) + Tanh(9 * x) + Pow(2.5 + x, y) + Cos(9 * x * y),
            (x, y) =>
                Clamp(x, -0.3, y)
                + Sign(y)
                + Floor(3 * x)
                + y % 0.7
                + (x >= y && x != 1 ? Abs(x) : Min(x, -y)),
        ];
        var random = new Random(1);
        foreach (var function in functions.Select(Jet.OfPoint))
        {
            var tape = new Tape();
            var formula = Tracer.Trace(tape, function).Value;
            var derivative = formula.Derivative(1);
            var site = new Site(tape);
            for (int trial = 0; trial < 200; trial++)
            {
                Corners ends = default;
                ends[0] = (2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1);
                ends[1] =
                    ends[0]
                    + Pow(0.01, random.NextDouble())
                        * new Vector(random.NextDouble(), -random.NextDouble());
                site.MoveTo(new Simplex(0, ends, 1, 1));
                double[] angles = [.. Enumerable.Range(0, 16).Select(i => PI * (i + 0.5) / 16)];
                Jet[] values = Array.ConvertAll(angles, angle =>
                    function(ends[0] + (1 + Cos(angle)) / 2 * (ends[1] - ends[0]))
                );
                var hull = site.Of(formula);
                var slope = site.Of(derivative);
                Assert.All(values, value =>
                    Assert.InRange(value.Value, hull.Lower - 1e-12, hull.Upper + 1e-12)
                );
                Assert.All(values, value =>
                    Assert.InRange(value.Gradient.Y, slope.Lower - 1e-9, slope.Upper + 1e-9)
                );
                for (int degree = 0; degree < 6; degree++)
                    Assert.InRange(
                        Abs(
                            values
                                .Zip(angles, (value, angle) =>
                                    value.Value * Cos((degree + 1) * angle)
                                )
                                .Average()
                        ),
                        0,
                        hull.DistanceFromPolynomials(degree) + 1e-13
                    );
            }
        }
    }

    [Fact]
    public void The_bound_follows_the_error_at_an_anisotropy_of_1e8()
    {
        const double Strong = 1e8;
        var (sin, cos) = Math.SinCos(0.5);
        var k = new SymmetricTensor(
            Strong * cos * cos + sin * sin,
            (Strong - 1) * cos * sin,
            Strong * sin * sin + cos * cos
        );
        var run = new Problem()
            .WithConductivity(k)
            .WithSource(1)
            .SolveAdaptively(
                Mesh.UnitSquare(8),
                Element.RaviartThomas(1),
                0.05,
                maxUnknowns: 35_000
            );

        // In the limit each chord along the strong direction holds ℓ³ / 12 of the energy.
        double exact = (cos - sin / 2) / Math.Pow(cos, 3) / 12 / Strong;
        Assert.InRange(run.Estimate.Total / Math.Sqrt(run.Solution.Energy - exact), 1, 1.2);
        Assert.True(run.Estimate.Total < run.Steps[0].Estimate.Total);
    }
}
