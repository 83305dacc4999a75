using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MixedFem;

/// <summary>
/// The last cells of a notebook that others can trust: its claims, checked, and the versions that
/// it ran on.
/// </summary>
public static class Notebook
{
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
    /// One line with the versions of this library, of its numerical dependencies, of the kernel and
    /// of .NET.
    /// </summary>
    public static string Versions()
    {
        string[] libraries =
        [
            "MixedFem",
            "MathNet.Numerics",
            "NetTopologySuite",
            "Microsoft.DotNet.Interactive",
        ];
        return string.Join(
            ", ",
            [.. libraries.Select(NameAndVersion), RuntimeInformation.FrameworkDescription]
        );
    }

    private static string NameAndVersion(string library)
    {
        var version = Assembly
            .Load(library)
            .GetCustomAttribute<AssemblyInformationalVersionAttribute>();
        return $"{library} {version?.InformationalVersion.Split('+', ' ')[0]}";
    }
}
