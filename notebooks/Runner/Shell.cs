using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace MixedFem.Runner;

/// <summary>Runs other programs, with their arguments passed as they are.</summary>
internal static class Shell
{
    /// <summary>The dotnet that runs this program, which need not be on Jupyter's PATH.</summary>
    public static string Dotnet { get; } =
        Path.GetFullPath(
            Path.Combine(
                RuntimeEnvironment.GetRuntimeDirectory(),
                "../../..",
                OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"
            )
        );

    public static (int ExitCode, string Output) Run(
        string program,
        string[] arguments,
        string folder,
        Dictionary<string, string>? environment = null,
        byte[]? input = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        // A build node that stayed alive would hold the pipes open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;

        try
        {
            using var process = Process.Start(start)!;
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            Send(input, process.StandardInput);
            process.WaitForExit();
            return (process.ExitCode, output.Result + errors.Result);
        }
        catch (Win32Exception exception)
        {
            throw new RunnerException(
                $"Could not start {program}. Install it, and put it on the PATH. "
                    + $"{exception.Message}"
            );
        }
    }

    /// <summary>The output of a program that must succeed.</summary>
    public static string Require(string program, string[] arguments, string folder) =>
        Run(program, arguments, folder) switch
        {
            (0, var output) => output,
            var (_, output) => throw new RunnerException(
                $"{program} {string.Join(' ', arguments)} failed:\n{output}"
            ),
        };

    private static void Send(byte[]? input, StreamWriter pipe)
    {
        try
        {
            using (pipe)
                pipe.BaseStream.Write(input);
        }
        catch (IOException)
        {
            // The program ended without reading, and its own output says why.
        }
    }
}
