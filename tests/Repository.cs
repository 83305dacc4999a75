namespace MixedFem.Tests;

/// <summary>Finds the files of the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string File(string relativePath) => Path.Combine(Root, relativePath);

    private static string FindRoot(DirectoryInfo folder) =>
        folder.EnumerateFiles("MixedFemInteractive.sln").Any()
            ? folder.FullName
            : FindRoot(folder.Parent!);
}
