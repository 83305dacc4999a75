using System.Collections;
using MixedFem.Meshes;

namespace MixedFem;

/// <summary>
/// A number, or several, for each cell of a mesh. As a list it holds the numbers of cell 0, then
/// those of cell 1, and so on. NaN stands where a file gives a cell no value.
/// </summary>
public sealed class CellArray : IReadOnlyList<double>
{
    private readonly CellValues array;

    internal CellArray(Mesh mesh, CellValues array)
    {
        Mesh = mesh;
        this.array = array;
    }

    /// <summary>The mesh whose cells it belongs to.</summary>
    public Mesh Mesh { get; }

    /// <summary>Its name in <see cref="Mesh.CellData"/>.</summary>
    public string Name => array.Name;

    /// <summary>How many numbers each cell has.</summary>
    public int Components => array.Components;

    /// <summary>The number of cells, times <see cref="Components"/>.</summary>
    public int Count => array.Values.Length;

    internal CellValues Values => array;

    /// <summary>A number of the list. With one component, the index is the cell.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such number.</exception>
    public double this[int index] => array.Values[Mesh.Checked(index, Count)];

    /// <summary>One component of each cell, counted from 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such component.</exception>
    public CellArray Component(int component)
    {
        Mesh.Checked(component, Components);
        var values = new double[Mesh.CellCount];
        for (int cell = 0; cell < values.Length; cell++)
            values[cell] = array.Values[cell * Components + component];
        return new(Mesh, new(Invariant($"{Name}[{component}]"), values));
    }

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => array.Values.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The name, the size and the range.</summary>
    public override string ToString()
    {
        var known = array.Values.Where(value => !double.IsNaN(value)).DefaultIfEmpty(double.NaN);
        string each = Components == 1 ? "a value" : Invariant($"{Components} values");
        return Invariant($"\"{Name}\": {each} for each of {Mesh.CellCount:N0} cells, ")
            + Invariant($"from {known.Min():G6} to {known.Max():G6}");
    }
}
