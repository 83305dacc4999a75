using System.Runtime.Intrinsics;

namespace MixedFem.Meshes;

/// <summary>
/// Takes the straight simplex between a cell's vertices, its chords, on to the curved cell. It is
/// the identity plus the <see cref="Bulge"/>s of the cell's edges and faces, so neighbours agree on
/// their facet.
/// </summary>
internal sealed class CellMap
{
    private readonly int dimension;
    private readonly Point[] corners;

    /// <summary>Those of the barycentric coordinates.</summary>
    private readonly Vector[] gradients;

    /// <summary>Each with the places of its vertices among the corners.</summary>
    private readonly (Bulge Bulge, int[] Places)[] bulges;

    public CellMap(Topology topology, int cell, IEnumerable<Bulge> parts)
    {
        dimension = topology.Dimension;
        int[] vertices = topology.VerticesOf(cell).ToArray();
        corners = Array.ConvertAll(vertices, topology.Vertex);
        bulges =
        [
            .. parts.Select(bulge =>
                (bulge, Array.ConvertAll(bulge.Vertices, vertex => Array.IndexOf(vertices, vertex)))
            ),
        ];
        Jacobian edges = new(
            corners[1] - corners[0],
            corners[2] - corners[0],
            dimension == 3 ? corners[3] - corners[0] : new(0, 0, 1)
        );
        Vector[] others =
        [
            .. new Vector[] { new(1, 0), new(0, 1), new(0, 0, 1) }
                .Take(dimension)
                .Select(axis => edges.Normal(axis) / edges.Determinant),
        ];
        gradients = [-others.Aggregate((a, b) => a + b), .. others];
    }

    /// <summary>No point moves further.</summary>
    public double Reach => bulges.Sum(part => part.Bulge.Height);

    /// <summary>Whether it moves a facet or an edge with these vertices.</summary>
    public bool Bends(int[] vertices) =>
        Array.Exists(bulges, part => !part.Bulge.Vertices.Except(vertices).Any());

    /// <summary>The point of the shape, and the map's derivative there.</summary>
    [MethodImpl(Jit.Hot)]
    public (Point Position, Jacobian Jacobian) At(Point chord)
    {
        Span<double> weights = stackalloc double[4];
        for (int i = 0; i <= dimension; i++)
            weights[i] = Weight(i, chord);
        Span<double> shift = stackalloc double[3];
        Span<double> j = [1, 0, 0, 0, 1, 0, 0, 0, 1];
        Evaluate(weights, 1.0, shift, j);
        return (
            chord + new Vector(shift[0], shift[1], shift[2]),
            new(new(j[0], j[3], j[6]), new(j[1], j[4], j[7]), new(j[2], j[5], j[8]))
        );
    }

    /// <summary>
    /// Moves hulls of a position on the chords to the shape, and turns those of the identity into
    /// the derivative's.
    /// </summary>
    /// <param name="piece">Four points that span a piece of the chords.</param>
    /// <param name="centre">The piece's centroid.</param>
    /// <param name="position">Three coordinates.</param>
    /// <param name="jacobian">Nine entries, row after row.</param>
    public void Enclose(
        ReadOnlySpan<Point> piece,
        Point centre,
        Span<Hull> position,
        Span<Hull> jacobian
    )
    {
        Span<Hull> weights = stackalloc Hull[4];
        for (int i = 0; i <= dimension; i++)
            weights[i] = Hull.Linear(
                Vector256.Create(
                    Weight(i, piece[0]),
                    Weight(i, piece[1]),
                    Weight(i, piece[2]),
                    Weight(i, piece[3])
                ),
                Weight(i, centre)
            );
        Evaluate<Hull>(weights, 1, position, jacobian);
    }

    /// <summary>
    /// The point of the chords that goes to a point of the shape. Outside the cell it may be far
    /// off.
    /// </summary>
    public Point Chord(Point position)
    {
        var chord = position;
        for (int step = 0; step < 30; step++)
        {
            var (image, jacobian) = At(chord);
            var change = jacobian.Solve(position - image);
            double size = change.Length / (corners[1] - corners[0]).Length;
            if (!double.IsFinite(size))
                break;
            chord += change / Math.Max(1, 4 * size);
            if (size < 1e-9)
                break;
        }

        return chord;
    }

    /// <summary>Zero for a point of the cell; outside, about its distance from it.</summary>
    public double Distance(Point position)
    {
        var chord = Chord(position);
        double outside = Enumerable
            .Range(0, dimension + 1)
            .Max(i => -Weight(i, chord) / gradients[i].Length);
        double miss = (At(chord).Position - position).Length;
        return Math.Max(
            Math.Max(0, outside),
            miss > 1e-12 * (Reach + position.FromOrigin.Length) ? miss : 0
        );
    }

    /// <summary>
    /// The least determinant on a lattice. The tip of a cusp is left out, since no mesh makes it
    /// positive there. That it is positive everywhere is for the bound to prove.
    /// </summary>
    public (double Least, bool HasCusp) Soundness()
    {
        const int N = 4;
        double least = double.PositiveInfinity;
        bool hasCusp = false;
        for (int index = 0; index < Math.Pow(N + 1, dimension); index++)
        {
            int[] steps = [index % (N + 1), index / (N + 1) % (N + 1), index / (N + 1) / (N + 1)];
            if (steps.Sum() > N)
                continue;
            var p =
                corners[0]
                + steps
                    .Take(dimension)
                    .Select((step, i) => (double)step / N * (corners[i + 1] - corners[0]))
                    .Aggregate((a, b) => a + b);
            var jacobian = At(p).Jacobian;
            least = Math.Min(least, jacobian.Determinant);
            int vertex =
                steps.Sum() == 0 ? 0
                : Array.IndexOf(steps, N) is >= 0 and var axis ? axis + 1
                : -1;
            hasCusp |=
                dimension == 2
                && vertex >= 0
                && Math.Abs(jacobian.Determinant) < 1e-6
                && jacobian
                    .Push(corners[(vertex + 1) % 3] - p)
                    .Dot(jacobian.Push(corners[(vertex + 2) % 3] - p)) > 0;
        }

        return (least, hasCusp);
    }

    private double Weight(int corner, Point p) =>
        corner == 0 ? 1 + gradients[0].Dot(p - corners[0]) : gradients[corner].Dot(p - corners[0]);

    [MethodImpl(Jit.Hot)]
    private void Evaluate<T>(ReadOnlySpan<T> weights, T one, Span<T> position, Span<T> jacobian)
        where T : unmanaged,
            System.Numerics.IAdditionOperators<T, T, T>,
            System.Numerics.IMultiplyOperators<T, T, T>,
            System.Numerics.IMultiplyOperators<T, double, T>
    {
        Span<T> own = stackalloc T[3];
        Span<T> derivatives = stackalloc T[3];
        foreach (var (bulge, places) in bulges)
        {
            for (int i = 0; i < places.Length; i++)
                own[i] = weights[places[i]];
            for (int row = 0; row < dimension; row++)
            {
                position[row] += bulge.Component<T>(row, own[..places.Length], one, derivatives);
                for (int i = 0; i < places.Length; i++)
                {
                    for (int column = 0; column < dimension; column++)
                        jacobian[3 * row + column] += derivatives[i] * gradients[places[i]][column];
                }
            }
        }
    }
}
