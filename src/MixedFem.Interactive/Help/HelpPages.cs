using System.Reflection;
using System.Runtime.CompilerServices;

namespace MixedFem.Interactive;

/// <summary>The pages of <see cref="Notebook.Help()"/>.</summary>
internal static class HelpPages
{
    private static readonly (string, string[])[] Steps =
    [
        (
            "var mesh = Mesh.UnitSquare(4);",
            ["A mesh. Mesh.Read opens a file, and a Domain meshes a shape of your own."]
        ),
        (
            "var problem = new Problem().WithSource(1).WithNormalFlux(\"top\", 0);",
            [
                "σ = −K∇u and div σ = f. Unless told otherwise, K = 1, f = 0 and u = 0 on "
                    + "the boundary.",
            ]
        ),
        (
            "var run = problem.SolveAdaptively(mesh, Element.RaviartThomas(1), "
                + "relativeTolerance: 0.01);",
            ["Refines until the bound on the error is 1% of the solution."]
        ),
        ("run", ["A result draws itself if it ends a cell with no semicolon, or at .Display()."]),
        (
            "var answer = problem.Enclose(mesh, Goal.FluxThrough(\"left\"), "
                + "relativeTolerance: 1e-6);",
            ["Refines until a number that you ask for lies between two bounds that close together."]
        ),
        (
            "Notebook.Help(run)",
            ["The members of any value or type. Notebook.Help(problem, \"Solve\") picks by name."]
        ),
    ];

    private static readonly (string, string[])[] Traps =
    [
        ("1/3", ["This is 0, since C# divides whole numbers without a remainder. Write 1.0/3."]),
        (
            "Math.Sin(x)",
            [
                "This does not compile where x is a Jet, as in Problem.Manufactured, which "
                    + "differentiates your formula. Write Sin(x), which takes a Jet or a double.",
            ]
        ),
        ("x^2", ["In C#, ^ is not a power. Write x * x or Pow(x, 2)."]),
        (
            "problem.WithSource(1);",
            [
                "This changes nothing. Problems and meshes are immutable, so keep the result: "
                    + "problem = problem.WithSource(1);",
            ]
        ),
        (
            "WithNormalFlux(\"inlet\", 1)",
            ["This is an outflow: the normal points out of the domain."]
        ),
    ];

    /// <summary>The public types of the library.</summary>
    public static Type[] Types { get; } =
    [
        .. new[] { typeof(Mesh), typeof(Figure), typeof(Notebook) }
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type => type is { Namespace: "MixedFem", IsNested: false })
            .OrderBy(type => type.Name, StringComparer.Ordinal),
    ];

    public static Card Start()
    {
        var types = Types.Select(type => (Signatures.Of(type), XmlDocs.Of(type).Take(1).ToArray()));
        return new Card("MixedFem", "adaptive mixed finite elements with guaranteed error bounds")
            .WithEntries(Steps)
            .With(new Card("The usual traps"))
            .WithEntries(Traps)
            .WithFolded("All types", new Card().WithEntries([.. types]));
    }

    public static Card Of(Type type, string? name)
    {
        // A factory may hand out an internal subclass, and the docs are those of a definition.
        while (type is { IsVisible: false, BaseType: { } parent } && parent != typeof(object))
            type = parent;
        type = type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : type;

        var members = Members(type);
        var chosen = members.FindAll(member =>
            member.Name.Contains(name ?? "", StringComparison.OrdinalIgnoreCase)
        );
        if (name is not null && chosen.Count == 0)
        {
            var names = members.Where(member => member is not MethodBase { IsSpecialName: true });
            throw new ArgumentException(
                $"{Signatures.Of(type)} has no member with \"{name}\" in its name. It has: "
                    + $"{string.Join(", ", names.Select(member => member.Name).Distinct())}.",
                nameof(name)
            );
        }

        var card = new Card(Signatures.Of(type));
        foreach (string line in XmlDocs.Of(type))
            card.WithText(line);
        var overloads = chosen.GroupBy(member =>
            (member.Name, ParameterNames(member), string.Concat(XmlDocs.Of(member)))
        );
        return card.WithEntries([.. overloads.Select(group => Entry([.. group]))]);
    }

    private static string ParameterNames(MemberInfo member) =>
        string.Join(',', Parameters(member).Select(parameter => parameter.Name));

    private static ParameterInfo[] Parameters(MemberInfo member) =>
        (member as MethodBase)?.GetParameters() ?? [];

    /// <summary>Overloads that differ only in their parameters' types are one entry.</summary>
    private static (string, string[]) Entry(MemberInfo[] overloads)
    {
        var others =
            from parameter in overloads.SelectMany(Parameters)
            group Signatures.Of(parameter.ParameterType) by parameter.Name into types
            let further = types.Distinct().Skip(1)
            where further.Any()
            select $"{types.Key} may also be: {string.Join(" or ", further)}";
        return (Signatures.Of(overloads[0]), [.. XmlDocs.Of(overloads[0]), .. others]);
    }

    /// <summary>Constructors first, then by name, with extension methods such as Plot.</summary>
    public static List<MemberInfo> Members(Type type)
    {
        var extensions = Types
            .SelectMany(holder => holder.GetMethods())
            .Where(Signatures.IsExtension)
            .Where(method => type.IsAssignableTo(method.GetParameters()[0].ParameterType));
        return
        [
            .. type.GetMembers()
                .Where(IsForUsers)
                .Concat(extensions)
                .OrderBy(member => member is not ConstructorInfo)
                .ThenBy(member => member is MethodBase { IsSpecialName: true })
                .ThenBy(member => member.Name, StringComparer.Ordinal)
                .ThenBy(member => Signatures.Of(member).Length),
        ];
    }

    private static bool IsForUsers(MemberInfo member) =>
        member switch
        {
            _ when member.IsDefined(typeof(CompilerGeneratedAttribute)) => false,
            MethodInfo { IsSpecialName: true } => Signatures.Operators.ContainsKey(member.Name),
            MethodInfo method => method.GetBaseDefinition().DeclaringType != typeof(object)
                && method.DeclaringType != typeof(Enum),
            FieldInfo field => !field.IsSpecialName,
            _ => member is ConstructorInfo or PropertyInfo,
        };
}
