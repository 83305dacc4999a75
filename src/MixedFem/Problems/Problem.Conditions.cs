using MixedFem.Problems;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>Sets u on a boundary part to a constant.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not finite.</exception>
    public Problem WithDirichlet(PartName boundary, double value) =>
        With(boundary, new DirichletCondition(ScalarData.Of(value)));

    /// <summary>Sets u on the rest of the boundary to a constant.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not finite.</exception>
    public Problem WithDirichlet(double value) =>
        With(null, new DirichletCondition(ScalarData.Of(value)));

    /// <summary>
    /// Sets u on a boundary part to a plain function of a point. The bound can only sample it.
    /// </summary>
    public Problem WithDirichlet(PartName boundary, Func<Point, double> value) =>
        With(boundary, new DirichletCondition(ScalarData.Of(value)));

    /// <summary>
    /// Sets u on the rest of the boundary to a plain function of a point. The bound can only sample
    /// it.
    /// </summary>
    public Problem WithDirichlet(Func<Point, double> value) =>
        With(null, new DirichletCondition(ScalarData.Of(value)));

    /// <summary>Sets u on a boundary part to a function of x and y.</summary>
    public Problem WithDirichlet(PartName boundary, Func<Jet, Jet, Jet> value) =>
        With(boundary, new DirichletCondition(ScalarData.Of(value)));

    /// <summary>Sets u on the rest of the boundary to a function of x and y.</summary>
    public Problem WithDirichlet(Func<Jet, Jet, Jet> value) =>
        With(null, new DirichletCondition(ScalarData.Of(value)));

    /// <summary>Sets u on a boundary part to a function of x, y and z.</summary>
    public Problem WithDirichlet(PartName boundary, Func<Jet, Jet, Jet, Jet> value) =>
        With(boundary, new DirichletCondition(ScalarData.Of(value)));

    /// <summary>Sets u on the rest of the boundary to a function of x, y and z.</summary>
    public Problem WithDirichlet(Func<Jet, Jet, Jet, Jet> value) =>
        With(null, new DirichletCondition(ScalarData.Of(value)));

    /// <summary>Sets the outward flux σ·n on a boundary part to a constant.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not finite.</exception>
    public Problem WithNormalFlux(PartName boundary, double value) =>
        With(boundary, FluxCondition.Of(ScalarData.Of(value)));

    /// <summary>Sets the outward flux σ·n on the rest of the boundary to a constant.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not finite.</exception>
    public Problem WithNormalFlux(double value) =>
        With(null, FluxCondition.Of(ScalarData.Of(value)));

    /// <summary>
    /// Sets the outward flux σ·n on a boundary part to a plain function of a point.
    /// </summary>
    public Problem WithNormalFlux(PartName boundary, Func<Point, double> value) =>
        With(boundary, FluxCondition.Of(ScalarData.Of(value)));

    /// <summary>
    /// Sets the outward flux σ·n on the rest of the boundary to a plain function of a point.
    /// </summary>
    public Problem WithNormalFlux(Func<Point, double> value) =>
        With(null, FluxCondition.Of(ScalarData.Of(value)));

    /// <summary>Sets the outward flux σ·n on a boundary part to a function of x and y.</summary>
    public Problem WithNormalFlux(PartName boundary, Func<Jet, Jet, Jet> value) =>
        With(boundary, FluxCondition.Of(ScalarData.Of(value)));

    /// <summary>
    /// Sets the outward flux σ·n on the rest of the boundary to a function of x and y.
    /// </summary>
    public Problem WithNormalFlux(Func<Jet, Jet, Jet> value) =>
        With(null, FluxCondition.Of(ScalarData.Of(value)));

    /// <summary>Sets the outward flux σ·n on a boundary part to a function of x, y and z.</summary>
    public Problem WithNormalFlux(PartName boundary, Func<Jet, Jet, Jet, Jet> value) =>
        With(boundary, FluxCondition.Of(ScalarData.Of(value)));

    /// <summary>
    /// Sets the outward flux σ·n on the rest of the boundary to a function of x, y and z.
    /// </summary>
    public Problem WithNormalFlux(Func<Jet, Jet, Jet, Jet> value) =>
        With(null, FluxCondition.Of(ScalarData.Of(value)));
}
