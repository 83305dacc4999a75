using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace MixedFem.Runner;

/// <summary>
/// Keeps a development build in feed/ equal to the sources. NuGet never unpacks a version twice, so
/// the version is 0.0.0 and a hash of the sources, and the feed holds that version alone. It lies
/// below every release, and never stands in for one. A suffix such as -dev would hide it from a #r
/// that names no version.
/// </summary>
internal static class PackageFeed
{
    private static readonly string[] Packages =
    [
        "MixedFem",
        "MixedFem.Figures",
        "MixedFem.Interactive",
        "MixedFem.Petsc",
    ];

    private static readonly string[] SourceKinds =
    [
        ".cs",
        ".csproj",
        ".props",
        ".targets",
        ".dib",
        ".json",
    ];

    public static void Update(Checkout checkout)
    {
        using var turn = WaitForTurn(Path.Combine(checkout.Artifacts, "feed.lock"));
        string version = Version(checkout.Root);
        string[] wanted =
        [
            .. Packages.Select(package =>
                Path.Combine(checkout.Feed, $"{package}.{version}.nupkg")
            ),
        ];
        Directory.CreateDirectory(checkout.Feed);
        // The old packages go first, so that sources which do not compile leave nothing stale to
        // run against.
        foreach (string old in Directory.GetFiles(checkout.Feed, "MixedFem.*.nupkg").Except(wanted))
            File.Delete(old);
        if (wanted.All(File.Exists))
            return;

        Console.WriteLine($"Packing version {version} into {checkout.Feed}");
        string build = Path.Combine(checkout.Artifacts, "build");
        string packed = Path.Combine(build, "packed");
        foreach (string package in Packages.Reverse())
        {
            // The last two packages build the others. A new version recompiles them whatever the
            // files' dates say.
            Shell.Require(
                Shell.Dotnet,
                [
                    "pack",
                    Path.Combine("src", package),
                    "--artifacts-path",
                    build,
                    "--output",
                    packed,
                    .. Packages.SkipLast(2).Contains(package)
                        ? ["--no-build"]
                        : Array.Empty<string>(),
                    $"-p:DevelopmentVersion={version}",
                    "-p:RunAnalyzers=false",
                    "-p:TreatWarningsAsErrors=false",
                ],
                checkout.Root
            );
        }

        foreach (string package in wanted)
            File.Move(Path.Combine(packed, Path.GetFileName(package)), package, overwrite: true);
    }

    /// <summary>
    /// Follows the names and the contents of the sources, and not the system's separators, its line
    /// ends or an editor's stray files.
    /// </summary>
    public static string Version(string root)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var names = Sources(Path.Combine(root, "src"))
            .Concat(Directory.GetFiles(root, "Directory.*"))
            .Where(file => SourceKinds.Contains(Path.GetExtension(file)))
            .Select(file => Path.GetRelativePath(root, file).Replace('\\', '/'))
            .Where(name => !name.Contains("/.", StringComparison.Ordinal));
        foreach (string name in names.Order(StringComparer.Ordinal))
        {
            string text = File.ReadAllText(Path.Combine(root, name)).ReplaceLineEndings("\n");
            hash.AppendData(Encoding.UTF8.GetBytes($"{name}\0{text}\0"));
        }

        uint number = BinaryPrimitives.ReadUInt32LittleEndian(hash.GetHashAndReset());
        return $"0.0.0.{1 + number % 999_999_999}";
    }

    private static IEnumerable<string> Sources(string folder) =>
        Directory
            .GetFiles(folder)
            .Concat(
                Directory
                    .GetDirectories(folder)
                    .Where(inner => Path.GetFileName(inner) is not ("bin" or "obj"))
                    .SelectMany(Sources)
            );

    private static FileStream WaitForTurn(string path)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                if (attempt == 0)
                    Console.WriteLine("Waiting for another run to finish packing");
                Thread.Sleep(500);
            }
        }
    }
}
