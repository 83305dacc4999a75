using System.Runtime.Intrinsics;

namespace MixedFem.Solvers;

/// <summary>
/// Two columns at a time, in the 128-bit registers that Arm and every x64 processor have.
/// </summary>
internal sealed unsafe class PortableKernel : TileKernel
{
    [MethodImpl(Jit.Hot)]
    public override void Subtract(double* tile, double* left, double* right, int depth)
    {
        for (int column = 0; column < 8; column += 2)
        {
            Column even = default;
            Column odd = default;
            for (
                double* a = left, b = right + column, end = left + 8 * depth;
                a < end;
                a += 8, b += 8
            )
            {
                even.Add(a, Vector128.Create(b[0]));
                odd.Add(a, Vector128.Create(b[1]));
            }

            even.TakeFrom(tile + 8 * column);
            odd.TakeFrom(tile + 8 * column + 8);
        }
    }

    private struct Column
    {
        private Vector128<double> s0;
        private Vector128<double> s2;
        private Vector128<double> s4;
        private Vector128<double> s6;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double* column, Vector128<double> factor)
        {
            s0 = Vector128.MultiplyAddEstimate(Vector128.Load(column), factor, s0);
            s2 = Vector128.MultiplyAddEstimate(Vector128.Load(column + 2), factor, s2);
            s4 = Vector128.MultiplyAddEstimate(Vector128.Load(column + 4), factor, s4);
            s6 = Vector128.MultiplyAddEstimate(Vector128.Load(column + 6), factor, s6);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void TakeFrom(double* column)
        {
            (Vector128.Load(column) - s0).Store(column);
            (Vector128.Load(column + 2) - s2).Store(column + 2);
            (Vector128.Load(column + 4) - s4).Store(column + 4);
            (Vector128.Load(column + 6) - s6).Store(column + 6);
        }
    }
}
