namespace MixedFem.Meshes;

/// <summary>
/// The vertex of a face that lies opposite its marked edge: the face's end of AB, or C, or D.
/// </summary>
internal enum Peak : byte
{
    End,
    C,
    D,
}

/// <summary>
/// The marked edges of the faces ACD and BCD, and the flag that tells the two planar generations
/// apart.
/// </summary>
internal readonly record struct FaceMarks(Peak AtA, Peak AtB, bool IsFlagged);

/// <summary>
/// A positive tetrahedron with the refinement edge AB and a marked edge on each face, after Arnold,
/// Mukherjee and Pouly. A face is always cut at its marked edge, so its two cells cut it alike.
/// </summary>
internal readonly record struct MarkedTetrahedron(int A, int B, int C, int D, FaceMarks Marks)
{
    // The even permutations that put each of the six edges first.
    private static ReadOnlySpan<byte> Orders =>
        [0, 1, 2, 3, 0, 2, 3, 1, 0, 3, 1, 2, 1, 2, 0, 3, 1, 3, 2, 0, 2, 3, 0, 1];

    /// <summary>
    /// A cell with the marks that bisection left on it, or else with its longest edges marked.
    /// </summary>
    public static MarkedTetrahedron Of(Mesh mesh, int cell)
    {
        var topology = mesh.Topology;
        var v = topology.VerticesOf(cell);
        if (mesh.FaceMarks is { } marks)
            return new(v[0], v[1], v[2], v[3], marks[cell]);

        ReadOnlySpan<Point> p =
        [
            topology.Vertex(v[0]),
            topology.Vertex(v[1]),
            topology.Vertex(v[2]),
            topology.Vertex(v[3]),
        ];
        var order = Orders;
        for (int at = 4; at < Orders.Length; at += 4)
        {
            if (EdgeOrder.IsLonger(p[Orders[at]], p[Orders[at + 1]], p[order[0]], p[order[1]]))
                order = Orders[at..];
        }

        Point c = p[order[2]];
        Point d = p[order[3]];
        Peak PeakAt(Point end) => (Peak)EdgeOrder.Longest(c, d, end);
        return new(
            v[order[0]],
            v[order[1]],
            v[order[2]],
            v[order[3]],
            new(PeakAt(p[order[0]]), PeakAt(p[order[1]]), false)
        );
    }

    /// <summary>The half that holds A, given the midpoint of AB.</summary>
    public MarkedTetrahedron HalfAtA(int midpoint)
    {
        // The faces that were cut are marked opposite the new vertex. So is the new face, unless
        // the parent was flagged.
        bool isPlanar = Marks.AtA == Marks.AtB && Marks.AtA != Peak.End;
        bool flag = isPlanar && !Marks.IsFlagged;
        var newFace = isPlanar && Marks.IsFlagged ? Peak.C : Peak.D;
        return Marks.AtA switch
        {
            Peak.End => new(C, D, A, midpoint, new(Peak.D, Peak.D, flag)),
            Peak.C => new(D, A, C, midpoint, new(newFace, Peak.D, flag)),
            _ => new(A, C, D, midpoint, new(Peak.D, newFace, flag)),
        };
    }

    /// <summary>The half that holds B, given the midpoint of AB.</summary>
    public MarkedTetrahedron HalfAtB(int midpoint) =>
        new MarkedTetrahedron(
            B,
            A,
            D,
            C,
            new(Swapped(Marks.AtB), Swapped(Marks.AtA), Marks.IsFlagged)
        ).HalfAtA(midpoint);

    private static Peak Swapped(Peak peak) =>
        peak == Peak.C ? Peak.D
        : peak == Peak.D ? Peak.C
        : Peak.End;
}
