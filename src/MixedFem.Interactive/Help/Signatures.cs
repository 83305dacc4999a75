using System.Reflection;
using System.Runtime.CompilerServices;

namespace MixedFem.Interactive;

/// <summary>Writes a member as it is called in C#, with its result after an arrow.</summary>
internal static class Signatures
{
    private static readonly Dictionary<Type, string> Keywords = new()
    {
        [typeof(bool)] = "bool",
        [typeof(byte)] = "byte",
        [typeof(int)] = "int",
        [typeof(long)] = "long",
        [typeof(double)] = "double",
        [typeof(string)] = "string",
        [typeof(object)] = "object",
    };

    public static Dictionary<string, string> Operators { get; } =
        new()
        {
            ["op_Addition"] = "+",
            ["op_Subtraction"] = "-",
            ["op_UnaryNegation"] = "-",
            ["op_Multiply"] = "*",
            ["op_Division"] = "/",
        };

    public static string Of(MemberInfo member) =>
        member switch
        {
            ConstructorInfo made => $"new {Of(made.DeclaringType!)}({Of(made.GetParameters())})",
            MethodInfo method => Call(method) + Result(method.ReturnType),
            PropertyInfo property when property.GetIndexParameters() is [_, ..] index =>
                $"[{Of(index)}]{Result(property.PropertyType)}",
            PropertyInfo property => Name(property, property.GetAccessors()[0].IsStatic)
                + Result(property.PropertyType),
            FieldInfo field => Name(field, field.IsStatic) + Result(field.FieldType),
            _ => member.Name,
        };

    public static string Of(Type type)
    {
        if (Nullable.GetUnderlyingType(type) is { } value)
            return Of(value) + "?";
        if (type.GetElementType() is { } element)
            return Of(element)
                + (type.IsArray ? $"[{new string(',', type.GetArrayRank() - 1)}]" : "");
        if (!type.IsGenericType)
            return Keywords.GetValueOrDefault(type, type.Name);
        string arguments = string.Join(", ", type.GetGenericArguments().Select(Of));
        return type.IsAssignableTo(typeof(ITuple))
            ? $"({arguments})"
            : $"{type.Name.Split('`')[0]}<{arguments}>";
    }

    public static bool IsExtension(MemberInfo method) =>
        method.IsDefined(typeof(ExtensionAttribute));

    private static string Call(MethodInfo method)
    {
        var parameters = method.GetParameters();
        if (Operators.TryGetValue(method.Name, out string? sign))
        {
            string[] operands = Array.ConvertAll(parameters, one => Of(one.ParameterType));
            return operands is [var only] ? sign + only : string.Join($" {sign} ", operands);
        }

        return IsExtension(method)
            ? $"{method.Name}({Of(parameters[1..])})"
            : $"{Name(method, method.IsStatic)}({Of(parameters)})";
    }

    private static string Name(MemberInfo member, bool isStatic) =>
        isStatic ? $"{Of(member.DeclaringType!)}.{member.Name}" : member.Name;

    private static string Result(Type type) => type == typeof(void) ? "" : $" → {Of(type)}";

    private static string Of(ParameterInfo[] parameters) =>
        string.Join(", ", parameters.Select(Of));

    private static string Of(ParameterInfo parameter)
    {
        bool isParams =
            parameter.IsDefined(typeof(ParamArrayAttribute))
            || parameter.IsDefined(typeof(ParamCollectionAttribute));
        string kind =
            isParams ? "params "
            : parameter.IsOut ? "out "
            : "";
        string given = parameter.HasDefaultValue ? $" = {Default(parameter)}" : "";
        return $"{kind}{Of(parameter.ParameterType)} {parameter.Name}{given}";
    }

    private static string Default(ParameterInfo parameter) =>
        parameter.DefaultValue switch
        {
            null when parameter.ParameterType is { IsValueType: true, IsGenericType: false } =>
                "default",
            null => "null",
            bool flag => flag ? "true" : "false",
            string text => $"\"{text}\"",
            Enum choice => $"{choice.GetType().Name}.{choice}",
            var value => Invariant($"{value}"),
        };
}
