namespace MixedFem.Meshes;

/// <summary>The polynomial curve or surface through the nodes of an edge or a triangle.</summary>
internal sealed class PolynomialFacet
{
    private readonly int order;
    private readonly Point origin;

    /// <summary>The whole weights of the corners, and the node's offset from the first.</summary>
    private readonly (int[] Weights, Vector Offset)[] nodes;

    /// <summary>The gradients of the second and the third corner's weights, on the chord.</summary>
    private readonly Vector alongS;
    private readonly Vector alongT;

    /// <param name="corners">Two or three.</param>
    /// <param name="nodes">All of them, the corners too.</param>
    public PolynomialFacet(Point[] corners, IEnumerable<(int[] Weights, Point Point)> nodes)
    {
        origin = corners[0];
        this.nodes = [.. nodes.Select(node => (node.Weights, node.Point - origin))];
        order = this.nodes[0].Weights.Sum();
        Vector u = corners[1] - origin;
        Vector v = corners[^1] - origin;
        Vector normal = u.Cross(v);
        alongS = corners.Length == 2 ? u / u.LengthSquared : v.Cross(normal) / normal.LengthSquared;
        alongT = corners.Length == 2 ? default : normal.Cross(u) / normal.LengthSquared;
    }

    /// <summary>Whether at its nodes it runs the way of its chord, and so lies over it.</summary>
    public bool IsGraph => Array.TrueForAll(nodes, node =>
        {
            double t = IsCurve ? 0 : (double)node.Weights[2] / order;
            var (_, byS, byT) = At((double)node.Weights[1] / order, t);
            return Determinant(byS, byT) > 0.01;
        });

    private bool IsCurve => alongT == default;

    /// <summary>At right angles to the chord, by Newton's method.</summary>
    public Point Project(Point p)
    {
        Vector target = p - origin;
        double s = alongS.Dot(target);
        double t = alongT.Dot(target);
        for (int step = 0; step < 40; step++)
        {
            var (offset, byS, byT) = At(s, t);
            double missS = alongS.Dot(target - offset);
            double missT = alongT.Dot(target - offset);
            double determinant = Determinant(byS, byT);
            double ds =
                (IsCurve ? missS : missS * alongT.Dot(byT) - missT * alongS.Dot(byT)) / determinant;
            double dt = (missT * alongS.Dot(byS) - missS * alongT.Dot(byS)) / determinant;
            double size = Math.Abs(ds) + Math.Abs(dt);
            if (size < 1e-9)
                return origin + (offset + ds * byS + dt * byT);
            s += ds / Math.Max(1, 4 * size);
            t += dt / Math.Max(1, 4 * size);
        }

        return origin + At(s, t).Offset;
    }

    private double Determinant(Vector byS, Vector byT) =>
        IsCurve
            ? alongS.Dot(byS)
            : alongS.Dot(byS) * alongT.Dot(byT) - alongS.Dot(byT) * alongT.Dot(byS);

    /// <summary>
    /// A node's Lagrange polynomial is a product of one binomial for each corner.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private (Vector Offset, Vector ByS, Vector ByT) At(double s, double t)
    {
        int n = order + 1;
        Span<double> values = stackalloc double[3 * n];
        Span<double> slopes = stackalloc double[3 * n];
        ReadOnlySpan<double> weights = [1 - s - t, s, t];
        for (int corner = 0; corner < 3; corner++)
        {
            (values[corner * n], slopes[corner * n]) = (1, 0);
            for (int k = 1, at = corner * n; k <= order; k++, at++)
            {
                double factor = (order * weights[corner] - (k - 1)) / k;
                values[at + 1] = values[at] * factor;
                slopes[at + 1] = slopes[at] * factor + values[at] * order / k;
            }
        }

        (Vector Offset, Vector ByS, Vector ByT) sum = default;
        foreach (var (whole, offset) in nodes)
        {
            int a = whole[0];
            int b = n + whole[1];
            int c = 2 * n + (whole.Length == 3 ? whole[2] : 0);
            double byFirst = slopes[a] * values[b] * values[c];
            sum.Offset += values[a] * values[b] * values[c] * offset;
            sum.ByS += (values[a] * slopes[b] * values[c] - byFirst) * offset;
            sum.ByT += (values[a] * values[b] * slopes[c] - byFirst) * offset;
        }

        return sum;
    }
}
