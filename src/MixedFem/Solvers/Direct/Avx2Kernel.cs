using System.Runtime.Intrinsics;

namespace MixedFem.Solvers;

/// <summary>Half a tile at a time: four columns of two registers each, out of 16.</summary>
internal sealed unsafe class Avx2Kernel : TileKernel
{
    [MethodImpl(Jit.Hot)]
    public override void Subtract(double* tile, double* left, double* right, int depth)
    {
        for (int column = 0; column < 8; column += 4)
        {
            Column s0 = default;
            Column s1 = default;
            Column s2 = default;
            Column s3 = default;
            for (
                double* a = left, b = right + column, end = left + 8 * depth;
                a < end;
                a += 8, b += 8
            )
            {
                Vector256<double> upper = Vector256.Load(a);
                Vector256<double> lower = Vector256.Load(a + 4);
                s0.Add(upper, lower, b[0]);
                s1.Add(upper, lower, b[1]);
                s2.Add(upper, lower, b[2]);
                s3.Add(upper, lower, b[3]);
            }

            s0.TakeFrom(tile + 8 * column);
            s1.TakeFrom(tile + 8 * column + 8);
            s2.TakeFrom(tile + 8 * column + 16);
            s3.TakeFrom(tile + 8 * column + 24);
        }
    }

    private struct Column
    {
        private Vector256<double> upper;
        private Vector256<double> lower;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector256<double> a, Vector256<double> b, double factor)
        {
            var wide = Vector256.Create(factor);
            upper = Vector256.MultiplyAddEstimate(a, wide, upper);
            lower = Vector256.MultiplyAddEstimate(b, wide, lower);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void TakeFrom(double* column)
        {
            (Vector256.Load(column) - upper).Store(column);
            (Vector256.Load(column + 4) - lower).Store(column + 4);
        }
    }
}
