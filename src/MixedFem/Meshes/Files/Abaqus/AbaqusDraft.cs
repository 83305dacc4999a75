namespace MixedFem.Meshes;

/// <summary>
/// Turns a model into a draft. Element sets and materials become regions, and surfaces become
/// boundary parts or interfaces. A node set becomes the part of the boundary that it spans.
/// </summary>
/// <param name="model">The whole model.</param>
/// <param name="draft">An empty draft.</param>
/// <param name="prefix">What all names of the only instance begin with, and need not.</param>
internal sealed class AbaqusDraft(AbaqusModel model, MeshDraft draft, string prefix)
{
    private readonly List<int> indexOf = [];
    private readonly HashSet<string> facetNames = new(StringComparer.OrdinalIgnoreCase);
    private int dimension;

    /// <summary>The faces that one cell has alone, by that cell.</summary>
    private ILookup<int, int[]> FreeFaces => field ??= FindFreeFaces();

    private ElementList Cells => draft.Elements(dimension);

    private ElementList Facets => draft.Elements(dimension - 1);

    public void Fill()
    {
        foreach (var (point, place) in model.Nodes)
            draft.AddVertex(point, place);
        foreach (var (type, corners, place) in model.Elements)
        {
            // A quadrilateral that repeats a node is a triangle.
            var list = draft.Elements(type.Dimension);
            indexOf.Add(
                list.Add(type.Dimension == 2 ? Solids.WithoutRepeats(corners) : corners, place)
            );
        }

        foreach (var (type, nodes) in model.Quadratic)
            (type with { Numbering = Numbering.Vtk, Order = 2 }).KeepNodes(draft, nodes);
        dimension = draft.Dimension;
        foreach (var set in Visible(model.ElementSets))
            AddElements(set);
        foreach (var set in model.Materials.Values.Where(set => !IsElementSet(set.Name)))
            AddElements(set);
        foreach (var surface in model.Surfaces.Values)
            AddFacets(surface, surface.Members.Distinct().SelectMany(FacesOf));
        AddNodeSets();
    }

    private static IEnumerable<AbaqusSet> Visible(OrderedDictionary<string, AbaqusSet> sets) =>
        sets.Values.Where(set => !set.IsInternal);

    private bool IsElementSet(string name) =>
        model.ElementSets.ContainsKey(name) || model.ElementSets.ContainsKey(prefix + name);

    /// <summary>The prefix stays where the assembly has a set of the short name too.</summary>
    private string NameOf(AbaqusSet set)
    {
        if (!set.Name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            return set.Name;
        string name = set.Name[prefix.Length..];
        bool isTaken =
            model.ElementSets.ContainsKey(name)
            || model.Surfaces.ContainsKey(name)
            || model.NodeSets.ContainsKey(name);
        return isTaken ? set.Name : name;
    }

    private void AddElements(AbaqusSet set)
    {
        var members = set.Members.ToLookup(
            member => DimensionOf(member.Index),
            member => indexOf[member.Index]
        );
        Cells.AddGroup(NameOf(set), members[dimension]);
        if (Facets.AddGroup(NameOf(set), members[dimension - 1]))
            facetNames.Add(set.Name);
    }

    private int DimensionOf(int element) => model.Elements[element].Type.Dimension;

    private bool AddFacets(AbaqusSet set, IEnumerable<int[]> faces)
    {
        int[] added =
        [
            .. faces.Where(face => face.Length >= dimension).Select(face => Facets.Add(face)),
        ];
        return Facets.AddGroup(NameOf(set), added) && facetNames.Add(set.Name);
    }

    private IEnumerable<int[]> FacesOf((int Index, int Face) member)
    {
        var (type, corners, place) = model.Elements[member.Index];
        if (type.Dimension != dimension)
            return type.Dimension == dimension - 1 && member.Face <= 0 ? [corners] : [];
        if (member.Face <= 0)
            return member.Face == AbaqusSet.FreeFaces ? FreeFaces[member.Index] : [];
        return FacesOf(corners).ElementAtOrDefault(member.Face - 1) is { } face
            ? [face]
            : throw new MeshException(
                $"{draft.DescribeElementPlace!(place)}: "
                    + $"A surface uses face {member.Face} of this element, which has fewer."
            );
    }

    private int[][] FacesOf(int[] cell) =>
        dimension == 3
            ? Solids.Faces(cell)
            :
            [
                .. cell.Select(
                    (vertex, i) =>
                        new[] { vertex, cell[(i + 1) % cell.Length] }.Distinct().ToArray()
                ),
            ];

    private ILookup<int, int[]> FindFreeFaces()
    {
        (int Cell, int[] Face)[] all =
        [
            .. from cell in Enumerable.Range(0, model.Elements.Count)
            where DimensionOf(cell) == dimension
            from face in FacesOf(model.Elements[cell].Corners)
            where face.Length >= dimension
            select (cell, face),
        ];
        HashSet<int> single = new(new SameVertices(index => all[index].Face));
        for (int index = 0; index < all.Length; index++)
        {
            if (!single.Add(index))
                single.Remove(index);
        }

        return single.Order().ToLookup(index => all[index].Cell, index => all[index].Face);
    }

    private void AddNodeSets()
    {
        AbaqusSet[] sets =
        [
            .. Visible(model.NodeSets).Where(set => !facetNames.Contains(set.Name)),
        ];
        if (sets.Length == 0)
            return;
        var facesFrom = FreeFaces.SelectMany(faces => faces).ToLookup(face => face[0]);
        int[] usedNodes = [.. Cells.Vertices.Distinct()];
        List<string> idle = [];
        foreach (var set in sets)
        {
            var nodes = set.Members.Select(member => member.Index).ToHashSet();
            if (usedNodes.All(nodes.Contains) || FillsItsRegion(set.Name, nodes))
                continue;
            var faces = nodes.Order().SelectMany(node => facesFrom[node]);
            if (!AddFacets(set, faces.Where(face => face.All(nodes.Contains))))
                idle.Add(NameOf(set));
        }

        if (idle.Count > 0)
            draft.Remark(
                "These node sets span no facet of the boundary, and are left out: "
                    + $"{Names.Few(idle)}."
            );
    }

    /// <summary>Abaqus/CAE writes a set of cells both as its elements and as its nodes.</summary>
    private bool FillsItsRegion(string name, HashSet<int> nodes) =>
        model.ElementSets.TryGetValue(name, out var region)
        && region.Members.Count > 0
        && region.Members.TrueForAll(member =>
            model.Elements[member.Index].Corners.All(nodes.Contains)
        );
}
