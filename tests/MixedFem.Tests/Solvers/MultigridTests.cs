namespace MixedFem.Tests.Solvers;

public class MultigridTests
{
    private static readonly Dictionary<string, Func<Point, double>> Conductivities = new()
    {
        ["uniform"] = _ => 1,
        ["chequerboard"] = p =>
            ((int)(4 * p.X) + (int)(4 * p.Y) + (int)(4 * p.Z)) % 2 == 0 ? 1 : 1e6,
        ["island"] = p =>
            Math.Max(Math.Abs(p.X - 0.5), Math.Abs(p.Y - 0.5)) < 0.25 && p.Z < 0.75 ? 1e6 : 1,
    };

    [Theory]
    [InlineData(2, "uniform")]
    [InlineData(2, "chequerboard")]
    [InlineData(2, "island")]
    [InlineData(3, "uniform")]
    [InlineData(3, "chequerboard")]
    public void The_iteration_count_is_level_under_refinement(int dimension, string conductivity)
    {
        Mesh[] meshes =
            dimension == 2
                ? [Mesh.UnitSquare(24), Mesh.UnitSquare(96)]
                : [Mesh.UnitCube(16), Mesh.UnitCube(28)];
        int[] counts =
        [
            .. meshes.Select(mesh =>
                Iterations(Systems.CrouzeixRaviart(mesh, Conductivities[conductivity]))
            ),
        ];

        Assert.InRange(counts[1], 1, Math.Min(counts[0] + 5, dimension == 2 ? 25 : 35));
    }

    [Theory]
    [InlineData(2, 1, 25)]
    [InlineData(2, 4, 32)]
    [InlineData(3, 2, 38)]
    public void The_count_stays_low_at_higher_degree(int dimension, int degree, int most)
    {
        var mesh = dimension == 2 ? Mesh.UnitSquare(20) : Mesh.UnitCube(4);
        var counter = new Counter();
        new Problem().WithSource(1).Solve(mesh, Element.RaviartThomas(degree), counter);

        Assert.InRange(counter.Count, 1, most);
    }

    [Theory]
    [InlineData("flat", 0, 25)]
    [InlineData("folded", 0, 35)]
    [InlineData("long", 0, 25)]
    [InlineData("anisotropic", 0, 25)]
    [InlineData("rough", 0, 30)]
    [InlineData("flat", 1, 45)]
    [InlineData("folded", 1, 45)]
    [InlineData("rough", 1, 55)]
    public void Strong_couplings_leave_the_count_bounded(string name, int degree, int most)
    {
        foreach (int n in degree == 0 ? new[] { 8, 16 } : [4, 8])
        {
            var counter = new Counter();
            SolveHard(name, n, degree, counter);
            Assert.InRange(counter.Count, 1, most);
        }
    }

    [Theory]
    [InlineData("rough", 0, 14)]
    [InlineData("folded", 1, 9)]
    public void Hard_problems_get_the_direct_solution_on_any_threads(string name, int degree, int n)
    {
        double[] Flux(LinearSolver solver, int threads) =>
            Systems.WithThreads(threads, () =>
                SolveHard(name, n, degree, solver).Flux.Coefficients
            );
        double[] direct = Flux(LinearSolver.Direct, 2);
        double[] iterated = Flux(LinearSolver.Multigrid, 1);

        double difference = direct.Zip(iterated, (a, b) => Math.Abs(a - b)).Max();
        Assert.InRange(difference, 0, 1e-10 * direct.Max(Math.Abs));
        Assert.Equal(iterated, Flux(LinearSolver.Multigrid, 5));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_cycle_is_symmetric_and_definite(int perFacet)
    {
        // Each cell ties two of its facets at random, which gives long lines and closed ones.
        var system = Systems.Random(Systems.GradedDisc(60, 60), perFacet, 0.01, seed: 2);
        var random = new Random(3);
        for (int cell = 0; cell < system.Mesh.CellCount; cell++)
        {
            var matrix = system.WritableMatrix(cell);
            int i = perFacet * random.Next(3);
            int j = (i + perFacet) % (3 * perFacet);
            foreach (var (row, column) in new[] { (i, i), (j, j), (i, j), (j, i) })
                matrix[row * 3 * perFacet + column] += row == column ? 1e4 : -1e4;
        }

        var space = new FacetSpace(system);
        using var hierarchy = new Hierarchy(space);
        double[] Vector() =>
            [.. Enumerable.Range(0, space.Size).Select(_ => random.NextDouble() - 0.5)];
        double[] Cycled(double[] load)
        {
            double[] x = Vector();
            hierarchy.Cycle(x, load, Vector());
            return x;
        }

        double[] a = Vector();
        double[] b = Vector();
        double energy = Vectors.Dot(a, Cycled(a));
        Assert.False(space.IsEven);
        Assert.True(energy > 0);
        Assert.Equal(Vectors.Dot(a, Cycled(b)), Vectors.Dot(b, Cycled(a)), 1e-10 * energy);
        Iterations(system);
    }

    [Theory]
    [InlineData(2, 0, true)]
    [InlineData(2, 2, false)]
    [InlineData(3, 0, false)]
    public void The_solution_and_its_bound_are_those_of_the_direct_solver(
        int dimension,
        int degree,
        bool isSealed
    )
    {
        var mesh = (dimension == 2 ? Mesh.UnitSquare(16) : Mesh.UnitCube(4)).WithRegion(
            "island",
            p => Conductivities["island"](p) > 1
        );
        var problem = new Problem()
            .WithConductivity("island", 1e8)
            .WithNormalFlux(0)
            .WithNormalFlux("left", -1);
        problem = isSealed ? problem.WithNormalFlux("right", 1) : problem.WithDirichlet("right", 0);
        Estimate With(LinearSolver solver) =>
            Estimator.Guaranteed.Estimate(
                problem.Solve(mesh, Element.RaviartThomas(degree), solver)
            );
        Estimate direct = With(LinearSolver.Direct);
        Estimate iterated = With(LinearSolver.Multigrid);

        Assert.True(iterated.IsGuaranteed);
        Assert.Equal(1, iterated.Solution.FluxThrough("right"), 1e-12);
        Assert.Equal(direct.Total, iterated.Total, 1e-6 * direct.Total);
    }

    [Fact]
    public void A_multiple_of_the_first_load_needs_no_iterations()
    {
        var system = Systems.CrouzeixRaviart(Mesh.UnitSquare(20));
        using var prepared = (ConjugateGradients)LinearSolver.Multigrid.Prepare(system, default);
        double[] load = Systems.Load(system);
        var solution = new double[system.Size];
        prepared.Solve(Array.ConvertAll(load, entry => -3 * entry), solution, 1e-12);
        prepared.Solve(load, solution, 1e-11);
        Assert.Equal(0, prepared.Iterations);
        Assert.InRange(Systems.BackwardError(system, solution), 0, 1e-10);

        // One that is only close is still solved for.
        load[system.Fixed.AsSpan().IndexOf(false)] += 1e-4;
        prepared.Solve(load, solution, 1e-12);
        using var direct = LinearSolver.Direct.Prepare(system, default);
        var exact = new double[system.Size];
        direct.Solve(load, exact, 0);
        Assert.InRange(exact.Zip(solution, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-10);
    }

    [Fact]
    public void Grading_over_thirty_decades_costs_no_iterations() =>
        Assert.InRange(Iterations(Systems.CrouzeixRaviart(Systems.GradedDisc(200, 18))), 1, 25);

    [Fact]
    public void The_result_is_the_same_to_the_bit_for_any_number_of_threads()
    {
        var system = Systems.CrouzeixRaviart(Mesh.UnitSquare(100), Conductivities["chequerboard"]);

        Assert.Equal(
            Systems.WithThreads(1, () => LinearSolver.Multigrid.Solve(system)),
            Systems.WithThreads(5, () => LinearSolver.Multigrid.Solve(system))
        );
    }

    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(1, 3, 1)]
    [InlineData(6, 1, 0.5)]
    [InlineData(6, 4, 0)]
    public void Any_definite_system_is_solved(int n, int perFacet, double fixedShare) =>
        Iterations(Systems.Random(Mesh.Squares(n), perFacet, fixedShare, 6));

    [Fact]
    public void A_matrix_that_is_not_definite_is_refused()
    {
        var system = Systems.CrouzeixRaviart(Mesh.UnitSquare(10), p => p.X < 0.5 ? 1 : -1);

        Assert.Throws<SolverException>(() => LinearSolver.Multigrid.Solve(system));
    }

    [Fact]
    public void On_flat_and_sheared_cells_multigrid_gives_up_and_the_automatic_choice_factors_instead()
    {
        var system = Systems.CrouzeixRaviart(
            Mesh.UnitCube(7).Transform(p => new(p.X + 0.4 * p.Z, p.Y - 0.7 * p.Z, 1e-3 * p.Z))
        );

        Assert.Contains(
            "did not converge",
            Assert.Throws<SolverException>(() => new MultigridSolver(8).Solve(system)).Message
        );
        Assert.Equal(
            LinearSolver.Direct.Solve(system),
            new AutomaticSolver(multigridFrom: 0).Solve(system)
        );
    }

    [Fact]
    public void The_token_stops_an_iteration()
    {
        using var source = new CancellationTokenSource();
        var system = Systems.CrouzeixRaviart(Mesh.UnitSquare(4));
        using var prepared = LinearSolver.Multigrid.Prepare(system, source.Token);
        source.Cancel();

        Assert.ThrowsAny<OperationCanceledException>(() =>
            prepared.Solve(Systems.Load(system), new double[system.Size], 1e-9)
        );
    }

    private static Solution SolveHard(string name, int n, int degree, LinearSolver solver)
    {
        var cube = Mesh.UnitCube(n);
        var mesh = name switch
        {
            "flat" => cube.Transform(p => new(p.X, p.Y, 1e-3 * p.Z)),
            "folded" => cube.Transform(p => new(p.X, p.Y, 0.01 * (p.Z + Math.Sin(5 * p.X * p.Y)))),
            "long" => cube.Transform(p => new(100 * p.X, p.Y, p.Z)),
            _ => cube,
        };
        var random = new Random(n);
        var decades = Enumerable.Range(0, mesh.CellCount).Select(_ => 6 * random.NextDouble());
        var problem = new Problem().WithSource(1).WithNormalFlux(0).WithDirichlet("left", 0);
        problem = name switch
        {
            "anisotropic" => problem.WithConductivity(new SymmetricTensor(1, 0, 0, 1e4, 0, 1e-2)),
            "rough" => problem.WithConductivity(mesh, decades.Select(k => Math.Pow(10, k))),
            _ => problem,
        };
        return problem.Solve(mesh, Element.RaviartThomas(degree), solver);
    }

    /// <summary>
    /// The iterations for twelve digits, once the residual has been checked without the solver.
    /// </summary>
    private static int Iterations(HybridSystem system)
    {
        using var prepared = (ConjugateGradients)LinearSolver.Multigrid.Prepare(system, default);
        var solution = new double[system.Size];
        prepared.Solve(Systems.Load(system), solution, 1e-12);
        Assert.InRange(Systems.BackwardError(system, solution), 0, 1e-10);
        return prepared.Iterations;
    }

    /// <summary>Catches the system of a real element.</summary>
    private sealed class Counter : LinearSolver
    {
        public int Count { get; private set; }

        public override IPreparedSolver Prepare(
            HybridSystem system,
            CancellationToken cancellationToken
        )
        {
            Count = Iterations(system);
            return Multigrid.Prepare(system, cancellationToken);
        }
    }
}
