using System.Runtime.InteropServices;

namespace MixedFem.Meshes;

/// <summary>
/// The edges, the faces or the solids of a draft, with their numbered groups. They become cells or
/// facets.
/// </summary>
internal sealed class ElementList
{
    private OrderedDictionary<(string Name, int Components), DraftArray> arrays = [];

    /// <summary>For each element, the one that it was cut from. Null if none was cut.</summary>
    private List<int>? sources;

    public List<int> Starts { get; } = [0];

    public List<int> Vertices { get; } = [];

    /// <summary>
    /// Where each element stands in its file, for <see cref="MeshDraft.DescribeElementPlace"/>.
    /// </summary>
    public List<int> Places { get; } = [];

    public Dictionary<int, List<int>> Groups { get; } = [];

    public Dictionary<int, string> Names { get; private init; } = [];

    public IEnumerable<DraftArray> Arrays => arrays.Values;

    public int Count => Places.Count;

    /// <summary>
    /// The elements that have nodes besides their corners, each with its <see cref="NodeLayout"/>
    /// if that is known.
    /// </summary>
    public List<(int[][]? Layout, int[] Nodes)> HigherOrder { get; private init; } = [];

    public bool HasHigherOrder => HigherOrder.Count > 0;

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
    /// For formats that name their groups and do not number them. False if it is empty.
    /// </summary>
    public bool AddGroup(string name, IEnumerable<int> members)
    {
        List<int> group = [.. members.Distinct()];
        if (group.Count == 0)
            return false;
        int number = Groups.Count + 1;
        Groups[number] = group;
        Names[number] = name;
        return true;
    }

    public DraftArray ArrayNamed(string name, int components)
    {
        if (!arrays.TryGetValue((name, components), out var array))
            arrays[(name, components)] = array = new(name, components);
        return array;
    }

    public void RemoveArray(string name) => arrays.Remove((name, 1));

    /// <summary>An array's values on all elements.</summary>
    public CellValues ValuesOf(DraftArray array) =>
        sources is null ? array.Filled(Count) : array.Filled(sources[^1] + 1).Through(sources);

    /// <summary>The pieces of each element, with its place, its groups and its values.</summary>
    public ElementList Divided(Func<int, IEnumerable<int[]>> piecesOf)
    {
        var pieces = new ElementList
        {
            Names = Names,
            HigherOrder = HigherOrder,
            arrays = arrays,
            sources = [],
        };
        var firstPiece = new int[Count + 1];
        for (int element = 0; element < Count; element++)
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            foreach (int[] piece in piecesOf(element))
            {
                pieces.Add(piece, Places[element]);
                pieces.sources.Add(element);
            }

            firstPiece[element + 1] = pieces.Count;
        }

        IEnumerable<int> PiecesOf(int element) =>
            Enumerable.Range(firstPiece[element], firstPiece[element + 1] - firstPiece[element]);
        foreach (var (number, members) in Groups)
            pieces.Groups[number] = [.. members.SelectMany(PiecesOf)];
        return pieces;
    }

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
