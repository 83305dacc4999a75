using System.Diagnostics;

namespace MixedFem.Petsc.Tests;

public class FailureTests : Sandbox
{
    // Richardson's iteration with a tiny step neither converges nor diverges.
    private const string Endless =
        "-ksp_type richardson -ksp_richardson_scale 1e-30 -pc_type none -ksp_max_it 2000000000";

    [Fact]
    public void A_missing_launcher_is_named_and_the_contrast_is_not_blamed()
    {
        var problem = new Problem().WithSource(1).WithConductivity(p => p.X < 0.5 ? 1 : 1e8);
        var solver = new PetscSolver(launcher: ["no-such-mpiexec --flag"]);
        var failure = Assert.Throws<SolverException>(() =>
            problem.Solve(Mesh.UnitSquare(2), Element.RaviartThomas(0), solver)
        );

        Assert.StartsWith("The launcher \"no-such-mpiexec --flag\"", failure.Message);
        Assert.Contains("openmpi-bin", failure.Message);
    }

    [Fact]
    public void A_launcher_that_ends_at_once_gives_its_code() =>
        Assert.Matches("did not start.*false ended with code 1", Refusal(new(launcher: ["false"])));

    [Fact]
    public void A_missing_folder_is_named() =>
        Assert.Contains("no folder", Refusal(new(folder: Path.Combine(Folder, "absent"))));

    [Fact]
    public void Arguments_are_checked_at_once()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new PetscSolver(processes: 0));
        Assert.Throws<ArgumentException>(() => new PetscSolver(launcher: []));
        Assert.Throws<ArgumentException>(() => new PetscSolver(library: " "));
    }

    [Theory]
    [InlineData("ksp_type cg", "ksp_type")]
    [InlineData("-ksp_type cg; touch file", "touch")]
    public void A_stray_word_in_the_options_is_refused(string options, string word) =>
        Assert.Contains($"{word} is neither", Refusal(new(options: options)));

    [SkippableTheory]
    [InlineData("-pc_type hyper", "hyper.*Correct the options")]
    [InlineData("-ksp_tpye gmres -options_left 0", "did not use -ksp_tpye. Correct")]
    [InlineData("-ksp_max_it many", "many.*Check the options")]
    [InlineData("-pc_type none -ksp_max_it 3", "DIVERGED_ITS after 3 iterations. Raise")]
    public void A_bad_option_or_divergence_gives_cause_and_cure(string options, string pattern)
    {
        RequirePetsc();
        Assert.Matches(pattern, Refusal(new(2, options)));
    }

    [SkippableFact]
    public void A_missing_library_is_named()
    {
        RequirePetsc();
        Assert.Matches("/no/libpetsc.so.*PETSC_DIR", Refusal(new(library: "/no/libpetsc.so")));
    }

    [SkippableTheory]
    [InlineData("libpetsc64_real.so.*", "64-bit integers")]
    [InlineData("libpetsc_complex.so.*", "complex scalars")]
    public void A_build_with_other_types_is_refused(string name, string cause)
    {
        RequirePetsc();
        string library = MixedFem.Tests.Programs.FindLibrary(name);
        Skip.If(library is null, $"{name} is not installed.");

        Assert.Matches($"{cause}. Name a build", Refusal(new(library: library)));
    }

    [SkippableFact]
    public void The_launcher_and_the_workers_are_on_a_network_of_their_own()
    {
        RequirePetsc();
        using var prepared = new PetscSolver(2).Prepare(Square, default);
        string ours = new FileInfo("/proc/self/ns/net").LinkTarget;
        string[] theirs =
        [
            .. Processes("").Select(id => new FileInfo($"/proc/{id}/ns/net").LinkTarget),
        ];

        Assert.Equal(3, theirs.Length);
        Assert.NotEqual(ours, Assert.Single(theirs.Distinct()));
    }

    [SkippableFact]
    public void A_worker_that_dies_is_reported()
    {
        RequirePetsc();
        var system = Square;
        using var prepared = new PetscSolver(2).Prepare(system, default);
        using (var worker = Process.GetProcessById(Processes("dotnet")[1]))
            worker.Kill();
        var failure = Assert.Throws<SolverException>(() =>
            prepared.Solve(Systems.Load(system), new double[system.Size], 1e-10)
        );

        Assert.Contains("A PETSc worker died", failure.Message);
    }

    [SkippableFact]
    public void Cancelling_ends_the_workers_in_the_middle_of_a_solve()
    {
        RequirePetsc();
        var system = Square;
        using var source = new CancellationTokenSource();
        using var prepared = new PetscSolver(2, Endless).Prepare(system, source.Token);
        source.CancelAfter(200);

        Assert.ThrowsAny<OperationCanceledException>(() =>
            prepared.Solve(Systems.Load(system), new double[system.Size], 1e-10)
        );
        Assert.Empty(Processes(""));
    }

    [SkippableFact]
    public void Cancelling_ends_workers_that_are_still_starting()
    {
        RequirePetsc();
        using var source = new CancellationTokenSource(100);

        Assert.ThrowsAny<OperationCanceledException>(() =>
        {
            using var prepared = new PetscSolver(2, Endless).Prepare(Square, source.Token);
            prepared.Solve(Systems.Load(Square), new double[Square.Size], 1e-10);
        });
    }

    [SkippableFact]
    public void A_launcher_gets_its_arguments_and_may_label_each_line()
    {
        RequirePetsc();
        string[] launcher =
        [
            .. "mpiexec --allow-run-as-root --oversubscribe --tag-output".Split(' '),
            .. "--mca pml ob1 --mca btl self,vader".Split(' '),
        ];
        var solver = new PetscSolver(2, "-ksp_converged_reason", launcher, folder: Folder);

        Assert.Matches("<stdout>:.*CONVERGED_RTOL", Printed(() => solver.Solve(Square)));
    }
}
