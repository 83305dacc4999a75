namespace MixedFem.Meshes;

/// <summary>A rectangle or a box in equal blocks, and the ways to cut those into cells.</summary>
internal sealed class Grid
{
    // The corners of a block have one bit for each axis. This stands for its centre.
    private const int Centre = 8;
    private const int Chunk = 4096;

    private readonly Point lower;
    private readonly Point upper;
    private readonly int dimension;
    private readonly int nx;
    private readonly int ny;
    private readonly int nz;

    public Grid(Point lower, Point upper, int nx, int ny, int nz = 0)
    {
        this.lower = lower;
        this.upper = upper;
        this.nx = nx;
        this.ny = ny;
        this.nz = nz;
        dimension = nz == 0 ? 2 : 3;
        Arguments.RequireBox(lower, upper, dimension);
    }

    public static int[] TwoTriangles => [0, 1, 3, 0, 3, 2];

    public static int[] SixTetrahedra =>
        [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

    private int Layers => Math.Max(nz, 1);

    public static Grid Unit(int n) => new(new(0, 0), new(1, 1), Arguments.Count(n), n);

    public Mesh Triangles() => BoxSides.Name(Cut(3, TwoTriangles));

    public Mesh Tetrahedra() => BoxSides.Name(Cut(4, SixTetrahedra));

    public Mesh CrissCross() =>
        BoxSides.Name(Cut(3, [0, 1, Centre, 1, 3, Centre, 3, 2, Centre, 2, 0, Centre]));

    public Mesh Quadrilaterals(double distortion, int seed)
    {
        var topology = Cut(4, [0, 1, 3, 2]);
        var random = new Random(seed);
        double Shift() => distortion * (2 * random.NextDouble() - 1);
        for (int j = 1; j < ny; j++)
        {
            for (int i = 1; i < nx; i++)
                topology.Place(i + (nx + 1) * j, At(i + Shift(), j + Shift(), 0));
        }

        return BoxSides.Name(topology);
    }

    [MethodImpl(Jit.HotInline)]
    private Point At(double i, double j, double k) =>
        new(
            double.Lerp(lower.X, upper.X, i / nx),
            double.Lerp(lower.Y, upper.Y, j / ny),
            double.Lerp(lower.Z, upper.Z, k / Layers)
        );

    /// <summary>
    /// Cuts every block into the same cells, given by its corners in positive orientation.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private Topology Cut(int cellSize, int[] corners)
    {
        MeshLimits.Require(
            (double)corners.Length / cellSize * nx * ny * Layers,
            cellSize,
            "Ask for fewer cells a side."
        );
        RequireResolved();
        int blocks = nx * ny * Layers;
        int nodes = (nx + 1) * (ny + 1) * (nz + 1);
        int centres = corners.Contains(Centre) ? blocks : 0;
        int[] offsets = Array.ConvertAll(corners, bits =>
            (bits & 1) + (nx + 1) * ((bits >> 1 & 1) + (ny + 1) * (bits >> 2))
        );
        var cells = HugePages.Uninitialised<int>(corners.Length * blocks);
        Loops.For(
            blocks,
            [MethodImpl(Jit.Hot)]
        (start, end) =>
            {
                for (int block = start, at = start * corners.Length; block < end; block++)
                {
                    int first =
                        block % nx + (nx + 1) * (block / nx % ny + (ny + 1) * (block / nx / ny));
                    for (int i = 0; i < corners.Length; i++)
                        cells[at++] = corners[i] == Centre ? nodes + block : first + offsets[i];
                }
            },
            Chunk
        );

        int[] starts = Topology.SimplexStarts(cellSize - 1, cells.Length / cellSize);
        var topology = new Topology(
            dimension,
            HugePages.Zeros<double>(dimension * (nodes + centres)),
            starts,
            cells
        );
        Loops.For(nodes, (start, end) => PlaceNodes(topology, start, end), Chunk);
        for (int block = 0; block < centres; block++)
            topology.Place(nodes + block, At(block % nx + 0.5, block / nx + 0.5, 0));
        return topology;
    }

    [MethodImpl(Jit.Hot)]
    private void PlaceNodes(Topology topology, int start, int end)
    {
        for (int node = start; node < end; node++)
        {
            var (row, i) = Math.DivRem(node, nx + 1);
            var (k, j) = Math.DivRem(row, ny + 1);
            topology.Place(node, At(i, j, k));
        }
    }

    private void RequireResolved()
    {
        var extent = upper - lower;
        Vector[] steps =
        [
            new(extent.X / nx, 0),
            new(0, extent.Y / ny),
            new(0, 0, extent.Z / Layers),
        ];
        bool IsResolved(Vector step) =>
            MeshLimits.IsResolved(lower, lower + step, dimension)
            && MeshLimits.IsResolved(upper, upper - step, dimension);
        if (!steps.Take(dimension).All(IsResolved))
        {
            throw new MeshException(
                $"The cells between {lower} and {upper} would be too small for double precision. "
                    + "Ask for fewer cells, or move the origin near the mesh."
            );
        }
    }
}
