namespace MixedFem.Meshes;

/// <summary>
/// Bisects each marked tetrahedron twice, and then sweeps over the mesh, bisecting every
/// tetrahedron with a hanging node, until none is left. With <see cref="MarkedTetrahedron"/> this
/// ends on any mesh.
/// </summary>
internal sealed class TetrahedronBisection(Mesh mesh)
{
    // One bisection needs twice the steps of an adaptive run, and three give a larger error for the
    // same unknowns.
    private const int BisectionsOfMarkedCell = 2;

    private readonly Subdivision fine = new(mesh);

    // For each vertex, the last sweep that halved an edge at it. No node hangs for longer than one
    // sweep.
    private readonly List<int> lastHalved = [.. new int[mesh.VertexCount]];
    private List<(MarkedTetrahedron Shape, int Parent)> cells = new(mesh.CellCount);
    private List<(MarkedTetrahedron Shape, int Parent)> swept = [];
    private int sweep = 2;

    private List<(MarkedFace, MarkedFace)> gluedFaces =
    [
        .. mesh.Topology.GluedFacets.Select(facet => MarkedFace.Twins(mesh, facet)),
    ];

    public static Mesh Refine(Mesh mesh, bool[] marked, bool once = false) =>
        new TetrahedronBisection(mesh).Run(marked, once ? 1 : BisectionsOfMarkedCell);

    private Mesh Run(bool[] marked, int bisections)
    {
        long fewest = mesh.CellCount + ((1L << bisections) - 1) * marked.AsSpan().Count(true);
        Subdivision.RequireCapacity(fewest, 4 * fewest);
        for (int cell = 0; cell < marked.Length; cell++)
            Add(MarkedTetrahedron.Of(mesh, cell), cell, marked[cell] ? bisections : 0);

        for (int vertexCount = mesh.VertexCount; vertexCount < fine.VertexCount;)
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            Subdivision.RequireCapacity(cells.Count, 4L * cells.Count);
            vertexCount = fine.VertexCount;
            BisectGluedFacesAlike();
            sweep++;
            (swept, cells) = (cells, swept);
            cells.Clear();
            cells.EnsureCapacity(swept.Count);
            foreach (var (shape, parent) in swept)
                Add(shape, parent, 0);
        }

        fine.Reserve(cells.Count, 4L * cells.Count);
        foreach (var (shape, parent) in cells)
            fine.AddChild(parent, shape.A, shape.B, shape.C, shape.D);
        return fine.ToMesh(faceMarks: [.. cells.Select(cell => cell.Shape.Marks)]);
    }

    [MethodImpl(Jit.Hot)]
    private void Add(MarkedTetrahedron shape, int parent, int bisections)
    {
        if (bisections <= 0 && !HasHangingNode(shape))
        {
            cells.Add((shape, parent));
            return;
        }

        int midpoint = Halve(shape.A, shape.B);

        Add(shape.HalfAtA(midpoint), parent, bisections - 1);
        Add(shape.HalfAtB(midpoint), parent, bisections - 1);
    }

    [MethodImpl(Jit.HotInline)]
    private int Halve(int a, int b)
    {
        int midpoint = fine.Midpoint(a, b);
        if (midpoint == lastHalved.Count)
        {
            lastHalved.Add(0);
            lastHalved[a] = lastHalved[b] = sweep;
        }
        return midpoint;
    }

    /// <summary>Each cut of a periodic side leaves a node hanging on the opposite side.</summary>
    private void BisectGluedFacesAlike()
    {
        Stack<(MarkedFace, MarkedFace)> waiting = new(gluedFaces);
        gluedFaces = [];
        while (waiting.TryPop(out var twins))
        {
            var (face, twin) = twins;
            if (!fine.HasMidpoint(face.A, face.B) && !fine.HasMidpoint(twin.A, twin.B))
            {
                gluedFaces.Add(twins);
                continue;
            }
            int here = Halve(face.A, face.B);
            int there = Halve(twin.A, twin.B);
            waiting.Push((face.HalfAtA(here), twin.HalfAtA(there)));
            waiting.Push((face.HalfAtB(here), twin.HalfAtB(there)));
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool HasHangingNode(MarkedTetrahedron shape)
    {
        ReadOnlySpan<int> v = [shape.A, shape.B, shape.C, shape.D];
        for (int i = 0; i < 3; i++)
        {
            for (int j = i + 1; j < 4 && lastHalved[v[i]] >= sweep - 1; j++)
            {
                if (lastHalved[v[j]] >= sweep - 1 && fine.HasMidpoint(v[i], v[j]))
                    return true;
            }
        }

        return false;
    }
}
