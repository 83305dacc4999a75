using MixedFem.Problems;

namespace MixedFem;

/// <summary>A ready problem with its first mesh.</summary>
/// <param name="Name">What it is known as.</param>
/// <param name="Problem">The problem.</param>
/// <param name="Mesh">A coarse mesh to start from.</param>
public sealed record Example(string Name, Problem Problem, Mesh Mesh)
{
    /// <summary>
    /// Gives the problem and the mesh: <c>var (problem, mesh) = Examples.LShape;</c>.
    /// </summary>
    public void Deconstruct(out Problem problem, out Mesh mesh)
    {
        problem = Problem;
        mesh = Mesh;
    }

    /// <summary>The name, the mesh and the problem.</summary>
    public override string ToString() => $"{Name}\n{Mesh}\n{Problem}";
}

/// <summary>The standard problems with a singular solution.</summary>
public static class Examples
{
    /// <summary>
    /// Example 2 of Barrios, Bustinza and Campos (2020): u = r^(2/3) sin(2θ/3) on (−1, 1)² without
    /// its fourth quadrant. The two sides at the re-entrant corner are named corner, and the others
    /// left, right, bottom and top.
    /// </summary>
    public static Example LShape =>
        field ??= new(
            "L-shape",
            Harmonic(new Problem(), 2.0 / 3, _ => (1, -Math.PI / 2, 1)),
            FourSquares().Where(p => p.X < 0 || p.Y > 0, "corner")
        );

    /// <summary>
    /// Section 5.1 of Ainsworth (2007): u = (r^(2/3) − r³) sin(2θ/3) on three quarters of the unit
    /// disc. Its boundary parts are corner and arc, and refinement follows the arc. The Dirichlet
    /// data are those of u on each mesh's own boundary.
    /// </summary>
    public static Example Sector =>
        field ??= new(
            "Sector",
            Problem.Manufactured(
                (x, y) =>
                    (JetMath.Cbrt(x * x + y * y) - JetMath.Pow(x * x + y * y, 1.5))
                    * JetMath.Sin(2 * JetMath.Angle(x, y) / 3)
            ),
            SectorMesh()
        );

    /// <summary>
    /// Kellogg's checkerboard on (−1, 1)²: K = 161.45 in the region high, the first and third
    /// quadrants, and 1 in the region low. The solution behaves as r^0.1, and its energy is
    /// 0.319238044578542.
    /// </summary>
    public static Example Kellogg => field ??= KelloggExample();

    /// <summary>
    /// The Fichera corner: (−1, 1)³ without [0, 1]³, with f = 1 and u = 0 on the boundary. Its
    /// solution is not known. The three faces at the corner are named corner.
    /// </summary>
    public static Example Fichera =>
        field ??= new(
            "Fichera corner",
            new Problem().WithSource(1),
            Mesh.Box((-1, -1, -1), (1, 1, 1), 2, 2, 2)
                .Where(p => p.X < 0 || p.Y < 0 || p.Z < 0, "corner")
        );

    private static Mesh FourSquares() =>
        Mesh.CrissCross(2).Transform(p => new(2 * p.X - 1, 2 * p.Y - 1));

    private static Mesh SectorMesh()
    {
        double c = Math.Sqrt(0.5);
        return Mesh.FromArrays(
                [
                    [0, 0],
                    [1, 0],
                    [c, c],
                    [0, 1],
                    [-c, c],
                    [-1, 0],
                    [-c, -c],
                    [0, -1],
                ],
                [.. Enumerable.Range(1, 6).Select(i => new[] { 0, i, i + 1 })]
            )
            .WithBoundary("corner", p => double.Hypot(p.X, p.Y) < 0.75)
            .WithBoundary("arc", p => double.Hypot(p.X, p.Y) > 0.75)
            .WithCircle("arc", (0, 0), 1)
            .Straightened()
            .RefineUniformly();
    }

    private static Example KelloggExample()
    {
        const double High = 161.4476387975881;
        const double Gamma = 0.1;
        const double Rho = Math.PI / 4;
        const double Sigma = -14.92256510455152;
        const double Right = Math.PI / 2;
        double[] amplitudes = [Right - Sigma, Rho, Sigma, Right - Rho];
        double[] phases = [Rho - Right, Sigma - 2 * Right, -2 * Right - Rho, -3 * Right - Sigma];
        var problem = Harmonic(new Problem().WithConductivity("high", High), Gamma, p =>
        {
            int quadrant = (int)(JetMath.Angle(p.X, p.Y) / Right);
            return (
                Math.Cos(Gamma * amplitudes[quadrant]),
                Gamma * phases[quadrant],
                quadrant % 2 == 0 ? High : 1
            );
        });
        return new(
            "Kellogg's checkerboard",
            problem,
            FourSquares()
                .WithRegion("high", p => p.X * p.Y > 0)
                .WithRegion("low", p => p.X * p.Y < 0)
        );
    }

    /// <summary>
    /// The problem with the solution u = a r^γ cos(γθ + φ), where a, φ and K may differ between
    /// sectors.
    /// </summary>
    private static Problem Harmonic(
        Problem problem,
        double gamma,
        Func<Point, (double Amplitude, double Phase, double Conductivity)> sector
    )
    {
        (double Value, Vector Gradient) Potential(Point p)
        {
            var (amplitude, phase, _) = sector(p);
            double squared = p.X * p.X + p.Y * p.Y;
            double size = amplitude * Math.Pow(squared, gamma / 2);
            var (sin, cos) = Math.SinCos(gamma * JetMath.Angle(p.X, p.Y) + phase);
            return (
                size * cos,
                gamma * size / squared * new Vector(cos * p.X + sin * p.Y, cos * p.Y - sin * p.X)
            );
        }

        var data = new ScalarData("")
        {
            Dimension = 2,
            Function = p => Potential(p).Value,
            WithGradient = Potential,
        };
        return problem.Solved(
            new(data, p =>
                Potential(p) is var (value, gradient)
                    ? new(value, -sector(p).Conductivity * gradient, 0)
                    : default
            )
        );
    }
}
