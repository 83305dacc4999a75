namespace MixedFem.Problems;

/// <summary>
/// Data given cell by cell hold on every mesh that is cut or refined from theirs.
/// </summary>
internal static class CellLookup
{
    /// <summary>An array of a coarser mesh than the given one still knows its own cells.</summary>
    public static Mesh Owner(Mesh mesh, IEnumerable<double> values) =>
        values is CellArray array && array.Mesh.CellCount != mesh.CellCount ? array.Mesh : mesh;

    /// <summary>For another mesh, the cell of this one that holds each of its cells.</summary>
    public static Func<Mesh, int[]> Of(Mesh mesh, string quantity)
    {
        var ancestry = mesh.Ancestry;
        return other =>
            other.Ancestry.CellsIn(ancestry, other.CellCount)
            ?? throw new ArgumentException(
                $"The {quantity} was given for the cells of another mesh. Solve on that mesh, "
                    + "or on one refined from it."
            );
    }
}
