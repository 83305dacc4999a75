namespace MixedFem.Meshes;

/// <summary>
/// A grid of unequal blocks in 2D or 3D, of which some are filled. A block is known by its index
/// along each axis, and in 2D the third is 0.
/// </summary>
/// <param name="lines">For each axis, the rising coordinates between its blocks.</param>
/// <param name="regionOf">The index of a block's region, or −1 if it is empty.</param>
internal sealed class Blocks(double[][] lines, Func<int, int, int, int> regionOf)
{
    private readonly int dimension = lines.Length;

    /// <param name="regions">What the indices of the regions stand for.</param>
    /// <param name="cure">What to do if the mesh is too large.</param>
    public Mesh Fill(Part[] regions, string cure)
    {
        int[] pattern = dimension == 2 ? Grid.TwoTriangles : Grid.SixTetrahedra;
        int cellsOfBlock = pattern.Length / (dimension + 1);
        double nodeCount = lines.Aggregate(1.0, (count, axis) => count * axis.Length);
        MeshLimits.Require(nodeCount, 1, cure, bytesPerSlot: sizeof(int));
        MeshLimits.Require((double)cellsOfBlock * Filled().Count(), dimension + 1, cure);
        RequireResolved();

        List<int> nodes = [];
        List<int> labels = [];
        foreach (var (i, j, k) in Filled())
        {
            foreach (int bits in pattern)
                nodes.Add(Node(i + (bits & 1), j + (bits >> 1 & 1), k + (bits >> 2)));
            labels.AddRange(Enumerable.Repeat(regionOf(i, j, k) + 1, cellsOfBlock));
        }

        int[] starts = Topology.SimplexStarts(dimension, labels.Count);
        var topology = Topology.OfUsedVertices(dimension, Position, starts, [.. nodes]);
        return new(topology, Labels.OneEach(regions, [.. labels]).WithoutEmptyParts());
    }

    /// <summary>
    /// The side of its block on which a boundary facet lies, numbered as in <see cref="BoxSides"/>,
    /// and the block beyond it, which may be outside the grid.
    /// </summary>
    public (int Side, int[] Block) Beyond(Mesh mesh, int facet)
    {
        int side = BoxSides.Facing(mesh.FacetNormal(facet));
        int[] corners = mesh.Topology.VerticesOf(mesh.Topology.FirstCell(facet)).ToArray();
        var block = new int[3];
        for (int axis = 0; axis < dimension; axis++)
        {
            double lowest = corners.Min(vertex => mesh.Vertex(vertex).FromOrigin[axis]);
            block[axis] = Array.BinarySearch(lines[axis], lowest);
        }

        block[side / 2] += side % 2 == 0 ? -1 : 1;
        return (side, block);
    }

    public bool Holds(int[] block) =>
        Enumerable.Range(0, dimension).All(axis => (uint)block[axis] < Count(axis));

    private int Count(int axis) => axis < dimension ? lines[axis].Length - 1 : 1;

    private IEnumerable<(int I, int J, int K)> Filled()
    {
        for (int k = 0; k < Count(2); k++)
        {
            for (int j = 0; j < Count(1); j++)
            {
                Cancellation.Token.ThrowIfCancellationRequested();
                for (int i = 0; i < Count(0); i++)
                {
                    if (regionOf(i, j, k) >= 0)
                        yield return (i, j, k);
                }
            }
        }
    }

    private int Node(int i, int j, int k) => i + lines[0].Length * (j + lines[1].Length * k);

    private Point Position(int node)
    {
        var (row, i) = Math.DivRem(node, lines[0].Length);
        var (k, j) = Math.DivRem(row, lines[1].Length);
        return new(lines[0][i], lines[1][j], dimension == 3 ? lines[2][k] : 0);
    }

    private void RequireResolved()
    {
        foreach (var (from, to) in lines.SelectMany(axis => axis.Zip(axis.Skip(1))))
        {
            if (!MeshLimits.IsResolved(new(from, 0), new(to, 0), dimension))
            {
                throw new MeshException(
                    Invariant($"The cells at the coordinate {from:G10} would be too small for ")
                        + "double precision. Ask for fewer cells, or move the origin near the mesh."
                );
            }
        }
    }
}
