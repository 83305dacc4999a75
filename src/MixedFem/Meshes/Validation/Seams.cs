namespace MixedFem.Meshes;

/// <summary>
/// Decides what it means that boundary facets lie against each other. A seam is a connected set of
/// such facets. One with doubled vertices is a slit, and stays boundary. Any other comes from
/// hanging nodes, and in 2D it is closed.
/// </summary>
internal sealed class Seams
{
    private readonly Mesh mesh;
    private readonly Contact[] hanging = [];
    private readonly List<Note> notes = [];

    public Seams(Mesh mesh)
    {
        this.mesh = mesh;
        var contacts = BoundarySearch.FindContacts(mesh);
        if (contacts.Length == 0)
            return;

        int[] seam = Components(
            mesh.FacetCount,
            contacts.Select(contact => (contact.First, contact.Second))
        );
        var slitSeams = contacts
            .Where(contact => Doubled(mesh, contact).Any())
            .Select(contact => seam[contact.First])
            .ToHashSet();
        Contact[] slits = [.. contacts.Where(contact => slitSeams.Contains(seam[contact.First]))];
        hanging = [.. contacts.Where(contact => !slitSeams.Contains(seam[contact.First]))];
        if (slits.Length > 0)
        {
            Warn(
                $"The mesh has a slit at {mesh.FacetCentroid(slits[0].First)}: cells touch "
                    + "there with doubled vertices, so "
                    + "both sides are boundary. If that is not meant, call Merged() (in Gmsh: "
                    + "Coherence)."
            );
            (HangingNode, HangingCell) = FirstMismatch(BetweenPieces(slits));
        }

        if (hanging.Length > 0)
        {
            // Faces that cut a quadrilateral along different diagonals have no vertex to blame.
            (HangingNode, HangingCell) = FirstMismatch(hanging) is (not null, _) and var found
                ? found
                : (mesh.FacetCentroid(hanging[0].First), mesh.CellsOfFacet(hanging[0].First)[0]);
            Warn(
                $"The mesh has hanging nodes, one at {HangingNode}. "
                    + (
                        mesh.Dimension == 2
                            ? "Each is now a vertex of the cell on whose side it lies, so the "
                                + "mesh suits virtual elements, and Triangulated() suits all."
                            : "No element can be used until the tetrahedra meet face to face."
                    )
            );
        }
    }

    public Point? HangingNode { get; }

    /// <summary>The cell on whose facet that node lies.</summary>
    public int HangingCell { get; }

    /// <summary>The pairs of vertices that coincide where boundary facets touch.</summary>
    public static IEnumerable<(int, int)> DoubledVertices(Mesh mesh) =>
        BoundarySearch.FindContacts(mesh).SelectMany(contact => Doubled(mesh, contact));

    /// <summary>Earlier notes, with those about seams brought up to date.</summary>
    public Note[] Replacing(IEnumerable<Note> earlier) =>
        [.. earlier.Where(note => note.Kind != NoteKind.Seam), .. notes];

    /// <summary>The cells with each hanging node put into the side that it lies on.</summary>
    public Topology Closed()
    {
        if (mesh.Dimension == 3 || hanging.Length == 0)
            return mesh.Topology;
        var opposite = hanging
            .SelectMany(BothWays)
            .ToLookup(contact => contact.First, contact => contact.Second);
        var topology = mesh.Topology;
        List<int> starts = [0];
        List<int> vertices = [];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            for (int slot = topology.CellStart[cell]; slot < topology.CellStart[cell + 1]; slot++)
            {
                vertices.Add(topology.CellVertices[slot]);
                if (opposite.Contains(topology.CellFacets[slot]))
                    vertices.AddRange(
                        VerticesWithin(
                            topology.CellFacets[slot],
                            opposite[topology.CellFacets[slot]]
                        )
                    );
            }

            starts.Add(vertices.Count);
        }

        return MeshBuilder.Connect(2, topology.Coordinates, [.. starts], [.. vertices]);
    }

    private void Warn(string text) => notes.Add(new(text, NoteKind.Seam));

    /// <summary>
    /// The vertices of other edges that lie between the ends of an edge, in their order along it.
    /// </summary>
    private IEnumerable<int> VerticesWithin(int edge, IEnumerable<int> others)
    {
        var ends = mesh.VerticesOfFacet(edge);
        double Along(int vertex) =>
            (mesh.Vertex(vertex) - mesh.Vertex(ends[0])).Dot(
                mesh.Vertex(ends[1]) - mesh.Vertex(ends[0])
            );
        return others
            .SelectMany(mesh.VerticesOfFacet)
            .Distinct()
            .Where(vertex => Along(vertex) > 0 && Along(vertex) < Along(ends[1]))
            .OrderBy(Along);
    }

    private static Contact[] BothWays(Contact contact) =>
        [contact, new(contact.Second, contact.First, contact.Gap)];

    private static bool Coincide(Mesh mesh, int a, int b, Contact contact) =>
        (mesh.Vertex(a) - mesh.Vertex(b)).Length <= 2 * contact.Gap;

    private static IEnumerable<(int, int)> Doubled(Mesh mesh, Contact contact) =>
        from a in mesh.VerticesOfFacet(contact.First)
        from b in mesh.VerticesOfFacet(contact.Second)
        where a != b && Coincide(mesh, a, b, contact)
        select (a, b);

    /// <summary>
    /// A vertex of one facet that lies on the other without being one of its corners.
    /// </summary>
    private (Point? Node, int Cell) FirstMismatch(IEnumerable<Contact> contacts) =>
        contacts
            .SelectMany(BothWays)
            .SelectMany(way =>
                mesh.VerticesOfFacet(way.Second)
                    .Where(vertex => HangsOn(vertex, way))
                    .Select(vertex =>
                        ((Point?)mesh.Vertex(vertex), mesh.CellsOfFacet(way.First)[0])
                    )
            )
            .FirstOrDefault();

    private bool HangsOn(int vertex, Contact contact)
    {
        var corners = mesh.VerticesOfFacet(contact.First);
        if (corners.Any(corner => Coincide(mesh, corner, vertex, contact)))
            return false;
        Vector[] to = [.. corners.Select(corner => mesh.Vertex(corner) - mesh.Vertex(vertex))];
        var normal = mesh.FacetNormal(contact.First);
        return mesh.Dimension == 2
            ? to[0].Dot(to[1]) < 0
            : Enumerable
                .Range(0, 3)
                .All(i =>
                    to[i].Cross(to[(i + 1) % 3]).Dot(normal)
                    >= -contact.Gap * (to[i] - to[(i + 1) % 3]).Length
                );
    }

    /// <summary>
    /// The two sides of a slit need not match, but separate pieces that touch in this way were
    /// meshed apart by mistake.
    /// </summary>
    private IEnumerable<Contact> BetweenPieces(Contact[] slits)
    {
        var inner = Enumerable
            .Range(0, mesh.FacetCount)
            .Where(facet => !mesh.Topology.IsBoundary(facet));
        int[] piece = Components(
            mesh.CellCount,
            inner.Select(facet => (mesh.Topology.FirstCell(facet), mesh.Topology.SecondCell(facet)))
        );
        return slits.Where(contact =>
            piece[mesh.Topology.FirstCell(contact.First)]
            != piece[mesh.Topology.FirstCell(contact.Second)]
        );
    }

    /// <summary>For each item, the lowest item that links join it to.</summary>
    public static int[] Components(int count, IEnumerable<(int, int)> links)
    {
        int[] parent = [.. Enumerable.Range(0, count)];
        int Root(int item)
        {
            while (parent[item] != item)
                item = parent[item] = parent[parent[item]];
            return item;
        }

        foreach (var (first, second) in links)
        {
            int a = Root(first);
            int b = Root(second);
            parent[Math.Max(a, b)] = Math.Min(a, b);
        }

        return [.. Enumerable.Range(0, count).Select(Root)];
    }
}
