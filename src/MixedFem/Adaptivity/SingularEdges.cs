using MixedFem.Fields;

namespace MixedFem.Adaptivity;

/// <summary>
/// The straight edges of a first mesh of tetrahedra along which the indicators stand out, as they
/// do at a re-entrant edge or a junction. Only the cells that touch them need many bisections.
/// </summary>
internal sealed class SingularEdges
{
    /// <summary>The indicators along an edge must outweigh the next ring's by so much.</summary>
    private const double Outstanding = 2;

    private const double Rounding = 1e-9;

    private readonly Dictionary<int, List<(Point Start, Point End)>> ofCell = [];

    /// <param name="first">The first mesh, whose vertices keep their numbers.</param>
    /// <param name="mesh">A refinement of it.</param>
    /// <param name="indicators">By cell.</param>
    /// <param name="around">The cells of each vertex.</param>
    public SingularEdges(Mesh first, Mesh mesh, double[] indicators, ILookup<int, int> around)
    {
        foreach (var inside in VerticesInsideEdges(first, mesh))
        {
            var (start, end) = inside.Key;
            int[] cells = [.. inside.SelectMany(vertex => around[vertex]).Distinct()];
            int[] touching = [.. cells.Union(around[start]).Union(around[end])];
            var ring = cells
                .SelectMany(mesh.VerticesOf)
                .Distinct()
                .SelectMany(vertex => around[vertex])
                .Except(touching);
            double sum = cells.Sum(cell => indicators[cell]);
            if (!(sum > Outstanding * ring.Sum(cell => indicators[cell])))
                continue;
            foreach (int cell in touching)
            {
                ofCell.TryAdd(cell, []);
                ofCell[cell].Add((mesh.Vertex(start), mesh.Vertex(end)));
            }
        }
    }

    /// <summary>The cells that touch a singular edge.</summary>
    public IEnumerable<int> Cells => ofCell.Keys;

    /// <summary>Whether a point of a cell lies on a singular edge.</summary>
    public bool Hold(int cell, Point point)
    {
        foreach (var (start, end) in ofCell[cell])
        {
            double length = (end - start).LengthSquared;
            if (
                (point - start).Cross(end - start).Length <= Rounding * length
                && (point - start).Dot(point - end) <= Rounding * length
            )
                return true;
        }

        return false;
    }

    private static ILookup<(int Start, int End), int> VerticesInsideEdges(Mesh first, Mesh mesh)
    {
        List<((int, int) Edge, int Vertex)> found = [];
        int[] ancestors = (
            mesh.Dimension == 3 ? mesh.Ancestry.CellsIn(first.Ancestry, mesh.CellCount) : null
        ) ?? [];
        var isSeen = new bool[mesh.VertexCount];
        for (int cell = 0; cell < ancestors.Length; cell++)
        {
            foreach (int vertex in mesh.Topology.VerticesOf(cell))
            {
                if (
                    !isSeen[vertex]
                    && EdgeWith(first, ancestors[cell], mesh.Vertex(vertex)) is { } edge
                )
                    found.Add((edge, vertex));
                isSeen[vertex] = true;
            }
        }

        return found.ToLookup(entry => entry.Edge, entry => entry.Vertex);
    }

    private static (int, int)? EdgeWith(Mesh mesh, int cell, Point point)
    {
        var frame = new CellFrame(mesh, cell);
        var weights = frame.Barycentric(point);
        int[] ends =
        [
            .. Enumerable
                .Range(0, 4)
                .Where(i => Math.Abs(weights[i]) > Rounding)
                .Select(i => mesh.Topology.VerticesOf(cell)[frame.Order[i]])
                .Order(),
        ];
        return ends is [var start, var end] ? (start, end) : null;
    }
}
