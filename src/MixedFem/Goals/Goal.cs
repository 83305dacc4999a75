using MixedFem.Goals;
using MixedFem.Problems;

namespace MixedFem;

/// <summary>
/// A number to ask of a problem, such as a heat loss or a temperature. <c>Problem.Enclose</c> finds
/// two bounds that hold it between them. Goals can be added, subtracted and scaled.
/// </summary>
public sealed class Goal
{
    private readonly (double Factor, Quantity Quantity)[] terms;

    private Goal(Quantity quantity)
        : this(quantity.Name, [(1, quantity)]) { }

    private Goal(string name, (double, Quantity)[] terms)
    {
        Name = name;
        this.terms = terms;
    }

    /// <summary>
    /// The energy ∫ K⁻¹σ·σ + c u², plus ∫ h (u − a)² on Robin facets and ∫ [u]² / R on contacts.
    /// </summary>
    public static Goal Energy { get; } = new(new Energy());

    /// <summary>Its name in enclosures, tables and legends.</summary>
    public string Name { get; }

    /// <summary>The flux ∫ σ·n that leaves through a boundary part.</summary>
    public static Goal FluxThrough(PartName boundary) => new(new BoundaryFlux(boundary));

    /// <summary>
    /// The flux from one region into another. Cells that are in both count as the first.
    /// </summary>
    public static Goal FluxThrough(PartName fromRegion, PartName toRegion) =>
        new(new RegionFlux(fromRegion, toRegion));

    /// <summary>The potential at a point of the domain or of its boundary.</summary>
    /// <exception cref="ArgumentException">A coordinate is not finite.</exception>
    public static Goal PotentialAt(Point point) =>
        double.IsFinite(point.FromOrigin.Length)
            ? new(new PointValue(point))
            : throw new ArgumentException(
                $"The point is {point}. Give finite coordinates.",
                nameof(point)
            );

    /// <summary>The mean of the potential over the whole domain.</summary>
    public static Goal MeanPotential() => new(new Mean("mean potential", null, default));

    /// <summary>The mean of the potential over a region.</summary>
    public static Goal MeanPotential(PartName region) =>
        new(new Mean("mean potential", region, default));

    /// <summary>
    /// The mean of the potential over a boundary part or an interface. Where u jumps, it is that of
    /// both sides.
    /// </summary>
    public static Goal MeanPotentialOn(PartName boundary) => new(new MeanOnFacets(boundary));

    /// <summary>
    /// The mean over the whole domain of the flux's component along a direction, whose length does
    /// not count.
    /// </summary>
    /// <exception cref="ArgumentException">The direction is zero, or not finite.</exception>
    public static Goal MeanFlux(Vector direction) => MeanFluxIn(null, direction);

    /// <summary>
    /// The mean over a region of the flux's component along a direction, whose length does not
    /// count.
    /// </summary>
    /// <exception cref="ArgumentException">The direction is zero, or not finite.</exception>
    public static Goal MeanFlux(Vector direction, PartName region) => MeanFluxIn(region, direction);

    /// <summary>∫ w u over the whole domain, for a weight that is a function of x and y.</summary>
    public static Goal WeightedIntegral(Func<Jet, Jet, Jet> weight) =>
        new(new WeightedIntegral(ScalarData.Of(weight), null));

    /// <summary>∫ w u over a region, for a weight that is a function of x and y.</summary>
    public static Goal WeightedIntegral(Func<Jet, Jet, Jet> weight, PartName region) =>
        new(new WeightedIntegral(ScalarData.Of(weight), region));

    /// <summary>
    /// ∫ w u over the whole domain, for a weight that is a function of x, y and z.
    /// </summary>
    public static Goal WeightedIntegral(Func<Jet, Jet, Jet, Jet> weight) =>
        new(new WeightedIntegral(ScalarData.Of(weight), null));

    /// <summary>∫ w u over a region, for a weight that is a function of x, y and z.</summary>
    public static Goal WeightedIntegral(Func<Jet, Jet, Jet, Jet> weight, PartName region) =>
        new(new WeightedIntegral(ScalarData.Of(weight), region));

    /// <summary>
    /// ∫ w u over the whole domain, for a weight that is a plain function of a point.
    /// </summary>
    public static Goal WeightedIntegral(Func<Point, double> weight) =>
        new(new WeightedIntegral(ScalarData.Of(weight), null));

    /// <summary>∫ w u over a region, for a weight that is a plain function of a point.</summary>
    public static Goal WeightedIntegral(Func<Point, double> weight, PartName region) =>
        new(new WeightedIntegral(ScalarData.Of(weight), region));

    /// <summary>
    /// The sum, which has one adjoint problem, and so tighter bounds than its parts give.
    /// </summary>
    public static Goal operator +(Goal a, Goal b) =>
        new($"{Required(a).Name} + {Required(b).Name}", [.. a.terms, .. b.terms]);

    /// <summary>
    /// The difference, which has one adjoint problem, and so tighter bounds than its parts give.
    /// </summary>
    public static Goal operator -(Goal a, Goal b) =>
        new($"{Required(a).Name} − {Required(b).Operand}", [.. a.terms, .. b.Times(-1)]);

    /// <summary>The opposite, such as an inflow.</summary>
    public static Goal operator -(Goal a) => new($"−{Required(a).Operand}", a.Times(-1));

    /// <summary>A multiple.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The factor is not finite.</exception>
    public static Goal operator *(double factor, Goal a) =>
        new(Invariant($"{factor:G6} × {Required(a).Operand}"), a.Times(factor));

    /// <summary>A multiple.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The factor is not finite.</exception>
    public static Goal operator *(Goal a, double factor) => factor * a;

    /// <summary>A fraction.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The divisor is zero.</exception>
    public static Goal operator /(Goal a, double divisor) =>
        new(Invariant($"{Required(a).Operand} / {divisor:G6}"), a.Times(1 / divisor));

    /// <summary>The same goal under another name, such as "heat loss".</summary>
    /// <exception cref="ArgumentException">The name is empty.</exception>
    public Goal Named(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(name, terms);
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    /// <summary>The points whose potential it asks for.</summary>
    internal IEnumerable<Point> Points =>
        terms.Select(term => term.Quantity).OfType<PointValue>().Select(value => value.Point);

    internal IEnumerable<int> CellsToRefine(ProblemData data) =>
        terms.SelectMany(term => term.Quantity.CellsToRefine(data));

    internal Functional On(Solution solution)
    {
        var functional = new Functional(solution);
        foreach (var (factor, quantity) in terms)
            quantity.AddTo(functional, factor);
        return functional;
    }

    private string Operand => terms.Length > 1 ? $"({Name})" : Name;

    private static Goal Required(Goal goal) =>
        goal ?? throw new ArgumentNullException(nameof(goal));

    private static Goal MeanFluxIn(PartName? region, Vector direction) =>
        direction.Length is > 0 and < double.PositiveInfinity
            ? new(new Mean($"mean flux along {direction}", region, direction / direction.Length))
            : throw new ArgumentException(
                $"The direction is {direction}. Give a finite vector that is not zero.",
                nameof(direction)
            );

    private (double, Quantity)[] Times(double factor) =>
        double.IsFinite(factor)
            ? Array.ConvertAll(terms, term => (factor * term.Factor, term.Quantity))
            : throw new ArgumentOutOfRangeException(
                nameof(factor),
                Invariant($"The goal would be multiplied by {factor}. Scale it by a finite number.")
            );
}
