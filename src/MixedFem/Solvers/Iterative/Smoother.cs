namespace MixedFem.Solvers;

/// <summary>
/// A level's matrix A, with one sweep for the way down a cycle and its adjoint for the way up,
/// which keeps the cycle symmetric.
/// </summary>
internal abstract class Smoother
{
    /// <summary>Sweeps forwards from zero. It overwrites x, and leaves load − A x.</summary>
    public abstract void Descend(double[] x, double[] load, double[] residual);

    /// <summary>Sweeps backwards from x.</summary>
    public abstract void Ascend(double[] x, double[] load, double[] workspace);

    /// <summary>result = A x.</summary>
    public abstract void Multiply(double[] result, double[] x);
}
