using System.Buffers;
using System.Runtime.Intrinsics;

namespace MixedFem.Solvers;

/// <summary>
/// Cuts a group of cells in two across few facets. Four cuts are tried in one pass: a plane across
/// each axis, and a sphere, which is what parts a mesh that is graded towards a point. Disjoint
/// groups may be cut at the same time.
/// </summary>
internal sealed unsafe class Bisection
{
    private const int Samples = 127;

    // A smaller group has too little work to repay a search for a better cut.
    private const int WorthImproving = 200;

    private readonly Mesh mesh;
    private readonly int[] facetCells;

    // One more than there are cells, since they are read four numbers at a time.
    private readonly Point[] centres;

    // For each cell, one bit for each of the four cuts, set on its far side.
    private readonly byte[] sides;
    private readonly CutSmoother smoother;

    public Bisection(Mesh mesh, int[] positions)
    {
        this.mesh = mesh;
        facetCells = mesh.Topology.FacetCells;
        centres = HugePages.Uninitialised<Point>(mesh.CellCount + 1);
        centres[^1] = default;
        sides = new byte[mesh.CellCount];
        smoother = new CutSmoother(mesh.Topology, positions, sides);
        Loops.For(mesh.CellCount, FindCentres, chunkSize: 8192);
    }

    /// <summary>
    /// Reorders the cells as first half, second half; and the facets inside the group as first
    /// half, second half, separator.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public (int FirstCells, int FirstFacets, int SecondFacets) Split(
        Span<int> cells,
        Span<int> facets
    )
    {
        var cuts = new Cuts(Mean(cells), default, 0);
        var best = Try(cuts, cells, facets);
        if (
            !best.Exists
            || (cells.Length >= WorthImproving && !IsAsGoodAsOnAGrid(best, cells.Length))
        )
            best = Improve(cuts, best, cells, facets);
        return Partition(cells, facets, best.Bit);
    }

    /// <summary>
    /// The centre of the bounding box, so that the simplices of one box of a grid stay together.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void FindCentres(int start, int end)
    {
        var topology = mesh.Topology;
        for (int cell = start; cell < end; cell++)
        {
            var vertices = topology.VerticesOf(cell);
            Point low = topology.Vertex(vertices[0]);
            Point high = low;
            foreach (int vertex in vertices[1..])
            {
                var p = topology.Vertex(vertex);
                low = new(
                    double.MinNative(low.X, p.X),
                    double.MinNative(low.Y, p.Y),
                    double.MinNative(low.Z, p.Z)
                );
                high = new(
                    double.MaxNative(high.X, p.X),
                    double.MaxNative(high.Y, p.Y),
                    double.MaxNative(high.Z, p.Z)
                );
            }

            centres[cell] = new((low.X + high.X) / 2, (low.Y + high.Y) / 2, (low.Z + high.Z) / 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Mean(Span<int> cells)
    {
        fixed (Point* points = centres)
        {
            Vector256<double> origin = Vector256.Load((double*)(points + cells[0]));
            Vector256<double> sum = default;
            foreach (int cell in cells)
                sum += Vector256.Load((double*)(points + cell)) - origin;
            var mean = origin + sum / cells.Length;
            return new(mean[0], mean[1], mean[2]);
        }
    }

    /// <summary>
    /// Halving a square of n triangles cuts 0.71 n^(1/2) facets, and a cube of n tetrahedra 0.61
    /// n^(2/3).
    /// </summary>
    private bool IsAsGoodAsOnAGrid(Choice choice, int cells) =>
        choice.Cost
        <= (mesh.Dimension == 2 ? 0.8 * Math.Sqrt(cells) : 0.7 * Math.Pow(cells, 2.0 / 3));

    private Choice Improve(Cuts means, Choice atMeans, Span<int> cells, Span<int> facets)
    {
        var best = Try(Medians(cells), cells, facets);
        if (atMeans.Cost < best.Cost)
            Mark(means, cells);
        best = atMeans.Cost < best.Cost ? atMeans : best;
        if (!best.Exists)
        {
            // Most centres coincide, as those of nested rings do.
            for (int i = 0; i < cells.Length; i++)
                sides[cells[i]] = (byte)(2 * i / cells.Length);
        }

        if (cells.Length >= WorthImproving)
            smoother.Smooth(cells.Length, facets, best.Bit);
        return best;
    }

    /// <summary>
    /// The cuts that halve a sample of the cells. The sphere lies around the smallest of them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private Cuts Medians(Span<int> cells)
    {
        int count = Math.Min(cells.Length, Math.Clamp(cells.Length / 16, 15, Samples));
        Span<double> x = stackalloc double[count];
        Span<double> y = stackalloc double[count];
        Span<double> z = stackalloc double[count];
        Span<double> distances = stackalloc double[count];
        var focus = default(Point);
        var smallest = double.PositiveInfinity;
        for (int i = 0; i < count; i++)
        {
            // Multiples of the golden ratio fall in step with no period in the numbering of the
            // cells.
            int cell = cells[
                count == cells.Length
                    ? i
                    : (int)((ulong)((uint)i * 0x9E3779B9u) * (ulong)cells.Length >> 32)
            ];
            (x[i], y[i], z[i]) = centres[cell];
            double size = (
                mesh.Topology.Vertex(mesh.Topology.VerticesOf(cell)[0]) - centres[cell]
            ).LengthSquared;
            if (size < smallest)
            {
                focus = centres[cell];
                smallest = size;
            }
        }

        for (int i = 0; i < count; i++)
            distances[i] = (new Point(x[i], y[i], z[i]) - focus).LengthSquared;
        return new(new(Median(x), Median(y), Median(z)), focus, Median(distances));
    }

    private static double Median(Span<double> values)
    {
        values.Sort();
        return values[(values.Length - 1) / 2];
    }

    /// <summary>
    /// The cut with the fewest facets for its balance, among those that leave each side a fifth of
    /// the cells.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private Choice Try(in Cuts cuts, Span<int> cells, Span<int> facets)
    {
        Vector128<int> beyond = Mark(cuts, cells);
        Vector128<int> crossed = default;
        fixed (int* pairs = facetCells)
        fixed (byte* side = sides)
        {
            foreach (nint facet in facets)
            {
                int a = pairs[2 * facet];
                int b = pairs[2 * facet + 1];
                if (b >= 0)
                    crossed += Bits(side[a] ^ side[b]);
            }
        }

        var best = new Choice(0, double.PositiveInfinity);
        for (int bit = 0; bit < 4; bit++)
        {
            double share = (double)beyond[bit] / cells.Length;
            double cost = crossed[bit] / (4 * share * (1 - share));
            if (share is >= 0.2 and <= 0.8 && cost < best.Cost)
                best = new(bit, cost);
        }

        return best;
    }

    /// <summary>Notes the sides of each cell, and counts the cells beyond each cut.</summary>
    [MethodImpl(Jit.Hot)]
    private Vector128<int> Mark(in Cuts cuts, Span<int> cells)
    {
        Vector128<int> beyond = default;
        var planes = Vector256.Create(
            cuts.Planes.X,
            cuts.Planes.Y,
            cuts.Planes.Z,
            double.PositiveInfinity
        );
        fixed (Point* points = centres)
        fixed (byte* side = sides)
        {
            foreach (int cell in cells)
            {
                var centre = Vector256.Load((double*)(points + cell));
                int mask = (int)Vector256.GreaterThan(centre, planes).ExtractMostSignificantBits();
                if (cuts.RadiusSquared > 0)
                    mask |=
                        ((points[cell] - cuts.Focus).LengthSquared > cuts.RadiusSquared ? 1 : 0)
                        << 3;
                side[cell] = (byte)mask;
                beyond += Bits(mask);
            }
        }

        return beyond;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Bits(int mask) =>
        Vector128.Min(Vector128.Create(mask) & Vector128.Create(1, 2, 4, 8), Vector128<int>.One);

    /// <summary>Keeps the order within each part, and so the locality of the mesh.</summary>
    [MethodImpl(Jit.Hot)]
    [SkipLocalsInit]
    private (int, int, int) Partition(Span<int> cells, Span<int> facets, int bit)
    {
        int length = Math.Max(cells.Length, facets.Length);
        int mask = 1 << bit;
        int[]? rented = length > 1024 ? ArrayPool<int>.Shared.Rent(length) : null;
        var room = rented is null ? stackalloc int[1024] : rented;
        (int Cells, int First, int Second) counts;
        fixed (
            int* pairs = facetCells,
                spare = room,
                cellList = cells,
                facetList = facets
        )
        fixed (byte* side = sides)
        {
            int* first = cellList;
            int* second = spare;
            int* cut = spare + length;
            foreach (int cell in cells)
            {
                if ((side[cell] & mask) == 0)
                    *first++ = cell;
                else
                    *second++ = cell;
            }

            counts.Cells = (int)(first - cellList);
            room[..(int)(second - spare)].CopyTo(cells[counts.Cells..]);
            first = facetList;
            second = spare;
            foreach (int facet in facets)
            {
                int here = side[pairs[2 * facet]] & mask;
                int across = pairs[2 * facet + 1];
                if (across >= 0 && (side[across] & mask) != here)
                    *--cut = facet;
                else if (here == 0)
                    *first++ = facet;
                else
                    *second++ = facet;
            }

            counts.First = (int)(first - facetList);
            counts.Second = (int)(second - spare);
            room[..counts.Second].CopyTo(facets[counts.First..]);
            for (int* last = facetList + facets.Length; cut < spare + length; cut++)
                *--last = *cut;
        }

        if (rented is not null)
            ArrayPool<int>.Shared.Return(rented);
        return counts;
    }

    /// <summary>
    /// The point that the three planes share, and the sphere. A radius of zero means no sphere.
    /// </summary>
    private readonly record struct Cuts(Point Planes, Point Focus, double RadiusSquared);

    private readonly record struct Choice(int Bit, double Cost)
    {
        public bool Exists => Cost < double.PositiveInfinity;
    }
}
