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

    /// <summary>
    /// Adds an array to <see cref="CellData"/>, or replaces the one of that name.
    /// </summary>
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

    /// <summary>
    /// Replaces the regions: each whole number in a cell array becomes a numbered one.
    /// </summary>
    /// <param name="array">
    /// A name in <see cref="CellData"/>. A negative value or NaN is no region.
    /// </param>
    /// <exception cref="KeyNotFoundException">There is no such array.</exception>
    /// <exception cref="ArgumentException">It does not give each cell one whole number.</exception>
    public Mesh WithRegions(string array)
    {
        var values = CellData[array];
        var known = values.Index().Where(cell => cell.Item >= 0);
        if (values.Components > 1 || known.Any(cell => !Scanner.IsWhole(cell.Item, int.MaxValue)))
        {
            throw new ArgumentException(
                $"\"{array}\" does not give each cell one whole number. Choose another array.",
                nameof(array)
            );
        }

        var regions = known
            .GroupBy(cell => (int)cell.Item, cell => cell.Index)
            .OrderBy(cells => cells.Key)
            .Select(cells =>
                (new Part(Invariant($"{cells.Key}"), cells.Key), cells.AsEnumerable())
            );
        return Copy(mesh => mesh.CellLabels = Labels.From(CellCount, regions));
    }

    /// <summary>
    /// Keeps the cells whose value passes the test, as in <c>Where("K", k => k > 0)</c>.
    /// </summary>
    /// <param name="array">A name in <see cref="CellData"/>.</param>
    /// <param name="keep">The test. Of several components, one that passes is enough.</param>
    /// <param name="newBoundary">A name for the facets that become boundary.</param>
    /// <exception cref="KeyNotFoundException">There is no such array.</exception>
    /// <exception cref="ArgumentException">No cell passes.</exception>
    public Mesh Where(string array, Func<double, bool> keep, string? newBoundary = null)
    {
        ArgumentNullException.ThrowIfNull(keep);
        var tuples = CellData[array].Chunk(CellData[array].Components).Index();
        int[] cells = [.. tuples.Where(cell => cell.Item.Any(keep)).Select(cell => cell.Index)];
        return cells.Length > 0
            ? Keeping(cells, newBoundary)
            : throw new ArgumentException(
                $"No value of \"{array}\" passes the test. Widen it.",
                nameof(keep)
            );
    }
}
