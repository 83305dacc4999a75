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
