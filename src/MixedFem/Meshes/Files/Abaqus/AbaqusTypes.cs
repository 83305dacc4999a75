using System.Text.RegularExpressions;

namespace MixedFem.Meshes;

/// <summary>Abaqus names an element by its physics, its space and its number of nodes.</summary>
internal static partial class AbaqusTypes
{
    /// <summary>The shape of a type, given in capitals, or null.</summary>
    public static ElementType? Of(string name) =>
        (Nodes(Solid(), name), Nodes(Face(), name), Nodes(Line(), name)) switch
        {
            (4 or 10, _, _) and (var nodes, _, _) => new(3, 4, nodes),
            (5 or 13, _, _) and (var nodes, _, _) => new(3, 5, nodes),
            (6 or 15, _, _) and (var nodes, _, _) => new(3, 6, nodes),
            (8 or 20 or 27, _, _) and (var nodes, _, _) => new(3, 8, nodes),
            (_, 3 or 6, _) and (_, var nodes, _) => new(2, 3, nodes),
            (_, 4 or 8 or 9, _) and (_, var nodes, _) => new(2, 4, nodes),
            (_, _, 2 or 3) and (_, _, var nodes) => new(1, 2, nodes),
            _ when Beam().Match(name) is { Success: true } beam => ElementType.Line(
                beam.Groups[1].Value == "2" ? 2 : 1
            ),
            _ => null,
        };

    /// <summary>Springs, masses and their like, which fill no space.</summary>
    [GeneratedRegex("^(SPRING|DASHPOT|MASS|ROTARYI|HEATCAP|CONN|D?GAP|DCOUP|JOINT)")]
    public static partial Regex Lumped();

    private static int Nodes(Regex family, string name) =>
        int.TryParse(family.Match(name).Groups[1].ValueSpan, out int nodes) ? nodes : 0;

    [GeneratedRegex("^(?:D?C|DCC|AC|EC|EMC|QC?|F|COH)3D([0-9]{1,2})")]
    private static partial Regex Solid();

    [GeneratedRegex(
        "^(?:CPS|CPEG?|[DA]?CG?AX|DCCAX|(?:D|A|EM)C2D|DCC2D|COH2D|D?S|STRI|(?:SF)?M3D|R3D)([0-9])"
    )]
    private static partial Regex Face();

    [GeneratedRegex("^(?:T[23]D|DCC?1D|R2D|RB[23]D)([0-9])")]
    private static partial Regex Line();

    [GeneratedRegex("^(?:B|PIPE)[23]([123])")]
    private static partial Regex Beam();
}
