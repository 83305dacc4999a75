namespace MixedFem.Problems;

/// <summary>σ·n = q.</summary>
internal abstract record FluxCondition : Condition
{
    public override bool IsConstant => ConstantOutflow is not null;

    public override bool LeavesFluxResidual => !IsConstant;

    public static FluxCondition Of(ScalarData value) => new Given(value);

    public static FluxCondition Of(ExactSolution exact) =>
        new Manufactured(exact) { IsExact = true };

    public override Condition WithData(ScalarData potential, ScalarData outflow) => Of(outflow);

    public override double FluxResidual(in BoundaryState state) =>
        OutflowAt(state.Position, state.Normal) - state.NormalFlux;

    public override double Violation(
        ExactSolution exact,
        Point p,
        Vector normal,
        (double Potential, double Flux) allowed
    ) => Math.Abs(OutflowAt(p, normal) - exact.Flux(p).Dot(normal)) - allowed.Flux;

    private sealed record Given(ScalarData Value) : FluxCondition
    {
        public override (string Quantity, string Value) Equation => ("σ·n", Value.Description);

        public override IEnumerable<ScalarData> Data => [Value];

        public override double? ConstantOutflow => Value.IsConstant ? Value.Constant : null;

        public override double OutflowAt(Point p, Vector normal) => Value.At(p, "normal flux");

        public override Formula? OutflowOn(Tape tape) => Value.On(tape);

        public override Condition Folded(IFolding folding, Vector normal) =>
            this with
            {
                Value = folding.OnFacet(Value, normal),
            };
    }

    private sealed record Manufactured(ExactSolution Exact) : FluxCondition
    {
        public override (string Quantity, string Value) Equation =>
            ("σ·n", "from the exact solution");

        public override IEnumerable<ScalarData> Data => [];

        public override double? ConstantOutflow => null;

        public override double OutflowAt(Point p, Vector normal) => Exact.Flux(p).Dot(normal);

        public override Condition Folded(IFolding folding, Vector normal) =>
            new Given(((Folding)folding).Outflow(Exact, normal)) { IsExact = true };

        public override Formula? OutflowOn(Tape tape) =>
            Exact.Trace?.Invoke(tape) is [_, .. var flux]
                ? Formula.Sum(flux.Select((part, axis) => part * tape.Direction(0, axis)))
                : null;
    }
}
