using MixedFem.Meshes;

namespace MixedFem.Integration;

/// <summary>The two to four vertices of a segment, a triangle or a tetrahedron.</summary>
[InlineArray(4)]
internal struct Corners
{
    private Point first;

    /// <summary>The vertices of a simplicial cell or of a facet, sorted by position.</summary>
    [MethodImpl(Jit.Hot)]
    public static Corners Of(Topology topology, ReadOnlySpan<int> vertices)
    {
        Corners corners = default;
        for (int i = 0; i < vertices.Length; i++)
        {
            var p = topology.Vertex(vertices[i]);
            int at = i;
            for (; at > 0 && p.Precedes(corners[at - 1]); at--)
                corners[at] = corners[at - 1];
            corners[at] = p;
        }

        return corners;
    }

    /// <summary>
    /// The point with these weights, measured from the nearest vertex. It then lies exactly on a
    /// side that follows an axis, and keeps its digits however close it comes to a singular corner.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public readonly Point At(Barycentric weights)
    {
        var nearest =
            weights[1] > 0.5 ? this[1]
            : weights[2] > 0.5 ? this[2]
            : weights[3] > 0.5 ? this[3]
            : this[0];
        return nearest
            + (
                weights[0] * (this[0] - nearest)
                + weights[1] * (this[1] - nearest)
                + weights[2] * (this[2] - nearest)
                + weights[3] * (this[3] - nearest)
            );
    }
}
