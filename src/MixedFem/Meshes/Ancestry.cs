namespace MixedFem.Meshes;

/// <summary>
/// Which cell of the coarser meshes each cell came from, so that data given by cell survive
/// refinement. A generation without <c>parentCell</c> has its parent's cells, and only adds data.
/// </summary>
internal sealed class Ancestry(Ancestry? parent = null, int[]? parentCell = null)
{
    private readonly Ancestry? parent = parent;
    private readonly int[]? parentCell = parentCell;

    /// <summary>The arrays that were given for this generation's cells.</summary>
    public CellValues[] Arrays { get; init; } = [];

    /// <summary>The arrays of all generations, the oldest first.</summary>
    public IEnumerable<(CellValues Array, Ancestry Owner)> InheritedArrays()
    {
        Stack<Ancestry> generations = [];
        for (var generation = this; generation is not null; generation = generation.parent)
            generations.Push(generation);
        return generations.SelectMany(owner => owner.Arrays, (owner, array) => (array, owner));
    }

    /// <summary>
    /// For each cell, the cell of <paramref name="ancestor"/> that holds it; null if that is no
    /// ancestor.
    /// </summary>
    public int[]? CellsIn(Ancestry ancestor, int cellCount)
    {
        while (ancestor is { parent: { } sameCells, parentCell: null })
            ancestor = sameCells;
        int[] cells = [.. Enumerable.Range(0, cellCount)];
        for (var generation = this; generation != ancestor; generation = generation.parent)
        {
            if (generation.parent is null)
                return null;
            if (generation.parentCell is not { } parents)
                continue;
            for (int cell = 0; cell < cellCount; cell++)
                cells[cell] = parents[cells[cell]];
        }

        return cells;
    }
}
