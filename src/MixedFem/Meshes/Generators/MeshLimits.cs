namespace MixedFem.Meshes;

/// <summary>
/// Refuses a mesh that is too large, before anything is allocated for it, or too fine for double
/// precision.
/// </summary>
internal static class MeshLimits
{
    // The peak while the facets are found, for each vertex of each cell.
    private const double BytesPerSlot = 56;

    // The longest array, the vertices of the facets, has at most three entries for each slot.
    private const double MostSlots = int.MaxValue / 3;

    /// <summary>
    /// An edge must span some hundred representable numbers, and the square of a measure must not
    /// underflow.
    /// </summary>
    public static bool IsResolved(Point a, Point b, int dimension) =>
        (b - a).LengthSquared
        > 1e-27 * a.FromOrigin.LengthSquared + (dimension == 2 ? 1e-140 : 1e-94);

    public static void Require(
        double cellCount,
        double verticesPerCell,
        string cure,
        double bytesPerSlot = BytesPerSlot
    )
    {
        double slots = cellCount * verticesPerCell;
        string mesh =
            cellCount < 1e15
                ? Invariant($"A mesh of {cellCount:N0} cells")
                : "A mesh of over 1e15 cells";
        if (slots > MostSlots)
        {
            throw new InsufficientMemoryException(
                Invariant(
                    $"{mesh} would need at least {bytesPerSlot * Math.Min(slots, 1e16) / 1e9:N0} GB of memory, and "
                )
                    + Invariant(
                        $"its indices allow {MostSlots / verticesPerCell:N0} cells at most. {cure}"
                    )
            );
        }

        MemoryBudget.Require(bytesPerSlot * slots, mesh, cure);
    }
}
