namespace MixedFem.Meshes;

/// <summary>
/// The faces of pyramids and prisms, by their number of corners. A tetrahedron is a pyramid and a
/// hexahedron a prism: first comes the base, and then the tip or the lid, as in Gmsh, VTK, Medit
/// and Abaqus.
/// </summary>
internal static class Solids
{
    private static readonly Dictionary<int, int[][]> FacesByCorners = new()
    {
        [4] = Pyramid(3),
        [5] = Pyramid(4),
        [6] = Prism(3),
        [8] = Prism(4),
        [10] = Prism(5),
        [12] = Prism(6),
    };

    /// <summary>
    /// The vertices around each face, all in one sense, and in the order of Abaqus's S1, S2 and so
    /// on. A face of a collapsed solid may have fewer than three.
    /// </summary>
    public static int[][] Faces(ReadOnlySpan<int> solid)
    {
        int[] vertices = solid.ToArray();
        return Array.ConvertAll(FacesByCorners[solid.Length], face =>
            WithoutRepeats(Array.ConvertAll(face, corner => vertices[corner]))
        );
    }

    /// <summary>A polygon without the vertices that repeat the one before.</summary>
    public static int[] WithoutRepeats(int[] ring) =>
        [.. ring.Where((vertex, i) => vertex != ring[(i + 1) % ring.Length])];

    private static int[][] Pyramid(int n) =>
        [
            [.. Enumerable.Range(0, n).Reverse()],
            .. Enumerable.Range(0, n).Select(i => new[] { i, (i + 1) % n, n }),
        ];

    private static int[][] Prism(int n) =>
        [
            [.. Enumerable.Range(0, n).Reverse()],
            [.. Enumerable.Range(n, n)],
            .. Enumerable.Range(0, n).Select(i => new[] { i, (i + 1) % n, n + (i + 1) % n, n + i }),
        ];
}
