using System.Globalization;
using static System.Math;
using static MixedFem.JetMath;

namespace MixedFem.Tests;

/// <summary>The problems, meshes and tables that the numerical tests share.</summary>
internal static class Cases
{
    public static SymmetricTensor Tensor(int dimension) =>
        dimension == 2 ? new(xx: 3, xy: 1, yy: 2) : new(3, 1, 0, 2, 0.5, 1);

    public static Problem Sines(int dimension) =>
        dimension == 2
            ? Problem.Manufactured((x, y) => Sin(PI * x) * Sin(PI * y))
            : Problem.Manufactured((x, y, z) => Sin(PI * x) * Sin(PI * y) * Sin(PI * z));

    public static Problem Anisotropic(int dimension) =>
        dimension == 2
            ? Problem.Manufactured((x, y) => Exp(x) * Sin(2 * y), Tensor(2))
            : Problem.Manufactured((x, y, z) => Exp(x + z / 2) * Sin(2 * y + z), Tensor(3));

    public static Problem Harmonic(int dimension) =>
        dimension == 2
            ? Problem.Manufactured((x, y) => Exp(x) * Sin(y))
            : Problem.Manufactured((x, y, z) => Exp(x) * Sin(0.6 * y + 0.8 * z));

    /// <summary>NAFEMS T4: a plate with a hot base, cooled on two sides.</summary>
    public static Example PlateT4 =>
        new(
            "NAFEMS T4",
            new Problem()
                .WithConductivity(52)
                .WithRobin(750, 0)
                .WithNormalFlux("left", 0)
                .WithDirichlet("bottom", 100),
            Mesh.Rectangle((0, 0), (0.6, 1), 3, 5)
        );

    /// <summary>ISO 10211, case 2: a roof with an aluminium profile.</summary>
    public static Example Roof
    {
        get
        {
            static Outline Box(double left, double right, double bottom, double top) =>
                Outline.Rectangle((left / 1000, bottom / 1000), (right / 1000, top / 1000));
            var mesh = new Domain(Box(0, 500, 0, 47.5), "insulation")
                .WithRegion("concrete", Box(0, 500, 41.5, 47.5))
                .WithRegion("wood", Box(0, 15, 36.5, 41.5))
                .WithRegion("aluminium", Box(0, 500, 0, 1.5))
                .WithRegion("aluminium", Box(0, 1.5, 0, 36.5))
                .WithRegion("aluminium", Box(0, 15, 35, 36.5))
                .Triangulate(0.02);
            var problem = new Problem()
                .WithConductivity("insulation", 0.029)
                .WithConductivity("concrete", 1.15)
                .WithConductivity("wood", 0.12)
                .WithConductivity("aluminium", 230)
                .WithNormalFlux(0)
                .WithRobin("top", 1 / 0.06, 0)
                .WithRobin("bottom", 1 / 0.11, 20);
            return new("ISO 10211, case 2", problem, mesh);
        }
    }

    /// <summary>The roof's temperatures, as FEniCSx and FreeFEM give them to 0.005 K.</summary>
    public static (Point Point, double Value)[] RoofTemperatures =>
        [
            ((0, 0.0475), 7.064),
            ((0.5, 0.0475), 0.761),
            ((0, 0.0415), 7.897),
            ((0.015, 0.0415), 6.273),
            ((0.5, 0.0415), 0.828),
            ((0, 0.0365), 16.408),
            ((0.015, 0.0365), 16.333),
            ((0, 0), 16.767),
            ((0.5, 0), 18.334),
        ];

    /// <summary>The outward normal on a side of the unit square or cube.</summary>
    public static Vector NormalOf(Mesh mesh, string side) =>
        mesh.FacetNormal(mesh.FacetsIn(side)[0]);

    /// <summary>
    /// The Robin condition on a flat side that a manufactured solution satisfies.
    /// </summary>
    public static Problem WithExactRobin(
        this Problem problem,
        Mesh mesh,
        string side,
        Func<Point, double> h
    )
    {
        var normal = NormalOf(mesh, side);
        return problem.WithRobin(side, h, p =>
            problem.ExactPotential(p) - problem.ExactFlux(p).Dot(normal) / h(p)
        );
    }

    public static Problem Polynomial(int dimension, int degree) =>
        dimension == 2
            ? Problem.Manufactured(
                (x, y) => Pow(0.3 + x - 0.6 * y, degree) + Pow(y - 0.2 * x, degree),
                Tensor(2)
            )
            : Problem.Manufactured(
                (x, y, z) => Pow(0.3 + x - 0.6 * y + 0.4 * z, degree) + Pow(y - z, degree),
                Tensor(3)
            );

    public static Mesh Unit(int dimension, int n) =>
        dimension == 2 ? Mesh.UnitSquare(n) : Mesh.UnitCube(n);

    public static Mesh Motor =>
        Mesh.Read(
            Directory.GetFiles(
                Repository.File("notebooks"),
                "motor.msh",
                SearchOption.AllDirectories
            )[0]
        );

    public static Problem MotorProblem =>
        new Problem()
            .WithConductivity("iron", 1.0 / 5200)
            .WithSource("coil", 1)
            .WithDirichlet("rim", 0)
            .WithNormalFlux("horizontal axis", 0);

    public static Element ElementNamed(string name) =>
        name[0] switch
        {
            'R' => Element.RaviartThomas(int.Parse(name[2..], CultureInfo.InvariantCulture)),
            'B' => Element.BrezziDouglasMarini(int.Parse(name[3..], CultureInfo.InvariantCulture)),
            _ => Element.Virtual(int.Parse(name[3..], CultureInfo.InvariantCulture)),
        };

    /// <summary>The unit square or cube with its inner vertices moved at random.</summary>
    public static Mesh Shaken(int dimension, int n, int seed)
    {
        var random = new Random(seed);
        double Shake(double x) => x is > 0 and < 1 ? x + (random.NextDouble() - 0.5) * 0.35 / n : x;
        return Unit(dimension, n).Transform(p => new(Shake(p.X), Shake(p.Y), Shake(p.Z)));
    }

    /// <summary>
    /// The same cells without their names, with the vertices and the cells in a random order.
    /// </summary>
    public static Mesh Shuffled(Mesh mesh, int seed)
    {
        var random = new Random(seed);
        int[] order = [.. Enumerable.Range(0, mesh.VertexCount)];
        int[] place = new int[mesh.VertexCount];
        random.Shuffle(order);
        foreach (var (index, vertex) in order.Index())
            place[vertex] = index;
        int[][] cells =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .Select(cell => mesh.VerticesOf(cell).Select(vertex => place[vertex]).ToArray()),
        ];
        random.Shuffle(cells);
        foreach (int[] cell in cells)
        {
            if (mesh.IsSimplicial)
                random.Shuffle(cell);
            else
                Array.Reverse(cell);
        }

        return Mesh.FromArrays(
            [.. order.Select(mesh.Vertex).Select(p => new[] { p.X, p.Y, p.Z }[..mesh.Dimension])],
            cells
        );
    }

    /// <summary>
    /// The rows of a CSV file in tests/data or elsewhere in the checkout, by column name.
    /// </summary>
    public static Dictionary<string, string>[] Table(string path)
    {
        string[][] lines =
        [
            .. File.ReadLines(Repository.File(path)).Select(line => line.Split(',')),
        ];
        return [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    public static void Close(double expected, double actual, double relative, string what = "") =>
        Assert.True(
            Abs(actual - expected) <= relative * Abs(expected),
            $"{what} is {actual:R}, not {expected:R}: off by {actual / expected - 1:0.0e0}"
        );

    /// <summary>
    /// The largest jump of the flux through a facet, read from both cells' polynomials, relative to
    /// the largest flux.
    /// </summary>
    public static double NormalJump(Solution s)
    {
        double jump = s.IntegrateOverFacets(e =>
                e.IsInterior ? Abs(e.Jump(s.Flux).Dot(e.Normal)) : 0
            )
            .Max();
        return jump / s.IntegrateOverFacets(e => Abs(e.Inside.Value(s.Flux).Dot(e.Normal))).Max();
    }
}
