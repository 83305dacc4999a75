using static System.Math;

namespace MixedFem.Benchmarks;

/// <summary>
/// Case D: flat boxes of 20 × 10 × 2, with a conductivity that changes by decades from box to box.
/// The flow runs from the bottom to the top.
/// </summary>
internal sealed record Reservoir(int Nx, int Ny, int Nz)
{
    public static Reservoir D => new(30, 110, 40);

    private Point Corner => new(20.0 * Nx, 10.0 * Ny, 2.0 * Nz);

    public Mesh MakeMesh() => Mesh.Box(new(0, 0, 0), Corner, Nx, Ny, Nz);

    public Problem MakeProblem()
    {
        var waves = new double[Nx, Ny, Nz];
        Parallel.For(0, Nx, i => Fill(waves, i));
        return new Problem()
            .WithConductivity(waves, new(0, 0, 0), Corner)
            .WithNormalFlux(0)
            .WithDirichlet("bottom", 1)
            .WithDirichlet("top", 0);
    }

    private void Fill(double[,,] conductivity, int i)
    {
        for (int m = 1; m <= 20; m++)
        {
            var wave = new Vector(0.6 * Sin(1.1 * m), 0.3 * Cos(2.3 * m), 2 * Sin(3.7 * m));
            for (int j = 0; j < Ny; j++)
            {
                for (int l = 0; l < Nz; l++)
                    conductivity[i, j, l] += Cos(wave.X * i + wave.Y * j + wave.Z * l + m * m);
            }
        }

        for (int j = 0; j < Ny; j++)
        {
            for (int l = 0; l < Nz; l++)
                conductivity[i, j, l] = Exp(3 / Sqrt(10) * conductivity[i, j, l]);
        }
    }
}
