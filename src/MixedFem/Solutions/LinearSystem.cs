using MathNet.Numerics.LinearAlgebra;

namespace MixedFem;

/// <summary>A sparse linear system, as Math.NET types.</summary>
public sealed class LinearSystem
{
    internal LinearSystem(string name, Matrix<double> matrix, Vector<double> rightHandSide)
    {
        Name = name;
        Matrix = matrix;
        RightHandSide = rightHandSide;
    }

    /// <summary>Which system it is.</summary>
    public string Name { get; }

    /// <summary>The symmetric sparse matrix.</summary>
    public Matrix<double> Matrix { get; }

    /// <summary>The right-hand side.</summary>
    public Vector<double> RightHandSide { get; }

    /// <summary>The name and the size.</summary>
    public override string ToString() =>
        Invariant($"The {Name}, with {Matrix.RowCount:N0} unknowns");
}
