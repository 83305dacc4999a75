using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    private static readonly ConditionalWeakTable<Mesh, CellArrays> ArraysOfMesh = [];

    /// <summary>
    /// The arrays on the cells, by name: those of the mesh's file, and those of
    /// <see cref="WithCellData"/>. A cell that is cut or refined hands its values to its parts.
    /// </summary>
    public IReadOnlyDictionary<string, CellArray> CellData =>
        ArraysOfMesh.GetValue(this, mesh => new(mesh));

    /// <summary>Adds an array to <see cref="CellData"/>, or replaces the one of that name.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="values">The numbers of cell 0, then those of cell 1, and so on.</param>
    /// <param name="components">How many numbers each cell has.</param>
    /// <exception cref="ArgumentException">The count does not fit the cells.</exception>
    public Mesh WithCellData(string name, IEnumerable<double> values, int components = 1)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(values);
        var array = new CellValues(name, [.. values], Arguments.Count(components));
        if (array.Values.Length != (long)components * CellCount)
        {
            throw new ArgumentException(
                Invariant($"There are {array.Values.Length:N0} values for {CellCount:N0} cells. ")
                    + Invariant($"Give {components} for each cell, or set components."),
                nameof(values)
            );
        }

        return Copy(mesh => mesh.Ancestry = new(Ancestry) { Arrays = [array] });
    }
}
