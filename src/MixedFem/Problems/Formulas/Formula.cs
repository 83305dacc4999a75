namespace MixedFem.Problems;

/// <summary>A node of a <see cref="Tape"/>, to compute with as with a number.</summary>
internal readonly record struct Formula(Tape Tape, int Index)
{
    public Node Node => Tape[Index];

    public Formula First => new(Tape, Node.First);

    public Formula Second => new(Tape, Node.Second);

    /// <summary>The number whose sign chooses between the first and the second.</summary>
    public Formula Test => new(Tape, Node.Test);

    public bool IsConstant => Node.Operation == Operation.Constant;

    /// <summary>The formula as a constant times a core, so that like terms cancel.</summary>
    private (double Factor, Formula Core) Split =>
        Node.Operation switch
        {
            Operation.Scale => (Node.Number, First),
            Operation.Constant => (Node.Number, Tape.Constant(1)),
            _ => (1, this),
        };

    public static Formula operator +(Formula a, Formula b)
    {
        var (first, core) = a.Split;
        var (second, other) = b.Split;
        return core == other ? (first + second) * core
            : first == 0 ? b
            : second == 0 ? a
            : a.Tape.Add(
                new(Operation.Add, Math.Min(a.Index, b.Index), Math.Max(a.Index, b.Index))
            );
    }

    public static Formula operator +(double a, Formula b) => b.Tape.Constant(a) + b;

    public static Formula operator -(Formula a) => -1 * a;

    public static Formula operator -(Formula a, Formula b) => a + -b;

    public static Formula operator *(double factor, Formula a)
    {
        var (own, core) = a.Split;
        double product = factor * own;
        return product == 0 || core.IsConstant ? a.Tape.Constant(product)
            : product == 1 ? core
            : a.Tape.Add(new(Operation.Scale, core.Index, Number: product));
    }

    public static Formula operator *(Formula a, Formula b)
    {
        var (first, core) = a.Split;
        var (second, other) = b.Split;
        return first
            * second
            * (
                core.IsConstant ? other
                : other.IsConstant ? core
                : a.Tape.Add(
                    new(
                        Operation.Multiply,
                        Math.Min(core.Index, other.Index),
                        Math.Max(core.Index, other.Index)
                    )
                )
            );
    }

    public static Formula operator /(Formula a, Formula b) => a * b.Pow(-1);

    /// <summary>The first where the test is negative, and the second elsewhere.</summary>
    public static Formula Select(Formula test, Formula first, Formula second) =>
        first == second
            ? first
            : test.Tape.Add(new(Operation.Select, first.Index, second.Index, test.Index));

    public static Formula Max(Formula a, Formula b) =>
        a.Tape.Add(new(Operation.Max, a.Index, b.Index, (b - a).Index));

    /// <param name="y">The second coordinate.</param>
    /// <param name="x">The first coordinate.</param>
    /// <param name="side">On the negative x axis, 1 for π and −1 for −π.</param>
    public static Formula Atan2(Formula y, Formula x, int side = 1) =>
        y.Tape.Add(new(Operation.Atan2, y.Index, x.Index, Number: side));

    /// <summary>A value that cancels, with a majorant that does not.</summary>
    public static Formula Capped(Formula value, Formula majorant) =>
        value.Tape.Add(new(Operation.Capped, value.Index, majorant.Index));

    public static Formula Sum(IEnumerable<Formula> terms) => terms.Aggregate((a, b) => a + b);

    public Formula Apply(Operation operation) => Tape.Add(new(operation, Index));

    public Formula Pow(double power) =>
        power switch
        {
            _ when IsConstant => Tape.Constant(Math.Pow(Node.Number, power)),
            0 => Tape.Constant(1),
            1 => this,

            // A disc about eˣ soon holds zero, so a reciprocal is taken factor by factor.
            _ when Node.Operation == Operation.Exp => (power * First).Apply(Operation.Exp),
            -1 when Node.Operation == Operation.Scale => 1 / Node.Number * First.Pow(-1),
            -1 when Node.Operation == Operation.Multiply => First.Pow(-1) * Second.Pow(-1),
            -1 when Node.Operation == Operation.Power => First.Pow(-Node.Number),
            -1 when Node.Operation == Operation.Reciprocal => First,
            -1 => Apply(Operation.Reciprocal),
            _ when !double.IsInteger(power) => Tape.Add(new(Operation.Power, Index, Number: power)),
            < 0 => Pow(-1).Pow(-power),
            _ => power % 2 == 0 ? (this * this).Pow(power / 2) : this * Pow(power - 1),
        };

    /// <summary>The derivative, wherever no branch changes.</summary>
    public Formula Derivative(int axis)
    {
        if (!Tape.Derivatives.TryGetValue((Index, axis), out var known))
            Tape.Derivatives[(Index, axis)] = known = Differentiate(axis);
        return known;
    }

    private Formula Differentiate(int axis) =>
        Node.Operation switch
        {
            Operation.Input => Tape.Constant(Node.Number == axis ? 1 : 0),
            Operation.Constant or Operation.Floor => Tape.Constant(0),
            Operation.Add => First.Derivative(axis) + Second.Derivative(axis),
            Operation.Multiply => First.Derivative(axis) * Second + First * Second.Derivative(axis),
            Operation.Select or Operation.Max => Select(
                Test,
                First.Derivative(axis),
                Second.Derivative(axis)
            ),
            Operation.Abs => Select(First, -First.Derivative(axis), First.Derivative(axis)),
            Operation.Atan2 => (Second * First.Derivative(axis) - First * Second.Derivative(axis))
                / (First * First + Second * Second),
            Operation.Capped => First.Derivative(axis),
            _ => Slope() * First.Derivative(axis),
        };

    private Formula Slope() =>
        Node.Operation switch
        {
            Operation.Scale => Tape.Constant(Node.Number),
            Operation.Reciprocal => -(this * this),
            Operation.Power => Node.Number * First.Pow(Node.Number - 1),
            Operation.Exp => this,
            Operation.Log => First.Pow(-1),
            Operation.Sin => First.Apply(Operation.Cos),
            Operation.Cos => -First.Apply(Operation.Sin),
            _ => 1 + -(this * this),
        };
}
