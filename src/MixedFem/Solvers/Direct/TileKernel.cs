using System.Runtime.Intrinsics.X86;

namespace MixedFem.Solvers;

/// <summary>
/// The product in which a factorisation spends its time. A strip is 8 rows of a matrix, column
/// after column, and a tile is a strip of 8 columns. This class is the plain version, which the
/// tests hold the vectorised ones to.
/// </summary>
internal unsafe class TileKernel
{
    public static TileKernel Fastest { get; } =
        Avx512F.IsSupported ? new Avx512Kernel()
        : Fma.IsSupported ? new Avx2Kernel()
        : new PortableKernel();

    /// <summary>
    /// tile −= left × rightᵀ, for two strips of <paramref name="depth"/> columns.
    /// </summary>
    public virtual void Subtract(double* tile, double* left, double* right, int depth)
    {
        for (int j = 0; j < Front.Tile; j++)
        {
            for (int i = 0; i < Front.Tile; i++)
            {
                double sum = 0;
                for (int k = 0; k < depth; k++)
                    sum += left[Front.Tile * k + i] * right[Front.Tile * k + j];
                tile[Front.Tile * j + i] -= sum;
            }
        }
    }

    /// <summary>
    /// The same for three tiles and three left strips, which a processor with 32 wide registers
    /// does at once.
    /// </summary>
    public virtual void SubtractThree(double** tiles, double** lefts, double* right, int depth)
    {
        for (int i = 0; i < 3; i++)
            Subtract(tiles[i], lefts[i], right, depth);
    }
}
