namespace MixedFem.Problems;

/// <summary>u = g.</summary>
internal record DirichletCondition(ScalarData Value) : Condition
{
    public const string Quantity = "Dirichlet value";
    public const string Gradient = "Dirichlet gradient";

    public override (string Quantity, string Value) Equation => ("u", Value.Description);

    public override IEnumerable<ScalarData> Data => [Value];

    public override bool IsConstant => Value.IsConstant;

    public override bool FixesPotential => true;

    public override bool FixesLevel => true;

    public override ScalarData Potential => Value;

    public override double PotentialAt(Point p) => Value.At(p, Quantity);

    public override Condition WithData(ScalarData potential, ScalarData outflow) =>
        new DirichletCondition(potential);

    public override Condition Folded(IFolding folding, Vector normal) =>
        this with
        {
            Value = folding.Value(Value),
        };

    public override double Violation(
        ExactSolution exact,
        Point p,
        Vector normal,
        (double Potential, double Flux) allowed
    ) => Math.Abs(PotentialAt(p) - exact.PotentialAt(p)) - allowed.Potential;
}
