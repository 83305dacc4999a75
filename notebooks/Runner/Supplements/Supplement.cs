using System.Text.Json.Nodes;

namespace MixedFem.Runner;

/// <summary>
/// Makes a folder with a notebook, its data, its packages and its hosts, which runs with no network
/// on any machine that has the SDK.
/// </summary>
internal sealed class Supplement(Checkout checkout, Pdf? pdf)
{
    private const string Sources = """
        <configuration>
          <packageSources>
            <clear />
            <add key="supplement" value="packages" />
          </packageSources>
          <packageSourceMapping>
            <clear />
          </packageSourceMapping>
        </configuration>

        """;

    private const string Sdk = """
        { "sdk": { "version": "10.0.100", "rollForward": "latestFeature" } }

        """;

    /// <summary>Whether the folder was made, which needs the notebook to pass in it.</summary>
    public bool Make(string notebook)
    {
        string name = Path.GetFileNameWithoutExtension(notebook);
        string target = Path.Combine(checkout.Artifacts, $"{name}-supplement");
        Console.WriteLine($"Gathering {target}");
        try
        {
            if (Path.Exists(target))
                throw new RunnerException("That folder exists. Move it away or delete it first.");

            // Away from the checkout, the trial cannot lean on anything that the folder lacks.
            using var draft = new ScratchFolder();
            using var home = new ScratchFolder();
            Gather(notebook, draft);
            Console.WriteLine("Trying it in a temporary folder, as a new user");
            var runner = new NotebookRunner(new BareHost(home), draft.Path, save: true, pdf);
            if (!runner.Run(draft[$"{name}.ipynb"]))
            {
                throw new RunnerException(
                    "The notebook does not pass with only its own folder. If it misses a "
                        + "file, keep "
                        + "that beside or below the notebook, and name it or its folder in a "
                        + "string."
                );
            }

            Publish(draft.Path, target);
            Console.WriteLine($"  It runs with nothing but the SDK: {target}");
            return true;
        }
        catch (Exception exception)
            when (exception is RunnerException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"  FAILED: {exception.Message}");
            return false;
        }
    }

    private static void Publish(string draft, string target)
    {
        string partial = $"{target}.{Path.GetRandomFileName()}";
        foreach (string file in Directory.GetFiles(draft, "*", SearchOption.AllDirectories))
            Copy(file, Path.Combine(partial, Path.GetRelativePath(draft, file)));
        Directory.Move(partial, target);
    }

    private static void Copy(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        File.Copy(from, to, overwrite: true);
    }

    private static string Readme(string name) =>
        $"""
            # {name}

            This folder holds a notebook with its outputs, its data and every package that it runs on.
            To read it, open `{name}.html` in a browser.

            To run it you need the .NET 10 SDK, and no network. In this folder:

            ```sh
            dotnet tool restore
            dotnet repl --run "{name}.ipynb" --exit-after-run --output-path result.ipynb
            ```

            To work on it in Jupyter, after `dotnet tool restore`:

            ```sh
            JUPYTER_PATH="$PWD/jupyter" jupyter lab "{name}.ipynb"
            ```

            Each `#r` line names an exact version in `packages`, and `nuget.config` allows no other source.

            """;

    private void Gather(string notebook, ScratchFolder draft)
    {
        string folder = Path.GetDirectoryName(notebook)!;
        var cells = NotebookFile.Parse(File.ReadAllText(notebook));
        foreach (string file in DataFiles.Of(cells, folder))
        {
            Console.WriteLine($"  with {file}");
            Copy(Path.Combine(folder, file), draft[file]);
        }

        var packages = PinnedPackages.Resolve(cells, folder, checkout.Feed);
        Tool[] hosts = [checkout.Repl(), checkout.Interactive()];
        foreach (string file in packages.Files.Concat(hosts.Select(host => host.Package)))
            Copy(file, draft[$"packages/{Path.GetFileName(file)}"]);

        var tools = hosts.Select(host => KeyValuePair.Create(host.Name, (JsonNode?)host.Entry));
        var manifest = new JsonObject
        {
            ["version"] = 1,
            ["isRoot"] = true,
            ["tools"] = new JsonObject(tools),
        };
        File.WriteAllText(draft["dotnet-tools.json"], $"{manifest}\n");
        File.WriteAllText(draft["nuget.config"], Sources);
        File.WriteAllText(draft["global.json"], Sdk);
        File.WriteAllText(draft["README.md"], Readme(Path.GetFileNameWithoutExtension(notebook)));
        File.WriteAllText(
            draft[Path.GetFileName(notebook)],
            NotebookFile.Format(cells.Select(packages.Pin))
        );
        KernelSpec.Write(
            draft[$"jupyter/kernels/{NotebookFile.KernelName}"],
            ["dotnet", "interactive"],
            Checkout.NoTelemetry
        );
    }

    /// <summary>The commands of the README, for a user with no packages and no settings.</summary>
    private sealed class BareHost(ScratchFolder home) : IHost
    {
        public (int ExitCode, string Output) Execute(string input, string output, string folder)
        {
            Dictionary<string, string> environment = new(Checkout.NoTelemetry)
            {
                ["HOME"] = home.Path,
                ["DOTNET_CLI_HOME"] = home.Path,
                ["NUGET_PACKAGES"] = home["packages"],
                ["RestoreAdditionalProjectSources"] = "",
                ["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "false",
                ["DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"] = "false",
            };
            var restored = Shell.Run(Shell.Dotnet, ["tool", "restore"], folder, environment);
            string[] run = ["repl", "--run", input, "--exit-after-run", "--output-path", output];
            return restored.ExitCode != 0
                ? restored
                : Shell.Run(Shell.Dotnet, run, folder, environment);
        }
    }
}
