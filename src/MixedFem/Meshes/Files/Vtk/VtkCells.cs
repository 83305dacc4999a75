namespace MixedFem.Meshes;

/// <summary>
/// The cells of a piece of a grid. The vertices of each end at its entry in
/// <paramref name="Ends"/>.
/// </summary>
internal sealed record VtkCells(VtkArray Ends, VtkArray Connectivity, VtkArray Types)
{
    /// <summary>
    /// The sections of polygonal data, in the order in which cell data count their cells, with
    /// their names in the legacy and the XML format and their cell types.
    /// </summary>
    public static readonly (string Keyword, string Element, int Type)[] PolygonalSections =
    [
        ("VERTICES", "Verts", 2),
        ("LINES", "Lines", 4),
        ("POLYGONS", "Polys", 7),
        ("TRIANGLE_STRIPS", "Strips", 6),
    ];

    public int Count => Ends.Values.Length;

    /// <summary>The sections of polygonal data as one list.</summary>
    public static VtkCells Of(IEnumerable<(VtkArray Ends, VtkArray Nodes, int Type)> sections)
    {
        List<double> ends = [];
        List<double> nodes = [];
        List<double> types = [];
        List<int> places = [];
        foreach (var section in sections)
        {
            ends.AddRange(section.Ends.Values.Select(end => nodes.Count + end));
            types.AddRange(section.Ends.Values.Select(_ => (double)section.Type));
            nodes.AddRange(section.Nodes.Values);
            places.AddRange(section.Nodes.Values.Select((_, i) => section.Nodes.PlaceOf(i)));
        }

        int place = places.FirstOrDefault();
        return new(
            new("", [.. ends], place),
            new("", [.. nodes], place, [.. places]),
            new("", [.. types], place)
        );
    }
}
