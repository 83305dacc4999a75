using MixedFem.Fields;
using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem;

/// <summary>
/// A quadrature point in a cell, at which an integrand reads the data and any field. It moves on
/// after the call, so keep its values and not the point itself.
/// </summary>
public sealed class CellPoint
{
    internal CellFrame Frame;
    private readonly ProblemData data;
    private Dual[] basis = [];
    private Dual[] scratch = [];
    private int offset;
    private int available;
    private double diameter;

    internal CellPoint(ProblemData data)
    {
        this.data = data;
        Material = data.MaterialOf(0);
    }

    /// <summary>The number of the cell.</summary>
    public int Cell { get; private set; } = -1;

    /// <summary>Where the point is.</summary>
    public Point Position { get; private set; }

    /// <summary>The cell's diameter, h_T.</summary>
    public double Diameter => diameter > 0 ? diameter : diameter = data.Mesh.Diameter(Cell);

    /// <summary>The cell's area or volume.</summary>
    public double Measure => Frame.Measure;

    /// <summary>The source f.</summary>
    public double Source => ValueOf(data.SourceOf(Cell));

    /// <summary>The conductivity K.</summary>
    public SymmetricTensor Conductivity => Material.At(Position);

    internal Vector BodyForce => data.BodyForce is { } force ? Value(force) : default;

    internal Material Material { get; private set; }

    internal SymmetricTensor Resistivity => Material.InverseAt(Position);

    /// <summary>The value of a field.</summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public double Value(ScalarField field) => field.Combine(Cell, 0, BasisOf(field))[0];

    /// <summary>The value of a field.</summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public Vector Value(VectorField field) => field.Value(Cell, BasisOf(field));

    /// <summary>The gradient of a field inside this cell.</summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public Vector Gradient(ScalarField field) =>
        Frame.Gradient(field.Combine(Cell, 0, BasisOf(field)));

    /// <summary>The divergence of a field inside this cell.</summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public double Divergence(VectorField field) =>
        Gradient(field, 0).X + Gradient(field, 1).Y + Gradient(field, 2).Z;

    /// <summary>The curl of a field inside this cell. In 2D it is the rotation, in Z.</summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public Vector Curl(VectorField field)
    {
        Vector x = Gradient(field, 0);
        Vector y = Gradient(field, 1);
        Vector z = Gradient(field, 2);
        return new(z.Y - y.Z, x.Z - z.X, y.X - x.Y);
    }

    [MethodImpl(Jit.HotInline)]
    internal Vector Gradient(VectorField field, int component) =>
        component < data.Mesh.Dimension
            ? Frame.Gradient(field.Combine(Cell, component, BasisOf(field)))
            : default;

    [MethodImpl(Jit.HotInline)]
    internal double ValueOf(ScalarData source) =>
        source.Field is { } field ? Value(field) : source.At(Position, "source");

    [MethodImpl(Jit.HotInline)]
    internal void Enter(int cell)
    {
        if (cell == Cell)
            return;
        Frame.Reset(data.Mesh, cell);
        Cell = cell;
        Material = data.MaterialOf(cell);
        diameter = 0;
    }

    /// <summary>
    /// Moves to any point of the cell. The basis is evaluated when it is asked for.
    /// </summary>
    internal void MoveTo(Point position)
    {
        Position = position;
        available = 0;
    }

    /// <summary>Moves to a point at which the basis is tabulated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void MoveTo(Point position, Dual[] table, int row, int count)
    {
        Position = position;
        offset = row * count;
        available = count;
        if (basis != table)
            basis = table;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<Dual> Basis(int degree, int count)
    {
        if (count > available)
            Evaluate(degree, count);
        return new(basis, offset, count);
    }

    private static ArgumentException Foreign(Field field) =>
        new(
            $"The {field.Name} lives on another mesh than this integral. Read it with At(point.Position).",
            nameof(field)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Dual> BasisOf(Field field) =>
        field.Mesh.Topology == data.Mesh.Topology
            ? Basis(field.Degree, field.Count)
            : throw Foreign(field);

    private void Evaluate(int degree, int count)
    {
        Polynomials.Evaluate(
            data.Mesh.Dimension,
            degree,
            Frame.ToReference(Position - Frame.Origin),
            Dense.Workspace(ref scratch, count)
        );
        MoveTo(Position, scratch, 0, count);
    }
}
