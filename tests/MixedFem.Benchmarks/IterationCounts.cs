namespace MixedFem.Benchmarks;

/// <summary>
/// The table of how many iterations multigrid needs for ten digits, on three meshes of each family.
/// </summary>
internal sealed class IterationCounts : LinearSolver
{
    private string result = "";

    public static void Print()
    {
        var rt0 = Element.RaviartThomas(0);
        var rt1 = Element.RaviartThomas(1);
        var rt2 = Element.RaviartThomas(2);
        Console.WriteLine("| Meshes | Element | K | Coarse | Medium | Fine |");
        Console.WriteLine("|---|---|---|---|---|---|");
        Row("Square", rt0, "1", 32, 128, 512);
        Row("Square", rt0, "chequerboard", 32, 128, 512);
        Row("Square", rt0, "random", 32, 128, 512);
        Row("Square", rt2, "1", 16, 64, 256);
        Row("Square", Element.BrezziDouglasMarini(4), "1", 8, 32, 128);
        Row("Square, graded", rt0, "1", 2_000, 30_000, 500_000);
        Row("Hexagons", Element.Virtual(1), "1", 16, 64, 256);
        Row("Cube", rt0, "1", 12, 24, 48);
        Row("Cube", rt0, "chequerboard", 12, 24, 48);
        Row("Cube", rt0, "random", 12, 24, 48);
        Row("Cube", rt0, "strong along z", 12, 24, 48);
        Row("Cube", rt0, "weak along z", 12, 24, 48);
        Row("Cube", rt0, "oblique", 12, 24, 48);
        Row("Cube", rt1, "1", 6, 12, 24);
        Row("Cube", rt1, "random", 6, 12, 24);
        Row("Cube", rt1, "weak along z", 6, 12, 24);
        Row("Cube", rt2, "1", 4, 8, 16);
        Row("Cube, graded", rt0, "1", 5_000, 40_000, 320_000);
        Row("Flat", rt0, "1", 12, 24, 48);
        Row("Flat", rt1, "1", 6, 12, 24);
        Row("Flat", rt2, "1", 4, 8, 16);
        Row("Flat, folded", rt0, "1", 12, 24, 48);
        Row("Reservoir", rt0, "of case D", 12, 24, 48);
        Row("Reservoir", rt1, "of case D", 6, 12, 24);
    }

    public override IPreparedSolver Prepare(
        HybridSystem system,
        CancellationToken cancellationToken
    )
    {
        var prepared = (ConjugateGradients)Multigrid.Prepare(system, cancellationToken);
        var random = new Random(1);
        prepared.Solve(
            [.. Enumerable.Range(0, system.Size).Select(_ => random.NextDouble())],
            new double[system.Size],
            1e-10
        );
        result = Invariant($"**{prepared.Iterations}** ({system.Size:N0})");
        return prepared;
    }

    private static void Row(string family, Element element, string conductivity, params int[] sizes)
    {
        var counts = sizes.Select(n =>
        {
            var mesh = MeshOf(family, n);
            var counter = new IterationCounts();
            ProblemOf(conductivity, mesh, n).Solve(mesh, element, solver: counter);
            return counter.result;
        });
        Console.WriteLine(
            $"| {family} | {element} | {conductivity} | {string.Join(" | ", counts)} |"
        );
    }

    private static Mesh MeshOf(string family, int n) =>
        family switch
        {
            "Square" => Mesh.UnitSquare(n),
            "Square, graded" => Graded(Mesh.UnitSquare(4), n),
            "Hexagons" => Mesh.Hexagons(n),
            "Cube" => Mesh.UnitCube(n),
            "Cube, graded" => Graded(Mesh.UnitCube(2), n),
            "Flat" => Mesh.Box(new(0, 0, 0), new(1, 1, 0.01), n, n, n),
            "Flat, folded" => MeshOf("Flat", n)
                .Transform(p => new(p.X, p.Y, p.Z + 0.02 * Math.Sin(5 * p.X) * Math.Cos(4 * p.Y))),
            _ => new Reservoir(n, n, n).MakeMesh(),
        };

    /// <summary>
    /// With only one side held, every direction has errors that are hard to smooth.
    /// </summary>
    private static Problem ProblemOf(string conductivity, Mesh mesh, int n)
    {
        var problem = new Problem().WithSource(1).WithNormalFlux(0).WithDirichlet("left", 0);
        var random = new Random(1);
        var decades = Enumerable.Range(0, mesh.CellCount).Select(_ => 6 * random.NextDouble());
        return conductivity switch
        {
            "1" => problem,
            "chequerboard" => problem.WithConductivity(p =>
                ((int)(4 * p.X) + (int)(4 * p.Y) + (int)(4 * p.Z)) % 2 == 0 ? 1 : 1e6
            ),
            "random" => problem.WithConductivity(mesh, decades.Select(k => Math.Pow(10, k))),
            "strong along z" => problem.WithConductivity(new SymmetricTensor(1, 0, 0, 1, 0, 1e4)),
            "weak along z" => problem.WithConductivity(new SymmetricTensor(1, 0, 0, 1, 0, 1e-4)),

            // I + 100 d dᵀ, with d = (0.6, −0.8, 0).
            "oblique" => problem.WithConductivity(new SymmetricTensor(37, -48, 0, 65, 0, 1)),
            _ => new Reservoir(n, n, n).MakeProblem(),
        };
    }

    /// <summary>
    /// Bisects up to that many cells, with diameters like the distance from the origin to the power
    /// 0.85.
    /// </summary>
    private static Mesh Graded(Mesh mesh, int cells)
    {
        if (mesh.CellCount >= cells)
            return mesh;
        var all = Enumerable.Range(0, mesh.CellCount);
        double Distance(int cell) => (mesh.Centroid(cell) - new Point(0, 0)).Length;
        double[] excess =
        [
            .. all.Select(cell => mesh.Diameter(cell) / Math.Pow(Distance(cell), 0.85)),
        ];
        double threshold = 0.7 * excess.Max();
        return Graded(mesh.Refine(all.Where(cell => excess[cell] > threshold)), cells);
    }
}
