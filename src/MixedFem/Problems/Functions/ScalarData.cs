namespace MixedFem.Problems;

/// <summary>What the user gave for a source, a conductivity or a condition.</summary>
/// <param name="Description">How a problem's display shows it.</param>
internal abstract record Data(string Description)
{
    /// <summary>The dimension that it was written for, or 0 if it fits both.</summary>
    public int Dimension { get; init; }

    /// <summary>
    /// A function of a <see cref="Point"/> may call any code, so it is called from one thread, in a
    /// fixed order.
    /// </summary>
    public bool IsThreadSafe { get; init; } = true;

    protected static string FunctionOf(int dimension) =>
        dimension == 2 ? "a function of (x, y)" : "a function of (x, y, z)";
}

/// <summary>A source, a Dirichlet value or a normal flux.</summary>
internal sealed record ScalarData(string Description) : Data(Description)
{
    /// <summary>
    /// One function gives the same data each time, so that two overlapping parts may share it.
    /// </summary>
    private static readonly ConditionalWeakTable<Delegate, ScalarData> Known = [];

    /// <summary>The value of a constant, and the mean of a polynomial on a facet.</summary>
    public double Constant { get; init; }

    /// <summary>Null for a constant.</summary>
    public Func<Point, double>? Function { get; init; }

    /// <summary>Null for a constant, and for a function that carries no derivatives.</summary>
    public Func<Point, (double Value, Vector Gradient)>? WithGradient { get; init; }

    /// <summary>
    /// A source may be a field on the problem's own mesh, in the coordinates of its chords.
    /// </summary>
    public ScalarField? Field { get; init; }

    /// <summary>
    /// For a source that is an earlier field, the same field on a mesh, in the cells where it is a
    /// polynomial.
    /// </summary>
    public Func<Mesh, (ScalarField Field, int[] Cells)>? Inherited { get; init; }

    /// <summary>For a source that is given cell by cell, its constants on a mesh.</summary>
    public Func<Mesh, double[]>? ByCell { get; init; }

    /// <summary>
    /// Writes its formula, which for a polynomial of a facet's degree may be zero; null for plain
    /// code.
    /// </summary>
    public Func<Tape, Formula?>? Trace { get; init; }

    public bool IsConstant => Function is null;

    /// <summary>Whether it is a constant times the radius.</summary>
    public bool IsLinear { get; init; }

    public bool IsZero => IsConstant && Constant == 0;

    public static ScalarData Zero { get; } = Of(0);

    public static ScalarData Of(double value) =>
        double.IsFinite(value)
            ? new(Invariant($"{value:G6}")) { Constant = value }
            : throw new ArgumentOutOfRangeException(
                nameof(value),
                Invariant($"The value is {value}. Give a finite number.")
            );

    public static ScalarData Of(Func<Point, double> function) =>
        new("a function of p")
        {
            Function = function ?? throw new ArgumentNullException(nameof(function)),
            IsThreadSafe = false,
        };

    public static ScalarData Of(ScalarField field) =>
        new($"the {field.Name}") { Field = field, Function = field.At };

    public static ScalarData Of(Func<Point, (double Value, Vector Gradient)> function) =>
        new("a polynomial")
        {
            Function = p => function(p).Value,
            WithGradient = function,
            Trace = tape => tape.Constant(0),
        };

    public static ScalarData Of(Func<Jet, Jet, Jet> function) =>
        Known.GetValue(function, _ => Of(Jet.OfPoint(function), 2));

    public static ScalarData Of(Func<Jet, Jet, Jet, Jet> function) =>
        Known.GetValue(function, _ => Of(Jet.OfPoint(function), 3));

    public static ScalarData Of(Func<Point, Jet> function, int dimension) =>
        new(FunctionOf(dimension))
        {
            Dimension = dimension,
            Function = [MethodImpl(Jit.Hot)] (p) => function(p).Value,
            WithGradient = p => function(p) is var jet ? (jet.Value, jet.Gradient) : default,
            Trace = tape => Tracer.Trace(tape, function),
        };

    /// <summary>Its formula; null for plain code.</summary>
    public Formula? On(Tape tape) => IsConstant ? tape.Constant(Constant) : Trace?.Invoke(tape);

    /// <summary>The product of two data.</summary>
    public ScalarData Times(ScalarData other) =>
        new("a product")
        {
            Function = p => At(p, "value") * other.At(p, "value"),
            Trace = tape => On(tape) * other.On(tape),
            IsThreadSafe = IsThreadSafe && other.IsThreadSafe,
        };

    /// <summary>These data plus a multiple of others.</summary>
    public ScalarData Plus(double factor, ScalarData other)
    {
        if (IsConstant && other.IsConstant)
            return new("a sum") { Constant = Constant + factor * other.Constant };
        (double, Vector) Sum(Point p)
        {
            var (value, gradient) = WithGradient?.Invoke(p) ?? (Constant, default);
            var (added, slope) = other.WithGradient?.Invoke(p) ?? (other.Constant, default);
            return (value + factor * added, gradient + factor * slope);
        }

        static bool HasGradient(ScalarData data) =>
            data.IsConstant || data.WithGradient is not null;
        return new("a sum")
        {
            Function = p => At(p, "value") + factor * other.At(p, "value"),
            WithGradient = HasGradient(this) && HasGradient(other) ? Sum : null,
            IsThreadSafe = IsThreadSafe && other.IsThreadSafe,
            Constant = Constant + factor * other.Constant,
            Trace = tape => On(tape) + factor * other.On(tape),
        };
    }

    [MethodImpl(Jit.HotInline)]
    public static double Finite(double value, string quantity, Point p) =>
        double.IsFinite(value) ? value : throw NotFinite(value, quantity, p);

    [MethodImpl(Jit.HotInline)]
    public double At(Point p, string quantity) =>
        Function is null ? Constant : Finite(Function(p), quantity, p);

    /// <summary>
    /// The value, and a gradient that is right along one or two tangents of a facet, which are
    /// about as long as the facet. Where the data carry no finite derivative, it comes from central
    /// differences.
    /// </summary>
    public (double Value, Vector Gradient) Along(
        Point p,
        Vector first,
        Vector second,
        string quantity
    )
    {
        if (IsConstant)
            return (Constant, default);
        if (
            WithGradient?.Invoke(p) is var (value, gradient)
            && double.IsFinite(value + gradient.X + gradient.Y + gradient.Z)
        )
            return (value, gradient);

        Vector Slope(Vector tangent)
        {
            Point ahead = p + 1e-4 * tangent;
            Point behind = p - 1e-4 * tangent;
            var step = ahead - behind;
            return step == default
                ? default
                : (At(ahead, quantity) - At(behind, quantity)) / step.LengthSquared * step;
        }

        return (
            At(p, quantity),
            Slope(first) + Slope(second - first.Dot(second) / first.LengthSquared * first)
        );
    }

    private static ArgumentException NotFinite(double value, string quantity, Point p) =>
        new(Invariant($"The {quantity} is {value} at {p}. Make its function finite there."));
}
