using MathNet.Numerics.LinearAlgebra;

namespace MixedFem.Problems;

/// <summary>
/// σ·n = h (u − a). The mixed form gains ∫ σ·n τ·n / h, and the ambient value a enters as a
/// Dirichlet value does.
/// </summary>
internal record RobinCondition(ScalarData Exchange, ScalarData Ambient) : Condition
{
    /// <summary>
    /// Below this share of its largest value on a facet, h counts as vanishing there.
    /// </summary>
    private const double Vanishing = 1e-3;

    public override (string Quantity, string Value) Equation => ("σ·n", Formula());

    public override IEnumerable<ScalarData> Data => [Coefficient, Ambient];

    public override bool IsConstant =>
        Coefficient.IsConstant && Ambient.IsConstant && Outflow.IsConstant;

    public override bool FixesLevel => true;

    public override ScalarData Coefficient => Exchange;

    public override bool DividesByCoefficient => true;

    public override ScalarData Potential => Ambient;

    public override double? ConstantOutflow => Outflow.IsConstant ? Outflow.Constant : null;

    /// <summary>
    /// q, a polynomial of the flux's degree. Only an adjoint problem has one beside h.
    /// </summary>
    protected ScalarData Outflow { get; private init; } = ScalarData.Zero;

    /// <summary>A coefficient of zero seals the side.</summary>
    public static Condition Of(ScalarData coefficient, ScalarData ambient) =>
        coefficient switch
        {
            { IsConstant: true, Constant: 0 } => FluxCondition.Of(coefficient),
            { IsConstant: true, Constant: < 0 } => throw new ArgumentOutOfRangeException(
                nameof(coefficient),
                Negative(coefficient.Constant, "")
            ),
            _ => new RobinCondition(coefficient, ambient),
        };

    public override double CoefficientAt(Point p)
    {
        double h = Coefficient.At(p, "Robin coefficient");
        return h >= 0 ? h : throw new ArgumentException(Negative(h, $" at {p}"));
    }

    public override double[] Matrix(FacetGram gram)
    {
        double[] resistance = gram(p => 1 / PositiveCoefficientAt(p));
        int n = (int)Math.Sqrt(resistance.Length);
        var inverse = Matrix<double>.Build.Dense(n, n, resistance).Inverse();
        return ((inverse + inverse.Transpose()) / 2).ToRowMajorArray();
    }

    public override double PotentialAt(Point p) => Ambient.At(p, "ambient value");

    public override double OutflowAt(Point p, Vector normal) => Outflow.At(p, "weight");

    public override Formula? OutflowOn(Tape tape) => Outflow.On(tape);

    public override Condition WithData(ScalarData potential, ScalarData outflow) =>
        this with
        {
            Ambient = potential,
            Outflow = outflow,
            IsExact = false,
        };

    public override double Excess(in BoundaryState state) =>
        (state.NormalFlux - OutflowAt(state.Position, state.Normal))
        / PositiveCoefficientAt(state.Position);

    public override double Violation(
        ExactSolution exact,
        Point p,
        Vector normal,
        (double Potential, double Flux) allowed
    )
    {
        double h = CoefficientAt(p);
        double exchange = h * (exact.PotentialAt(p) - PotentialAt(p));
        return Math.Abs(exchange - exact.Flux(p).Dot(normal))
            - allowed.Flux
            - h * allowed.Potential;
    }

    public override Condition Folded(IFolding folding, Vector normal) =>
        this with
        {
            Exchange = folding.OnFacet(Exchange, normal),
            Ambient = folding.Value(Ambient),
        };

    public override Condition On((double Lower, double Mean, double Upper) coefficient) =>
        coefficient.Lower > Vanishing * coefficient.Upper
            ? this
            : new VanishingRobinCondition(this, coefficient.Mean);

    private static string Negative(double h, string place) =>
        Invariant($"The Robin coefficient is {h:G6}{place}, and must not be negative. ")
        + "In σ·n = h (u − a) the flux σ·n points outwards, so h is positive for heating and "
        + "for cooling alike.";

    private double PositiveCoefficientAt(Point p) =>
        CoefficientAt(p) is > 0 and var h
            ? h
            : throw new ArgumentException(
                $"The Robin coefficient is zero at {p}, on a spot much smaller than the "
                    + "facet there. "
                    + "Name that spot as a boundary part and seal it, or refine the mesh there."
            );

    private string Formula()
    {
        string h = Coefficient.IsConstant ? Coefficient.Description : "h";
        string difference = Ambient switch
        {
            { IsConstant: false } => "(u − a)",
            { Constant: 0 } => "u",
            { Constant: < 0 } => Invariant($"(u + {-Ambient.Constant:G6})"),
            _ => $"(u − {Ambient.Description})",
        };
        string coefficient = Coefficient.IsConstant ? "" : $", h {Coefficient.Description}";
        string ambient = Ambient.IsConstant ? "" : $", a {Ambient.Description}";
        return $"{h} {difference}{coefficient}{ambient}";
    }
}
