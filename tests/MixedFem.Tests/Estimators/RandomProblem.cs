using static MixedFem.Tests.Cases;

namespace MixedFem.Tests.Estimators;

/// <summary>
/// Two materials meet at x = 1/2, with K = K₀ on the left and c K₀ on the right. For u = (x −
/// 1/2) P / c, with one polynomial P, both u and the normal flux are continuous there.
/// </summary>
internal sealed class RandomProblem
{
    public RandomProblem(Random random, int dimension)
    {
        double Any() => 2 * random.NextDouble() - 1;
        int k = random.Next(dimension == 2 ? 4 : 2);
        int degree = random.Next(k + 5);
        Element =
            random.Next(2) == 0 ? Element.RaviartThomas(k) : Element.BrezziDouglasMarini(k + 1);
        double contrast = random.Next(3) == 0 ? 1 : Math.Pow(10, 8 * Any());
        var tensor = RandomTensor(random, dimension);
        var terms = Enumerable
            .Range(0, 4)
            .Select(_ =>
                (
                    Size: Any(),
                    Axes: random.GetItems(
                        Enumerable.Range(0, dimension).ToArray(),
                        random.Next(degree + 1)
                    )
                )
            )
            .ToArray();
        var left = Jet.OfPoint(
            (x, y, z) =>
            {
                Jet sum = 0;
                foreach (var (size, axes) in terms)
                {
                    Jet product = size;
                    foreach (int axis in axes)
                        product *=
                            axis == 0 ? x
                            : axis == 1 ? y
                            : z;
                    sum += product;
                }

                return (x - 0.5) * sum;
            }
        );
        Jet Potential(Point p) => p.X <= 0.5 ? left(p) : left(p) / contrast;
        ExactValues Values(Point p) =>
            ExactSolution.Differentiate(left(p), tensor, default) is var values && p.X > 0.5
                ? values with
                {
                    Potential = values.Potential / contrast,
                }
                : values;
        var problem = new Problem()
            .WithConductivity(tensor)
            .WithConductivity("right half", contrast * tensor)
            .WithSource(p => Values(p).Source)
            .Solved(new(ScalarData.Of(Potential, dimension), Values));
        var mesh = RandomMesh(random, dimension);
        foreach (string side in mesh.Boundaries)
        {
            double h = Math.Pow(10, 1 + 7 * Any());
            double slope = random.Next(2) * random.NextDouble();
            problem = random.Next(3) switch
            {
                0 => problem.WithExactNormalFlux(side),
                1 => problem.WithExactRobin(mesh, side, p => h * (1 + slope * (p.X + p.Y))),
                _ => problem,
            };
        }

        Problem = problem;
        Mesh = mesh.WithRegion("left half", p => p.X < 0.5)
            .WithInterface("middle", p => p.X == 0.5);
    }

    public Problem Problem { get; }

    public Mesh Mesh { get; }

    public Element Element { get; }

    /// <summary>The exact energy, by the quadrature of a solution.</summary>
    public double Energy(Solution solution)
    {
        double energy = solution
            .IntegrateOverCells(x => x.Resistivity.Quadratic(Problem.ExactFlux(x.Position)))
            .Sum();
        energy += solution
            .IntegrateOverFacets(e =>
                e.IsRobin
                    ? Math.Pow(Problem.ExactFlux(e.Position).Dot(e.Normal), 2) / e.RobinCoefficient
                    : 0
            )
            .Sum();
        return energy;
    }

    private static SymmetricTensor RandomTensor(Random random, int dimension)
    {
        Vector Row() =>
            new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        Vector a = Row();
        Vector b = Row();
        Vector c = Row();
        return dimension == 2
            ? new(a.Dot(a) + 0.01, a.Dot(b), b.Dot(b) + 0.01)
            : new(a.Dot(a) + 0.01, a.Dot(b), a.Dot(c), b.Dot(b) + 0.01, b.Dot(c), c.Dot(c) + 0.01);
    }

    private static Mesh RandomMesh(Random random, int dimension)
    {
        int n = dimension == 2 ? 2 * random.Next(1, 4) : 2;
        double Shake(double x) => x is > 0 and < 1 ? x + (random.NextDouble() - 0.5) * 0.35 / n : x;
        var mesh = Unit(dimension, n)
            .Transform(p => new(p.X == 0.5 ? 0.5 : Shake(p.X), Shake(p.Y), Shake(p.Z)))
            .WithRegion("right half", p => p.X > 0.5);
        for (int round = random.Next(dimension == 2 ? 4 : 2); round > 0; round--)
            mesh = mesh.Refine([random.Next(mesh.CellCount)]);
        return mesh;
    }
}
