using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MixedFem.Problems;

/// <summary>
/// Conductivities from arrays: one value for each cell of a mesh, or for each box of a grid.
/// </summary>
internal static class ConductivityArrays
{
    private const int Outside = -1;
    private const int Several = -2;

    public static ConductivityData OnCells(Mesh mesh, IEnumerable<SymmetricTensor> values)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        SymmetricTensor[] tensors = [.. values];
        if (tensors.Length != mesh.CellCount)
        {
            throw new ArgumentException(
                $"There are {tensors.Length} values for {mesh.CellCount} cells. Give one for each.",
                nameof(values)
            );
        }

        CheckAll(tensors, cell => Invariant($" in cell {cell}"));

        var ancestors = CellLookup.Of(mesh, "conductivity");
        return new(Invariant($"one value for each of {tensors.Length:N0} cells"))
        {
            ByCell = other =>
            {
                int[] ancestorOf = ancestors(other);
                return cell => tensors[ancestorOf[cell]];
            },
        };
    }

    /// <summary>An array of <see cref="Mesh.CellData"/> may hold diagonals or tensors.</summary>
    public static ConductivityData OnCells(Mesh mesh, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        var tensors = values is CellArray array
            ? TensorsOf(array)
            : values.Select(SymmetricTensor.Isotropic);
        return OnCells(CellLookup.Owner(mesh, values), tensors);
    }

    public static ConductivityData OnGrid(Array values, Point lower, Point upper)
    {
        ArgumentNullException.ThrowIfNull(values);
        int dimension = values.Rank;
        int[] counts =
        [
            values.GetLength(0),
            values.GetLength(1),
            dimension == 3 ? values.GetLength(2) : 1,
        ];
        var size = upper - lower;
        if (
            values.Length == 0
            || Enumerable
                .Range(0, dimension)
                .Any(axis => !(size[axis] > 0 && double.IsFinite(size[axis])))
        )
            throw new ArgumentException(
                $"The grid from {lower} to {upper} is empty. Give values, and the lower "
                    + "corner first."
            );
        var tensors = values is double[,] or double[,,]? Array.ConvertAll(Flattened<double>(values), SymmetricTensor.Isotropic)
            : Flattened<SymmetricTensor>(values);
        CheckAll(tensors, i =>
            Invariant($" in box [{i / counts[2] / counts[1]}, {i / counts[2] % counts[1]}")
            + (dimension == 3 ? Invariant($", {i % counts[2]}]") : "]")
        );

        // A point on a grid line, up to the rounding of its coordinates, counts to the side that
        // `lean` gives.
        [MethodImpl(Jit.HotInline)]
        int Index(Point p, int axis, int lean)
        {
            if (axis >= dimension)
                return 0;
            double slack = 1e-12 + 1e-15 * Math.Abs(p.FromOrigin[axis]) / size[axis];
            double at = (p - lower)[axis] / size[axis];
            return at >= -slack && at <= 1 + slack
                ? Math.Clamp((int)((at + lean * slack) * counts[axis]), 0, counts[axis] - 1)
                : Outside;
        }

        ArgumentException Beyond(Point p) =>
            new(
                $"The mesh reaches {p}, outside the conductivity's grid from {lower} to "
                    + $"{upper}. Widen the grid."
            );

        [MethodImpl(Jit.Hot)]
        Vector128<int> Indices(Point p, int lean) =>
            Vector128.Create(Index(p, 0, lean), Index(p, 1, lean), Index(p, 2, lean), 0);

        bool IsOutside(Point p) => Vector128.LessThanAny(Indices(p, 0), Vector128<int>.Zero);

        int Box(int i, int j, int k) => (i * counts[1] + j) * counts[2] + k;

        // A box with the cell's one value, if it has one.
        [MethodImpl(Jit.Hot)]
        int BoxOf(ReadOnlySpan<int> vertices, (Vector128<int> Above, Vector128<int> Below)[] around)
        {
            var (first, last) = around[vertices[0]];
            foreach (int vertex in vertices[1..])
            {
                first = Vector128.Min(first, around[vertex].Above);
                last = Vector128.Max(last, around[vertex].Below);
            }

            if (Vector128.LessThanAny(first, Vector128<int>.Zero))
                return Outside;
            int box = Box(first[0], first[1], first[2]);
            for (int i = first[0]; i <= Math.Max(first[0], last[0]); i++)
            {
                for (int j = first[1]; j <= Math.Max(first[1], last[1]); j++)
                {
                    for (int k = first[2]; k <= Math.Max(first[2], last[2]); k++)
                    {
                        if (Box(i, j, k) != box && !tensors[Box(i, j, k)].Equals(tensors[box]))
                            return Several;
                    }
                }
            }

            return box;
        }

        // A cell outside the grid may have another conductivity, and is refused only when asked
        // for.
        Func<int, SymmetricTensor?> OnMesh(Mesh mesh)
        {
            var around = new (Vector128<int> Above, Vector128<int> Below)[mesh.VertexCount];
            Loops.For(around.Length, [MethodImpl(Jit.Hot)] (start, end) =>
            {
                for (int vertex = start; vertex < end; vertex++)
                    around[vertex] = (
                        Indices(mesh.Topology.Vertex(vertex), +1),
                        Indices(mesh.Topology.Vertex(vertex), -1)
                    );
            });
            var boxes = new int[mesh.CellCount];
            Loops.For(boxes.Length, [MethodImpl(Jit.Hot)] (start, end) =>
            {
                for (int cell = start; cell < end; cell++)
                    boxes[cell] = BoxOf(mesh.Topology.VerticesOf(cell), around);
            });
            return [MethodImpl(Jit.Hot)]
            (cell) =>
                boxes[cell] switch
                {
                    Outside => throw Beyond(
                        mesh.VerticesOf(cell).Select(mesh.Vertex).FirstOrDefault(IsOutside)
                    ),
                    Several => null,
                    var box => tensors[box],
                };
        }

        return new($"values on a grid of {string.Join(" × ", counts.Take(dimension))} boxes")
        {
            Dimension = dimension,
            Function = p =>
                IsOutside(p)
                    ? throw Beyond(p)
                    : tensors[Box(Index(p, 0, 0), Index(p, 1, 0), Index(p, 2, 0))],
            ByCell = OnMesh,
            Obstacle =
                "K jumps inside cells that cross the lines of its grid. "
                + "Use a mesh that follows the grid, or give one value for each cell.",
        };
    }

    private static T[] Flattened<T>(Array values)
    {
        Debug.Assert(values.GetType().GetElementType() == typeof(T));
        ref var first = ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(values));
        return MemoryMarshal.CreateReadOnlySpan(ref first, values.Length).ToArray();
    }

    private static IEnumerable<SymmetricTensor> TensorsOf(CellArray array)
    {
        int dimension = array.Mesh.Dimension;
        SymmetricTensor Of(double xx, double xy, double xz, double yy, double yz, double zz) =>
            dimension == 2 ? new(xx, xy, yy) : new(xx, xy, xz, yy, yz, zz);
        SymmetricTensor OfCell(double[] k, int cell)
        {
            // Single precision may round the two halves of a symmetric matrix apart.
            double Mean(int i, int j) =>
                Math.Abs(k[i] - k[j]) > 1e-6 * k.Max(Math.Abs)
                    ? throw new ArgumentException(
                        $"The tensor \"{array.Name}\" is not symmetric in cell {cell}. "
                            + "Give a symmetric one."
                    )
                    : (k[i] + k[j]) / 2;
            return (k.Length, dimension) switch
            {
                (1, _) => SymmetricTensor.Isotropic(k[0]),
                (2, 2) or (3, _) => Of(k[0], 0, 0, k[1], 0, k[^1]),
                (4, 2) => new(k[0], Mean(1, 2), k[3]),
                (6, _) => Of(k[0], k[3], k[5], k[1], k[4], k[2]),
                (9, _) => Of(k[0], Mean(1, 3), Mean(2, 6), k[4], Mean(5, 7), k[8]),
                _ => throw new ArgumentException(
                    $"\"{array.Name}\" has {k.Length} components, "
                        + $"which make no conductivity in {dimension}D. "
                        + "Give 1, 3 for a diagonal, or 6 or 9 for a tensor; in 2D also 2 or 4."
                ),
            };
        }

        return array.Chunk(array.Components).Select(OfCell);
    }

    private static void CheckAll(SymmetricTensor[] tensors, Func<int, string> place)
    {
        if (Array.FindIndex(tensors, tensor => !tensor.IsPositiveDefinite) is >= 0 and var bad)
            ConductivityData.Checked(tensors[bad], place(bad));
    }
}
