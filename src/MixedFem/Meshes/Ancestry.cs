namespace MixedFem.Meshes;

/// <summary>
/// Which cell of the coarser meshes each cell came from, so that data given by cell survive
/// refinement.
/// </summary>
internal sealed class Ancestry(Ancestry? parent = null, int[]? parentCell = null)
{
    private readonly Ancestry? parent = parent;
    private readonly int[]? parentCell = parentCell;

    /// <summary>
    /// For each cell, the cell of <paramref name="ancestor"/> that holds it; null if that is no
    /// ancestor.
    /// </summary>
    public int[]? CellsIn(Ancestry ancestor, int cellCount)
    {
        int[] cells = [.. Enumerable.Range(0, cellCount)];
        for (var generation = this; generation != ancestor; generation = generation.parent)
        {
            if (generation.parent is null)
                return null;
            for (int cell = 0; cell < cellCount; cell++)
                cells[cell] = generation.parentCell![cells[cell]];
        }

        return cells;
    }
}
