using Sets = System.Collections.Generic.OrderedDictionary<string, MixedFem.Meshes.AbaqusSet>;

namespace MixedFem.Meshes;

internal sealed partial class AbaqusReader
{
    private void ReadSet(AbaqusKeyword keyword, bool ofNodes)
    {
        string name = Required(keyword, keyword.Name);
        var set = AbaqusModel.SetIn(SetsOf(ofNodes), name, keyword["INTERNAL"] is not null);
        if (ofNodes && keyword["ELSET"] is { } elements)
            Add(
                set,
                Members(elements, null, ofNodes: false)
                    .SelectMany(index => model.Elements[index].Corners)
            );
        string? instance = keyword["INSTANCE"];
        while (deck.NextData() is { } fields)
        {
            if (keyword["GENERATE"] is not null)
                Add(set, Numbered(Range(fields), instance, ofNodes));
            else
                Add(
                    set,
                    fields
                        .Where(field => field != "")
                        .SelectMany(field => Members(field, instance, ofNodes))
                );
        }
    }

    private IEnumerable<int> Range(string[] fields)
    {
        int first = deck.Integer(fields[0]);
        long last = deck.Integer(fields.ElementAtOrDefault(1) ?? "");
        int step = fields is [_, _, not "" and var text, ..] ? deck.Integer(text) : 1;
        if (step < 1 || last < first)
            throw deck.Error(
                "The range does not rise. Give its first number, its last, and a step."
            );
        long count = (last - first) / step + 1;
        Spend(count);
        return Enumerable.Range(0, (int)count).Select(i => first + i * step);
    }

    private void ReadSurface(AbaqusKeyword keyword)
    {
        string kind = keyword["TYPE"]?.ToUpperInvariant() ?? "ELEMENT";
        string name = Required(keyword, "NAME");
        if (
            kind is not ("ELEMENT" or "NODE")
            || keyword["COMBINE"] is not null
            || keyword["CROP"] is not null
        )
        {
            physics.Add($"*SURFACE {name}");
            return;
        }

        bool ofNodes = kind == "NODE";
        var set = AbaqusModel.SetIn(ofNodes ? model.NodeSets : model.Surfaces, name);
        while (deck.NextData() is { } fields)
        {
            int face = (ofNodes ? "SPOS" : fields.ElementAtOrDefault(1)?.ToUpperInvariant()) switch
            {
                null or "" => AbaqusSet.FreeFaces,
                "SPOS" or "SNEG" => AbaqusSet.Itself,
                ['S' or 'E', >= '1' and <= '6' and var digit] => digit - '0',
                var other => throw deck.Error(
                    $"The face {Names.Quoted(other)} is unknown. Use S1 to S6."
                ),
            };
            Add(set, Members(fields[0], null, ofNodes), face);
        }
    }

    private Sets SetsOf(bool ofNodes) => ofNodes ? model.NodeSets : model.ElementSets;

    /// <summary>
    /// What a number or the name of a set stands for. Either may begin with an instance.
    /// </summary>
    private int[] Members(string field, string? instance, bool ofNodes)
    {
        string name = instance is null ? field : $"{instance}.{field}";
        if (SetsOf(ofNodes).TryGetValue(name, out var set))
            return [.. set.Members.Select(member => member.Index)];
        int dot = name.LastIndexOf('.');
        if (name[(dot + 1)..] is not ([>= '0' and <= '9', ..] and var number))
            throw deck.Error(
                $"The set {Names.Quoted(name)} is not defined before it is used. Correct the file."
            );
        int[] found = [.. Numbered([deck.Integer(number)], dot < 0 ? null : name[..dot], ofNodes)];
        if (found.Length == 0 && !ofNodes)
            missing.Add(name);
        return found;
    }

    /// <summary>Like Abaqus, this passes over a number that nothing has.</summary>
    private IEnumerable<int> Numbered(IEnumerable<int> numbers, string? instance, bool ofNodes)
    {
        var scope = instance is null
            ? new(model, 0, 0)
            : instances.GetValueOrDefault(instance)
                ?? throw deck.Error(
                    $"There is no instance {Names.Quoted(instance)}. Correct the file."
                );
        var indexOf = ofNodes ? scope.Part.NodeOfNumber : scope.Part.ElementOfNumber;
        int first = ofNodes ? scope.FirstNode : scope.FirstElement;
        return numbers.Where(indexOf.ContainsKey).Select(number => first + indexOf[number]);
    }

    private void Add(AbaqusSet set, IEnumerable<int> members, int face = AbaqusSet.Itself)
    {
        foreach (int member in members)
        {
            Spend(1);
            set.Members.Add((member, face));
        }
    }
}
