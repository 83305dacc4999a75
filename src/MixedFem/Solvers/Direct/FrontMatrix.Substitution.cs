using System.Runtime.Intrinsics;
using static MixedFem.Solvers.Front;

namespace MixedFem.Solvers;

// Both substitutions read the factor once, strip by strip, and work on a vector with one entry for
// each row of the front.
internal readonly unsafe partial struct FrontMatrix
{
    /// <summary>The room that <see cref="Backward"/> needs for each row of the pivots.</summary>
    public const int SumsPerRow = 4;

    /// <summary>Solves with L for the pivots, and subtracts their effect from the border.</summary>
    [MethodImpl(Jit.Hot)]
    public void Forward(double* x)
    {
        for (int strip = 0; strip < strips; strip++)
        {
            double* entries = FactorStrip(strip);
            int top = Tile * strip;
            var sum = Octet.Load(x + top);
            for (nint j = padding, end = Math.Min(top, BorderStart); j < end; j++)
                sum = sum.Minus(Octet.Load(entries + Tile * j), x[j]);
            sum.Store(x + top);
            if (strip >= pivotStrips)
                continue;
            for (nint i = Math.Max(top, padding), first = i; i < top + Tile; i++)
            {
                double* row = entries + (i - top);
                double value = x[i];
                for (nint j = first; j < i; j++)
                    value -= row[Tile * j] * x[j];
                x[i] = value * row[Tile * i];
            }
        }
    }

    /// <summary>Solves with Lᵀ for the pivots, given the solution on the border.</summary>
    [MethodImpl(Jit.Hot)]
    public void Backward(double* x, double* sums)
    {
        for (nint j = padding; j < BorderStart; j++)
            Vector256<double>.Zero.Store(sums + SumsPerRow * j);
        for (int strip = strips - 1; strip >= 0; strip--)
        {
            double* entries = FactorStrip(strip);
            int top = Tile * strip;
            if (strip < pivotStrips)
            {
                for (nint j = top + Tile - 1; j >= Math.Max(top, padding); j--)
                {
                    double* column = entries + Tile * j - top;
                    double value = x[j] - Vector256.Sum(Vector256.Load(sums + SumsPerRow * j));
                    for (nint i = top + Tile - 1; i > j; i--)
                        value -= column[i] * x[i];
                    x[j] = value * column[j];
                }
            }

            var known = Octet.Load(x + top);
            for (nint j = Math.Min(top, BorderStart) - 1; j >= padding; j--)
            {
                double* sum = sums + SumsPerRow * j;
                (Vector256.Load(sum) + known.PartialDot(Octet.Load(entries + Tile * j))).Store(sum);
            }
        }
    }
}
