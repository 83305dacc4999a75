namespace MixedFem.Meshes;

/// <summary>The largest input that is accepted. docs/files.md lists these.</summary>
internal static class InputLimits
{
    /// <summary>Of a file, and of the arrays in it once they are decompressed.</summary>
    public const int Bytes = 2_000_000_000;

    /// <summary>Vertices, elements or anything else that a header counts.</summary>
    public const int Items = 100_000_000;

    /// <summary>The numbers in one array.</summary>
    public const int Values = Bytes / sizeof(double);

    public const int VerticesOfCell = 10_000;

    public const int GroupsOfElement = 256;

    public const int Components = 10_000;

    /// <summary>
    /// How many values the cell arrays may have, for each that is given and each cell.
    /// </summary>
    public const int Filling = 64;

    public const int XmlElements = 1_000_000;

    /// <summary>Beyond this, products of a few lengths overflow.</summary>
    public const double Coordinate = 1e50;

    public static string TooManyGroups =>
        $"A cell or facet is in more than {GroupsOfElement} groups, which is the limit. "
        + "Remove some groups.";

    public static string Exceeded(long count, string items, int numbersEach, int limit) =>
        Invariant($"The header claims {count:N0} {items}, ")
        + Invariant($"which would need at least {8e-9 * count * numbersEach:N1} GB of memory. ")
        + Invariant(
            $"The limit is {limit:N0}. If the count is right, use a coarser mesh, and refine it after reading."
        );
}
