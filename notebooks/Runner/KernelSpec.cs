using System.Text.Json;
using System.Text.Json.Nodes;

namespace MixedFem.Runner;

/// <summary>
/// Tells Jupyter how to start a .NET kernel that listens on loopback only and finds the checkout's
/// feed.
/// </summary>
internal static class KernelSpec
{
    private const string DisplayName = ".NET (C#) with MixedFem";

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static void InstallForUser(Checkout checkout)
    {
        // Notebooks ask for .net-csharp. If the user has a kernel of their own by that name, it
        // stays.
        string kernels = Path.Combine(UserData(), "kernels");
        string usual = Path.Combine(kernels, NotebookFile.KernelName, "kernel.json");
        bool taken =
            File.Exists(usual)
            && !File.ReadAllText(usual).Contains(DisplayName, StringComparison.Ordinal);
        string folder = Path.Combine(kernels, taken ? "mixedfem" : NotebookFile.KernelName);
        Write(checkout, folder);
        Console.WriteLine(
            $"""
            Installed the kernel "{DisplayName}" in {folder}
            Open the first notebook with (after `pip install jupyterlab`, if need be):

                jupyter lab "{checkout.FindNotebook("first-steps")}"

            With this kernel, a notebook in any folder can start with #r "nuget: MixedFem.Interactive".
            After a change to src/, run this again and restart the kernel.
            """
        );
    }

    public static void Write(Checkout checkout, string folder) =>
        Write(folder, [Shell.Dotnet, checkout.Interactive().Assembly], checkout.KernelEnvironment);

    public static void Write(string folder, string[] host, Dictionary<string, string> environment)
    {
        string[] command =
        [
            .. host,
            "jupyter",
            "--default-kernel",
            "csharp",
            "--http-local-only",
            "{connection_file}",
        ];
        var spec = new JsonObject
        {
            ["argv"] = JsonSerializer.SerializeToNode(command),
            ["display_name"] = DisplayName,
            ["language"] = "C#",
            ["env"] = JsonSerializer.SerializeToNode(environment),
        };
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "kernel.json"), spec.ToJsonString(Indented));
    }

    private static string UserData()
    {
        static string? Variable(string name) =>
            Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return Variable("JUPYTER_DATA_DIR")
            ?? (
                OperatingSystem.IsWindows() ? Path.Combine(Variable("APPDATA") ?? home, "jupyter")
                : OperatingSystem.IsMacOS() ? Path.Combine(home, "Library", "Jupyter")
                : Path.Combine(
                    Variable("XDG_DATA_HOME") ?? Path.Combine(home, ".local", "share"),
                    "jupyter"
                )
            );
    }
}
