using System.Text.RegularExpressions;

namespace MixedFem.Meshes;

/// <summary>
/// VTK's files have no groups, so this finds the cell array that numbers them: one of a usual name,
/// or else one of integers that does not merely count cells or processes.
/// </summary>
internal static partial class VtkRegions
{
    /// <summary>
    /// What common programs call it, the most telling first, without case or punctuation.
    /// </summary>
    private static readonly string[] UsualNames =
    [
        .. (
            "region gmshphysical cellentityids material attribute materialids materialid matid "
            + "meditref label subdomain subdomains marker markers celltags tag tags regions "
            + "objectid elementblockids blockid materials mat physical physicalids labels "
            + "subdomainid cellmarkers nastranref tetgenref triangleref netgenindex su2tag "
            + "avsucdmaterial zone domain phase regionid"
        ).Split(' '),
    ];

    /// <summary>Groups the elements, and returns the name of the array, or null.</summary>
    /// <param name="draft">Its elements have their arrays.</param>
    /// <param name="integers">The arrays that the file stores as integers.</param>
    public static string? Group(MeshDraft draft, HashSet<string> integers)
    {
        var cells = draft.Elements(draft.Dimension);
        DraftArray[] candidates =
        [
            .. cells
                .Arrays.Where(array => Rank(array) >= 0 || integers.Contains(array.Name))
                .Where(array => array.Components == 1 && !IsBookkeeping(array))
                .Where(array =>
                    array.Entries.All(entry => Scanner.IsWhole(entry.Value, int.MaxValue))
                )
                .OrderBy(array => Rank(array) < 0)
                .ThenBy(array => !integers.Contains(array.Name))
                .ThenBy(array => (uint)Rank(array))
                .ThenBy(array => Distinct(array) == 1),
        ];
        if (candidates is not [var chosen, ..])
            return null;
        string[] rivals =
        [
            .. candidates
                .Skip(1)
                .Where(array => Rank(array) >= 0 || Rank(chosen) < 0)
                .Select(array => array.Name),
        ];
        if (Rank(chosen) < 0 || (rivals.Length > 0 && chosen.Name != VtkNames.RegionArray))
        {
            draft.Remark(
                $"The numbered groups are the values of the cell array {Names.Quoted(chosen.Name)}."
                    + (rivals.Length > 0 ? $" WithRegions takes another: {Names.Few(rivals)}." : "")
            );
        }

        foreach (int dimension in new[] { draft.Dimension - 1, draft.Dimension })
            Group(draft, dimension, chosen.Name);
        return chosen.Name;
    }

    /// <summary>
    /// A negative value is no group. But Gmsh gives a reversed entity the negative of its group,
    /// and −1 also to one without a group, which it saves only along with its points.
    /// </summary>
    private static void Group(MeshDraft draft, int dimension, string name)
    {
        bool Has(int ofDimension, int value) =>
            EntriesOf(draft.Elements(ofDimension), name).Any(entry => entry.Value == value);
        var elements = draft.Elements(dimension);
        bool isSigned = name is "CellEntityIds" or "gmsh:physical";
        bool savesAll = isSigned && Has(0, -1);
        foreach (var (element, value) in EntriesOf(elements, name))
        {
            if (value >= 0 || (isSigned && !(value == -1 && savesAll)))
                elements.AddToGroup((int)Math.Abs(value), element);
        }

        if (isSigned && Has(dimension, -1) && Has(dimension, 1))
        {
            draft.Warn(
                $"In \"{name}\", −1 may mean group 1 reversed, or no group. It is read as "
                    + $"{(savesAll ? "no group" : "group 1")}. A .msh file leaves no doubt."
            );
        }
    }

    private static IEnumerable<(int Element, double Value)> EntriesOf(
        ElementList list,
        string name
    ) =>
        list
            .Arrays.Where(array => array.Name == name && array.Components == 1)
            .SelectMany(array => array.Entries)
            .Where(entry => Scanner.IsWhole(entry.Value, int.MaxValue));

    private static int Rank(DraftArray array) =>
        Array.IndexOf(
            UsualNames,
            string.Concat(array.Name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant()
        );

    private static int Distinct(DraftArray array) =>
        array.Entries.Select(entry => entry.Value).Distinct().Count();

    private static bool IsBookkeeping(DraftArray array) =>
        Rank(array) < 0
        && (
            Bookkeeping().IsMatch(array.Name) || (array.Count > 4 && Distinct(array) == array.Count)
        );

    [GeneratedRegex(
        "^vtk|^avt|global|pedigree|original|ghost|proc|rank|partition|"
            + "owner|level|(cell|elem(ent)?)_?(ids?|index|type)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Bookkeeping();
}
