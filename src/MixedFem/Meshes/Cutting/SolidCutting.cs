namespace MixedFem.Meshes;

/// <summary>
/// Cuts a draft's hexahedra, prisms and pyramids into tetrahedra. All vertices are put in one
/// order, and each face is fanned out from its first vertex, so its two cells agree. Each cell is
/// then a cone from its own first vertex. The order is by position, so that faces also agree
/// across doubled vertices and between periodic sides.
/// </summary>
internal sealed class SolidCutting
{
    /// <summary>
    /// A tetrahedron under this share of the mean of its cell's is a sliver, and the cone starts
    /// from the cell's centre instead.
    /// </summary>
    private const double Sliver = 0.02;

    private const int MostSteps = 100;

    private readonly MeshDraft draft;
    private readonly ElementList solids;
    private readonly Point origin;
    private bool hasWarpedFace;

    private SolidCutting(MeshDraft draft)
    {
        this.draft = draft;
        solids = draft.Elements(3);
        origin = draft.Vertices[solids.Vertices[0]];
    }

    public static void Apply(MeshDraft draft)
    {
        var solids = draft.Elements(3);
        int count = Enumerable.Range(0, solids.Count).Count(cell => solids[cell].Length > 4);
        if (count == 0)
            return;
        MeshLimits.Require(solids.Count + 5.0 * count, 4, "Use a coarser mesh.");
        var cutting = new SolidCutting(draft);
        var faces = draft.Elements(2);
        draft.Replace(3, solids.Divided(cutting.Tetrahedra));
        draft.Replace(2, faces.Divided(face => cutting.Triangles(faces[face].ToArray())));
        int tetrahedra = draft.Elements(3).Count - solids.Count + count;
        draft.Remark(
            Invariant($"The file's {count:N0} hexahedra, prisms or pyramids are cut into ")
                + Invariant($"{tetrahedra:N0} tetrahedra, which match across their faces.")
                + (
                    cutting.hasWarpedFace
                        ? " A face that is not flat is folded along a diagonal."
                        : ""
                )
        );
    }

    private IEnumerable<int[]> Tetrahedra(int cell)
    {
        int[] corners = solids[cell].ToArray();
        if (corners.Length == 4)
            return [corners];
        int[][] faces = Solids.Faces(corners);
        hasWarpedFace = hasWarpedFace || Array.Exists(faces, IsWarped);
        int[][] surface = [.. faces.SelectMany(Triangles)];
        int apex = corners.MinBy(Rank);
        int[][] opposite = Array.FindAll(surface, triangle => !triangle.Contains(apex));
        double fromCorner = Evenness(draft.Vertices[apex], opposite);
        if (fromCorner > Sliver)
            return Cone(apex, opposite);

        var centre = Centre(corners, surface);
        if (!(Evenness(centre, surface) > 0))
        {
            return fromCorner > 0
                ? Cone(apex, opposite)
                : throw draft.ElementError(
                    solids,
                    cell,
                    $"Cell {cell}, with a vertex at {draft.Vertices[apex]}, is flat or twisted. "
                        + "Check the order of its vertices, or mesh again."
                );
        }

        draft.AddVertex(centre, solids.Places[cell]);
        return Cone(draft.Vertices.Count - 1, surface);
    }

    /// <summary>
    /// A point that sees every triangle from within, if one is found: the mean of the corners,
    /// stepped away from whichever triangle it sees worst.
    /// </summary>
    private Point Centre(int[] corners, int[][] surface)
    {
        var centre = draft.Vertices[corners[0]];
        Vector sum = default;
        foreach (int corner in corners)
            sum += draft.Vertices[corner] - centre;
        centre += sum / corners.Length;
        double mean = surface
            .Select(triangle => Volume(centre, triangle))
            .DefaultIfEmpty()
            .Average();
        for (
            int step = 0;
            step < MostSteps && mean != 0 && Evenness(centre, surface) <= Sliver;
            step++
        )
        {
            int[] worst = surface.MinBy(triangle => Volume(centre, triangle) / mean)!;
            var a = draft.Vertices[worst[0]];
            var normal = (draft.Vertices[worst[1]] - a).Cross(draft.Vertices[worst[2]] - a);
            centre +=
                6 * (Volume(centre, worst) - 2 * Sliver * mean) / normal.LengthSquared * normal;
        }

        return centre;
    }

    private static IEnumerable<int[]> Cone(int apex, int[][] triangles) =>
        triangles.Select(triangle => (int[])[.. triangle, apex]);

    private IEnumerable<int[]> Triangles(int[] face)
    {
        if (face.Length < 3)
            yield break;
        int first = Array.IndexOf(face, face.MinBy(Rank));
        for (int i = first + 1; i < first + face.Length - 1; i++)
            yield return [face[first], face[i % face.Length], face[(i + 1) % face.Length]];
    }

    private (double, int) Rank(int vertex) =>
        (EdgeOrder.Along(draft.Vertices[vertex] - origin), vertex);

    /// <summary>The least volume in a cone over the mean, which is negative if it folds.</summary>
    private double Evenness(Point apex, int[][] triangles)
    {
        double[] volumes = Array.ConvertAll(triangles, triangle => Volume(apex, triangle));
        double mean = volumes.DefaultIfEmpty().Average();
        return mean == 0 ? 0 : volumes.Min(volume => volume / mean);
    }

    private double Volume(Point apex, ReadOnlySpan<int> triangle) =>
        (draft.Vertices[triangle[0]] - apex)
            .Cross(draft.Vertices[triangle[1]] - apex)
            .Dot(draft.Vertices[triangle[2]] - apex) / 6;

    private bool IsWarped(int[] face) =>
        face.Length > 3
        && Math.Abs(Volume(draft.Vertices[face[3]], face))
            > 1e-7 * Math.Pow((draft.Vertices[face[2]] - draft.Vertices[face[0]]).Length, 3);
}
