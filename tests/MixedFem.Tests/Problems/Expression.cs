namespace MixedFem.Tests;

/// <summary>
/// A formula that can be differentiated by hand, so that data follow from a chosen solution without
/// the library's help.
/// </summary>
internal sealed class Expression(Func<Jet[], Jet> value, Func<int, Expression> derivative)
{
    private static readonly Expression Zero = new(_ => 0, _ => Zero);

    private readonly Func<Jet[], Jet> value = value;
    private readonly Expression[] derivatives = new Expression[3];

    public static Expression Coordinate(int axis) =>
        new(p => p[axis], other => other == axis ? 1 : 0);

    public static implicit operator Expression(double number) =>
        number == 0 ? Zero : new(_ => number, _ => Zero);

    public static Expression operator +(Expression a, Expression b) =>
        a == Zero ? b
        : b == Zero ? a
        : new(p => a.value(p) + b.value(p), axis => a.D(axis) + b.D(axis));

    public static Expression operator -(Expression a, Expression b) => a + -1 * b;

    public static Expression operator *(Expression a, Expression b) =>
        a == Zero || b == Zero
            ? Zero
            : new(p => a.value(p) * b.value(p), axis => a.D(axis) * b + a * b.D(axis));

    public Expression Pow(double power) =>
        new(p => JetMath.Pow(value(p), power), axis => power * Pow(power - 1) * D(axis));

    public Expression Log() => new(p => JetMath.Log(value(p)), axis => Pow(-1) * D(axis));

    public Expression Sin(double phase = 0) =>
        new(p => JetMath.Sin(value(p) + phase), axis => Sin(phase + Math.PI / 2) * D(axis));

    public Expression D(int axis) => derivatives[axis] ??= derivative(axis);

    public Jet Of(Jet x, Jet y) => value([x, y, 0]);

    public Jet Of(Jet x, Jet y, Jet z) => value([x, y, z]);

    public double At(Point p) => Of(p.X, p.Y, p.Z).Value;
}
