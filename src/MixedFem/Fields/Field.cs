using MixedFem.Fields;
using MixedFem.Integration;
using MixedFem.Meshes;

namespace MixedFem;

/// <summary>
/// A function that is a polynomial on each cell of a mesh, and may jump between cells.
/// </summary>
public abstract class Field
{
    private readonly int components;

    private protected Field(string name, Mesh mesh, int degree, int components)
    {
        Name = name;
        Mesh = mesh;
        Degree = degree;
        this.components = components;
        Count = Polynomials.Count(mesh.Dimension, degree);
        Coefficients = HugePages.Zeros<double>(checked(mesh.CellCount * components * Count));
    }

    /// <summary>What the field is, such as "potential".</summary>
    public string Name { get; }

    /// <summary>The mesh that it lives on.</summary>
    public Mesh Mesh { get; }

    /// <summary>The highest degree of its polynomials.</summary>
    public int Degree { get; }

    /// <summary>The number of basis functions.</summary>
    internal int Count { get; }

    /// <summary>
    /// Whether in a curved cell it is its polynomial over det J, as a divergence is.
    /// </summary>
    internal bool IsDensity { get; init; }

    /// <summary>
    /// What point sources add to its polynomials, at a point of a cell. A number is in X.
    /// </summary>
    internal Func<Point, int, Vector>? Singular { get; set; }

    /// <summary>Whether its polynomials carry the weight 2πr of an axisymmetric problem.</summary>
    internal bool IsWeighted { get; init; }

    internal bool IsPolynomial => Singular is null && !IsWeighted;

    /// <summary>
    /// By cell, then by component, in the basis of <see cref="Polynomials"/> and the cell's
    /// <see cref="CellFrame"/>.
    /// </summary>
    internal double[] Coefficients { get; }

    /// <summary>The name, the degree and the number of cells.</summary>
    public override string ToString() =>
        Invariant($"The {Name}: polynomials of degree {Degree} on {Mesh.CellCount:N0} cells");

    [MethodImpl(Jit.HotInline)]
    internal Span<double> Of(int cell) =>
        Coefficients.AsSpan(cell * components * Count, components * Count);

    [MethodImpl(Jit.HotInline)]
    internal Dual Combine(int cell, int component, ReadOnlySpan<Dual> basis)
    {
        var coefficients = Coefficients.AsSpan(
            (cell * components + component) * Count,
            basis.Length
        );
        var sum = Dual.Zero;
        for (int i = 0; i < basis.Length; i++)
            sum += coefficients[i] * basis[i];
        return sum;
    }

    /// <summary>A bound on its size on a simplex.</summary>
    internal double Largest(int cell)
    {
        double squares = 0;
        for (int component = 0; component < components; component++)
            squares += Square(
                Polynomials.Largest(Mesh.Dimension, Of(cell).Slice(component * Count, Count))
            );
        return Math.Sqrt(squares);
    }

    /// <summary>
    /// Adds a multiple of a field of the same kind, as far as its own degree reaches.
    /// </summary>
    internal void Add(double factor, Field other)
    {
        int common = Math.Min(Count, other.Count);
        for (int row = 0; row < Mesh.CellCount * components; row++)
            Dense.AddScaled(
                Coefficients.AsSpan(row * Count, common),
                factor,
                other.Coefficients.AsSpan(row * other.Count)
            );
    }

    /// <summary>
    /// What the weight of its polynomials is at a point. A divergence does not vanish on the axis
    /// as that weight does.
    /// </summary>
    private protected double Weight(Point point, int cell) =>
        IsWeighted
            ? 2
                * Math.PI
                * Math.Max(point.X, IsDensity ? Mesh.Straight.Centroid(cell).X / 2 : NearAxis(cell))
            : 1;

    /// <summary>The flux on the axis is a limit, which is read at this radius.</summary>
    private protected double NearAxis(int cell) => 1e-7 * Mesh.Diameter(cell);

    private protected int CellAt(Point point) =>
        Mesh.Locate(point) is >= 0 and var cell
            ? cell
            : throw new ArgumentOutOfRangeException(
                nameof(point),
                $"The point {point} is outside the mesh, which lies between "
                    + $"{Mesh.Bounds.Lower} and {Mesh.Bounds.Upper}."
            );

    private protected ReadOnlySpan<Dual> Basis(Point point, int cell, Span<Dual> buffer)
    {
        var frame = new CellFrame(Mesh, Mesh.Checked(cell, Mesh.CellCount));
        Polynomials.Evaluate(
            Mesh.Dimension,
            Degree,
            frame.ToReference(point - frame.Origin),
            buffer
        );
        return buffer;
    }
}

/// <summary>A piecewise polynomial number, such as the potential.</summary>
public sealed class ScalarField : Field
{
    internal ScalarField(string name, Mesh mesh, int degree)
        : base(name, mesh, degree, 1) { }

    /// <summary>A multiple, such as the source u / Δt of a step in time.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The factor is not finite.</exception>
    public static ScalarField operator *(double factor, ScalarField field)
    {
        ArgumentNullException.ThrowIfNull(field);
        if (!double.IsFinite(factor))
            throw new ArgumentOutOfRangeException(
                nameof(factor),
                Invariant(
                    $"The {field.Name} would be multiplied by {factor}. Scale it by a finite number."
                )
            );
        var multiple = new ScalarField(field.Name, field.Mesh, field.Degree)
        {
            IsDensity = field.IsDensity,
            IsWeighted = field.IsWeighted,
            Singular = field.Singular is { } singular
                ? (p, cell) => factor * singular(p, cell)
                : null,
        };
        multiple.Add(factor, field);
        return multiple;
    }

    /// <summary>A multiple.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The factor is not finite.</exception>
    public static ScalarField operator *(ScalarField field, double factor) => factor * field;

    /// <summary>A fraction.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The divisor is zero.</exception>
    public static ScalarField operator /(ScalarField field, double divisor) => 1 / divisor * field;

    /// <summary>The value at a point of the mesh.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the mesh.</exception>
    public double At(Point point) => At(point, CellAt(point));

    /// <summary>The value at a point of the mesh.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the mesh.</exception>
    public double At(double x, double y, double z = 0) => At(new Point(x, y, z));

    /// <summary>The value of one cell's polynomial, which settles the side on a facet.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    public double At(Point point, int cell)
    {
        var map = Mesh.MapOf(Mesh.Checked(cell, Mesh.CellCount));
        var chord = map?.Chord(point) ?? point;
        return Unfolded(
            Combine(cell, 0, Basis(chord, cell, stackalloc Dual[Count]))[0],
            point,
            cell,
            IsDensity ? map?.At(chord).Jacobian : null
        );
    }

    /// <summary>The value that the user sees, from that of the polynomial.</summary>
    internal double Unfolded(double value, Point point, int cell, Jacobian? jacobian) =>
        value / (IsDensity ? jacobian?.Determinant ?? 1 : 1) / Weight(point, cell)
        + (Singular?.Invoke(point, cell).X ?? 0);
}

/// <summary>A piecewise polynomial vector, such as the flux.</summary>
public sealed class VectorField : Field
{
    internal VectorField(string name, Mesh mesh, int degree)
        : base(name, mesh, degree, mesh.Dimension) { }

    /// <summary>The value at a point of the mesh.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the mesh.</exception>
    public Vector At(Point point) => At(point, CellAt(point));

    /// <summary>The value at a point of the mesh.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the mesh.</exception>
    public Vector At(double x, double y, double z = 0) => At(new Point(x, y, z));

    /// <summary>The value of one cell's polynomial, which settles the side on a facet.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such cell.</exception>
    public Vector At(Point point, int cell)
    {
        var map = Mesh.MapOf(Mesh.Checked(cell, Mesh.CellCount));
        if (IsWeighted)
            point = new(Math.Max(point.X, NearAxis(cell)), point.Y);
        var chord = map?.Chord(point) ?? point;
        return Unfolded(
            Value(cell, Basis(chord, cell, stackalloc Dual[Count])),
            point,
            cell,
            map?.At(chord).Jacobian
        );
    }

    /// <summary>The value that the user sees, from that of the polynomial.</summary>
    internal Vector Unfolded(Vector value, Point point, int cell, Jacobian? jacobian) =>
        (jacobian?.Piola(value) ?? value) / Weight(point, cell)
        + (Singular?.Invoke(point, cell) ?? default);

    [MethodImpl(Jit.HotInline)]
    internal Vector Value(int cell, ReadOnlySpan<Dual> basis) =>
        new(
            Combine(cell, 0, basis)[0],
            Combine(cell, 1, basis)[0],
            Mesh.Dimension == 3 ? Combine(cell, 2, basis)[0] : 0
        );

    /// <summary>The vector that multiplies one basis function.</summary>
    [MethodImpl(Jit.HotInline)]
    internal Vector Coefficient(int cell, int index)
    {
        var all = Of(cell);
        return new(
            all[index],
            all[Count + index],
            Mesh.Dimension == 3 ? all[2 * Count + index] : 0
        );
    }

    [MethodImpl(Jit.HotInline)]
    internal void SetCoefficient(int cell, int index, Vector value)
    {
        var all = Of(cell);
        all[index] = value.X;
        all[Count + index] = value.Y;
        if (Mesh.Dimension == 3)
            all[2 * Count + index] = value.Z;
    }
}
