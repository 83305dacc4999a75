using System.Runtime.InteropServices;

namespace MixedFem.Meshes;

/// <summary>
/// The edges, the faces or the solids of a draft, with their numbered groups. They become cells or
/// facets.
/// </summary>
internal sealed class ElementList
{
    public List<int> Starts { get; } = [0];

    public List<int> Vertices { get; } = [];

    /// <summary>
    /// Where each element stands in its file, for <see cref="MeshDraft.DescribeElementPlace"/>.
    /// </summary>
    public List<int> Places { get; } = [];

    public Dictionary<int, List<int>> Groups { get; } = [];

    public Dictionary<int, string> Names { get; } = [];

    public int Count => Places.Count;

    /// <summary>Whether some elements had nodes besides their corners.</summary>
    public bool HasHigherOrder { get; set; }

    public ReadOnlySpan<int> this[int element] =>
        CollectionsMarshal.AsSpan(Vertices)[Starts[element]..Starts[element + 1]];

    public int Add(ReadOnlySpan<int> vertices, int place = 0)
    {
        Vertices.AddRange(vertices);
        Starts.Add(Vertices.Count);
        Places.Add(place);
        return Count - 1;
    }

    public void RemoveLast()
    {
        Places.RemoveAt(Count - 1);
        Starts.RemoveAt(Count + 1);
        CollectionsMarshal.SetCount(Vertices, Starts[Count]);
    }

    public void AddToGroup(int number, int element) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(Groups, number, out _) ??= []).Add(element);

    /// <summary>
    /// The groups in the order of their numbers. Those that share a name are one part.
    /// </summary>
    public IEnumerable<(Part Part, IEnumerable<int> Members)> Parts() =>
        Groups
            .OrderBy(group => group.Key)
            .GroupBy(group => Names.GetValueOrDefault(group.Key) ?? Invariant($"{group.Key}"))
            .Select(namesakes =>
                (
                    new Part(namesakes.Key, namesakes.First().Key),
                    namesakes.SelectMany(group => group.Value)
                )
            );
}
