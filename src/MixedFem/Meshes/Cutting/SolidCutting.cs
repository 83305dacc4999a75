namespace MixedFem.Meshes;

/// <summary>
/// Cuts a draft's hexahedra, prisms and pyramids into tetrahedra. All vertices are put in one
/// order, and each face is fanned out from its first vertex, so its two cells agree. Each cell is
/// then a cone from its own first vertex. The order is by position, so that faces also agree
/// across doubled vertices and between periodic sides. A badly distorted cell gets a new vertex at
/// its centre, and if need be at the centres of its faces.
/// </summary>
internal sealed class SolidCutting
{
    /// <summary>
    /// A tetrahedron under this share of the mean of its cell's is a sliver, and the cone starts
    /// from the cell's centre instead.
    /// </summary>
    private const double Sliver = 0.02;

    private const int MostSteps = 100;
    private const int MostPasses = 8;

    private readonly MeshDraft draft;
    private readonly ElementList solids;
    private readonly Point origin;

    /// <summary>The new vertex of a quadrilateral, by one of its diagonals.</summary>
    private readonly Dictionary<(int, int), int> faceCentres = [];
    private readonly List<int> failed = [];

    /// <summary>The faces that are not flat, and that an odd number of cells have so far.</summary>
    private readonly HashSet<(int, int)> warped = [];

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
        draft.Replace(3, cutting.CutAll());
        draft.Replace(2, faces.Divided(face => cutting.Triangles(faces[face].ToArray())));
        int tetrahedra = draft.Elements(3).Count - solids.Count + count;
        draft.Remark(
            Invariant($"The file's {count:N0} hexahedra, prisms or pyramids are cut into ")
                + Invariant($"{tetrahedra:N0} tetrahedra, which match across their faces.")
        );
        if (cutting.warped.Count > 0)
        {
            draft.Warn(
                Invariant(
                    $"{cutting.warped.Count:N0} quadrilaterals of the boundary are not flat. "
                ) + "They are folded into triangles, which changes the domain a little."
            );
        }
    }

    /// <summary>
    /// A face that gains a vertex changes both its cells, so the cutting starts again.
    /// </summary>
    private ElementList CutAll()
    {
        for (int pass = 1; ; pass++)
        {
            failed.Clear();
            warped.Clear();
            var tetrahedra = solids.Divided(Tetrahedra);
            if (failed.Count == 0)
                return tetrahedra;
            int[][] WholeFaces(int cell) =>
                Array.FindAll(Solids.Faces(solids[cell]), face =>
                    face.Length == 4 && !faceCentres.ContainsKey(Diagonal(face))
                );
            int hopeless = failed.FirstOrDefault(
                cell => pass == MostPasses || WholeFaces(cell) is [],
                -1
            );
            if (hopeless >= 0)
            {
                throw draft.ElementError(
                    solids,
                    hopeless,
                    $"Cell {hopeless}, with a vertex at {draft.Vertices[solids[hopeless][0]]}, "
                        + "is flat or twisted. Check the order of its vertices, or mesh again."
                );
            }

            foreach (int cell in failed)
            {
                foreach (int[] face in WholeFaces(cell))
                    faceCentres[Diagonal(face)] = AddVertex(Mean(face), cell);
            }
        }
    }

    private static (int, int) Diagonal(int[] face) =>
        (face.Min(), face[(Array.IndexOf(face, face.Min()) + 2) % 4]);

    private int AddVertex(Point point, int cell)
    {
        draft.AddVertex(point, solids.Places[cell]);
        return draft.Vertices.Count - 1;
    }

    private Point Mean(int[] vertices)
    {
        var first = draft.Vertices[vertices[0]];
        Vector sum = default;
        foreach (int vertex in vertices)
            sum += draft.Vertices[vertex] - first;
        return first + sum / vertices.Length;
    }

    /// <summary>None if the cell fails.</summary>
    private IEnumerable<int[]> Tetrahedra(int cell)
    {
        int[] corners = solids[cell].ToArray();
        if (corners.Length == 4)
            return [corners];
        int[][] faces = Solids.Faces(corners);
        foreach (var face in faces.Where(IsWarped).Select(Diagonal))
        {
            if (!warped.Add(face))
                warped.Remove(face);
        }

        int[][] surface = [.. faces.SelectMany(Triangles)];
        int apex = corners.MinBy(Rank);
        int[][] opposite = Array.FindAll(surface, triangle => !triangle.Contains(apex));
        double fromCorner = Evenness(draft.Vertices[apex], opposite);
        if (fromCorner > Sliver)
            return Cone(apex, opposite);

        var centre = Centre(corners, surface);
        if (Evenness(centre, surface) > 0)
            return Cone(AddVertex(centre, cell), surface);
        if (fromCorner > 0)
            return Cone(apex, opposite);
        failed.Add(cell);
        return [];
    }

    /// <summary>
    /// A point that sees every triangle from within, if one is found: the mean of the corners,
    /// stepped away from whichever triangle it sees worst.
    /// </summary>
    private Point Centre(int[] corners, int[][] surface)
    {
        var centre = Mean(corners);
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
        int n = face.Length;
        if (n < 3)
            return [];
        int hub =
            n == 4 && faceCentres.TryGetValue(Diagonal(face), out int centre)
                ? centre
                : face.MinBy(Rank);
        return Enumerable
            .Range(0, n)
            .Where(i => face[i] != hub && face[(i + 1) % n] != hub)
            .Select(i => new[] { hub, face[i], face[(i + 1) % n] });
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

    /// <summary>Both cells of a face must agree, so its vertices are taken in one order.</summary>
    private bool IsWarped(int[] face)
    {
        if (face.Length != 4)
            return false;
        int[] v = [.. face.Order()];
        double size =
            (draft.Vertices[v[1]] - draft.Vertices[v[0]]).Length
            + (draft.Vertices[v[2]] - draft.Vertices[v[0]]).Length;
        return Math.Abs(Volume(draft.Vertices[v[3]], v)) > 1e-7 * size * size * size;
    }
}
