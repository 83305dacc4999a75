using MixedFem.Problems;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>
    /// Sets K from an array of <see cref="Mesh.CellData"/>. It holds on the meshes refined from the
    /// array's, too.
    /// </summary>
    /// <param name="values">
    /// For each cell a number; a diagonal (xx, yy[, zz]); a symmetric tensor in VTK's order (xx,
    /// yy,
    /// zz, xy, yz, xz); or a whole matrix of 4 or 9 entries. In 2D the entries with z are not used.
    /// </param>
    /// <exception cref="ArgumentException">
    /// Some K is not symmetric and positive definite.
    /// </exception>
    public Problem WithConductivity(CellArray values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return WithConductivity(values.Mesh, values);
    }

    /// <summary>
    /// Sets K to a tensor in each rectangle of a grid: the indices run along x and y.
    /// </summary>
    /// <exception cref="ArgumentException">Some K is not positive definite.</exception>
    public Problem WithConductivity(SymmetricTensor[,] values, Point lower, Point upper) =>
        With(null, ConductivityArrays.OnGrid(values, lower, upper));

    /// <summary>
    /// Sets K to a tensor in each box of a grid: the indices run along x, y and z.
    /// </summary>
    /// <exception cref="ArgumentException">Some K is not positive definite.</exception>
    public Problem WithConductivity(SymmetricTensor[,,] values, Point lower, Point upper) =>
        With(null, ConductivityArrays.OnGrid(values, lower, upper));

    /// <summary>
    /// Sets f from an array of <see cref="Mesh.CellData"/>. It holds on the meshes refined from the
    /// array's, too.
    /// </summary>
    /// <exception cref="ArgumentException">Some cell does not have one finite number.</exception>
    public Problem WithSource(CellArray values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return WithSource(values.Mesh, values);
    }

    /// <summary>
    /// Sets f to one number for each cell of a mesh. It holds on the meshes refined from that one,
    /// too.
    /// </summary>
    /// <exception cref="ArgumentException">Some cell does not have one finite number.</exception>
    public Problem WithSource(Mesh mesh, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentNullException.ThrowIfNull(values);
        var owner = CellLookup.Owner(mesh, values);
        double[] numbers = [.. values];
        if (numbers.Length != owner.CellCount)
        {
            throw new ArgumentException(
                $"There are {numbers.Length} values for {owner.CellCount} cells. "
                    + "Give one for each.",
                nameof(values)
            );
        }

        if (Array.FindIndex(numbers, value => !double.IsFinite(value)) is >= 0 and var cell)
        {
            throw new ArgumentException(
                Invariant($"The source is {numbers[cell]} in cell {cell}. Give a finite number."),
                nameof(values)
            );
        }

        var ancestors = CellLookup.Of(owner, "source");
        var source = new ScalarData(Invariant($"one value for each of {numbers.Length:N0} cells"))
        {
            ByCell = other => Array.ConvertAll(ancestors(other), ancestor => numbers[ancestor]),
        };
        return With(null, source);
    }
}
