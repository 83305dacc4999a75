namespace MixedFem.Meshes;

/// <summary>
/// A point array that says which vertex each point is, and so survives the filters that renumber,
/// copy or move points. It holds n and n², which a point that a filter interpolates does not.
/// </summary>
internal sealed class VtkVertexNumbers
{
    public const string ArrayName = "vertex number";

    private readonly Dictionary<(int Number, Point Point), int> vertexAt = [];

    /// <summary>
    /// −1 for a number that stands at two places, as when two files are appended.
    /// </summary>
    private readonly Dictionary<int, int> vertexOf = [];

    public bool IsEmpty => vertexOf.Count == 0;

    public static VtuData Encode(int[] vertexOfPoint) =>
        new(ArrayName, [.. vertexOfPoint.SelectMany(n => new[] { n, (double)n * n })], 2);

    public static int? NumberAt(VtkArray? array, int point) =>
        array is not null
        && array.Tuple(point) is [var n, var square]
        && Scanner.IsWhole(n, int.MaxValue)
        && square == n * n
            ? (int)n
            : null;

    /// <summary>
    /// The vertex with this number at this point, which is <c>next</c> if it is new.
    /// </summary>
    public int Vertex(int number, Point point, int next)
    {
        if (!vertexAt.TryAdd((number, point), next))
            return vertexAt[(number, point)];
        vertexOf[number] = vertexOf.ContainsKey(number) ? -1 : next;
        return next;
    }

    /// <summary>The vertex that had this number, or −1.</summary>
    public int Find(int number) => vertexOf.GetValueOrDefault(number, -1);
}
