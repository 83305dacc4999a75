namespace MixedFem.Meshes;

/// <summary>
/// A curve that bends into flat cells would squash them or turn them over. This moves inner
/// vertices out of its way, so that each cell keeps as much as it can of the measure that it had
/// when this was made.
/// </summary>
internal sealed class Untangler(Mesh mesh, Func<int, bool> isFree)
{
    private const double SquashedShare = 0.4;
    private const int MostSweeps = 30;

    private static readonly Vector[] Directions =
    [
        .. from x in Enumerable.Range(-1, 3)
        from y in Enumerable.Range(-1, 3)
        from z in Enumerable.Range(-1, 3)
        where (x, y, z) != (0, 0, 0)
        select new Vector(x, y, z),
    ];

    private readonly Topology topology = mesh.Topology;
    private readonly double[] measures =
    [
        .. Enumerable.Range(0, mesh.CellCount).Select(mesh.CellMeasure),
    ];

    public void Relax()
    {
        int[] squashed = [.. Enumerable.Range(0, mesh.CellCount).Where(IsSquashed)];
        if (squashed.Length == 0)
            return;
        var cellsAt = Enumerable
            .Range(0, mesh.CellCount)
            .SelectMany(mesh.VerticesOf, (cell, vertex) => (cell, vertex))
            .ToLookup(pair => pair.vertex, pair => pair.cell);
        for (int sweep = 0; sweep < MostSweeps && squashed.Length > 0; sweep++)
        {
            Cancellation.Token.ThrowIfCancellationRequested();
            int[] vertices = [.. squashed.SelectMany(mesh.VerticesOf).Distinct().Where(isFree)];
            foreach (
                int vertex in vertices.OrderBy(vertex =>
                    EdgeOrder.Along(mesh.Vertex(vertex) - mesh.Vertex(0))
                )
            )
                Improve(vertex, [.. cellsAt[vertex]]);
            squashed =
            [
                .. vertices.SelectMany(vertex => cellsAt[vertex]).Distinct().Where(IsSquashed),
            ];
        }
    }

    private double Share(int cell) => mesh.CellMeasure(cell) / measures[cell];

    private bool IsSquashed(int cell) => Share(cell) < SquashedShare;

    /// <summary>
    /// A pattern search for the position at which the worst of the vertex's cells is best.
    /// </summary>
    private void Improve(int vertex, int[] cells)
    {
        var position = topology.Vertex(vertex);
        double best = cells.Min(Share);
        double step = cells.Min(mesh.Diameter) / 8;
        for (int round = 0; round < 24 && best < 2 * SquashedShare; round++)
        {
            var start = position;
            foreach (
                var direction in Directions.Where(direction =>
                    mesh.Dimension == 3 || direction.Z == 0
                )
            )
            {
                topology.Place(vertex, start + step * direction);
                if (cells.Min(Share) is var worst && worst > best + 1e-6)
                {
                    best = worst;
                    position = topology.Vertex(vertex);
                }
            }

            step /= position == start ? 2 : 1;
        }

        topology.Place(vertex, position);
    }
}
