namespace MixedFem.Tests.Solvers;

/// <summary>
/// Hybrid systems made without the library's elements, and residuals taken without its solvers.
/// </summary>
internal static class Systems
{
    /// <summary>
    /// The Crouzeix–Raviart stiffness matrices, which are those of hybridised RT0. The boundary is
    /// fixed.
    /// </summary>
    public static HybridSystem CrouzeixRaviart(Mesh mesh, Func<Point, double> conductivity = null)
    {
        var system = new HybridSystem(
            mesh,
            1,
            [.. Enumerable.Range(0, mesh.FacetCount).Select(mesh.Topology.IsBoundary)]
        );
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var normals = mesh.FacetsOf(cell)
                .Select(f => (mesh.CellsOfFacet(f)[0] == cell ? 1 : -1) * mesh.ScaledNormal(f))
                .ToArray();
            double weight =
                (conductivity?.Invoke(mesh.Centroid(cell)) ?? 1) / mesh.CellMeasure(cell);
            var matrix = system.WritableMatrix(cell);
            for (int i = 0; i < matrix.Length; i++)
                matrix[i] = weight * normals[i / normals.Length].Dot(normals[i % normals.Length]);
        }

        return system;
    }

    /// <summary>
    /// Random symmetric cell matrices with a dominant diagonal, and a random share of fixed facets.
    /// </summary>
    public static HybridSystem Random(Mesh mesh, int perFacet, double fixedShare, int seed)
    {
        var random = new Random(seed);
        var system = new HybridSystem(
            mesh,
            perFacet,
            [.. Enumerable.Range(0, mesh.FacetCount).Select(_ => random.NextDouble() < fixedShare)]
        );
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var matrix = system.WritableMatrix(cell);
            for (int i = 0, n = system.CellOrder(cell); i < n; i++)
            {
                for (int j = 0; j <= i; j++)
                    matrix[i * n + j] = matrix[j * n + i] =
                        i == j ? n / 2.0 : random.NextDouble() - 0.5;
            }
        }

        return system;
    }

    public static double[] Load(HybridSystem system)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, system.Size).Select(_ => random.NextDouble() - 0.3)];
    }

    public static double[] Solve(
        this LinearSolver solver,
        HybridSystem system,
        double tolerance = 1e-12
    )
    {
        using var prepared = solver.Prepare(system, default);
        double[] solution = [.. Enumerable.Repeat(double.NaN, system.Size)];
        prepared.Solve(Load(system), solution, tolerance);
        return solution;
    }

    /// <summary>
    /// The largest residual of a row over the sum of its terms' sizes. A fixed unknown must be
    /// zero.
    /// </summary>
    public static double BackwardError(HybridSystem system, double[] solution)
    {
        double[] residual = Load(system);
        double[] scale = [.. residual.Select(Math.Abs)];
        int perFacet = system.UnknownsPerFacet;
        for (int cell = 0; cell < system.Mesh.CellCount; cell++)
        {
            int[] unknowns =
            [
                .. system
                    .Mesh.FacetsOf(cell)
                    .SelectMany(facet => Enumerable.Range(facet * perFacet, perFacet)),
            ];
            var matrix = system.CellMatrix(cell);
            for (int i = 0; i < matrix.Length; i++)
            {
                double term = matrix[i] * solution[unknowns[i % unknowns.Length]];
                residual[unknowns[i / unknowns.Length]] -= term;
                scale[unknowns[i / unknowns.Length]] += Math.Abs(term);
            }
        }

        return Enumerable
            .Range(0, system.Size)
            .Select(i =>
                Math.Abs(system.IsFixed(i / perFacet) ? solution[i] : residual[i] / scale[i])
            )
            .Aggregate(0.0, Math.Max);
    }

    /// <summary>
    /// Rings of triangles around the origin, each smaller than the last by the same factor.
    /// </summary>
    public static Mesh GradedDisc(int rings, int sectors)
    {
        double[] Vertex(int i)
        {
            double radius = Math.Exp(-2 * Math.PI / sectors * (i / sectors));
            double angle = 2 * Math.PI * (i % sectors) / sectors;
            return [radius * Math.Cos(angle), radius * Math.Sin(angle)];
        }

        int Next(int i) => i - i % sectors + (i + 1) % sectors;
        int[][] Pair(int i) =>
            [
                [i, Next(i), Next(i) + sectors],
                [i, Next(i) + sectors, i + sectors],
            ];
        return Mesh.FromArrays(
            [.. Enumerable.Range(0, (rings + 1) * sectors).Select(Vertex)],
            [.. Enumerable.Range(0, rings * sectors).SelectMany(Pair)]
        );
    }

    public static T WithThreads<T>(int threads, Func<T> work) =>
        Task.Run(() =>
        {
            Loops.Threads = threads;
            return work();
        }).Result;
}
