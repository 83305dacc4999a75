using System.Collections.Concurrent;
using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace MixedFem.Interactive;

/// <summary>Reads the documentation that the compiler wrote beside an assembly.</summary>
internal static partial class XmlDocs
{
    private static readonly ConcurrentDictionary<Assembly, ILookup<string?, XElement>> Files = [];

    /// <summary>The summary, the parameters and the exceptions, one to a line.</summary>
    public static string[] Of(MemberInfo member)
    {
        var file = Files.GetOrAdd(member.Module.Assembly, Read);
        return [.. Parts(file, Id(member)).Select(Line).Where(line => line != "")];
    }

    /// <summary>An entry's own parts, then those that it inherits and does not replace.</summary>
    private static IEnumerable<XElement> Parts(ILookup<string?, XElement> file, string id)
    {
        var own = file[id].Elements().ToLookup(part => part.Name == "inheritdoc");
        var inherited = own[true].Attributes("cref").SelectMany(other => Parts(file, other.Value));
        return own[false]
            .UnionBy(inherited, part => (part.Name, Target(part)))
            .OrderBy(part => part.Name != "summary");
    }

    private static ILookup<string?, XElement> Read(Assembly assembly)
    {
        string path = Path.ChangeExtension(assembly.Location, ".xml");
        var members = File.Exists(path) ? XDocument.Load(path).Descendants("member") : [];
        return members.ToLookup(member => (string?)member.Attribute("name"));
    }

    private static string Line(XElement part)
    {
        string words = Spaces().Replace(string.Concat(part.Nodes().Select(Words)), " ").Trim();
        return part.Name.LocalName switch
        {
            "param" or "typeparam" => $"{Target(part)}: {words}",
            "exception" => $"Throws {Target(part)}: {words}",
            "returns" => $"Returns: {words}",
            _ => words,
        };
    }

    private static string Words(XNode node) =>
        node switch
        {
            XText text => text.Value,
            XElement { IsEmpty: true } link => Target(link),
            XElement element => string.Concat(element.Nodes().Select(Words)),
            _ => "",
        };

    /// <summary>The last name that a tag points to: Solve for M:MixedFem.Problem.Solve.</summary>
    private static string Target(XElement tag) =>
        (tag.FirstAttribute?.Value ?? "").Split('(', '`')[0].Split('.', ':')[^1];

    /// <summary>The member's ID string, as in annex D of the C# standard.</summary>
    private static string Id(MemberInfo member)
    {
        if (member is Type type)
            return $"T:{Name(type)}";
        string name = $"{Name(member.DeclaringType!)}.{member.Name.Replace('.', '#')}";
        return member switch
        {
            MethodInfo { Name: "op_Implicit" or "op_Explicit" } cast =>
                $"M:{name}{Id(cast.GetParameters())}~{IdOfUse(cast.ReturnType)}",
            MethodInfo { IsGenericMethod: true } method => Invariant(
                $"M:{name}``{method.GetGenericArguments().Length}"
            ) + Id(method.GetParameters()),
            MethodBase method => $"M:{name}{Id(method.GetParameters())}",
            PropertyInfo property => $"P:{name}{Id(property.GetIndexParameters())}",
            _ => $"F:{name}",
        };
    }

    private static string Id(ParameterInfo[] parameters) =>
        parameters.Length == 0
            ? ""
            : $"({string.Join(',', parameters.Select(one => IdOfUse(one.ParameterType)))})";

    private static string IdOfUse(Type type) =>
        type switch
        {
            { IsByRef: true } => IdOfUse(type.GetElementType()!) + "@",
            { IsSZArray: true } => IdOfUse(type.GetElementType()!) + "[]",
            { IsArray: true } => IdOfUse(type.GetElementType()!)
                + $"[{string.Join(',', Enumerable.Repeat("0:", type.GetArrayRank()))}]",
            { IsGenericMethodParameter: true } => Invariant($"``{type.GenericParameterPosition}"),
            { IsGenericParameter: true } => Invariant($"`{type.GenericParameterPosition}"),
            { IsGenericType: true } => Name(type).Split('`')[0]
                + $"{{{string.Join(',', type.GetGenericArguments().Select(IdOfUse))}}}",
            _ => Name(type),
        };

    private static string Name(Type type) =>
        $"{(type.DeclaringType is { } outer ? Name(outer) : type.Namespace)}.{type.Name}";

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
