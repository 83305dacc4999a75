using MixedFem.Problems;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>
    /// Sets f in a region to a field of an earlier solution, or a multiple of one.
    /// </summary>
    /// <remarks>
    /// On the field's own mesh, and on those refined from it, straight cells integrate it exactly.
    /// </remarks>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithSource(PartName region, ScalarField field) =>
        With(region, InheritedField.Of(field));

    /// <summary>
    /// Sets f outside the named regions to a field of an earlier solution. An implicit step in time
    /// is <c>WithReaction(1 / dt).WithSource(last.Potential / dt)</c>.
    /// </summary>
    /// <remarks>
    /// On the field's own mesh, and on those refined from it, straight cells integrate it exactly.
    /// </remarks>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithSource(ScalarField field) => With(null, InheritedField.Of(field));

    /// <summary>Sets f in a region to a constant.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not finite.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithSource(PartName region, double value) => With(region, ScalarData.Of(value));

    /// <summary>Sets f outside the named regions to a constant.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not finite.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithSource(double value) => With(null, ScalarData.Of(value));

    /// <summary>Sets f in a region to a plain function of a point.</summary>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithSource(PartName region, Func<Point, double> value) =>
        With(region, ScalarData.Of(value));

    /// <summary>Sets f outside the named regions to a plain function of a point.</summary>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithSource(Func<Point, double> value) => With(null, ScalarData.Of(value));

    /// <summary>Sets f in a region to a function of x and y.</summary>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithSource(PartName region, Func<Jet, Jet, Jet> value) =>
        With(region, ScalarData.Of(value));

    /// <summary>Sets f outside the named regions to a function of x and y.</summary>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithSource(Func<Jet, Jet, Jet> value) => With(null, ScalarData.Of(value));

    /// <summary>Sets f in a region to a function of x, y and z.</summary>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithSource(PartName region, Func<Jet, Jet, Jet, Jet> value) =>
        With(region, ScalarData.Of(value));

    /// <summary>Sets f outside the named regions to a function of x, y and z.</summary>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithSource(Func<Jet, Jet, Jet, Jet> value) => With(null, ScalarData.Of(value));
}
