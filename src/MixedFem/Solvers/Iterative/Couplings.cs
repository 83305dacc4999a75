namespace MixedFem.Solvers;

/// <summary>What the cell matrices say about the shape of the cells and about K.</summary>
internal static class Couplings
{
    private const int Samples = 5_000;

    // Cubes cut in six have 2, and boxes three times as wide as high have 11.
    private const double MostDistortion = 6;
    private const double Jump = 8;
    private const double MostJumps = 0.1;

    // Cubes cut in six have 1/2, and the top and the bottom of a flat cell have nearly 1.
    private const double Link = 0.75;

    /// <summary>Whether cells couple all directions about alike. Polygons are taken to.</summary>
    public static bool AreIsotropic(HybridSystem system) =>
        !system.Mesh.IsSimplicial
        || Mean(system.Mesh.CellCount, cell => Distortion(system, cell)) < MostDistortion;

    /// <summary>
    /// Whether K jumps between many neighbours, and not only at a few interfaces.
    /// </summary>
    public static bool AreRough(HybridSystem system) =>
        Mean(system.Mesh.FacetCount, facet => Jumps(system, facet) ? 1 : 0) > MostJumps;

    /// <summary>
    /// The free facet of a cell that is tied to this one much more than to any other, or −1.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int Partner(HybridSystem system, int cell, int facet)
    {
        var facets = system.Mesh.Topology.FacetsOf(cell);
        int i = facets.IndexOf(facet);
        for (int j = 0; j < facets.Length; j++)
        {
            double larger = Math.Max(Entry(system, cell, i, i), Entry(system, cell, j, j));
            if (-Entry(system, cell, i, j) > Link * larger && !system.Fixed[facets[j]])
                return facets[j];
        }

        return -1;
    }

    /// <summary>Steps by the golden ratio, which keeps clear of any period of the mesh.</summary>
    private static double Mean(int count, Func<int, double> term)
    {
        int samples = Math.Min(count, Samples);
        double step = (Math.Sqrt(5) - 1) / 2;
        return Loops.Sum(samples, i => term((int)(i * step % 1 * count))) / samples;
    }

    /// <summary>
    /// The arithmetic over the geometric mean, to the power d, of the d eigenvalues of the matrix
    /// for the facets' means that are not zero. It is 1 on a regular simplex with isotropic K.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static double Distortion(HybridSystem system, int cell)
    {
        int d = system.Mesh.Dimension;
        double mean = 0;
        for (int i = 0; i <= d; i++)
            mean += Entry(system, cell, i, i) / d;
        double A(int i, int j) =>
            i < d && j < d ? Entry(system, cell, i, j) / mean
            : i == j ? 1
            : 0;

        // The rows sum to zero, so the eigenvalues' product is d + 1 times any principal minor.
        var first = new Vector(A(0, 0), A(0, 1), A(0, 2));
        var second = new Vector(A(1, 0), A(1, 1), A(1, 2));
        var third = new Vector(A(2, 0), A(2, 1), A(2, 2));
        return 1 / ((d + 1) * Math.Abs(first.Dot(second.Cross(third))));
    }

    [MethodImpl(Jit.Hot)]
    private static bool Jumps(HybridSystem system, int facet)
    {
        var cells = system.Mesh.Topology.CellsOf(facet);
        double first = system.DiagonalBlockRow(cells[0], facet, 0)[0];
        double second = system.DiagonalBlockRow(cells[^1], facet, 0)[0];
        return Math.Max(first, second) > Jump * Math.Min(first, second);
    }

    /// <summary>The coupling of the means on a cell's facets i and j.</summary>
    [MethodImpl(Jit.HotInline)]
    private static double Entry(HybridSystem system, int cell, int i, int j) =>
        system.WritableMatrix(cell)[(i * system.CellOrder(cell) + j) * system.UnknownsPerFacet];
}
