namespace MixedFem.Tests;

/// <summary>Keeps MPI off the network, in this process and in those that it starts.</summary>
internal static class Loopback
{
    private static readonly string Folder = Repository.File("tests/loopback");

    /// <summary>Makes <c>mpiexec</c> mean the script that gives it a network of its own.</summary>
    public static void ConfineMpi()
    {
        string path = Environment.GetEnvironmentVariable("PATH") ?? "";
        if (!path.StartsWith(Folder, StringComparison.Ordinal))
            Environment.SetEnvironmentVariable("PATH", Folder + Path.PathSeparator + path);
    }
}
