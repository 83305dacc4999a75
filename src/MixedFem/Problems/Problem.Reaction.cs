using MixedFem.Problems;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>
    /// Sets c in div σ + c u = f in a region, as a number or a function: a fin's loss, an aquifer's
    /// leakage, the 1/Δt of a step in time.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">c is negative, or not finite.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithReaction(PartName region, double c) => React(region, ScalarData.Of(c));

    /// <inheritdoc cref="WithReaction(PartName, double)"/>
    public Problem WithReaction(PartName region, Func<Point, double> c) =>
        React(region, ScalarData.Of(c));

    /// <inheritdoc cref="WithReaction(PartName, double)"/>
    public Problem WithReaction(PartName region, Func<Jet, Jet, Jet> c) =>
        React(region, ScalarData.Of(c));

    /// <inheritdoc cref="WithReaction(PartName, double)"/>
    public Problem WithReaction(PartName region, Func<Jet, Jet, Jet, Jet> c) =>
        React(region, ScalarData.Of(c));

    /// <summary>
    /// Sets c in div σ + c u = f outside the named regions, as a number or a function.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">c is negative, or not finite.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithReaction(double c) => React(null, ScalarData.Of(c));

    /// <inheritdoc cref="WithReaction(double)"/>
    public Problem WithReaction(Func<Point, double> c) => React(null, ScalarData.Of(c));

    /// <inheritdoc cref="WithReaction(double)"/>
    public Problem WithReaction(Func<Jet, Jet, Jet> c) => React(null, ScalarData.Of(c));

    /// <inheritdoc cref="WithReaction(double)"/>
    public Problem WithReaction(Func<Jet, Jet, Jet, Jet> c) => React(null, ScalarData.Of(c));

    private Problem React(PartName? region, ScalarData c)
    {
        if (c.Constant < 0)
            throw new ArgumentOutOfRangeException(nameof(c), Reaction.Negative(c.Constant, ""));
        return Changing("reaction").Copy(problem => problem.Reactions = Reactions.With(region, c));
    }
}
