using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;

namespace MixedFem.Runner;

/// <summary>
/// Keeps feed/ equal to the sources. NuGet never unpacks a version twice, so the version's fourth
/// number is a hash of the sources, and the feed holds that version alone. No cache has to be
/// cleared, and checkouts cannot disturb one another.
/// </summary>
internal static class PackageFeed
{
    private static readonly string[] Packages =
    [
        "MixedFem",
        "MixedFem.Figures",
        "MixedFem.Interactive",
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
            // The last package builds the others. A new revision recompiles them whatever the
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
                    .. package == Packages[^1] ? Array.Empty<string>() : ["--no-build"],
                    $"-p:PackageVersion={version}",
                    $"-p:SourceRevisionId={version.Split('.')[^1]}",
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
    /// The declared version, followed by a hash of the name and the content of every file that the
    /// packages use.
    /// </summary>
    public static string Version(string root)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var files = Sources(Path.Combine(root, "src"))
            .Concat(Directory.GetFiles(root, "Directory.*"));
        foreach (string file in files.Order(StringComparer.Ordinal))
        {
            hash.AppendData(Encoding.UTF8.GetBytes(Path.GetRelativePath(root, file)));
            hash.AppendData(SHA256.HashData(File.ReadAllBytes(file)));
        }

        string declared = XDocument
            .Load(Path.Combine(root, "src", "Directory.Build.props"))
            .Descendants("Version")
            .First()
            .Value;
        return $"{declared}.{1 + BinaryPrimitives.ReadUInt32LittleEndian(hash.GetHashAndReset()) % 999_999_999}";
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
