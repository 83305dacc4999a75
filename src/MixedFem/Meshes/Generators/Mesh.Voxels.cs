using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>
    /// A mesh of an image, with two triangles for each pixel. The sides of the image are left,
    /// right, bottom and top. Walls against pixels that are left out have no name.
    /// </summary>
    /// <param name="labels">
    /// labels[i, j] is the i-th pixel along x and the j-th along y. Each label is a numbered
    /// region, and a negative one is left out.
    /// </param>
    /// <param name="lower">The lower corner of the image.</param>
    /// <param name="upper">The upper corner.</param>
    /// <exception cref="ArgumentException">No pixel is left, or the rectangle is empty.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh FromVoxels(int[,] labels, Point lower, Point upper) =>
        FromVoxels(labels, (i, j, _) => labels[i, j], lower, upper);

    /// <summary>
    /// A mesh of a scan, with six tetrahedra for each voxel. The sides of the scan are named as in
    /// <see cref="UnitCube"/>. Walls against voxels that are left out have no name.
    /// </summary>
    /// <param name="labels">
    /// Its indices run along x, y and z. Each label is a numbered region, and a negative one is
    /// left out.
    /// </param>
    /// <param name="lower">The lower corner of the scan.</param>
    /// <param name="upper">The upper corner.</param>
    /// <exception cref="ArgumentException">No voxel is left, or the box is empty.</exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public static Mesh FromVoxels(int[,,] labels, Point lower, Point upper) =>
        FromVoxels(labels, (i, j, k) => labels[i, j, k], lower, upper);

    private static Mesh FromVoxels(
        Array labels,
        Func<int, int, int, int> labelOf,
        Point lower,
        Point upper
    )
    {
        ArgumentNullException.ThrowIfNull(labels);
        Arguments.RequireBox(lower, upper, labels.Rank);
        int[] numbers = [.. labels.Cast<int>().Where(label => label >= 0).Distinct().Order()];
        if (numbers.Length == 0)
        {
            throw new ArgumentException(
                "No voxel is left. Give those to keep a label of 0 or more.",
                nameof(labels)
            );
        }

        double[] Lines(int axis)
        {
            int count = labels.GetLength(axis);
            double At(int line) =>
                double.Lerp(lower.FromOrigin[axis], upper.FromOrigin[axis], (double)line / count);
            return [.. Enumerable.Range(0, count + 1).Select(At)];
        }

        var blocks = new Blocks([.. Enumerable.Range(0, labels.Rank).Select(Lines)], (i, j, k) =>
            Math.Max(-1, Array.BinarySearch(numbers, labelOf(i, j, k)))
        );
        var mesh = blocks.Fill(
            Array.ConvertAll(numbers, number => new Part(Invariant($"{number}"), number)),
            "Crop the scan, or merge its voxels."
        );
        var sideOf = new int[mesh.FacetCount];
        foreach (int facet in mesh.Topology.BoundaryFacets())
        {
            var (side, block) = blocks.Beyond(mesh, facet);
            sideOf[facet] = blocks.Holds(block) ? 0 : side + 1;
        }

        var sides = Labels.OneEach(BoxSides.Parts(labels.Rank), sideOf);
        return new(mesh.Topology, mesh.CellLabels, sides.WithoutEmptyParts());
    }
}
