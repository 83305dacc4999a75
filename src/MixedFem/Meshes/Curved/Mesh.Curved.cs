using MathNet.Numerics.Integration;
using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>
    /// A cell whose map squeezes some place to less than this is too coarse for its curves.
    /// </summary>
    private const double LeastDeterminant = 0.25;

    private CellMaps? maps;
    private Mesh? straight;

    /// <summary>Whether the cells follow curves. Polygons other than triangles never do.</summary>
    internal bool HasCurvedCells => curves is { IsStraightened: false } && IsSimplicial;

    /// <summary>
    /// Whether straight facets stand for curves, so that refinement changes the domain.
    /// </summary>
    internal bool HasChordsForCurves => HasCurvedParts && !HasCurvedCells;

    /// <summary>The same mesh with straight cells, on which everything is computed.</summary>
    internal Mesh Straight
    {
        [MethodImpl(Jit.HotInline)]
        get =>
            curves is null or { IsStraightened: true }
                ? this
                : straight ??= Copy(mesh => mesh.curves = curves.Straightened());
    }

    internal int[] CurvedCells => HasCurvedCells ? Maps.Cells : [];

    /// <summary>
    /// How far the cells' sides may be from a shape that is plain code, or that they do not reach
    /// to rounding.
    /// </summary>
    internal string? ShapeAssumption =>
        HasCurvedCells && (curves!.HasPlainCode || Maps.Error > 0)
            ? Invariant(
                $"The bound is for sides that are polynomials. At the points where they were checked, they lie within {Maps.Distance:0.#e0} of the curved shapes."
            )
            : null;

    /// <summary>How far a point of a curved shape may lie outside the cells.</summary>
    internal double ShapeError => HasCurvedCells ? 2 * Maps.Error : 0;

    private CellMaps Maps => maps ??= IsPeriodic ? Unglued.Maps : new(Straight, curves!);

    /// <summary>
    /// The same mesh with straight cells. Refinement still puts new vertices on the curved parts,
    /// so bounds are then for the polygon or polyhedron that each mesh covers.
    /// </summary>
    public Mesh Straightened() => Straight;

    /// <summary>Null for a straight cell.</summary>
    [MethodImpl(Jit.HotInline)]
    internal CellMap? MapOf(int cell) => HasCurvedCells ? Maps.OfCell[cell] : null;

    internal bool IsCurved(int cell) => MapOf(cell) is not null;

    /// <summary>The map of a facet's first cell, if it bends the facet.</summary>
    internal CellMap? MapOfFacet(int facet) =>
        MapOf(Topology.FirstCell(facet)) is { } map
        && map.Bends(Topology.VerticesOfFacet(facet).ToArray())
            ? map
            : null;

    /// <summary>Refines the cells that are too coarse for their curves.</summary>
    /// <exception cref="MeshException">That does not help.</exception>
    internal Mesh Mended()
    {
        var mesh = this;
        for (int round = 0; mesh.HasCurvedCells; round++)
        {
            var cells = mesh
                .CurvedCells.Select(cell => (cell, mesh.MapOf(cell)!.Soundness()))
                .ToArray();
            int[] coarse =
            [
                .. cells
                    .Where(entry =>
                        !(entry.Item2.Least >= (entry.Item2.HasCusp ? -1e-6 : LeastDeterminant))
                    )
                    .Select(entry => entry.cell),
            ];
            if (coarse is [] || (round == 6 && cells.All(entry => entry.Item2.Least > 0.01)))
                break;
            mesh =
                round < 6
                    ? mesh.Refine(coarse)
                    : throw new MeshException(
                        $"The cell at {mesh.Straight.Centroid(coarse[0])} folds when it "
                            + "follows its curved side, and refining it does not help. "
                            + "Start from a mesh that is finer there, or use Straightened()."
                    );
        }

        return mesh;
    }

    private void ForgetShape()
    {
        maps = null;
        straight = null;
        locator = null;
        unglued = null;
        measure = null;
        bounds = null;
    }

    /// <summary>
    /// The integrals of 1 and of the distance from the first vertex, over a curved cell or a curved
    /// facet.
    /// </summary>
    private (double Measure, Vector Moment) OnShape(
        CellMap map,
        ReadOnlySpan<int> vertices,
        Vector normal = default
    )
    {
        Point[] corners = Array.ConvertAll(vertices.ToArray(), Topology.Vertex);
        int dimension = corners.Length - 1;
        var rule = new GaussLegendreRule(0, 1, dimension == 3 ? 10 : 20);
        double measure = 0;
        Vector moment = default;
        void Add(int level, Point p, double remaining, double weight)
        {
            if (level > dimension)
            {
                var (position, jacobian) = map.At(p);
                weight *= normal == default ? jacobian.Determinant : jacobian.Normal(normal).Length;
                measure += weight;
                moment += weight * (position - corners[0]);
                return;
            }

            for (int q = 0; q < rule.Order; q++)
            {
                double share = remaining * rule.GetAbscissa(q);
                Add(
                    level + 1,
                    p + share * (corners[level] - corners[0]),
                    remaining - share,
                    weight * level * remaining * rule.GetWeight(q)
                );
            }
        }

        Add(1, corners[0], 1, 1);
        return (measure, moment);
    }

    /// <summary>Points of the curved boundary, close enough to give its extent.</summary>
    private IEnumerable<Point> Extremes()
    {
        const int N = 32;
        foreach (
            int facet in Enumerable
                .Range(0, HasCurvedCells ? FacetCount : 0)
                .Where(facet => Topology.IsBoundary(facet) && MapOfFacet(facet) is not null)
        )
        {
            Point[] corners = Array.ConvertAll(
                Topology.VerticesOfFacet(facet).ToArray(),
                Topology.Vertex
            );
            var map = MapOf(Topology.FirstCell(facet))!;
            int steps = Dimension == 2 ? N : N / 4;
            for (int i = 0; i <= steps; i++)
            {
                for (int j = 0; j <= (Dimension == 3 ? steps - i : 0); j++)
                    yield return map.At(
                        corners[0]
                            + (i * (corners[1] - corners[0]) + j * (corners[^1] - corners[0]))
                                / steps
                    ).Position;
            }
        }
    }
}
