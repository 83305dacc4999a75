using System.Reflection;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;

namespace MixedFem.Interactive;

/// <summary>
/// Joins the library to a .NET Interactive kernel. The package's extension.dib calls it.
/// </summary>
internal static class Extension
{
    private static readonly Dictionary<string, string> Imports = new()
    {
        ["C#"] =
            "using MixedFem;\nusing static System.Math;\nusing static MixedFem.JetMath;\n"
            + Aliases(),
        ["F#"] = "open MixedFem",
    };

    /// <summary>The assemblies whose types appear in the public members.</summary>
    private static readonly string[] Libraries =
    [
        "MixedFem",
        "MixedFem.Figures",
        "MixedFem.Interactive",
        "MathNet.Numerics",
        "Plotly.NET",
        "Plotly.NET.CSharp",
        "DynamicObj",
        "Giraffe.ViewEngine",
        "XPlot.Plotly",
    ];

    static Extension()
    {
        // Plotly.NET asks for a later FSharp.Core than the hosts have loaded, and works with
        // theirs.
        AppDomain.CurrentDomain.AssemblyResolve += (_, wanted) =>
            wanted.Name.StartsWith("FSharp.Core, Version", StringComparison.Ordinal)
                ? Assembly.Load("FSharp.Core")
                : null;
        Cancellation.HostToken = () => RunningCell.Current?.Token ?? default;
        RunWatcher.Host = () => RunningCell.Current?.WatchRun();
        Formatters.Register();
        JupyterInterrupt.TakeOver();
    }

    public static void Load()
    {
        WarmUp();
        Kernel.Root.VisitSubkernelsAndSelf(Import);

        // A cell is known from its start, so an interrupt during its compilation is not lost.
        Kernel.Root.AddMiddleware(
            (command, context, next) =>
            {
                if (command is SubmitCode)
                    RunningCell.Of(context);
                return next(command, context);
            }
        );
        if (Environment.GetEnvironmentVariable("MIXEDFEM_LATEX") == "1")
            Notebook.PrepareForLatex();
    }

    /// <summary>
    /// An alias wins over the names of any namespace that the user imports, such as the Vector of
    /// System.Numerics, and loses to a type or an alias that the user declares.
    /// </summary>
    private static string Aliases() =>
        string.Concat(
            HelpPages
                .Types.Where(type => !type.IsGenericType)
                .Select(type => $"using {type.Name} = {type.FullName};\n")
        );

    /// <summary>
    /// One #r serves both languages. The code waits for a language's next cell, so an unused one
    /// never starts.
    /// </summary>
    private static void Import(Kernel kernel)
    {
        var references = Libraries.Select(name =>
            $"#r \"{Assembly.Load(name).Location.Replace('\\', '/')}\"\n"
        );
        if (
            !kernel.KernelInfo.IsProxy
            && Imports.TryGetValue(kernel.KernelInfo.LanguageName ?? "", out string? imports)
        )
            kernel.DeferCommand(new SubmitCode(string.Concat(references) + imports, kernel.Name));
    }

    /// <summary>
    /// Has the solver and the figures compiled on another core, outside any cell, while the host
    /// compiles the next cell.
    /// </summary>
    private static void WarmUp()
    {
        using var detached = ExecutionContext.SuppressFlow();
        Task.Run(() =>
        {
            var problem = Problem.Manufactured((x, y) => JetMath.Sin(x) * y);
            var mesh = Mesh.UnitSquare(2);
            Displays.Html(problem.Solve(mesh, Element.RaviartThomas(0)));
            Displays.Html(problem.SolveAdaptively(mesh, Element.RaviartThomas(0), maxUnknowns: 50));
        });
    }
}
