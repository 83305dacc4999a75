namespace MixedFem.Meshes;

/// <summary>
/// Format 2.2 lists an element once for each of its groups. This keeps one copy, and puts it in all
/// of them.
/// </summary>
internal sealed class GmshCopies(ElementList elements)
{
    private readonly List<int> firstGroup = [];

    /// <summary>Null until a second group turns up, since there can be no copy before.</summary>
    private HashSet<int>? known;

    /// <summary>
    /// Groups the element that was added last, or takes it back if it is a copy. Returns the one
    /// that stays.
    /// </summary>
    public int Group(int element, int group)
    {
        if (known is null && element > 0 && firstGroup[0] != group)
            known = new(Enumerable.Range(0, element), new SameVertices(index => elements[index]));

        // A second copy in the same group stays, and is refused later as a repeated cell.
        if (
            known?.Add(element) == false
            && known.TryGetValue(element, out int original)
            && firstGroup[original] != group
        )
        {
            elements.RemoveLast();
            element = original;
        }
        else
        {
            firstGroup.Add(group);
        }

        if (group != 0)
            elements.AddToGroup(group, element);
        return element;
    }
}
