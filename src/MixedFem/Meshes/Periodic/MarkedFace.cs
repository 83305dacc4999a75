namespace MixedFem.Meshes;

/// <summary>A face of a <see cref="MarkedTetrahedron"/>, with the marked edge AB.</summary>
internal readonly record struct MarkedFace(int A, int B, int C)
{
    /// <summary>
    /// A glued facet as each of its cells has it, with twin vertices in the same places.
    /// </summary>
    public static (MarkedFace, MarkedFace) Twins(Mesh mesh, int facet)
    {
        var topology = mesh.Topology;
        int cell = topology.FirstCell(facet);
        var (a, b, c, d, marks) = MarkedTetrahedron.Of(mesh, cell);
        MarkedFace At(int end, Peak peak) =>
            peak switch
            {
                Peak.End => new(c, d, end),
                Peak.C => new(d, end, c),
                _ => new(end, c, d),
            };

        var vertices = topology.VerticesOfFacet(facet);
        var face =
            !vertices.Contains(a) ? At(b, marks.AtB)
            : !vertices.Contains(b) ? At(a, marks.AtA)
            : new(a, b, vertices.Contains(c) ? c : d);
        int Twin(int vertex) => topology.VertexAcross(facet, cell, vertex);
        return (face, new(Twin(face.A), Twin(face.B), Twin(face.C)));
    }

    public MarkedFace HalfAtA(int midpoint) => new(C, A, midpoint);

    public MarkedFace HalfAtB(int midpoint) => new(B, C, midpoint);
}
