namespace MixedFem.Petsc.Tests;

public class AgreementTests : Sandbox
{
    private const string Mumps =
        "-ksp_type preonly -pc_type cholesky -pc_factor_mat_solver_type mumps";

    [SkippableTheory]
    [InlineData(1, "", 2, 2)]
    [InlineData(2, "", 3, 0)]
    [InlineData(4, "", 3, 1)]
    [InlineData(1, Mumps, 3, 0)]
    [InlineData(2, Mumps, 3, 1)]
    [InlineData(4, Mumps, 2, 2)]
    public void Solutions_and_enclosures_are_those_of_the_direct_solver(
        int processes,
        string options,
        int dimension,
        int degree
    )
    {
        RequirePetsc();
        var mesh = (dimension == 2 ? Mesh.UnitSquare(12) : Mesh.UnitCube(4)).WithRegion("lens", p =>
            p.X > 0.5 && p.Y < 0.5
        );
        var problem = new Problem()
            .WithConductivity("lens", 1e4)
            .WithSource(1)
            .WithNormalFlux("top", 0)
            .WithDirichlet("left", 0);
        var element = Element.RaviartThomas(degree);
        var expected = problem.Solve(mesh, element, LinearSolver.Direct);
        var found = problem.Solve(mesh, element, new PetscSolver(processes, options));

        AssertClose(expected.Flux.Coefficients, found.Flux.Coefficients);
        AssertClose(expected.Potential.Coefficients, found.Potential.Coefficients);
        Enclosure theirs = expected.EnergyEnclosure();
        Enclosure ours = found.EnergyEnclosure();
        Assert.True(ours.IsGuaranteed);
        AssertClose([theirs.Lower, theirs.Upper], [ours.Lower, ours.Upper]);
    }

    [SkippableFact]
    public void Contacts_conductors_and_periodic_sides_need_nothing_of_the_solver()
    {
        RequirePetsc();
        var mesh = Mesh.UnitSquare(6)
            .WithInterface("joint", p => p.X == 0.5)
            .WithPeriodicity("bottom", "top");
        var problem = new Problem()
            .WithSource((x, y) => y)
            .WithReaction(2)
            .WithContactResistance("joint", 3)
            .WithFloatingPotential("right", 1);
        double[] Flux(LinearSolver solver) =>
            problem.Solve(mesh, Element.RaviartThomas(1), solver).Flux.Coefficients;

        AssertClose(Flux(LinearSolver.Direct), Flux(new PetscSolver(2)));
    }

    [SkippableFact]
    public void A_goal_and_its_adjoint_are_enclosed_as_by_the_direct_solver()
    {
        RequirePetsc();
        var problem = new Problem().WithSource(1).WithRobin("top", 2, 1);
        Enclosure By(LinearSolver solver) =>
            problem
                .Enclose(Mesh.UnitSquare(6), Goal.MeanPotential(), 0.01, solver: solver)
                .Enclosure;
        Enclosure theirs = By(LinearSolver.Direct);
        Enclosure ours = By(new PetscSolver(2));

        Assert.Equal(theirs.IsGuaranteed, ours.IsGuaranteed);
        AssertClose([theirs.Lower, theirs.Upper], [ours.Lower, ours.Upper]);
    }

    [SkippableFact]
    public void The_same_workers_solve_every_load_after_one_set_up()
    {
        RequirePetsc();
        var system = Systems.Random(Mesh.Hexagons(6), perFacet: 2, fixedShare: 0.2, seed: 3);
        string log = Printed(() =>
        {
            using var prepared = new PetscSolver(3, "-log_view").Prepare(system, default);
            int[] workers = Processes("dotnet");
            var solution = new double[system.Size];
            prepared.Solve(new double[system.Size], solution, 1e-13);
            Assert.All(solution, value => Assert.Equal(0, value));
            prepared.Solve(Systems.Load(system), solution, 1e-13);

            Assert.InRange(Systems.BackwardError(system, solution), 0, 1e-11);
            Assert.Equal(3, workers.Length);
            Assert.Equal(workers, Processes("dotnet"));
        });

        Assert.Matches(@"\nPCSetUp +1 ", log);
        Assert.Matches(@"\nKSPSolve +2 ", log);
    }

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_worker_may_have_no_cell_or_no_unknown(double fixedShare)
    {
        RequirePetsc();
        var system = Systems.Random(Mesh.UnitSquare(1), perFacet: 1, fixedShare, seed: 1);

        Assert.InRange(Systems.BackwardError(system, new PetscSolver(3).Solve(system)), 0, 1e-11);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void Each_cell_and_each_free_facet_has_one_worker(int parts)
    {
        var system = Systems.Random(Mesh.Hexagons(9), perFacet: 1, fixedShare: 0.3, seed: parts);
        var partition = new Partition(system, parts, default);
        int[][] cells = [.. Enumerable.Range(0, parts).Select(p => partition.CellsOf(p).ToArray())];
        int[] facets =
        [
            .. Enumerable.Range(0, parts).SelectMany(p => partition.FacetsOf(p).ToArray()),
        ];

        Assert.Equal(Enumerable.Range(0, system.Mesh.CellCount), cells.SelectMany(c => c).Order());
        Assert.InRange(cells.Max(c => c.Length) - cells.Min(c => c.Length), 0, 1);
        Assert.Equal(
            Enumerable.Range(0, system.Size).Where(f => !system.IsFixed(f)),
            facets.Order()
        );
        Assert.Equal(Enumerable.Range(0, facets.Length), facets.Select(f => partition.Numbers[f]));
    }

    [Fact]
    public void A_cut_crosses_the_fewest_cells_however_flat_they_are()
    {
        var mesh = Mesh.Rectangle(new(0, 0), new(100, 1), 4, 40);
        var partition = new Partition(Systems.CrouzeixRaviart(mesh), 2, default);

        Assert.All(partition.CellsOf(0).ToArray(), cell =>
            Assert.True(mesh.Centroid(cell).Y < 0.5)
        );
    }

    private static void AssertClose(double[] expected, double[] found)
    {
        double difference = expected.Zip(found, (a, b) => Math.Abs(a - b)).Max();
        Assert.InRange(difference, 0, 1e-10 * expected.Max(Math.Abs));
    }
}
