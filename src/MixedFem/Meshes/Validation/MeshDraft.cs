namespace MixedFem.Meshes;

/// <summary>
/// Vertices, elements and groups as a user or a file gives them, before <see cref="MeshBuilder"/>
/// checks them.
/// </summary>
internal sealed class MeshDraft
{
    private readonly ElementList[] elements = [new(), new(), new(), new()];
    private readonly List<int> vertexPlaces = [];

    public List<Point> Vertices { get; } = [];

    public List<Note> Notes { get; } = [];

    /// <summary>
    /// The number that the source gives its first vertex. The draft itself counts from 0.
    /// </summary>
    public int FirstVertexNumber { get; set; }

    /// <summary>
    /// Turns the place of a vertex into the name of its file and its line. Null for arrays.
    /// </summary>
    public Func<int, string>? DescribeVertexPlace { get; init; }

    /// <summary>The same for an element, which may stand in another file.</summary>
    public Func<int, string>? DescribeElementPlace { get; init; }

    /// <summary>That of the cells.</summary>
    public int Dimension => elements[3].Count > 0 ? 3 : 2;

    public ElementList Elements(int dimension) => elements[dimension];

    public void Replace(int dimension, ElementList list) => elements[dimension] = list;

    public void Remark(string text) => Notes.Add(new(text));

    /// <summary>For what could change an answer.</summary>
    public void Warn(string text) => Notes.Add(Note.Warning(text));

    public void NotePeriodicity()
    {
        if (Notes.Exists(note => note.Kind == NoteKind.Periodicity))
            return;
        const string Text =
            "The file says that some sides are periodic, and they are read as boundary. To glue "
            + "two of them, call WithPeriodicity(first, second), "
            + "after WithBoundary if they have no names.";
        Notes.Add(new(Text, NoteKind.Periodicity));
    }

    public void AddVertex(Point vertex, int place = 0)
    {
        Vertices.Add(vertex);
        vertexPlaces.Add(place);
    }

    /// <summary>
    /// For arrays, which do not say whether four vertices are a quadrilateral or a tetrahedron.
    /// </summary>
    public void TakeFacesAsSolids() => (elements[2], elements[3]) = (elements[3], elements[2]);

    /// <summary>
    /// For formats that must give each element a label, and use 0 throughout when there are no
    /// groups.
    /// </summary>
    public MeshDraft WithoutIdleLabels()
    {
        foreach (
            var list in elements.Where(list => list.Groups.Count == 1 && list.Names.Count == 0)
        )
            list.Groups.Remove(0);
        return this;
    }

    public bool Exists(int vertex) => (uint)vertex < (uint)Vertices.Count;

    public MeshException VertexError(int vertex, string message) =>
        Error(DescribeVertexPlace, vertexPlaces[vertex], message);

    public MeshException ElementError(ElementList list, int element, string message) =>
        Error(DescribeElementPlace, list.Places[element], message);

    private static MeshException Error(Func<int, string>? describe, int place, string message) =>
        new(describe is null ? message : $"{describe(place)}: {message}");
}
