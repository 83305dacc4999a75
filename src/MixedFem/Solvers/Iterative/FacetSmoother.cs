using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace MixedFem.Solvers;

/// <summary>
/// The sweeps of <see cref="GaussSeidel"/> with all multipliers of a facet solved for at once. Its
/// dense blocks come straight from the cell matrices.
/// </summary>
internal sealed unsafe class FacetSmoother : Smoother
{
    /// <summary>How many facets ahead a backward sweep asks for its entries.</summary>
    private const int Ahead = 6;

    private readonly FacetSpace space;
    private readonly int height;

    /// <summary>One thread sweeps 2 to this power facets at a time.</summary>
    private readonly int shift;

    private readonly Colouring colouring;
    private readonly FacetRows[] lower;
    private readonly double[] diagonals;
    private readonly double[] inverses;

    public FacetSmoother(FacetSpace space, Arena arena)
    {
        this.space = space;
        int count = space.Facets.Length;
        height = space.System.UnknownsPerFacet;
        shift = Math.Max(9, int.Log2(count) - 5);
        colouring = new((count + (1 << shift) - 1) >> shift, Reach);
        lower = new FacetRows[count];
        diagonals = HugePages.Zeros<double>(count * height * height);
        inverses = HugePages.Zeros<double>(diagonals.Length);
        Loops.For(count, (start, end) => Assemble(arena.Mine, start, end), 1 << shift);
    }

    public override void Descend(double[] x, double[] load, double[] residual) =>
        colouring.Sweep(block => Sweep(block, x, load, residual, backwards: false));

    public override void Ascend(double[] x, double[] load, double[] workspace)
    {
        Vectors.Copy(workspace, load);
        colouring.Sweep(
            block => Sweep(block, x, workspace, workspace, backwards: true),
            backwards: true
        );
    }

    public override void Multiply(double[] result, double[] x) =>
        colouring.Sweep(block => Multiply(block, result, x));

    private (int Start, int End) Range(int block) =>
        (block << shift, Math.Min(space.Facets.Length, (block + 1) << shift));

    [MethodImpl(Jit.Hot)]
    private (int Low, int High) Reach(int block)
    {
        var topology = space.System.Mesh.Topology;
        var (start, end) = Range(block);
        var (low, high) = (start, end - 1);
        foreach (int facet in space.Facets.AsSpan(start..end))
        {
            foreach (int cell in topology.CellsOf(facet))
            {
                foreach (int other in topology.FacetsOf(cell))
                {
                    if (space.NumberOf(other) is >= 0 and var number)
                        (low, high) = (Math.Min(low, number), Math.Max(high, number));
                }
            }
        }

        return (low, high);
    }

    [MethodImpl(Jit.Hot)]
    private void Assemble(Arena.Cursor arena, int start, int end)
    {
        var system = space.System;
        var topology = system.Mesh.Topology;
        long Turn(int number) => (long)colouring.OfBlock[number >> shift] << 32 | (uint)number;
        List<int> columns = [];
        List<(int First, int Stride)> sources = [];
        var factor = new double[height * height];
        for (int number = start; number < end; number++)
        {
            int facet = space.Facets[number];
            var diagonal = diagonals.AsSpan(number * factor.Length, factor.Length);
            columns.Clear();
            sources.Clear();
            foreach (int cell in topology.CellsOf(facet))
            {
                var facets = topology.FacetsOf(cell);
                int order = facets.Length * height;
                int first = system.MatrixStart[cell] + system.FirstUnknown(cell, facet) * order;
                for (int j = 0; j < order; j++)
                {
                    if (
                        space.NumberOf(facets[j / height]) is not (>= 0 and var other)
                        || Turn(other) >= Turn(number)
                    )
                        continue;
                    columns.Add(other * height + j % height);
                    sources.Add((first + j, order));
                }

                for (int row = 0; row < height; row++)
                    Dense.AddScaled(
                        diagonal.Slice(row * height, height),
                        1,
                        system.DiagonalBlockRow(cell, facet, row)
                    );
            }

            var rows = lower[number] = new(arena, height, CollectionsMarshal.AsSpan(columns));
            for (int place = 0; place < sources.Count; place++)
            {
                var (first, stride) = sources[place];
                for (int row = 0; row < height; row++)
                    rows.Entry(row, place) = system.Matrices[first + row * stride];
            }

            diagonal.CopyTo(factor);
            Invert(factor, inverses.AsSpan(number * factor.Length, factor.Length));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Invert(Span<double> matrix, Span<double> zeros)
    {
        Dense.Factor(matrix, height, height);
        for (int row = 0; row < height; row++)
        {
            zeros[row * height + row] = 1;
            Dense.Solve(matrix, height, zeros.Slice(row * height, height));
        }
    }

    /// <summary>
    /// As <see cref="RowBlock.SweepFromZero"/>, or as <see cref="RowBlock.SweepBack"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Sweep(int block, double[] x, double[] load, double[] residual, bool backwards)
    {
        int n = height;
        var (start, end) = Range(block);
        Quad* sums = stackalloc Quad[n];
        double* rest = stackalloc double[n];
        fixed (
            double* source = x,
                target = residual,
                inverse = inverses
        )
        {
            for (int i = start; i < end; i++)
            {
                int number = backwards ? start + end - 1 - i : i;
                if (backwards && number - Ahead >= start)
                {
                    lower[number - Ahead].Prefetch();
                    Cache.Prefetch(inverse + (number - Ahead) * n * n, sizeof(double) * n * n);
                }

                var rows = lower[number];
                rows.Multiply(source, sums);
                for (int row = 0; row < n; row++)
                {
                    rest[row] = load[number * n + row] - Vector256.Sum(sums[row]);
                    target[number * n + row] = 0;
                }

                for (int row = 0; row < n; row++)
                    source[number * n + row] = Dot(inverse + (number * n + row) * n, rest, n);
                rows.AddTo(target, -1, source + number * n);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Multiply(int block, double[] result, double[] x)
    {
        int n = height;
        var (start, end) = Range(block);
        Quad* sums = stackalloc Quad[n];
        fixed (
            double* source = x,
                target = result,
                diagonal = diagonals
        )
        {
            for (int number = start; number < end; number++)
            {
                var rows = lower[number];
                double* own = source + number * n;
                rows.Multiply(source, sums);
                for (int row = 0; row < n; row++)
                    target[number * n + row] =
                        Vector256.Sum(sums[row]) + Dot(diagonal + (number * n + row) * n, own, n);
                rows.AddTo(target, 1, own);
            }
        }
    }

    [MethodImpl(Jit.HotInline)]
    private static double Dot(double* a, double* b, nint count)
    {
        double sum = 0;
        for (nint i = 0; i < count; i++)
            sum += a[i] * b[i];
        return sum;
    }
}
