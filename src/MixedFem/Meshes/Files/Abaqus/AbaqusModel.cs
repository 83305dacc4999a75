namespace MixedFem.Meshes;

/// <summary>A named set of nodes, of elements, or of the faces of elements.</summary>
internal sealed record AbaqusSet(string Name, bool IsInternal)
{
    /// <summary>
    /// Indices into the model. For a surface the face is 1 for S1 and so on, <see cref="Itself"/>
    /// or <see cref="FreeFaces"/>.
    /// </summary>
    public List<(int Index, int Face)> Members { get; } = [];

    public const int Itself = 0;

    public const int FreeFaces = -1;
}

/// <summary>
/// A part, an instance of one, or the whole model, with the numbers that it uses.
/// </summary>
internal sealed class AbaqusModel
{
    public List<(Point Point, int Place)> Nodes { get; } = [];

    /// <summary>Elements without a shape have no corners and the dimension 0.</summary>
    public List<(ElementType Type, int[] Corners, int Place)> Elements { get; } = [];

    /// <summary>The elements of second order, with those of their nodes that exist.</summary>
    public List<(ElementType Type, int[] Nodes)> Quadratic { get; } = [];

    public Dictionary<int, int> NodeOfNumber { get; } = [];

    public Dictionary<int, int> ElementOfNumber { get; } = [];

    public OrderedDictionary<string, AbaqusSet> NodeSets { get; } = NewSets();

    public OrderedDictionary<string, AbaqusSet> ElementSets { get; } = NewSets();

    public OrderedDictionary<string, AbaqusSet> Surfaces { get; } = NewSets();

    /// <summary>
    /// The elements of each material. Materials have one name throughout a model.
    /// </summary>
    public OrderedDictionary<string, AbaqusSet> Materials { get; } = NewSets();

    public double Size =>
        Nodes.Count
        + Elements.Count
        + Kinds.Sum(sets => sets.Values.Sum(set => 1.0 + set.Members.Count));

    private OrderedDictionary<string, AbaqusSet>[] Kinds =>
        [NodeSets, ElementSets, Surfaces, Materials];

    public static AbaqusSet SetIn(
        OrderedDictionary<string, AbaqusSet> sets,
        string name,
        bool isInternal = false
    )
    {
        sets.TryAdd(name, new(name, isInternal));
        return sets[name];
    }

    /// <summary>Copies a part into this model, with its sets named "instance.set".</summary>
    public void Add(AbaqusModel part, string instance, Func<Point, Point> move)
    {
        int firstNode = Nodes.Count;
        int firstElement = Elements.Count;
        Nodes.AddRange(part.Nodes.Select(node => (move(node.Point), node.Place)));
        foreach (var (type, nodes) in part.Quadratic)
            Quadratic.Add((type, Array.ConvertAll(nodes, node => firstNode + node)));
        foreach (var (type, corners, place) in part.Elements)
            Elements.Add((type, Array.ConvertAll(corners, node => firstNode + node), place));
        foreach (var (theirs, ours) in part.Kinds.Zip(Kinds))
        {
            int first = ours == NodeSets ? firstNode : firstElement;
            foreach (var set in theirs.Values)
            {
                string name = ours == Materials ? set.Name : $"{instance}.{set.Name}";
                var moved = set.Members.Select(member => (first + member.Index, member.Face));
                SetIn(ours, name, set.IsInternal).Members.AddRange(moved);
            }
        }
    }

    private static OrderedDictionary<string, AbaqusSet> NewSets() =>
        new(StringComparer.OrdinalIgnoreCase);
}
