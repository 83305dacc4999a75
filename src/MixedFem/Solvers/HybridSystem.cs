using MixedFem.Solvers;

namespace MixedFem;

/// <summary>
/// The symmetric positive definite system for the multipliers, the potential's trace on the facets,
/// as a sum of small dense cell matrices. Unknown j of a facet has the index facet ×
/// <see cref="UnknownsPerFacet"/> + j. It is the coefficient of an orthonormal polynomial on that
/// facet, the first of which is the constant 1.
/// </summary>
public sealed class HybridSystem
{
    /// <summary>How far ahead a loop over the facets asks for their matrices.</summary>
    internal const int Ahead = 24;

    [MethodImpl(Jit.Hot)]
    internal HybridSystem(Mesh mesh, int unknownsPerFacet, bool[] isFixed)
    {
        Mesh = mesh;
        UnknownsPerFacet = unknownsPerFacet;
        Fixed = isFixed;
        MatrixStart = new int[mesh.CellCount + 1];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            int order = CellOrder(cell);
            MatrixStart[cell + 1] = checked(MatrixStart[cell] + order * order);
        }

        Matrices = HugePages.Uninitialised<double>(MatrixStart[^1]);
    }

    /// <summary>The mesh, which tells the facets of each cell.</summary>
    public Mesh Mesh { get; }

    /// <summary>The number of multipliers on each facet.</summary>
    public int UnknownsPerFacet { get; }

    /// <summary>
    /// The length of a right-hand side and of a solution. It counts the fixed facets too.
    /// </summary>
    public int Size => Mesh.FacetCount * UnknownsPerFacet;

    internal bool[] Fixed { get; }

    internal int[] MatrixStart { get; }

    internal double[] Matrices { get; }

    /// <summary>
    /// Whether a facet has a Dirichlet condition. A solver leaves out its rows and columns, and
    /// returns zero there.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such facet.</exception>
    public bool IsFixed(int facet) => Fixed[Mesh.Checked(facet, Mesh.FacetCount)];

    /// <summary>
    /// The full symmetric matrix of a cell, over the unknowns of its facets in the order of
    /// <see cref="Mesh.FacetsOf"/>.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    [MethodImpl(Jit.HotInline)]
    public ReadOnlySpan<double> CellMatrix(int cell) =>
        WritableMatrix(Mesh.Checked(cell, Mesh.CellCount));

    [MethodImpl(Jit.HotInline)]
    internal int CellOrder(int cell) => UnknownsPerFacet * Mesh.Topology.FacetsOf(cell).Length;

    [MethodImpl(Jit.HotInline)]
    internal Span<double> WritableMatrix(int cell) =>
        Matrices.AsSpan(MatrixStart[cell], MatrixStart[cell + 1] - MatrixStart[cell]);

    /// <summary>
    /// Moves the columns of a fixed facet, times its values, to a right-hand side.
    /// </summary>
    internal void SubtractColumns(
        int fixedFacet,
        ReadOnlySpan<double> values,
        double[] rightHandSide
    )
    {
        int n = UnknownsPerFacet;
        int cell = Mesh.Topology.FirstCell(fixedFacet);
        var facets = Mesh.Topology.FacetsOf(cell);
        var columns = CellMatrix(cell)[(facets.IndexOf(fixedFacet) * n)..];
        for (int i = 0; i < facets.Length; i++)
        {
            if (Fixed[facets[i]])
                continue;
            for (int j = 0; j < n; j++)
                rightHandSide[facets[i] * n + j] -= Dense.Dot(
                    values,
                    columns[((i * n + j) * CellOrder(cell))..]
                );
        }
    }

    /// <summary>The flux that multipliers drive into the domain through a boundary facet.</summary>
    internal double FirstRowTimes(int facet, double[] multipliers)
    {
        int n = UnknownsPerFacet;
        int cell = Mesh.Topology.FirstCell(facet);
        var facets = Mesh.Topology.FacetsOf(cell);
        var row = CellMatrix(cell)[(facets.IndexOf(facet) * n * CellOrder(cell))..];
        double sum = 0;
        for (int i = 0; i < facets.Length; i++)
            sum += Dense.Dot(row.Slice(i * n, n), multipliers.AsSpan(facets[i] * n));
        return sum;
    }

    /// <summary>One row of the block of a cell's matrix that couples a facet with itself.</summary>
    [MethodImpl(Jit.HotInline)]
    internal Span<double> DiagonalBlockRow(int cell, int facet, int row)
    {
        int first = FirstUnknown(cell, facet);
        return Matrices.AsSpan(
            MatrixStart[cell] + (first + row) * CellOrder(cell) + first,
            UnknownsPerFacet
        );
    }

    /// <summary>
    /// Asks for the matrices of a facet's cells, as far as the lowest order reaches.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    internal unsafe void Prefetch(int facet)
    {
        int first = Mesh.Topology.FirstCell(facet);
        int second = Math.Max(first, Mesh.Topology.SecondCell(facet));
        Cache.Prefetch(Unsafe.AsPointer(ref Matrices[MatrixStart[first]]), 3 * Cache.Line);
        Cache.Prefetch(Unsafe.AsPointer(ref Matrices[MatrixStart[second]]), 3 * Cache.Line);
    }

    /// <summary>Where a facet begins in a cell's matrix.</summary>
    [MethodImpl(Jit.HotInline)]
    internal int FirstUnknown(int cell, int facet)
    {
        // A search that stops early would be mispredicted.
        var facets = Mesh.Topology.FacetsOf(cell);
        int place = 0;
        for (int i = 1; i < facets.Length; i++)
            place += i * (facets[i] == facet ? 1 : 0);
        return place * UnknownsPerFacet;
    }
}
