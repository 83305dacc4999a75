namespace MixedFem.Meshes;

/// <summary>Joins doubled vertices. Cells keep their numbers, and vertices their order.</summary>
internal static class Merging
{
    public static Mesh Merge(Mesh mesh)
    {
        // Exact copies go first, since that leaves few boundary facets to search among.
        var topology = Joined(mesh.Topology, ExactCopies(mesh.Topology));
        topology = Joined(topology, Seams.DoubledVertices(new(topology)));
        if (topology == mesh.Topology)
            return mesh;

        var seams = new Seams(new Mesh(topology));
        var closed = seams.Closed();
        int[] oldFacetOfSlot = Labels.Gather(
            mesh.Topology.CellFacets,
            FacetGroups.SourceSlots(topology, closed)
        );
        var sources = oldFacetOfSlot.Zip(closed.CellFacets, (old, facet) => (Old: old, New: facet));
        var members = sources
            .SelectMany(
                facet => mesh.FacetLabels.PartsOfLabel[mesh.FacetLabels.LabelOf[facet.Old]],
                (facet, part) => (facet.New, Part: part)
            )
            .ToLookup(member => member.Part, member => member.New);
        var parts = mesh.FacetLabels.Parts.Select((part, index) => (part, members[index]));
        var curvedSource = new int[closed.FacetCount];
        Array.Fill(curvedSource, -1);
        foreach (var (old, facet) in sources.Where(facet => mesh.Curves?[facet.Old] is not null))
            curvedSource[facet] = old;
        var source = new int[closed.FacetCount];
        foreach (var (old, facet) in sources)
            source[facet] = old;
        return new(closed, mesh.CellLabels, Labels.From(closed.FacetCount, parts))
        {
            Ancestry = mesh.Ancestry,
            Curves = mesh.Curves?.Through(curvedSource),
            PeriodicSides = mesh.PeriodicSides?.Through(source),
            HangingNode = seams.HangingNode,
            Remarks = seams.Replacing(mesh.Remarks),
        };
    }

    private static IEnumerable<(int, int)> ExactCopies(Topology topology)
    {
        Dictionary<Point, int> first = [];
        foreach (int facet in topology.BoundaryFacets())
        {
            foreach (int vertex in topology.VerticesOfFacet(facet).ToArray())
            {
                if (!first.TryAdd(topology.Vertex(vertex), vertex))
                    yield return (first[topology.Vertex(vertex)], vertex);
            }
        }
    }

    /// <summary>The same cells, each with its vertices in their slots.</summary>
    private static Topology Joined(Topology topology, IEnumerable<(int, int)> copies)
    {
        int[] lowest = Seams.Components(topology.VertexCount, copies);
        var number = new int[lowest.Length];
        List<double> coordinates = [];
        int d = topology.Dimension;
        for (int vertex = 0; vertex < lowest.Length; vertex++)
        {
            bool isKept = lowest[vertex] == vertex;
            number[vertex] = isKept ? coordinates.Count / d : number[lowest[vertex]];
            if (isKept)
                coordinates.AddRange(topology.Coordinates.AsSpan(d * vertex, d));
        }

        if (coordinates.Count == topology.Coordinates.Length)
            return topology;
        int[] vertices = Labels.Gather(number, topology.CellVertices);
        return MeshBuilder.Connect(d, [.. coordinates], topology.CellStart, vertices);
    }
}
