namespace MixedFem.Runner;

/// <summary>A program that executes notebooks.</summary>
internal interface IHost
{
    /// <summary>
    /// Runs every cell of the input in the given folder, writes the output notebook, and says how
    /// the host ended.
    /// </summary>
    (int ExitCode, string Output) Execute(string input, string output, string folder);
}

internal sealed class ReplHost(Checkout checkout) : IHost
{
    private readonly string tool = checkout.Repl().Assembly;

    public (int ExitCode, string Output) Execute(string input, string output, string folder) =>
        Shell.Run(
            Shell.Dotnet,
            [tool, "--run", input, "--exit-after-run", "--output-path", output],
            folder,
            checkout.KernelEnvironment
        );
}

/// <summary>
/// Jupyter, with a kernel under artifacts/, so that the user's own kernels are neither needed nor
/// touched.
/// </summary>
internal sealed class NbconvertHost : IHost
{
    private const string Kernel = "mixedfem-runner";
    private readonly string data;

    public NbconvertHost(Checkout checkout)
    {
        data = Path.Combine(checkout.Artifacts, "jupyter");
        KernelSpec.Write(checkout, Path.Combine(data, "kernels", Kernel));
    }

    public (int ExitCode, string Output) Execute(string input, string output, string folder)
    {
        // nbconvert starts the kernel beside the notebook, or in the current folder if the notebook
        // comes on standard input.
        string[] arguments =
        [
            "nbconvert",
            "--to=notebook",
            "--execute",
            "--allow-errors",
            "--stdin",
            $"--output={output}",
            $"--ExecutePreprocessor.kernel_name={Kernel}",
            "--ExecutePreprocessor.timeout=-1",
        ];
        return Shell.Run(
            "jupyter",
            arguments,
            folder,
            new() { ["JUPYTER_PATH"] = data },
            input: File.ReadAllBytes(input)
        );
    }
}
