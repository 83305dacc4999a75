using MixedFem.Fields;
using MixedFem.Integrands;
using MixedFem.Integration;
using MixedFem.Meshes;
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
    private (int Degree, int Count) richest;
    private double diameter;
    private readonly bool isOnShape;
    private CellMap? map;

    /// <summary>
    /// Whether the current cell is seen as the user sees it, and that differs from the solver's
    /// view.
    /// </summary>
    private bool unfolds;
    private double? shapeMeasure;
    private readonly RuleValues sources;
    private readonly RuleValues conductivities;
    private SymmetricTensor conductivity;
    private bool hasConductivity;

    /// <param name="data">The problem on its mesh.</param>
    /// <param name="isOnShape">
    /// Whether a curved cell is seen as the user sees it, and not as its chords with folded data.
    /// </param>
    internal CellPoint(ProblemData data, bool isOnShape = false)
    {
        this.isOnShape = isOnShape;
        this.data = data;
        Material = data.MaterialOf(0);
        sources = new(data);
        conductivities = new(data);
    }

    /// <summary>The number of the cell.</summary>
    public int Cell { get; private set; } = -1;

    /// <summary>Where the point is.</summary>
    public Point Position { get; private set; }

    /// <summary>The cell's diameter, h_T.</summary>
    public double Diameter => diameter > 0 ? diameter : diameter = data.Mesh.Diameter(Cell);

    /// <summary>
    /// The cell's area or volume. In an axisymmetric problem it is that of its ring.
    /// </summary>
    public double Measure => !unfolds ? Frame.Measure : shapeMeasure ??= data.Volume(Cell);

    /// <summary>The source f.</summary>
    public double Source
    {
        [MethodImpl(Jit.HotInline)]
        get => ValueOf(!unfolds ? data.SourceOf(Cell) : data.Given.Sources[Cell]);
    }

    /// <summary>The conductivity K.</summary>
    public SymmetricTensor Conductivity
    {
        [MethodImpl(Jit.HotInline)]
        get
        {
            if (!hasConductivity)
                FindConductivity();
            return conductivity;
        }
    }

    /// <summary>The rule that is being walked.</summary>
    internal Rule Rule { get; set; } = Rule.None;

    /// <summary>The point's number in that rule on a simplex, or −1 if it lies elsewhere.</summary>
    internal int InRule { get; set; } = -1;

    /// <summary>The reaction coefficient c.</summary>
    public double Reaction =>
        data.HasReaction
            ? Problems.Reaction.At(
                !unfolds ? data.ReactionOf(Cell) : data.Given.Reactions[Cell],
                Position
            )
            : 0;

    /// <summary>The body force b.</summary>
    public Vector BodyForce =>
        data.HasBodyForce
            ? (!unfolds ? data.ForceOf(Cell) : data.Given.Forces[Cell]).At(Position)
            : default;

    /// <summary>The polynomial b_h that stands for it.</summary>
    internal Vector ProjectedForce => data.BodyForce is { } force ? Value(force) : default;

    internal Material Material { get; private set; }

    /// <summary>The point of the chords that goes to <see cref="Position"/>.</summary>
    internal Point Chord { get; private set; }

    /// <summary>The map's derivative, in a curved cell that is seen on the shape.</summary>
    internal Jacobian? Jacobian { get; private set; }

    /// <summary>What turns a weight on the chords into one on the shape.</summary>
    internal double Dilation
    {
        [MethodImpl(Jit.HotInline)]
        get => map is null ? 1 : Jacobian!.Value.Determinant;
    }

    /// <summary>What turns one on the shape into one on the solid.</summary>
    internal double Girth
    {
        [MethodImpl(Jit.HotInline)]
        get => unfolds && data.Revolution is not null ? Revolution.Girth(Position) : 1;
    }

    internal SymmetricTensor Resistivity
    {
        [MethodImpl(Jit.HotInline)]
        get => Material.IsConstant ? Material.ConstantInverse : Conductivity.Inverse;
    }

    /// <summary>The value of a field.</summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public double Value(ScalarField field) =>
        field.Combine(Cell, 0, BasisOf(field))[0] is var value && unfolds
            ? field.Unfolded(value, Position, Cell, Jacobian)
            : value;

    /// <summary>The value of a field.</summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public Vector Value(VectorField field) =>
        field.Value(Cell, BasisOf(field)) is var value && unfolds
            ? field.Unfolded(value, Position, Cell, Jacobian)
            : value;

    /// <summary>The gradient of a field inside this cell.</summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public Vector Gradient(ScalarField field) =>
        !unfolds ? Frame.Gradient(field.Combine(Cell, 0, BasisOf(field)))
        : field.IsDensity || !field.IsPolynomial ? Differences(field, 0)
        : OnShape(Frame.Gradient(field.Combine(Cell, 0, BasisOf(field))));

    /// <summary>The divergence of a field inside this cell.</summary>
    /// <exception cref="ArgumentException">The field is on another mesh.</exception>
    [MethodImpl(Jit.HotInline)]
    public double Divergence(VectorField field) =>
        (OnChords(field, 0).X + OnChords(field, 1).Y + OnChords(field, 2).Z) / Dilation / Girth;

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
        !unfolds ? OnChords(field, component) : Differences(field, component);

    [MethodImpl(Jit.HotInline)]
    private Vector OnChords(VectorField field, int component) =>
        component < data.Mesh.Dimension
            ? Frame.Gradient(field.Combine(Cell, component, BasisOf(field)))
            : default;

    [MethodImpl(Jit.HotInline)]
    internal double ValueOf(ScalarData source) =>
        source.IsConstant ? source.Constant : VaryingValueOf(source);

    [MethodImpl(Jit.HotInline)]
    internal void Enter(int cell)
    {
        if (cell == Cell)
            return;
        Frame.Reset(data.Mesh, cell);
        Cell = cell;
        map = isOnShape ? data.Mesh.MapOf(cell) : null;
        unfolds =
            map is not null
            || (isOnShape && (data.Revolution is not null || data.PointSources is not []));
        Material = !unfolds ? data.MaterialOf(cell) : data.Given.Materials[cell];
        Jacobian = null;
        shapeMeasure = null;
        hasConductivity = false;
        diameter = 0;
    }

    /// <summary>
    /// Moves to any point of the chords. The basis is evaluated when it is asked for.
    /// </summary>
    internal void MoveTo(Point position)
    {
        Place(position);
        available = 0;
    }

    /// <summary>Moves to a point at which the basis is tabulated.</summary>
    [MethodImpl(Jit.HotInline)]
    internal void MoveTo(Point position, Dual[] table, int row, int count)
    {
        Place(position);
        offset = row * count;
        available = count;
        if (basis != table)
            basis = table;
    }

    [MethodImpl(Jit.HotInline)]
    internal ReadOnlySpan<Dual> Basis(int degree, int count)
    {
        if (count > available)
            Evaluate(degree, count);
        return new(basis, offset, count);
    }

    private static ArgumentException Foreign(Field field) =>
        new(
            $"The {field.Name} lives on another mesh than this integral. Read it with "
                + "At(point.Position).",
            nameof(field)
        );

    [MethodImpl(Jit.HotInline)]
    private ReadOnlySpan<Dual> BasisOf(Field field) =>
        field.Mesh.Topology == data.Mesh.Topology
            ? Basis(field.Degree, field.Count)
            : throw Foreign(field);

    [MethodImpl(Jit.Hot)]
    private double VaryingValueOf(ScalarData source) =>
        source.Field is { } field ? Value(field)
        : InRule >= 0
        && map is null
        && sources.TryFind(source, Cell, Frame, Rule)
        && double.IsFinite(sources.At(InRule))
            ? sources.At(InRule)
        : source.At(Position, "source");

    [MethodImpl(Jit.Hot)]
    private void FindConductivity()
    {
        bool isFound =
            !Material.IsConstant
            && InRule >= 0
            && map is null
            && conductivities.TryFind(Material, Cell, Frame, Rule);
        if (isFound)
            conductivity = conductivities.TensorAt(InRule);
        if (!isFound || !Material.Admits(conductivity))
            conductivity = Material.At(Position);
        hasConductivity = true;
    }

    [MethodImpl(Jit.Hot)]
    private void Evaluate(int degree, int count)
    {
        // An integrand that has read a richer field will read it here too.
        (degree, count) = richest = count > richest.Count ? (degree, count) : richest;
        Polynomials.Evaluate(
            data.Mesh.Dimension,
            degree,
            Frame.ToReference(Chord - Frame.Origin),
            Dense.Workspace(ref scratch, count)
        );
        basis = scratch;
        offset = 0;
        available = count;
    }

    [MethodImpl(Jit.HotInline)]
    private void Place(Point chord)
    {
        Chord = Position = chord;
        InRule = -1;
        hasConductivity &= Material.IsConstant;
        if (map is not null)
            (Position, Jacobian) = map.At(chord);
    }

    /// <summary>
    /// A gradient that would need the map's second derivatives, by central differences.
    /// </summary>
    private Vector Differences(Field field, int component)
    {
        var centre = Chord;
        double step = 1e-5 * Diameter;
        double At(Vector shift)
        {
            MoveTo(centre + step * shift);
            return field is VectorField vectors
                ? Value(vectors)[component]
                : Value((ScalarField)field);
        }

        double Along(Vector axis) => (At(axis) - At(-axis)) / (2 * step);
        var onChords = new Vector(
            Along(new(1, 0)),
            Along(new(0, 1)),
            data.Mesh.Dimension == 3 ? Along(new(0, 0, 1)) : 0
        );
        MoveTo(centre);
        return OnShape(onChords);
    }

    private Vector OnShape(Vector gradient) => Jacobian?.Normal(gradient) / Dilation ?? gradient;
}
