using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MixedFem.Interactive;

namespace MixedFem;

/// <summary>
/// Help, and what a notebook needs to go with a paper: its claims checked, the versions that it ran
/// on, and a form for LaTeX.
/// </summary>
public static class Notebook
{
    private const string Host = "Microsoft.DotNet.Interactive";

    /// <summary>A page to start from: the first steps, the usual traps, and every type.</summary>
    public static Card Help() => HelpPages.Start();

    /// <summary>The members of a type or of a value, with their documentation.</summary>
    /// <param name="subject">A type, such as <c>typeof(Problem)</c>, or any value.</param>
    /// <param name="name">Shows only the members that have this in their name.</param>
    /// <exception cref="ArgumentException">No member has such a name.</exception>
    public static Card Help(object subject, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(subject);
        return HelpPages.Of(subject as Type ?? subject.GetType(), name);
    }

    /// <summary>
    /// Prints the claim with a tick if it holds, and fails the cell if it does not.
    /// </summary>
    /// <param name="holds">The test, such as <c>run.Estimate.Relative &lt;= 0.02</c>.</param>
    /// <param name="claim">What the notebook's text says, in words.</param>
    /// <param name="test">The source of the test, which the C# compiler fills in.</param>
    /// <exception cref="InvalidOperationException">The claim does not hold.</exception>
    public static void Check(
        bool holds,
        string claim,
        [CallerArgumentExpression(nameof(holds))] string? test = null
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(claim);
        if (!holds)
            throw new InvalidOperationException(
                $"This claim does not hold: {claim}\nIts test: {test ?? "not known"}"
            );
        Console.WriteLine($"✓ {claim}");
    }

    /// <summary>
    /// From here on, each display also has a form for Jupyter's export to LaTeX and PDF. Its
    /// figures are written to the folder latex-figures, beside the notebook.
    /// </summary>
    /// <exception cref="InvalidOperationException">The host is not .NET Interactive.</exception>
    public static void PrepareForLatex()
    {
        if (Loaded(Host) is null)
            throw new InvalidOperationException(
                "This needs .NET Interactive. Elsewhere, call Save on each figure and table."
            );
        LatexExport.Start();
    }

    /// <summary>
    /// One line with the exact build of this library, and the versions of its numerical
    /// dependencies, of .NET Interactive if that is the host, and of .NET.
    /// </summary>
    public static string Versions()
    {
        Assembly?[] libraries =
        [
            Assembly.Load("MathNet.Numerics"),
            Assembly.Load("NetTopologySuite"),
            Loaded(Host),
        ];
        var others = libraries
            .OfType<Assembly>()
            .Select(library => $"{library.GetName().Name} {Build(library).Split('+', ' ')[0]}");
        string runtime =
            $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}";
        return string.Join(", ", [$"MixedFem {Build(typeof(Mesh).Assembly)}", .. others, runtime]);
    }

    private static Assembly? Loaded(string name) =>
        Array.Find(AppDomain.CurrentDomain.GetAssemblies(), loaded =>
            loaded.GetName().Name == name
        );

    private static string Build(Assembly library) =>
        library.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
        ?? "of an unknown version";
}
