namespace MixedFem.Benchmarks;

/// <summary>
/// The table of how many iterations multigrid needs for ten digits, on three meshes of each family.
/// </summary>
internal sealed class IterationCounts : LinearSolver
{
    private string result = "";

    public static void Print()
    {
        var plain = new Problem().WithSource(1);
        var chequerboard = plain.WithConductivity(p =>
            ((int)(4 * p.X) + (int)(4 * p.Y) + (int)(4 * p.Z)) % 2 == 0 ? 1 : 1e6
        );
        Console.WriteLine(
            "| Meshes | Element | K | Coarse | Medium | Fine |\n|---|---|---|---|---|---|"
        );
        Row("Square", Mesh.UnitSquare, [32, 128, 512], Element.RaviartThomas(0), plain);
        Row("Square", Mesh.UnitSquare, [32, 128, 512], Element.RaviartThomas(0), chequerboard);
        Row("Square", Mesh.UnitSquare, [16, 64, 256], Element.RaviartThomas(2), plain);
        Row("Square", Mesh.UnitSquare, [8, 32, 128], Element.BrezziDouglasMarini(4), plain);
        Row(
            "Square, graded",
            n => Graded(Mesh.UnitSquare(4), n),
            [2_000, 30_000, 500_000],
            Element.RaviartThomas(0),
            plain
        );
        Row("Hexagons", Mesh.Hexagons, [16, 64, 256], Element.Virtual(1), plain);
        Row("Cube", Mesh.UnitCube, [12, 24, 48], Element.RaviartThomas(0), plain);
        Row("Cube", Mesh.UnitCube, [12, 24, 48], Element.RaviartThomas(0), chequerboard);
        Row("Cube", Mesh.UnitCube, [6, 12, 24], Element.RaviartThomas(1), plain);
        Row("Cube", Mesh.UnitCube, [4, 8, 16], Element.RaviartThomas(2), plain);
        Row(
            "Cube, graded",
            n => Graded(Mesh.UnitCube(2), n),
            [5_000, 40_000, 320_000],
            Element.RaviartThomas(0),
            plain
        );

        void Row(
            string name,
            Func<int, Mesh> mesh,
            int[] sizes,
            Element element,
            Problem problem
        ) =>
            Console.WriteLine(
                $"| {name} | {element} | {(problem == plain ? "1" : "chequerboard")} | "
                    + $"{string.Join(" | ", sizes.Select(size => Count(problem, mesh(size), element)))} |"
            );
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

    private static string Count(Problem problem, Mesh mesh, Element element)
    {
        var counter = new IterationCounts();
        problem.Solve(mesh, element, solver: counter);
        return counter.result;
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
