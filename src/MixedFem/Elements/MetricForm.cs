using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace MixedFem.Elements;

/// <summary>
/// The matrix of the mean of vᵢ · G vⱼ over the reference simplex, for vector polynomials v and a
/// constant tensor G. It is linear in G, so a cell's matrix is a sum of three or six that are known
/// beforehand.
/// </summary>
internal sealed class MetricForm
{
    private const int Lanes = 4;

    private readonly int dimension;

    /// <summary>
    /// For four entries after four, the matrices of XX, XY, YY, and in 3D XZ, YZ, ZZ.
    /// </summary>
    private readonly Quad[] parts;

    /// <summary>The number of coefficients that a component has, in fours.</summary>
    private readonly int height;

    /// <summary>The components: for four coefficients after four, of each v in turn.</summary>
    private readonly Quad[] byColumn;

    /// <summary>The same for four v after four, of each coefficient in turn.</summary>
    private readonly Quad[] byRow;

    /// <param name="components">
    /// For each axis, the coefficients of that component, with one column for each v.
    /// </param>
    public MetricForm(Matrix<double>[] components)
    {
        dimension = components.Length;
        int n = Order = components[0].ColumnCount;
        Matrix<double> Part(int a, int b)
        {
            var product = components[a].TransposeThisAndMultiply(components[b]);
            return a == b ? product : product + product.Transpose();
        }

        Matrix<double>[] matrices =
            dimension == 2
                ? [Part(0, 0), Part(0, 1), Part(1, 1)]
                : [Part(0, 0), Part(0, 1), Part(1, 1), Part(0, 2), Part(1, 2), Part(2, 2)];
        parts = Packed(n * n, 1, matrices.Length, (entry, _, part) =>
            matrices[part][entry / n, entry % n]
        );

        // Derivatives leave only rounding in the coefficients of the highest degree.
        double rounding = 1e-13 * components.Max(component => component.FrobeniusNorm());
        int rows = components[0].RowCount;
        while (
            rows > 0
            && components.All(component => component.Row(rows - 1).InfinityNorm() <= rounding)
        )
            rows--;
        double Entry(int row, int column, int axis) =>
            row < rows ? components[axis][row, column] : 0;
        height = Fours(rows);
        byColumn = Packed(rows, n, dimension, Entry);
        byRow = Packed(n, Lanes * height, dimension, (column, row, axis) =>
            Entry(row, column, axis)
        );
    }

    public int Order { get; }

    /// <summary>The length of the workspace of <see cref="Apply"/>.</summary>
    public int WorkspaceLength => 3 * height + Fours(Order);

    [MethodImpl(Jit.Hot)]
    public void Assemble(in SymmetricTensor metric, Span<double> matrix)
    {
        matrix = matrix[..(Order * Order)];
        var (xx, xy, yy) = (
            Vector256.Create(metric.XX),
            Vector256.Create(metric.XY),
            Vector256.Create(metric.YY)
        );
        var (xz, yz, zz) = (
            Vector256.Create(metric.XZ),
            Vector256.Create(metric.YZ),
            Vector256.Create(metric.ZZ)
        );
        int count = 3 * (dimension - 1);
        for (int first = 0, at = 0; first < matrix.Length; first += Lanes, at += count)
        {
            ref var part = ref parts[at];
            var sum = xx * part + xy * Unsafe.Add(ref part, 1) + yy * Unsafe.Add(ref part, 2);
            if (count == 6)
                sum =
                    sum
                    + xz * Unsafe.Add(ref part, 3)
                    + yz * Unsafe.Add(ref part, 4)
                    + zz * Unsafe.Add(ref part, 5);

            // A square leaves one entry over at most.
            if (first + Lanes <= matrix.Length)
                sum.StoreUnsafe(ref matrix[first]);
            else
                matrix[first] = sum.ToScalar();
        }
    }

    /// <summary>
    /// The matrix times x, in the workspace, without making the matrix: the vector polynomial of x,
    /// times G, against each v.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Span<double> Apply(
        in SymmetricTensor metric,
        ReadOnlySpan<double> x,
        Span<Quad> workspace,
        out double energy
    )
    {
        Debug.Assert(x.Length == Order && workspace.Length == WorkspaceLength);
        nint axes = dimension;
        var energies = Quad.Zero;
        ref var entry = ref MemoryMarshal.GetArrayDataReference(byColumn);
        for (int block = 0; block < height; block++)
        {
            Quad a = default,
                b = default,
                c = default;
            foreach (double value in x)
            {
                var weight = Vector256.Create(value);
                a = Vector256.MultiplyAddEstimate(weight, entry, a);
                b = Vector256.MultiplyAddEstimate(weight, Unsafe.Add(ref entry, 1), b);
                if (axes == 3)
                    c = Vector256.MultiplyAddEstimate(weight, Unsafe.Add(ref entry, 2), c);
                entry = ref Unsafe.Add(ref entry, axes);
            }

            energies += a * (workspace[block] = metric.XX * a + metric.XY * b + metric.XZ * c);
            energies +=
                b * (workspace[height + block] = metric.XY * a + metric.YY * b + metric.YZ * c);
            energies +=
                c * (workspace[2 * height + block] = metric.XZ * a + metric.YZ * b + metric.ZZ * c);
        }

        energy = Vector256.Sum(energies);
        var result = workspace[(3 * height)..];
        nint rows = Lanes * height;
        ref double weights = ref Unsafe.As<Quad, double>(ref workspace[0]);
        entry = ref MemoryMarshal.GetArrayDataReference(byRow);
        foreach (ref var sum in result)
        {
            Quad a = default,
                b = default,
                c = default;
            for (nint row = 0; row < rows; row++, entry = ref Unsafe.Add(ref entry, axes))
            {
                a = Vector256.MultiplyAddEstimate(
                    Vector256.Create(Unsafe.Add(ref weights, row)),
                    entry,
                    a
                );
                b = Vector256.MultiplyAddEstimate(
                    Vector256.Create(Unsafe.Add(ref weights, rows + row)),
                    Unsafe.Add(ref entry, 1),
                    b
                );
                if (axes == 3)
                    c = Vector256.MultiplyAddEstimate(
                        Vector256.Create(Unsafe.Add(ref weights, 2 * rows + row)),
                        Unsafe.Add(ref entry, 2),
                        c
                    );
            }

            sum = a + b + c;
        }

        return MemoryMarshal.Cast<Quad, double>(result)[..Order];
    }

    private static int Fours(int count) => (count + Lanes - 1) / Lanes;

    /// <summary>
    /// A table by three indices, with the first in the lanes and the last running fastest.
    /// </summary>
    private static Quad[] Packed(
        int first,
        int second,
        int third,
        Func<int, int, int, double> entry
    )
    {
        var table = new Quad[Fours(first) * second * third];
        var numbers = MemoryMarshal.Cast<Quad, double>(table.AsSpan());
        for (int i = 0; i < first; i++)
        {
            for (int k = 0; k < second * third; k++)
                numbers[Lanes * (i / Lanes * second * third + k) + i % Lanes] = entry(
                    i,
                    k / third,
                    k % third
                );
        }

        return table;
    }
}
