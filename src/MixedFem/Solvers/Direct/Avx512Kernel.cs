using System.Runtime.Intrinsics;

namespace MixedFem.Solvers;

/// <summary>
/// A column of a tile is one register, and the sums for three tiles stay in 24 of the 32.
/// </summary>
internal sealed unsafe class Avx512Kernel : TileKernel
{
    [MethodImpl(Jit.Hot)]
    public override void Subtract(double* tile, double* left, double* right, int depth)
    {
        Vector512<double> s0 = default;
        Vector512<double> s1 = default;
        Vector512<double> s2 = default;
        Vector512<double> s3 = default;
        Vector512<double> s4 = default;
        Vector512<double> s5 = default;
        Vector512<double> s6 = default;
        Vector512<double> s7 = default;
        for (double* end = right + 8 * depth; right < end; left += 8, right += 8)
        {
            var a = Vector512.Load(left);
            s0 = Vector512.MultiplyAddEstimate(a, Vector512.Create(right[0]), s0);
            s1 = Vector512.MultiplyAddEstimate(a, Vector512.Create(right[1]), s1);
            s2 = Vector512.MultiplyAddEstimate(a, Vector512.Create(right[2]), s2);
            s3 = Vector512.MultiplyAddEstimate(a, Vector512.Create(right[3]), s3);
            s4 = Vector512.MultiplyAddEstimate(a, Vector512.Create(right[4]), s4);
            s5 = Vector512.MultiplyAddEstimate(a, Vector512.Create(right[5]), s5);
            s6 = Vector512.MultiplyAddEstimate(a, Vector512.Create(right[6]), s6);
            s7 = Vector512.MultiplyAddEstimate(a, Vector512.Create(right[7]), s7);
        }

        Take(tile, s0, s1, s2, s3);
        Take(tile + 32, s4, s5, s6, s7);
    }

    [MethodImpl(Jit.Hot)]
    public override void SubtractThree(double** tiles, double** lefts, double* right, int depth)
    {
        Column s0 = default;
        Column s1 = default;
        Column s2 = default;
        Column s3 = default;
        Column s4 = default;
        Column s5 = default;
        Column s6 = default;
        Column s7 = default;
        double* top = lefts[0];
        double* middle = lefts[1];
        double* bottom = lefts[2];
        for (nint k = 0; k < 8 * depth; k += 8)
        {
            Vector512<double> a = Vector512.Load(top + k);
            Vector512<double> b = Vector512.Load(middle + k);
            Vector512<double> c = Vector512.Load(bottom + k);
            double* row = right + k;
            s0.Add(a, b, c, row[0]);
            s1.Add(a, b, c, row[1]);
            s2.Add(a, b, c, row[2]);
            s3.Add(a, b, c, row[3]);
            s4.Add(a, b, c, row[4]);
            s5.Add(a, b, c, row[5]);
            s6.Add(a, b, c, row[6]);
            s7.Add(a, b, c, row[7]);
        }

        Take(tiles[0], s0.Top, s1.Top, s2.Top, s3.Top);
        Take(tiles[0] + 32, s4.Top, s5.Top, s6.Top, s7.Top);
        Take(tiles[1], s0.Middle, s1.Middle, s2.Middle, s3.Middle);
        Take(tiles[1] + 32, s4.Middle, s5.Middle, s6.Middle, s7.Middle);
        Take(tiles[2], s0.Bottom, s1.Bottom, s2.Bottom, s3.Bottom);
        Take(tiles[2] + 32, s4.Bottom, s5.Bottom, s6.Bottom, s7.Bottom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Take(
        double* columns,
        Vector512<double> a,
        Vector512<double> b,
        Vector512<double> c,
        Vector512<double> d
    )
    {
        (Vector512.Load(columns) - a).Store(columns);
        (Vector512.Load(columns + 8) - b).Store(columns + 8);
        (Vector512.Load(columns + 16) - c).Store(columns + 16);
        (Vector512.Load(columns + 24) - d).Store(columns + 24);
    }

    private struct Column
    {
        public Vector512<double> Top;
        public Vector512<double> Middle;
        public Vector512<double> Bottom;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(
            Vector512<double> a,
            Vector512<double> b,
            Vector512<double> c,
            double factor
        )
        {
            var wide = Vector512.Create(factor);
            Top = Vector512.MultiplyAddEstimate(a, wide, Top);
            Middle = Vector512.MultiplyAddEstimate(b, wide, Middle);
            Bottom = Vector512.MultiplyAddEstimate(c, wide, Bottom);
        }
    }
}
