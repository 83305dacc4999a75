using System.Runtime.Intrinsics;
using MixedFem.Integration;
using MixedFem.Meshes;

namespace MixedFem.Fields;

/// <summary>
/// The affine map x = Origin + ξ₁A + ξ₂B + ξ₃C from the coordinates in which a cell's polynomials
/// are written. A simplex is the image of the reference simplex with its vertices sorted by
/// position. Two neighbours then see a facet's vertices in the same order, and no numbering of the
/// mesh changes a result. A polygon gets the triangle with its own centroid and moments of inertia,
/// which keeps the basis well conditioned however thin the cell is.
/// </summary>
internal struct CellFrame
{
    public Point Origin;
    public Vector A;
    public Vector B;
    public Vector C;

    /// <summary>The gradients of the three reference coordinates.</summary>
    public Vector GradientA;
    public Vector GradientB;
    public Vector GradientC;

    public double Measure;
    public bool IsSimplex;

    /// <summary>
    /// For a simplex, where its sorted vertices stand in the mesh's list for the cell.
    /// </summary>
    public InlineArray4<int> Order;

    public CellFrame(Mesh mesh, int cell) => Reset(mesh, cell);

    [MethodImpl(Jit.Hot)]
    public void Reset(Mesh mesh, int cell)
    {
        var topology = mesh.Topology;
        var vertices = topology.VerticesOf(cell);
        IsSimplex = vertices.Length == topology.Dimension + 1;
        if (IsSimplex)
            FitSimplex(topology, vertices);
        else
            FitPolygon(mesh, cell);

        if (topology.Dimension == 2)
        {
            double determinant = A.X * B.Y - A.Y * B.X;
            double inverse = 1 / determinant;
            GradientA = new(inverse * B.Y, -inverse * B.X);
            GradientB = new(-inverse * A.Y, inverse * A.X);
            Measure = IsSimplex ? Math.Abs(determinant) / 2 : Measure;
        }
        else
        {
            double determinant = A.Dot(B.Cross(C));
            double inverse = 1 / determinant;
            GradientA = inverse * B.Cross(C);
            GradientB = inverse * C.Cross(A);
            GradientC = inverse * A.Cross(B);
            Measure = Math.Abs(determinant) / 6;
        }
    }

    /// <summary>
    /// Where the facet opposite a sorted vertex of a simplex stands in the mesh's list for the
    /// cell.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public readonly int FacetOpposite(int vertex, int dimension) =>
        dimension == 3 ? Order[vertex] : (Order[vertex] + 1) % 3;

    /// <summary>The sorted vertex of a simplex that lies opposite one of its facets.</summary>
    [MethodImpl(Jit.HotInline)]
    public readonly int VertexOpposite(ReadOnlySpan<int> facets, int facet)
    {
        int vertex = 0;
        while (facets[FacetOpposite(vertex, facets.Length - 1)] != facet)
            vertex++;
        return vertex;
    }

    /// <summary>The gradient of a sorted vertex's barycentric coordinate.</summary>
    public readonly Vector BarycentricGradient(int vertex) =>
        vertex switch
        {
            0 => -(GradientA + GradientB + GradientC),
            1 => GradientA,
            2 => GradientB,
            _ => GradientC,
        };

    /// <summary>The weights of a simplex's sorted vertices for a point.</summary>
    public readonly Barycentric Barycentric(Point position)
    {
        var (x, y, z) = ToReference(position - Origin);
        return Vector256.Create(1 - x - y - z, x, y, z);
    }

    [MethodImpl(Jit.HotInline)]
    public readonly Vector ToPhysical(Vector reference) =>
        reference.X * A + reference.Y * B + reference.Z * C;

    [MethodImpl(Jit.HotInline)]
    public readonly Vector ToReference(Vector physical) =>
        new(GradientA.Dot(physical), GradientB.Dot(physical), GradientC.Dot(physical));

    [MethodImpl(Jit.HotInline)]
    public readonly Vector Gradient(Dual value) =>
        value[1] * GradientA + value[2] * GradientB + value[3] * GradientC;

    /// <summary>The tensor that gives ∫ K∇u·∇v as a mean of reference gradients.</summary>
    [MethodImpl(Jit.HotInline)]
    public readonly SymmetricTensor GradientMetric(in SymmetricTensor k) =>
        k.InBasis(GradientA, GradientB, GradientC, Measure);

    /// <summary>
    /// The tensor that gives ∫ K⁻¹σ·τ as a mean of reference fluxes, under Piola's map σ =
    /// ToPhysical(σ̂) / Measure.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    public readonly SymmetricTensor FluxMetric(in SymmetricTensor inverse) =>
        inverse.InBasis(A, B, C, 1 / Measure);

    [MethodImpl(Jit.HotInline)]
    private static void Sort(ref Point p, ref int i, ref Point q, ref int j)
    {
        if (q.Precedes(p))
            (p, i, q, j) = (q, j, p, i);
    }

    /// <summary>
    /// The order is that of <see cref="Corners.Of"/>, found without leaving the registers.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    private void FitSimplex(Topology topology, ReadOnlySpan<int> vertices)
    {
        var (p, i) = (topology.Vertex(vertices[0]), 0);
        var (q, j) = (topology.Vertex(vertices[1]), 1);
        var (r, k) = (topology.Vertex(vertices[2]), 2);
        Sort(ref p, ref i, ref q, ref j);
        Sort(ref q, ref j, ref r, ref k);
        Sort(ref p, ref i, ref q, ref j);
        C = default;
        if (vertices.Length == 4)
        {
            var (s, l) = (topology.Vertex(vertices[3]), 3);
            Sort(ref r, ref k, ref s, ref l);
            Sort(ref q, ref j, ref r, ref k);
            Sort(ref p, ref i, ref q, ref j);
            C = s - p;
            Order[3] = l;
        }

        Origin = p;
        A = q - p;
        B = r - p;
        (Order[0], Order[1], Order[2]) = (i, j, k);
    }

    private void FitPolygon(Mesh mesh, int cell)
    {
        // Moments are taken along and across the cell's longest spoke, where those of a thin cell
        // do not cancel.
        var vertices = mesh.Topology.VerticesOf(cell);
        var centre = mesh.Straight.Centroid(cell);
        Vector along = default;
        foreach (int vertex in vertices)
        {
            var spoke = mesh.Topology.Vertex(vertex) - centre;
            along = spoke.LengthSquared > along.LengthSquared ? spoke : along;
        }

        Vector across = new(-along.Y, along.X);
        Vector Local(int vertex)
        {
            var spoke = mesh.Topology.Vertex(vertex) - centre;
            return new Vector(spoke.Dot(along), spoke.Dot(across)) / along.LengthSquared;
        }

        double area = 0;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        var p = Local(vertices[^1]);
        foreach (int vertex in vertices)
        {
            Vector q = Local(vertex);
            Vector sum = p + q;
            double piece = p.Cross(q).Z / 2;
            area += piece;
            xx += piece * (p.X * p.X + q.X * q.X + sum.X * sum.X) / 12;
            xy += piece * (p.X * p.Y + q.X * q.Y + sum.X * sum.Y) / 12;
            yy += piece * (p.Y * p.Y + q.Y * q.Y + sum.Y * sum.Y) / 12;
            p = q;
        }

        // An equilateral triangle with the circumradius √8 has unit variance; the Cholesky factor
        // gives it the cell's.
        Vector first = (xx * along + xy * across) / Math.Sqrt(xx * area);
        Vector second = Math.Sqrt((yy - xy * xy / xx) / area) * across;
        Origin = centre + Math.Sqrt(8) * first;
        A = Math.Sqrt(6) * second - Math.Sqrt(18) * first;
        B = -Math.Sqrt(6) * second - Math.Sqrt(18) * first;
        Measure = area * along.LengthSquared;
    }
}
