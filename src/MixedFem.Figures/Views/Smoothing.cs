namespace MixedFem;

/// <summary>
/// Makes a continuous field from one value for each cell, cheaply, so that it has contours to draw.
/// </summary>
internal sealed class Smoothing
{
    private readonly Mesh mesh;
    private readonly Topology topology;
    private readonly double[] atVertices;

    /// <summary>Each vertex takes the mean of its cells, the nearer ones weighing more.</summary>
    public Smoothing(Mesh mesh, Func<Point, int, double> field)
    {
        this.mesh = mesh;
        topology = mesh.Topology;
        atVertices = new double[mesh.VertexCount];
        var weights = new double[mesh.VertexCount];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            var centroid = mesh.Centroid(cell);
            double value = field(centroid, cell);
            foreach (int vertex in topology.VerticesOf(cell))
            {
                double weight = 1 / (topology.Vertex(vertex) - centroid).Length;
                atVertices[vertex] = atVertices[vertex] + weight * value;
                weights[vertex] = weights[vertex] + weight;
            }
        }

        for (int vertex = 0; vertex < weights.Length; vertex++)
            atVertices[vertex] /= weights[vertex];
    }

    /// <summary>
    /// Interpolates by barycentric coordinates in 3D, and by mean value coordinates in any polygon.
    /// </summary>
    public double At(Point point, int cell)
    {
        point = mesh.MapOf(cell)?.Chord(point) ?? point;
        var vertices = topology.VerticesOf(cell);
        double sum = 0;
        double total = 0;
        for (int i = 0; i < vertices.Length; i++)
        {
            Vector Spoke(ReadOnlySpan<int> corners, int step) =>
                topology.Vertex(corners[(i + step) % corners.Length]) - point;
            Vector own = Spoke(vertices, 0);
            Vector next = Spoke(vertices, 1);
            Vector previous = Spoke(vertices, vertices.Length - 1);
            double weight =
                topology.Dimension == 3
                    ? Math.Abs(next.Cross(Spoke(vertices, 2)).Dot(previous))
                    : (HalfTangent(previous, own) + HalfTangent(own, next)) / own.Length;
            sum = sum + weight * atVertices[vertices[i]];
            total = total + weight;
        }

        return sum / total;
    }

    /// <summary>
    /// The tangent of half the angle from a to b. It is kept finite on an edge, where that edge's
    /// ends then decide.
    /// </summary>
    private static double HalfTangent(Vector a, Vector b)
    {
        double lengths = a.Length * b.Length;
        double sine = a.Cross(b).Z / lengths;
        double cosine = a.Dot(b) / lengths;
        return cosine > 0
            ? sine / (1 + cosine)
            : (1 - cosine) / (Math.Abs(sine) < 1e-12 ? 1e-12 : sine);
    }
}
