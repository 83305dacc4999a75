namespace MixedFem.Meshes;

/// <summary>
/// Finds the facets that a draft's groups of edges, or of faces in 3D, stand for.
/// </summary>
internal static class FacetGroups
{
    private const int MostNotes = 5;

    public static List<(Part Part, IEnumerable<int> Members)> Match(
        MeshDraft draft,
        Topology topology,
        int[] newNumber
    )
    {
        var elements = draft.Elements(topology.Dimension - 1);
        if (elements.Groups.Count == 0)
            return [];

        var named = new bool[topology.VertexCount];
        foreach (int vertex in elements.Vertices.Where(vertex => newNumber[vertex] >= 0))
            named[newNumber[vertex]] = true;
        Dictionary<(int, int, int), int> facetOf = [];
        for (int facet = 0; facet < topology.FacetCount; facet++)
        {
            var vertices = topology.VerticesOfFacet(facet);
            if (named[vertices[0]] && named[vertices[1]] && named[vertices[^1]])
                facetOf[Topology.FacetKey(vertices)] = facet;
        }

        int Find(int element)
        {
            var v = elements[element];
            return v.Length != topology.Dimension
                ? -1
                : facetOf.GetValueOrDefault(
                    Topology.FacetKey([
                        newNumber[v[0]],
                        newNumber[v[1]],
                        v.Length == 3 ? newNumber[v[2]] : -1,
                    ]),
                    -1
                );
        }

        List<(Part, IEnumerable<int>)> parts = [];
        int partsWithLosses = 0;
        foreach (var (part, members) in elements.Parts())
        {
            List<int> facets = [.. members.Select(Find)];
            int all = facets.Count;
            int lost = facets.RemoveAll(facet => facet < 0);
            if (lost > 0 && ++partsWithLosses <= MostNotes)
                draft.Warn(
                    $"Of the {all} elements of {Names.Quoted(part.Name)}, "
                        + $"{lost} are not facets of any cell and are left out."
                );
            if (lost < all)
                parts.Add((part, facets));
        }

        if (partsWithLosses > MostNotes)
            draft.Warn(Invariant($"So it is with {partsWithLosses - MostNotes:N0} more groups."));
        return parts;
    }

    /// <summary>
    /// The same parts after vertices have been put into the sides of cells, each of which keeps its
    /// first vertex.
    /// </summary>
    public static List<(Part Part, IEnumerable<int> Members)> Transfer(
        List<(Part Part, IEnumerable<int> Members)> parts,
        Topology before,
        Topology after
    )
    {
        int[] sources = SourceSlots(before, after);
        var pieces = Enumerable
            .Range(0, sources.Length)
            .ToLookup(slot => before.CellFacets[sources[slot]], slot => after.CellFacets[slot]);
        return
        [
            .. parts.Select(group =>
                (group.Part, group.Members.SelectMany(facet => pieces[facet]))
            ),
        ];
    }

    /// <summary>
    /// For each slot after that change, the slot of the side that it is a piece of.
    /// </summary>
    public static int[] SourceSlots(Topology before, Topology after)
    {
        var sources = new int[after.CellVertices.Length];
        for (int cell = 0; cell < after.CellCount; cell++)
        {
            int next = before.CellStart[cell];
            for (int slot = after.CellStart[cell]; slot < after.CellStart[cell + 1]; slot++)
            {
                bool hasNext = next < before.CellStart[cell + 1];
                if (hasNext && before.CellVertices[next] == after.CellVertices[slot])
                    next++;
                sources[slot] = next - 1;
            }
        }

        return sources;
    }
}
