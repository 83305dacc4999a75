namespace MixedFem.Problems;

/// <summary>
/// u = g + U for one unknown constant U, and ∫ σ·n = ∫ q over the whole conductor. Only an adjoint
/// problem has a g. Once it is solved, U is a part of the value, and the bound treats it as a
/// Dirichlet condition.
/// </summary>
internal sealed record FloatingCondition(PartName Conductor, double TotalOutflow)
    : DirichletCondition(ScalarData.Zero)
{
    public override (string Quantity, string Value) Equation =>
        ("u", Invariant($"one unknown constant, with ∫ σ·n = {TotalOutflow:G6}"));

    public override bool IsConstant => Value.IsConstant && Outflow.IsConstant;

    public override bool FixesLevel => false;

    public override double? ConstantOutflow => Outflow.IsConstant ? Outflow.Constant : null;

    /// <summary>q, of which only the integral counts.</summary>
    public ScalarData Outflow { get; init; } = ScalarData.Zero;

    public override double OutflowAt(Point p, Vector normal) => Outflow.At(p, "weight");

    public override Formula? OutflowOn(Tape tape) => Outflow.On(tape);

    public override Condition WithData(ScalarData potential, ScalarData outflow) =>
        this with
        {
            Value = potential,
            Outflow = outflow,
        };

    public FloatingCondition Raised(double potential) =>
        this with
        {
            Value = Value.Plus(1, ScalarData.Of(potential)),
        };
}
