namespace MixedFem.Petsc;

/// <summary>
/// The workers and their folder, as the caller sees them. A step that fails or is cancelled ends
/// them, as disposal does.
/// </summary>
internal sealed class Workers : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly CancellationToken token;
    private readonly string folder;
    private readonly Job job;
    private bool isIdle;
    private bool isDisposed;
    private int step;

    public Workers(Settings settings, string[] launcher, string? shared, CancellationToken token)
    {
        this.token = token;
        Count = settings.Processes;
        folder = Path.Combine(shared ?? Path.GetTempPath(), $"mixedfem-{Guid.NewGuid():N}"[..25]);
        try
        {
            Install(settings);
            job = new(launcher, Count, folder, isLocal: shared is null);
            job.AwaitAll(token);
            isIdle = true;
        }
        catch (Exception failure)
        {
            Dispose();
            ThrowIfAboutFiles(failure);
            throw;
        }
    }

    public int Count { get; }

    /// <summary>A failure that no change to the problem would cure.</summary>
    public static SolverException Failure(string message, Exception? cause = null) =>
        new(message, cause) { IsNumerical = false };

    /// <summary>Writes each worker's request, waits for all, and reads each one's answer.</summary>
    public void Ask(Action<int, BinaryWriter> write, Action<int, BinaryReader>? read = null)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        try
        {
            token.ThrowIfCancellationRequested();
            isIdle = false;
            for (int rank = 0; rank < Count; rank++)
            {
                string path = Protocol.RequestFile(folder, step, rank);
                using var request = new BinaryWriter(File.Create(path, BufferSize));
                write(rank, request);
            }

            job.Send(Protocol.Next);
            job.AwaitAll(token);
            for (int rank = 0; rank < Count; rank++)
                Collect(rank, read);
            step++;
            isIdle = true;
        }
        catch (Exception failure)
        {
            // The first worker takes the folder with it when the job ends.
            bool isGone = failure is FileNotFoundException or DirectoryNotFoundException;
            var death = isGone ? job.Ending() : null;
            Dispose();
            if (death is not null)
                throw death;
            ThrowIfAboutFiles(failure);
            throw;
        }
    }

    public void Dispose()
    {
        if (isDisposed)
            return;
        isDisposed = true;
        if (isIdle)
            job.Finish();
        job?.Dispose();
        Protocol.Remove(folder);
    }

    private void Collect(int rank, Action<int, BinaryReader>? read)
    {
        File.Delete(Protocol.RequestFile(folder, step, rank));
        if (read is null)
            return;
        string path = Protocol.AnswerFile(folder, step, rank);
        using (var answer = new BinaryReader(new BufferedStream(File.OpenRead(path), BufferSize)))
            read(rank, answer);
        File.Delete(path);
    }

    /// <summary>
    /// Puts the worker's program where every machine finds it, for this user alone.
    /// </summary>
    private void Install(Settings settings)
    {
        if (OperatingSystem.IsWindows())
            throw Failure("PetscSolver does not run on Windows. Use it under WSL.");
        string parent = Path.GetDirectoryName(folder)!;
        if (!Directory.Exists(parent))
            throw new DirectoryNotFoundException($"There is no folder {parent}.");
        Directory.CreateDirectory(
            folder,
            UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
        );

        var assembly = typeof(Workers).Assembly;
        foreach (string name in assembly.GetManifestResourceNames())
        {
            using var resource = assembly.GetManifestResourceStream(name)!;
            using var file = File.Create(Path.Combine(folder, name));
            resource.CopyTo(file);
        }

        settings.Write(Protocol.SettingsFile(folder));
    }

    private static void ThrowIfAboutFiles(Exception failure)
    {
        if (failure is IOException or UnauthorizedAccessException)
        {
            throw Failure(
                $"The files for PETSc's workers could not be used. {failure.Message} "
                    + Protocol.FolderCure,
                failure
            );
        }
    }
}
