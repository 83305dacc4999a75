using System.Globalization;
using MathNet.Numerics.Integration;
using static MixedFem.JetMath;

namespace MixedFem.Tests.Estimators;

/// <summary>
/// Narrow peaks, kinks, jumps and waves on coarse meshes, against formulas in one dimension.
/// </summary>
public class RoughDataProperties
{
    /// <summary>MIXEDFEM_ROUGH_CASES asks for a longer run.</summary>
    [Fact]
    public void No_guaranteed_result_is_wrong()
    {
        int cases = int.Parse(
            Environment.GetEnvironmentVariable("MIXEDFEM_ROUGH_CASES") ?? "24",
            CultureInfo.InvariantCulture
        );
        int guaranteed = 0;
        Assert.All(Enumerable.Range(0, cases), seed => guaranteed += Check(seed) ? 1 : 0);
        Assert.InRange(guaranteed, cases * 3 / 4, cases);
    }

    internal static bool Check(int seed)
    {
        var random = new Random(seed);
        var rough = new Rough(random);
        var mesh = Cases.Shaken(2, random.Next(1, 5), seed);
        var element = Cases.ElementNamed(random.GetItems(["RT0", "RT1", "RT2", "BDM1"], 1)[0]);
        var sealedSides = new Problem().WithNormalFlux(0);
        var (problem, goal, exact) = (seed % 4) switch
        {
            0 => (
                sealedSides.WithDirichlet("left", 0).WithSource((x, y) => rough.At(x)),
                Goal.MeanPotential(),
                rough.Integral((x, f) => f * (x - x * x / 2))
            ),
            1 => (
                sealedSides
                    .WithDirichlet("left", 1)
                    .WithDirichlet("right", 0)
                    .WithConductivity((x, y) => rough.At(x)),
                Goal.FluxThrough("right"),
                1 / rough.Integral((_, k) => 1 / k)
            ),

            // By Green's formula with the harmonic weights 1 and y.
            2 => (
                sealedSides.WithDirichlet("top", (x, y) => rough.At(x)),
                Goal.MeanPotential(),
                rough.Integral((_, g) => g)
            ),
            _ => (
                sealedSides.WithDirichlet("bottom", 0).WithNormalFlux("top", (x, y) => rough.At(x)),
                Goal.MeanPotentialOn("top"),
                -rough.Integral((_, q) => q)
            ),
        };
        var solution = problem.Solve(mesh, element);
        List<(Enclosure Bounds, double Exact)> results = [(solution.Enclose(goal), exact)];
        if (seed % 4 < 2)
            results.Add(
                (solution.EnergyEnclosure(), seed % 4 == 0 ? rough.EnergyOfSource() : exact)
            );
        foreach (var (bounds, value) in results.Where(result => result.Bounds.IsGuaranteed))
        {
            // The reference is a sum of many terms.
            double rounding = 1e-12 * Math.Abs(value);
            Assert.True(
                bounds.Lower - rounding <= value && value <= bounds.Upper + rounding,
                $"{bounds} misses {value:R} for {rough}"
            );
            Assert.Empty(bounds.Assumptions);
        }

        return results[0].Bounds.IsGuaranteed;
    }

    /// <summary>A positive function of x with one feature.</summary>
    private sealed record Rough(int Kind, double Place, double Width, double Height)
    {
        public Rough(Random random)
            : this(
                random.Next(6),
                0.05 + 0.9 * random.NextDouble(),
                Math.Pow(10, -1.5 - 2.5 * random.NextDouble()),
                Math.Pow(10, 3 * random.NextDouble() - 1)
            )
        { }

        public Jet At(Jet x) =>
            Kind switch
            {
                0 => 1 + Height * Exp(-Pow((x - Place) / Width, 2)),
                1 => 1 + Height * Abs(x - Place),
                2 => x < Place ? 1 : Height,
                3 => Abs(x - Place) < Width ? Height : 1,
                4 => 1 + Height * Max(0, 1 - Abs(x - Place) / Width),
                _ => 1 + Place * Sin(x / Math.Sqrt(Width) + Height),
            };

        public double Integral(Func<double, double, double> integrand, double from = 0) =>
            Ends().Where(end => end > from).Prepend(from).ToArray() is var ends
                ? ends.Zip(ends.Skip(1), (a, b) =>
                        GaussLegendreRule.Integrate(x => integrand(x, At(x).Value), a, b, 32)
                    )
                    .Sum()
                : 0;

        /// <summary>The flux at x is minus the source beyond it.</summary>
        public double EnergyOfSource() =>
            Integral((x, _) => Math.Pow(Integral((_, f) => f, from: x), 2));

        private IEnumerable<double> Ends() =>
            new[] { -8, -3, -1, 0, 1, 3, 8 }
                .Select(i => Place + i * Width)
                .Concat(Enumerable.Range(1, 8).Select(i => i / 8.0))
                .Where(x => x is > 0 and <= 1)
                .Order();
    }
}
