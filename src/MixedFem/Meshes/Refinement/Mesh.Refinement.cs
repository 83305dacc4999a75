using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>
    /// Whether refinement has ordered each simplex so that its first two vertices span the edge to
    /// cut next.
    /// </summary>
    internal bool StartsAtRefinementEdges { get; init; }

    /// <summary>
    /// The <see cref="MarkedTetrahedron.Marks"/> of each cell, if the mesh comes from bisection in
    /// 3D.
    /// </summary>
    internal FaceMarks[]? FaceMarks { get; set; }

    /// <summary>
    /// Halves every edge: a triangle becomes four similar ones, a tetrahedron eight, and in a mesh
    /// of polygons each cell becomes one quadrilateral for each vertex. Names and curved parts are
    /// kept.
    /// </summary>
    /// <param name="times">How often to refine.</param>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    /// <exception cref="MeshException">
    /// A cell gets too thin, or a curved part turns it over.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public Mesh RefineUniformly(int times = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(times);
        double firstCount = IsSimplicial
            ? Math.ScaleB(CellCount, Dimension)
            : Topology.CellVertices.Length;
        double cellCount = firstCount * Math.Pow(1 << Dimension, times - 1);
        MeshLimits.Require(
            cellCount,
            IsSimplicial && Dimension == 2 ? 3 : 4,
            "Refine fewer times, or only some cells."
        );

        var mesh = this;
        for (int time = 0; time < times; time++)
        {
            mesh =
                Dimension == 3
                    ? RedTetrahedra.Refine(mesh)
                    : mesh.Refine(
                        Enumerable.Range(0, mesh.CellCount),
                        IsSimplicial ? Refinement.RedGreenBlue : null
                    );
        }

        return mesh;
    }

    /// <summary>
    /// Divides the given cells, and as many others as the mesh needs to fit. Names and curved parts
    /// are kept.
    /// </summary>
    /// <param name="cells">
    /// The marked cells, in any order. With none, the mesh is returned as it is.
    /// </param>
    /// <param name="refinement">
    /// By default bisection for triangles and tetrahedra, and quadrilaterals for polygons.
    /// </param>
    /// <exception cref="ArgumentException">
    /// There is no such cell, or the refinement does not fit the mesh.
    /// </exception>
    /// <exception cref="MeshException">
    /// A cell gets too thin, or a curved part turns it over.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The mesh would be too large.</exception>
    public Mesh Refine(IEnumerable<int> cells, Refinement? refinement = null)
    {
        ArgumentNullException.ThrowIfNull(cells);
        var method = RefinementFor(refinement);
        var marked = new bool[CellCount];
        foreach (int cell in cells)
            marked[Checked(cell, CellCount)] = true;
        if (!marked.Contains(true))
            return this;
        if (method == Refinement.Quadrilaterals)
            return PolygonRefinement.Refine(this, marked);
        return Dimension == 2
            ? TriangleRefinement.Refine(this, marked, red: method == Refinement.RedGreenBlue)
            : TetrahedronBisection.Refine(this, marked);
    }

    /// <summary>
    /// Cuts each marked simplex in two, and others as the mesh needs. Vertices keep their numbers.
    /// </summary>
    internal Mesh Bisect(bool[] marked) =>
        Dimension == 2
            ? TriangleRefinement.Refine(this, marked, red: false, once: true)
            : TetrahedronBisection.Refine(this, marked, once: true);

    /// <summary>The first cell that is flat or turned over, or whose edges cross.</summary>
    internal int? FirstUnsoundCell() =>
        Loops
            .ByChunk(CellCount, (start, end) =>
            {
                for (int cell = start; cell < end; cell++)
                {
                    if (
                        !(
                            Straight.CellMeasure(cell) > 0
                            && (IsSimplicial || IsSimple(Topology.VerticesOf(cell)))
                        )
                    )
                        return cell;
                }

                return (int?)null;
            })
            .Min();

    private bool IsSimple(ReadOnlySpan<int> polygon)
    {
        var spokes =
            polygon.Length <= 64 ? stackalloc Vector[polygon.Length] : new Vector[polygon.Length];
        for (int i = 0; i < polygon.Length; i++)
            spokes[i] = Spoke(polygon, i);
        return CellShapes.PolygonFault(spokes, size: 1) is null;
    }

    /// <summary>
    /// The refinement that was asked for, or the default. Throws if it cannot divide these cells.
    /// </summary>
    internal Refinement RefinementFor(Refinement? refinement)
    {
        Refinement[] fitting =
            Dimension == 3 ? [Refinement.Bisection]
            : IsSimplicial ? Enum.GetValues<Refinement>()
            : [Refinement.Quadrilaterals];
        return fitting.Contains(refinement ?? fitting[0])
            ? refinement ?? fitting[0]
            : throw new ArgumentException(
                $"Refinement.{refinement} cannot divide {CellKind}. Use Refinement.{string.Join(" or Refinement.", fitting)}.",
                nameof(refinement)
            );
    }
}
