namespace MixedFem.Problems;

/// <summary>
/// The matrix of the means of w μᵢ μⱼ over a facet, for a weight w and the facet's basis μ.
/// </summary>
internal delegate double[] FacetGram(Func<Point, double> weight);

/// <summary>A point of a boundary facet, with the discrete flux that leaves there.</summary>
/// <param name="Position">The point.</param>
/// <param name="Normal">The outward unit normal n.</param>
/// <param name="NormalFlux">σ_h·n.</param>
/// <param name="MeanNormalFlux">Its mean over the facet.</param>
internal readonly record struct BoundaryState(
    Point Position,
    Vector Normal,
    double NormalFlux,
    double MeanNormalFlux
);

/// <summary>
/// A kind of boundary condition. Each is a case of σ·n = q + h (u − a): a flux condition has h = 0,
/// and a Dirichlet condition is the limit of a large h, with a = g. A kind overrides its own part
/// of the matrix, of the load and of the bound.
/// </summary>
internal abstract record Condition
{
    /// <summary>The two sides of its equation, as a problem's display shows them.</summary>
    public abstract (string Quantity, string Value) Equation { get; }

    public abstract IEnumerable<ScalarData> Data { get; }

    /// <summary>Whether its data are taken from the exact solution.</summary>
    public bool IsExact { get; init; }

    public abstract bool IsConstant { get; }

    // The matrix.

    /// <summary>Whether the multipliers are given, and so are no unknowns.</summary>
    public virtual bool FixesPotential => false;

    /// <summary>Whether adding a constant to u would violate it.</summary>
    public virtual bool FixesLevel => false;

    /// <summary>Whether it has a coefficient h, and with that a part of the energy.</summary>
    public bool HasCoefficient => Coefficient is not null;

    /// <summary>h.</summary>
    public virtual double CoefficientAt(Point p) => 0;

    /// <summary>
    /// H, over the facet's measure: the moments of σ_h·n are those of q plus H (λ − a). Null where
    /// there is none.
    /// </summary>
    public virtual double[]? Matrix(FacetGram gram) => null;

    // The load.

    /// <summary>g or a, if there is one.</summary>
    public virtual ScalarData? Potential => null;

    /// <summary>g or a.</summary>
    public virtual double PotentialAt(Point p) => 0;

    /// <summary>q, if that is a constant.</summary>
    public virtual double? ConstantOutflow => 0;

    /// <summary>q.</summary>
    public virtual double OutflowAt(Point p, Vector normal) => 0;

    /// <summary>
    /// The same part of the matrix with other data, as an adjoint problem has it.
    /// </summary>
    public abstract Condition WithData(ScalarData potential, ScalarData outflow);

    // The bound.

    /// <summary>h, if there is one.</summary>
    public virtual ScalarData? Coefficient => null;

    /// <summary>Whether the bound integrates 1/h.</summary>
    public virtual bool DividesByCoefficient => false;

    /// <summary>
    /// The formula of q, where the first direction is the normal; null for plain code.
    /// </summary>
    public virtual Formula? OutflowOn(Tape tape) => tape.Constant(ConstantOutflow ?? 0);

    /// <summary>Whether <see cref="FluxResidual"/> can be more than rounding.</summary>
    public virtual bool LeavesFluxResidual => false;

    /// <summary>
    /// The u − a that goes with the discrete flux. Its energy is h times its square.
    /// </summary>
    public virtual double Excess(in BoundaryState state) => 0;

    /// <summary>What the condition lets out beyond σ_h·n. Its mean on a facet is zero.</summary>
    public virtual double FluxResidual(in BoundaryState state) => 0;

    /// <summary>
    /// By how much an exact solution violates it, less what is allowed of u and of σ.
    /// </summary>
    public abstract double Violation(
        ExactSolution exact,
        Point p,
        Vector normal,
        (double Potential, double Flux) allowed
    );

    /// <summary>
    /// The same condition with a weight, or on the chord of a curved facet with this normal.
    /// </summary>
    public abstract Condition Folded(IFolding folding, Vector normal);

    /// <summary>The kind that serves on a facet on which h varies like this.</summary>
    public virtual Condition On((double Lower, double Mean, double Upper) coefficient) => this;
}
