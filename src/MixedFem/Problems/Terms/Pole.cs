using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using MixedFem.Fields;
using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>
/// The surroundings of a point, as far as they are a cone with its tip there: K is a multiple of
/// one tensor in each cell, and sides and interfaces are radial. On such a cone the fundamental
/// solution G is a function of the distance alone.
/// </summary>
internal sealed class Pole
{
    /// <summary>
    /// A cell is next to the point if no barycentric coordinate of it is below minus this.
    /// </summary>
    private const double Margin = 0.1;

    private readonly ProblemData data;
    private readonly Mesh mesh;
    private readonly double[,] toMetric = new double[3, 3];

    public Pole(ProblemData data, Point point)
    {
        this.data = data;
        mesh = data.Mesh;
        var (lower, upper) = mesh.Straight.Bounds;
        Tolerance = 4e-15 * Math.Max(lower.FromOrigin.Length, upper.FromOrigin.Length);
        Cell = mesh.Dimension == 2 && point.Z != 0 ? -1 : mesh.Locate(point);
        if (Cell < 0)
        {
            throw new ArgumentException(
                $"The point {point} is outside the mesh, which lies between {lower} and "
                    + $"{upper}. Check its coordinates and their unit."
            );
        }

        var chord = mesh.MapOf(Cell)?.Chord(point) ?? point;
        Position = Snapped(chord);
        Shift = (Position - chord).Length;
        Near = [.. Enumerable.Range(0, mesh.CellCount).Where(IsNear)];
        Touching = [.. Near.Where(cell => Within(cell) is not null)];
        if (
            mesh.Fan(
                CellsOfOneValue(),
                Touching
                    .SelectMany(mesh.FacetsOf)
                    .Where(facet => Holds(facet) && !data.Conditions.IsContact(facet))
                    .ToHashSet()
                    .Contains
            ).Count < Touching.Length
        )
        {
            throw new ArgumentException(
                $"The point {point} lies on a slit or a contact, or where two pieces touch, "
                    + "so the potential has two values there. Move it slightly to one side."
            );
        }

        Shape = data.Given.Materials[Cell].At(point);
        var inverse = Shape.Inverse;
        int d = mesh.Dimension;
        var root = Matrix<double>
            .Build.Dense(d, d, (i, j) => (inverse * Vector.Unit(i))[j])
            .Cholesky()
            .Factor;
        foreach (var (i, j, entry) in root.EnumerateIndexed())
            toMetric[j, i] = entry;
    }

    /// <summary>
    /// The point, moved on to a vertex or a side that it misses only by rounding.
    /// </summary>
    public Point Position { get; }

    /// <summary>The rounding of the mesh's coordinates.</summary>
    public double Tolerance { get; }

    /// <summary>How far that has moved it.</summary>
    public double Shift { get; }

    /// <summary>A cell that holds the point.</summary>
    public int Cell { get; }

    /// <summary>The cells that hold it.</summary>
    public int[] Touching { get; }

    /// <summary>Those, and the cells that almost do.</summary>
    public int[] Near { get; }

    /// <summary>The tensor that K is a multiple of.</summary>
    public SymmetricTensor Shape { get; }

    /// <summary>The root of that tensor's determinant.</summary>
    public double VolumeOfMetric =>
        1
        / Enumerable
            .Range(0, mesh.Dimension)
            .Aggregate(1.0, (product, i) => product * toMetric[i, i]);

    /// <summary>
    /// Whether it lies on the axis of an axisymmetric problem, where G is that of 3D.
    /// </summary>
    public bool IsOnAxis => data.Revolution?.IsOnAxis(Position) ?? false;

    /// <summary>The boundary facets that hold the point.</summary>
    public IEnumerable<int> Sides =>
        Touching
            .SelectMany(mesh.FacetsOf)
            .Where(facet => mesh.Topology.IsBoundary(facet) && Holds(facet));

    /// <summary>
    /// Whether the point lies where the mesh is glued, so that no cone fits around it.
    /// </summary>
    public bool IsOnPeriodicSide =>
        mesh.Topology.GluedFacets.Any(facet =>
            mesh.CellsOfFacet(facet).Any(cell => HoldsIn(cell, facet))
        );

    /// <summary>
    /// The vector from the point, in coordinates in which <see cref="Shape"/> is the identity.
    /// </summary>
    public Vector InMetric(Point p)
    {
        var (x, y, z) = p - Position;
        double Row(int i) => toMetric[i, 0] * x + toMetric[i, 1] * y + toMetric[i, 2] * z;
        return new(Row(0), Row(1), Row(2));
    }

    /// <summary>
    /// The square of that vector, as a sum of squares that a formula keeps positive.
    /// </summary>
    public Jet SquaredDistance(ReadOnlySpan<Jet> p)
    {
        Jet sum = 0;
        for (int i = 0; i < mesh.Dimension; i++)
        {
            Jet row = 0;
            for (int j = i; j < mesh.Dimension; j++)
                row += toMetric[i, j] * (p[j] - Position.FromOrigin[j]);
            sum += row * row;
        }

        return sum;
    }

    /// <summary>
    /// K over <see cref="Shape"/>, or null where K is no constant multiple of that.
    /// </summary>
    public double? Multiple(int cell)
    {
        if (data.Given.Materials[cell] is not { IsConstant: true } material)
            return null;
        var k = material.At(default);
        double multiple = k.XX / Shape.XX;
        return Enumerable
            .Range(0, mesh.Dimension)
            .All(axis =>
                (k * Vector.Unit(axis) - multiple * (Shape * Vector.Unit(axis))).Length
                <= 1e-15 * (k * Vector.Unit(axis)).Length
            )
            ? multiple
            : null;
    }

    /// <summary>Whether the cone ends at each vertex.</summary>
    public bool[] Ends()
    {
        var topology = mesh.Topology;
        var ends = new bool[mesh.VertexCount];
        double?[] multiples =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .Select(cell => mesh.IsCurved(cell) ? null : Multiple(cell)),
        ];
        foreach (int facet in topology.GluedFacets)
        {
            foreach (int cell in topology.CellsOf(facet))
            {
                foreach (int vertex in topology.VerticesOfFacet(facet, cell))
                    ends[vertex] = true;
            }
        }
        for (int facet = 0; facet < mesh.FacetCount; facet++)
        {
            double? inside = multiples[topology.FirstCell(facet)];
            bool continues =
                inside is not null
                && !data.Conditions.IsContact(facet)
                && (
                    topology.IsBoundary(facet)
                        ? !data.ConditionOf(facet).FixesPotential && IsRadial(facet)
                        : multiples[topology.SecondCell(facet)] is { } outside
                            && (outside == inside || IsRadial(facet))
                );
            foreach (int vertex in continues ? [] : topology.VerticesOfFacet(facet))
                ends[vertex] = true;
        }

        // Off the axis the weights hold 1/r, which must be far from the cells that carry them.
        for (
            int cell = 0;
            cell < mesh.CellCount && data.Revolution is not null && !IsOnAxis;
            cell++
        )
        {
            foreach (int vertex in topology.VerticesOf(cell))
                ends[vertex] |=
                    mesh.Diameter(cell) > Position.X / 4
                    || (mesh.Vertex(vertex) - Position).Length > Position.X / 2;
        }

        return ends;
    }

    /// <summary>
    /// The point's barycentric coordinates in a cell that holds it, and otherwise null.
    /// </summary>
    public Barycentric? Within(int cell)
    {
        var frame = new CellFrame(mesh, cell);
        var weights = frame.Barycentric(Position);
        var kept = Barycentric.Zero;
        for (int i = 0; i <= mesh.Dimension; i++)
        {
            double height = weights[i] / frame.BarycentricGradient(i).Length;
            if (height < -Tolerance)
                return null;
            kept += (height > Tolerance ? weights[i] : 0) * Rule.Vertex(i);
        }

        return kept / Vector256.Sum(kept);
    }

    /// <summary>Whether a facet holds the point.</summary>
    public bool Holds(int facet) => HoldsIn(mesh.Topology.FirstCell(facet), facet);

    private bool HoldsIn(int cell, int facet)
    {
        return Within(cell) is { } weights
            && weights[
                new CellFrame(mesh, cell).VertexOpposite(mesh.Topology.FacetsOf(cell), facet)
            ] == 0;
    }

    /// <summary>Rounding turns a small facet more than a large one.</summary>
    public bool IsRadial(int facet)
    {
        var spoke = mesh.Straight.FacetCentroid(facet) - Position;
        double width =
            mesh.Straight.FacetMeasure(facet)
            / (mesh.Dimension == 3 ? mesh.FacetDiameter(facet) : 1);
        return mesh.Curves?[facet] is null
            && mesh.MapOfFacet(facet) is null
            && Math.Abs(spoke.Dot(mesh.Straight.FacetNormal(facet)))
                <= Tolerance * (1 + spoke.Length / width);
    }

    private bool IsNear(int cell)
    {
        var weights = new CellFrame(mesh, cell).Barycentric(Position);
        return Vector256.GreaterThanAll(weights, Vector256.Create(-Margin));
    }

    private Point Snapped(Point point)
    {
        var nearest = mesh.VerticesOf(Cell)
            .Select(mesh.Vertex)
            .MinBy(vertex => (vertex - point).Length);
        if ((nearest - point).Length <= Tolerance)
            return nearest;
        var frame = new CellFrame(mesh, Cell);
        var inside = Vector256.Max(frame.Barycentric(point), Barycentric.Zero);
        for (int i = 0; i <= mesh.Dimension && mesh.IsCurved(Cell); i++)
            inside -=
                (
                    inside[i] / frame.BarycentricGradient(i).Length
                    <= 4 * Tolerance + mesh.ShapeError
                        ? inside[i]
                        : 0
                ) * Rule.Vertex(i);
        return inside == frame.Barycentric(point)
            ? point
            : Corners
                .Of(mesh.Topology, mesh.Topology.VerticesOf(Cell))
                .At(inside / Vector256.Sum(inside));
    }

    /// <summary>An electrode gives the cells on both of its sides one potential.</summary>
    private int[] CellsOfOneValue()
    {
        int[] held = [.. Sides.Where(side => data.ConditionOf(side).FixesPotential)];
        return held.Select(data.Conditions.Given).Distinct().Count() == 1
            ? Array.ConvertAll(held, mesh.Topology.FirstCell)
            : [Cell];
    }
}
