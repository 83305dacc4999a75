using MathNet.Numerics.LinearAlgebra;
using MixedFem.Fields;
using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// An axisymmetric problem is a plane one with the weight 2πr on K, c, f, h and q. Its flux is then
/// 2πr σ, and the axis is sealed.
/// </summary>
internal sealed class Revolution : IFolding
{
    private readonly Mesh mesh;

    /// <summary>A radius this small is zero but for rounding.</summary>
    private readonly double rounding;

    public Revolution(Mesh mesh)
    {
        if (mesh.Dimension != 2)
            throw new ArgumentException(
                "An axisymmetric problem needs a 2D mesh of its section, with the radius "
                    + "as x and the axis as y. This mesh is 3D."
            );
        this.mesh = mesh;
        var (lower, upper) = mesh.Bounds;
        rounding = 1e-14 * upper.X;
        if (lower.X < -Math.Abs(rounding) - mesh.ShapeError)
            throw new ArgumentException(
                Invariant(
                    $"The mesh reaches the radius x = {lower.X:G6}, which is negative. Mesh only the half of the section with x ≥ 0."
                )
            );
        if (mesh.Topology.GluedFacets.Any(facet => mesh.Topology.ShiftAcross(facet).X != 0))
            throw new ArgumentException(
                "An axisymmetric problem can be periodic only along its axis, y. Leave the "
                    + "other sides unglued."
            );
        CellsOnAxis = [.. Enumerable.Range(0, mesh.CellCount).Where(Touches)];
    }

    /// <summary>The cells with a vertex on the axis.</summary>
    public int[] CellsOnAxis { get; }

    /// <summary>2πr. It stays positive, so that K does.</summary>
    public static double Girth(Point p) => 2 * Math.PI * Math.Max(p.X, 1e-100);

    public bool IsOnAxis(Point p) => p.X <= rounding;

    public bool Touches(int cell) =>
        mesh.VerticesOf(cell).Any(vertex => IsOnAxis(mesh.Vertex(vertex)));

    public bool IsAxis(int facet) =>
        mesh.MapOfFacet(facet) is null
        && mesh.VerticesOfFacet(facet).All(vertex => IsOnAxis(mesh.Vertex(vertex)));

    public ScalarData Value(ScalarData data) => data;

    public ScalarData OnFacet(ScalarData data, Vector normal) => Density(data);

    public ScalarData Density(ScalarData data) =>
        data.IsZero
            ? data
            : new(data.Description)
            {
                Function = p => Girth(p) * (data.Function?.Invoke(p) ?? data.Constant),
                Trace = tape => data.On(tape) * (2 * Math.PI * tape.Input(0)),
                IsThreadSafe = data.IsThreadSafe,
                IsLinear = data.IsConstant,
                Field = data.Field is { } polynomial ? TimesGirth(polynomial) : null,
            };

    public static Material Conductivity(Material given) =>
        new(
            new ConductivityData("")
            {
                Function = p => Girth(p) * given.At(p),
                Trace = tape =>
                    given
                        .Entries(tape)
                        ?.Select(entry => 2 * Math.PI * tape.Input(0) * entry)
                        .ToArray(),
                Obstacle = given.Varying?.Obstacle,
            },
            dimension: 2
        );

    /// <summary>
    /// For each cell, the matrix that multiplies a polynomial by the radius on its chords, with a
    /// product of this degree.
    /// </summary>
    public Func<int, Matrix<double>> TimesRadius(int degree)
    {
        int rows = Polynomials.Count(2, degree);
        int columns = Polynomials.Count(2, degree - 1);
        var identity = Matrix<double>.Build.DenseIdentity(rows, columns);
        var alongA = Polynomials.TimesCoordinate(2, degree, 0).SubMatrix(0, rows, 0, columns);
        var alongB = Polynomials.TimesCoordinate(2, degree, 1).SubMatrix(0, rows, 0, columns);
        return cell =>
        {
            var frame = new CellFrame(mesh, cell);
            return frame.Origin.X * identity + frame.A.X * alongA + frame.B.X * alongB;
        };
    }

    /// <summary>
    /// On straight cells 2πr times a polynomial is one too, and needs no samples.
    /// </summary>
    private ScalarField TimesGirth(ScalarField field)
    {
        var product = new ScalarField(field.Name, mesh, field.Degree + 1);
        var timesRadius = TimesRadius(product.Degree);
        for (int cell = 0; cell < mesh.CellCount; cell++)
            Dense.AddProduct(
                product.Of(cell),
                2 * Math.PI,
                timesRadius(cell).ToRowMajorArray(),
                field.Of(cell)
            );
        return product;
    }
}
