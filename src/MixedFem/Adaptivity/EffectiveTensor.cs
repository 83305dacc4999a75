using MixedFem.Adaptivity;

namespace MixedFem;

/// <summary>
/// The conductivity of the uniform material that a periodic one acts as, with each entry between
/// two bounds. It takes the mean drop of the potential per length to the mean flux.
/// </summary>
public sealed class EffectiveTensor
{
    internal EffectiveTensor(Answer answer, Solution[] solutions)
    {
        Answer = answer;
        Solutions = solutions.AsReadOnly();
    }

    /// <summary>The mean flux along x for a unit drop along x.</summary>
    public Enclosure XX => Entry(0, 0);

    /// <summary>The mean flux along x for a unit drop along y.</summary>
    public Enclosure XY => Entry(0, 1);

    /// <summary>The mean flux along x for a unit drop along z.</summary>
    /// <exception cref="InvalidOperationException">The cell is 2D.</exception>
    public Enclosure XZ => Entry(0, 2);

    /// <summary>The same as <see cref="XY"/>, since the tensor is symmetric.</summary>
    public Enclosure YX => XY;

    /// <summary>The mean flux along y for a unit drop along y.</summary>
    public Enclosure YY => Entry(1, 1);

    /// <summary>The mean flux along y for a unit drop along z.</summary>
    /// <exception cref="InvalidOperationException">The cell is 2D.</exception>
    public Enclosure YZ => Entry(1, 2);

    /// <summary>The same as <see cref="XZ"/>, since the tensor is symmetric.</summary>
    /// <exception cref="InvalidOperationException">The cell is 2D.</exception>
    public Enclosure ZX => XZ;

    /// <summary>The same as <see cref="YZ"/>, since the tensor is symmetric.</summary>
    /// <exception cref="InvalidOperationException">The cell is 2D.</exception>
    public Enclosure ZY => YZ;

    /// <summary>The mean flux along z for a unit drop along z.</summary>
    /// <exception cref="InvalidOperationException">The cell is 2D.</exception>
    public Enclosure ZZ => Entry(2, 2);

    /// <summary>The middle of each enclosure, to be the conductivity of a larger model.</summary>
    public SymmetricTensor Midpoint =>
        Dimension == 2
            ? new(XX.Midpoint, XY.Midpoint, YY.Midpoint)
            : new(XX.Midpoint, XY.Midpoint, XZ.Midpoint, YY.Midpoint, YZ.Midpoint, ZZ.Midpoint);

    /// <summary>Whether all entries are as narrow as was asked.</summary>
    public bool ReachedTolerance => Answer.ReachedTolerance;

    /// <summary>
    /// The entries on and above the diagonal, row by row, with the run that found them.
    /// </summary>
    public Answer Answer { get; }

    /// <summary>
    /// For each axis, the solution on the last mesh for a unit drop along it. Its flux is the whole
    /// flux, and its potential is the periodic part: the whole one is that less the coordinate.
    /// </summary>
    public IReadOnlyList<Solution> Solutions { get; }

    internal int Dimension => Solutions.Count;

    /// <summary>One line for each entry on and above the diagonal.</summary>
    public override string ToString() => Answer.ToString();

    internal Enclosure Entry(int row, int column) =>
        Array.IndexOf(CellProblems.Entries(Dimension), (row, column)) is >= 0 and var goal
            ? Answer.Enclosures[goal]
            : throw new InvalidOperationException(
                "The cell is 2D, so its tensor has no entries for z. Ask for XX, XY or YY."
            );
}
