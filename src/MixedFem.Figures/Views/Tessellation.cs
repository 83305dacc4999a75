namespace MixedFem;

/// <summary>
/// Cuts curved cells and facets into simplices that are small enough to draw flat.
/// </summary>
internal static class Tessellation
{
    /// <summary>
    /// How far a piece may be from the shape, as a share of the picture's diagonal.
    /// </summary>
    private const double Tolerance = 2e-4;

    private const double MostPieces = 200_000;
    private const int MostSteps = 200;

    /// <summary>
    /// Into how many steps the edges are cut. It is one number, so that no gap opens.
    /// </summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="diagonal">Of the part that is shown.</param>
    /// <param name="dimension">Of the simplices to be cut.</param>
    /// <param name="coarseness">A factor on the tolerance.</param>
    public static int Steps(Mesh mesh, double diagonal, int dimension, double coarseness = 1)
    {
        int[] cells = mesh.CurvedCells;
        if (cells.Length == 0)
            return 1;
        double reach = cells.Max(cell => mesh.MapOf(cell)!.Reach);
        double wanted = Math.Ceiling(Math.Sqrt(reach / (coarseness * Tolerance * diagonal)));
        double affordable = Math.Pow(MostPieces / cells.Length, 1.0 / dimension);
        if (dimension == 3) // Every facet of the boundary is cut then.
            affordable = Math.Min(
                affordable,
                Math.Sqrt(MostPieces / mesh.Topology.BoundaryFacets().Length)
            );
        return (int)Math.Clamp(Math.Min(wanted, affordable), 1, MostSteps);
    }

    /// <summary>The points of a side from its start, without its end.</summary>
    public static IEnumerable<Point> Along(CellMap? map, Point start, Point end, int steps) =>
        Enumerable
            .Range(1, map is null ? 0 : steps - 1)
            .Select(step => map!.At(start + step * (end - start) / steps).Position)
            .Prepend(start);

    /// <summary>
    /// Freudenthal's pieces of a triangle or a tetrahedron, with each corner as whole weights of
    /// its vertices. Triangles keep its orientation.
    /// </summary>
    public static List<int[][]> Pieces(int dimension, int steps)
    {
        // A walk takes one step along each axis, within steps ≥ x ≥ y ≥ z ≥ 0.
        string[] walks = dimension == 2 ? ["01", "10"] : ["012", "021", "102", "120", "201", "210"];
        List<int[][]> pieces = [];
        for (int cube = 0; cube < Math.Pow(steps, dimension); cube++)
        {
            int[] at = [cube % steps, cube / steps % steps, cube / steps / steps];
            foreach (string walk in walks)
            {
                int[] weights = [steps - at[0], at[0] - at[1], at[1] - at[2], at[2]];
                List<int[]> corners = [weights[..(dimension + 1)]];
                foreach (int axis in walk.Select(digit => digit - '0'))
                {
                    weights[axis]--;
                    weights[axis + 1]++;
                    corners.Add(weights[..(dimension + 1)]);
                }

                if (walk == "10")
                    corners.Reverse();
                if (corners.TrueForAll(corner => corner.Min() >= 0))
                    pieces.Add([.. corners]);
            }
        }

        return pieces;
    }
}
