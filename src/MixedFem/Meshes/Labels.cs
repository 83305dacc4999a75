using System.Globalization;

namespace MixedFem.Meshes;

/// <summary>
/// A named set of cells or of facets. A group that a file only numbers has that number as its name.
/// </summary>
internal readonly record struct Part(string Name, int? Number = null);

/// <summary>
/// The names of all cells, or of all facets. An item may be in several parts, so it carries one
/// label, which stands for a set of parts. Label 0 is the empty set. Refinement copies labels, and
/// a problem resolves its data once for each label.
/// </summary>
internal sealed class Labels(Part[] parts, int[][] partsOfLabel, int[] labelOf)
{
    public Part[] Parts { get; } = parts;

    public int[][] PartsOfLabel { get; } = partsOfLabel;

    public int[] LabelOf { get; } = labelOf;

    public static Labels None(int itemCount) =>
        new(
            [],
            [
                [],
            ],
            new int[itemCount]
        );

    /// <summary>Parts that do not overlap: label i + 1 stands for part i.</summary>
    public static Labels OneEach(Part[] parts, int[] labelOf) =>
        new(
            parts,
            [
                [],
                .. parts.Select((_, part) => new[] { part }),
            ],
            labelOf
        );

    /// <summary>Takes time in proportion to the members, however many parts there are.</summary>
    public static Labels From(
        int itemCount,
        IEnumerable<(Part Part, IEnumerable<int> Members)> groups
    )
    {
        List<Part> parts = [];
        List<int[]> sets =
        [
            [],
        ];
        var labelOf = new int[itemCount];
        foreach (var (part, members) in groups)
        {
            Join(parts.Count, members, sets, labelOf);
            parts.Add(part);
        }

        return new([.. parts], [.. sets], labelOf);
    }

    /// <summary>
    /// Adds the members to the part of that name, which is new unless the name is taken.
    /// </summary>
    public Labels With(string name, IEnumerable<int> members)
    {
        int part = Array.FindIndex(Parts, p => p.Name == name);
        List<int[]> sets = [.. PartsOfLabel];
        int[] labelOf = [.. LabelOf];
        Join(part < 0 ? Parts.Length : part, members, sets, labelOf);
        return new(part < 0 ? [.. Parts, new Part(name)] : Parts, [.. sets], labelOf);
    }

    /// <summary>
    /// Gives both items of each pair the parts of both. Old labels keep their meaning.
    /// </summary>
    public Labels Joined(IEnumerable<(int First, int Second)> pairs)
    {
        List<int[]> sets = [.. PartsOfLabel];
        int[] labelOf = [.. LabelOf];
        foreach (
            var alike in pairs.GroupBy(pair => (A: LabelOf[pair.First], B: LabelOf[pair.Second]))
        )
        {
            foreach (var (first, second) in alike)
                labelOf[first] = labelOf[second] = sets.Count;
            sets.Add([.. sets[alike.Key.A].Union(sets[alike.Key.B]).Order()]);
        }
        return new(Parts, [.. sets], labelOf);
    }

    /// <summary>The same parts on other items.</summary>
    public Labels On(int[] labelOf) => new(Parts, PartsOfLabel, labelOf);

    /// <summary>
    /// The same parts on other items, each with the label of its source, or with none for −1.
    /// </summary>
    public Labels Through(int[] source) => On(Gather(LabelOf, source));

    /// <summary>The same labels without the parts that no item is in.</summary>
    public Labels WithoutEmptyParts()
    {
        int[] used =
        [
            .. LabelOf.Distinct().SelectMany(label => PartsOfLabel[label]).Distinct().Order(),
        ];
        int[] Renumbered(int[] set) =>
            [.. set.Select(part => Array.BinarySearch(used, part)).Where(part => part >= 0)];
        return new(
            Array.ConvertAll(used, part => Parts[part]),
            Array.ConvertAll(PartsOfLabel, Renumbered),
            LabelOf
        );
    }

    public static int[] Gather(int[] values, int[] source)
    {
        var gathered = HugePages.Uninitialised<int>(source.Length);
        for (int item = 0; item < source.Length; item++)
            gathered[item] = source[item] < 0 ? 0 : values[source[item]];
        return gathered;
    }

    /// <summary>The index of a part, by its name or else by its number, or −1.</summary>
    public int Find(PartName name)
    {
        string text = name.ToString();
        int part = Array.FindIndex(Parts, p => p.Name == text);
        return part >= 0
            ? part
            : Array.FindIndex(Parts, p => p.Number?.ToString(CultureInfo.InvariantCulture) == text);
    }

    [MethodImpl(Jit.Hot)]
    public int[] Members(int part)
    {
        bool[] holds = Array.ConvertAll(PartsOfLabel, set => set.Contains(part));
        List<int> members = [];
        for (int item = 0; item < LabelOf.Length; item++)
        {
            if (holds[LabelOf[item]])
                members.Add(item);
        }

        return [.. members];
    }

    private static void Join(int part, IEnumerable<int> members, List<int[]> sets, int[] labelOf)
    {
        Dictionary<int, int> joined = [];
        foreach (int item in members)
        {
            int old = labelOf[item];
            if (!joined.TryGetValue(old, out int label))
            {
                joined[old] = label = sets[old].Contains(part) ? old : sets.Count;
                if (label != old)
                    sets.Add([.. sets[old], part]);
            }

            labelOf[item] = label;
        }
    }
}
