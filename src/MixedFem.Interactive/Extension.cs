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
        ["C#"] = "using MixedFem;\nusing static System.Math;\nusing static MixedFem.JetMath;",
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
        Cancellation.HostToken = () =>
            KernelInvocationContext.Current?.CancellationToken ?? default;
        RunWatcher.Host = () =>
            KernelInvocationContext.Current is { } cell ? ProgressDisplay.Of(cell) : null;
        Formatters.Register();
    }

    public static void Load()
    {
        WarmUp();
        Kernel.Root.VisitSubkernelsAndSelf(Import);
    }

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
