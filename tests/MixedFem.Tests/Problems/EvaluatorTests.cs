using System.Runtime.Intrinsics;
using MixedFem.Integrands;
using static MixedFem.JetMath;

namespace MixedFem.Tests.Problems;

public class EvaluatorTests
{
    private static readonly Func<Jet, Jet, Jet, Jet>[] Functions =
    [
        (x, y, z) => 3 + Sin(40 * x) * Cos(y - z),
        (x, y, z) => Exp(x * y) / (1 + z * z),
        (x, y, z) => Sqrt(1 + x) + Pow(2 + y, 1.3) * Log(2 + z),
        (x, y, z) => 2 + Tanh(5 * x - 2) + Abs(y - 0.4) + Min(x, z),
    ];

    public static TheoryData<int> Indices => [.. Enumerable.Range(0, Functions.Length)];

    [Theory]
    [MemberData(nameof(Indices))]
    public void A_formula_gives_its_function_at_every_point_of_a_rule(int index)
    {
        var function = Functions[index];
        var problem = new Problem().WithSource(function).WithConductivity(function);
        var data = ProblemData.Of(problem, Mesh.UnitCube(2));
        Assert.NotNull(data.Evaluators.For(data.SourceOf(0)));
        Assert.NotNull(data.Evaluators.For(data.MaterialOf(0)));

        var walker = new CellWalker(data, 0);
        var x = walker.Point;
        for (int cell = 0; cell < data.Mesh.CellCount; cell++)
        {
            walker.Enter(cell);
            for (int q = 0, points = walker.Use(1 + cell % 5); q < points; q++)
            {
                walker.MoveTo(q);
                double expected = function(x.Position.X, x.Position.Y, x.Position.Z).Value;
                Assert.Equal(expected, x.Source, 1e-13);
                Assert.Equal(expected, x.Conductivity.YY, 1e-13);
            }
        }
    }

    [Fact]
    public void A_formula_that_jumps_or_loses_digits_does_not_stand_in()
    {
        Func<Jet, Jet, Jet>[] sources = [(x, y) => x < y ? 1 : 2, (x, y) => Sinh(1e-9 * x)];
        foreach (var source in sources)
        {
            var data = ProblemData.Of(new Problem().WithSource(source), Mesh.UnitSquare(4));
            Assert.Null(data.Evaluators.For(data.SourceOf(0)));
        }
    }

    [Fact]
    public void Elementary_functions_agree_with_those_of_one_number()
    {
        var random = new Random(1);
        double[] edges =
        [
            0,
            1e-300,
            Math.PI,
            Math.PI / 2,
            709.7,
            710,
            745,
            1e5,
            1e300,
            double.PositiveInfinity,
            double.NaN,
        ];
        var numbers = Enumerable
            .Range(0, 100_000)
            .Select(_ => Math.Pow(10, 9 * random.NextDouble() - 3));
        foreach (double x in edges.Concat(numbers).SelectMany(size => new[] { size, -size }))
        {
            void Check(double expected, Vector512<double> found) =>
                Assert.True(
                    expected.Equals(found[5])
                        || Math.Abs(expected - found[5]) <= 6e-16 * Math.Abs(expected) + 1e-323,
                    $"At {x}: {found[5]} for {expected}"
                );
            Check(Math.Exp(x), Elementary.Exp(Vector512.Create(x)));
            Check(Math.Sin(x), Elementary.Sin(Vector512.Create(x)));
            Check(Math.Cos(x), Elementary.Cos(Vector512.Create(x)));
        }
    }

    [Fact]
    public void A_captured_number_is_read_again_by_each_solve()
    {
        double scale = 1;
        var problem = new Problem().WithSource((x, y) => scale * Exp(x));
        double Energy() => problem.Solve(Mesh.UnitSquare(4), Element.RaviartThomas(0)).Energy;
        double first = Energy();
        scale = 3;
        Assert.Equal(9 * first, Energy(), 1e-12);
    }
}
