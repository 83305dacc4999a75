using MixedFem.Petsc;

namespace MixedFem;

/// <summary>
/// Solves the hybridised system with the PETSc that is installed, on worker processes that an MPI
/// launcher starts. Each worker assembles the rows of its own cells.
/// </summary>
/// <remarks>
/// Nothing starts before <see cref="Prepare"/>, and the workers end when its result is disposed.
/// What PETSc prints, as for <c>-ksp_monitor</c>, goes to the console.
/// </remarks>
public sealed class PetscSolver : LinearSolver
{
    private readonly int processes;
    private readonly string options;
    private readonly string[] launcher;
    private readonly string? library;
    private readonly string? folder;

    /// <summary>Says how the workers are to be started.</summary>
    /// <param name="processes">The number of workers.</param>
    /// <param name="options">
    /// PETSc's own options, such as <c>-pc_type cholesky -pc_factor_mat_solver_type mumps</c>. They
    /// override the default, which is conjugate gradients with hypre's BoomerAMG.
    /// </param>
    /// <param name="launcher">
    /// A program and its arguments, such as <c>["srun", "--mpi=pmix"]</c>, to which <c>-n</c>, the
    /// number of processes and the worker's command are added. The default is <c>mpiexec</c>.
    /// </param>
    /// <param name="library">
    /// The path of PETSc's shared library. By default it is under <c>PETSC_DIR</c> and
    /// <c>PETSC_ARCH</c> if those are set, and otherwise where the system keeps libraries.
    /// </param>
    /// <param name="folder">
    /// A folder that all machines share, for the workers' files. Without it they go to the
    /// temporary folder, and the workers must run on this machine.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The number of processes is not positive, or the launcher or a path is empty.
    /// </exception>
    public PetscSolver(
        int processes = 1,
        string? options = null,
        IReadOnlyList<string>? launcher = null,
        string? library = null,
        string? folder = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(processes);
        this.processes = processes;
        this.options = options ?? "";
        this.launcher = [.. launcher ?? ["mpiexec"]];
        if (this.launcher.Length == 0 || this.launcher.Any(string.IsNullOrWhiteSpace))
        {
            throw new ArgumentException(
                "The launcher is a program and its arguments, none of them empty, such as "
                    + "[\"srun\", \"--mpi=pmix\"].",
                nameof(launcher)
            );
        }

        if (library is not null)
            ArgumentException.ThrowIfNullOrWhiteSpace(library);
        if (folder is not null)
            ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        this.library = File.Exists(library) ? Path.GetFullPath(library) : library;
        this.folder = folder is null ? null : Path.GetFullPath(folder);
    }

    /// <summary>
    /// Starts the workers, hands each its cells, and lets PETSc set its solver up.
    /// </summary>
    /// <exception cref="SolverException">
    /// The launcher or the library is missing, PETSc has other integer or scalar types, an option
    /// is bad, or a worker dies. A solve throws it too if PETSc diverges or has not used an option.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public override IPreparedSolver Prepare(
        HybridSystem system,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(system);
        cancellationToken.ThrowIfCancellationRequested();
        var given = new Options(options);
        var settings = new Settings(processes, given.WithDefaults(system), Libraries());
        var workers = new Workers(settings, launcher, folder, cancellationToken);
        return new DistributedSolver(system, given, workers, cancellationToken);
    }

    /// <summary>The number of processes, and the options.</summary>
    public override string ToString() =>
        Invariant($"PETSc on {processes} process{(processes == 1 ? "" : "es")} {options}")
            .TrimEnd();

    private string[] Libraries()
    {
        if (library is not null)
            return [library];
        string[] names = OperatingSystem.IsMacOS()
            ? ["libpetsc.dylib"]
            : ["libpetsc.so", "libpetsc_real.so"];
        if (Environment.GetEnvironmentVariable("PETSC_DIR") is { Length: > 0 } root)
        {
            string build = Environment.GetEnvironmentVariable("PETSC_ARCH") ?? "";
            return [.. names.Select(name => Path.Combine(root, build, "lib", name))];
        }

        // Debian's plain name may stand for the complex build, and without the development package
        // there is only a name with a version.
        var versions = Enumerable.Range(18, 20).Reverse().Select(minor => Invariant($".3.{minor}"));
        return [.. names.Reverse().SelectMany(name => versions.Prepend("").Select(v => name + v))];
    }
}
