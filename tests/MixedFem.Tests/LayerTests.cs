using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MixedFem.Tests;

/// <summary>
/// Public types share one namespace and some span several folders, so the order is checked on the
/// sources: each name is traced to the file that declares it.
/// </summary>
public class LayerTests
{
    private static readonly string[] Layers =
    [
        "Support",
        "Meshes",
        "Integration",
        "Fields",
        "Problems",
        "Integrands",
        "Elements",
        "Solvers",
        "Solutions",
        "Estimators",
        "Goals",
        "Adaptivity",
        "Shortcuts",
    ];

    private static readonly string Root = Repository.File("src/MixedFem");

    private static readonly SyntaxTree[] Sources =
    [
        .. from folder in Directory.GetDirectories(Root)
        where Path.GetFileName(folder) is not ("bin" or "obj")
        from file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
        select CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: file),
    ];

    [Fact]
    public void A_folder_uses_only_those_before_it() => Assert.Empty(ForwardUses(Sources, Sources));

    [Fact]
    public void A_use_of_a_later_folder_is_found_also_through_a_public_member()
    {
        var offender = CSharpSyntaxTree.ParseText(
            "namespace MixedFem; class Early { object Of(Problem p) => p.Solve(null, null); }",
            path: Path.Combine(Root, "Solutions", "Early.cs")
        );
        Assert.Equal(["Early.cs uses Solve"], ForwardUses([.. Sources, offender], [offender]));
    }

    [Fact]
    public void Internal_types_have_the_namespace_of_their_folder() =>
        Assert.Empty(
            from source in Sources
            from space in source
                .GetRoot()
                .DescendantNodes()
                .OfType<BaseNamespaceDeclarationSyntax>()
            from type in space.Members
            let expected = type.Modifiers.Any(SyntaxKind.PublicKeyword)
                ? "MixedFem"
                : $"MixedFem.{Layers[LayerOf(source)]}"
            where space.Name.ToString() != expected
            select source.FilePath
        );

    [Fact]
    public void The_manual_lists_the_folders_in_this_order() =>
        Assert.Contains(
            string.Join(" → ", Layers),
            string.Join(
                ' ',
                File.ReadLines(Repository.File("docs/internals.md")).Select(line => line.Trim())
            )
        );

    private static string[] ForwardUses(SyntaxTree[] all, SyntaxTree[] users)
    {
        var implicitUsings = CSharpSyntaxTree.ParseText(
            "global using System; global using System.Collections.Generic; global using System.IO;"
                + "global using System.Linq; global using System.Runtime.CompilerServices;"
                + "global using System.Threading; global using MixedFem.Support;"
                + "global using static System.FormattableString;"
        );
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("MixedFem", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create("Core", [.. all, implicitUsings], references);
        return
        [
            .. from source in users
            let model = compilation.GetSemanticModel(source)
            from name in source.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let symbol = model.GetSymbolInfo(name).Symbol
            where
                symbol is not (null or INamespaceSymbol)
                && symbol.Locations.Any(place => place.IsInSource)
            where symbol.Locations.Min(place => LayerOf(place.SourceTree)) > LayerOf(source)
            select $"{Path.GetFileName(source.FilePath)} uses {name}",
        ];
    }

    private static int LayerOf(SyntaxTree source)
    {
        string folder = Path.GetRelativePath(Root, source.FilePath)
            .Split(Path.DirectorySeparatorChar)[0];
        Assert.Contains(folder, Layers);
        return Array.IndexOf(Layers, folder);
    }
}
