using System.ComponentModel;
using System.Diagnostics;

namespace MixedFem.Tests;

/// <summary>
/// Other programs, which check the files that we write. A test that needs a missing one is skipped.
/// </summary>
internal static class Programs
{
    /// <summary>Skips a test unless Debian's PETSc can run, and off the network.</summary>
    public static void RequirePetsc()
    {
        Skip.If(FindLibrary("libpetsc_real.so.*") is null, "PETSc is not installed.");
        Loopback.ConfineMpi();
        var trial = TryRun(Repository.File("tests/loopback/mpiexec"), ["--version"]);
        Skip.If(
            trial?.ExitCode != 0,
            "mpiexec cannot run in a network namespace of its own: "
                + (trial?.Errors ?? "tests/loopback/mpiexec did not start.")
        );
    }

    /// <summary>One of Debian's shared libraries, or null.</summary>
    public static string FindLibrary(string pattern) =>
        OperatingSystem.IsLinux()
            ? Directory
                .GetDirectories("/usr/lib", "*-linux-gnu")
                .SelectMany(folder => Directory.GetFiles(folder, pattern))
                .FirstOrDefault()
            : null;

    /// <summary>
    /// The output of the first of these programs that is installed, which must succeed.
    /// </summary>
    public static string Run(string[] names, params string[] arguments)
    {
        var result = names
            .Select(name => TryRun(name, arguments))
            .FirstOrDefault(found => found is not null);
        Skip.If(result is null, $"{names[0]} is not installed.");
        Assert.True(
            result.Value.ExitCode == 0,
            $"{names[0]} failed:\n{result.Value.Output}{result.Value.Errors}"
        );
        return result.Value.Output;
    }

    /// <summary>The output of a script, under a Python that has the module.</summary>
    public static string Python(string module, string script, params string[] arguments)
    {
        string python = Array.Find(["/usr/bin/python3", "python3"], name =>
            TryRun(name, ["-c", $"import {module}"])?.ExitCode == 0
        );
        Skip.If(python is null, $"No Python has {module}.");
        return Run([python], ["-c", script, .. arguments]);
    }

    /// <summary>A page as it is once its scripts have run, with the network off.</summary>
    public static string Chromium(string page) =>
        Run(
            ["chromium", "chromium-browser", "google-chrome"],
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            $"--user-data-dir={Path.ChangeExtension(page, "profile")}",
            "--window-size=1000,1200",
            "--virtual-time-budget=20000",
            "--dump-dom",
            new Uri(page).AbsoluteUri
        );

    private static (int ExitCode, string Output, string Errors)? TryRun(
        string name,
        string[] arguments
    )
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(name, arguments)
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            );
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail($"{name} did not end.");
            }

            return (process.ExitCode, output.Result, errors.Result);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
