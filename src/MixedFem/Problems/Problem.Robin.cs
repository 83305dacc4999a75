using MixedFem.Problems;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>
    /// Sets σ·n = h (u − a) on a boundary part: convection to a fluid, a surface resistance 1/h, a
    /// leaky bed. Both h and a may be numbers or functions.
    /// </summary>
    /// <param name="boundary">The part.</param>
    /// <param name="coefficient">h, which is 0 or more. Zero seals the side.</param>
    /// <param name="ambient">a, the potential outside.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// h is negative, or a number is not finite.
    /// </exception>
    /// <remarks>A function is checked when the problem is solved.</remarks>
    public Problem WithRobin(PartName boundary, double coefficient, double ambient) =>
        With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(PartName boundary, double coefficient, Func<Point, double> ambient) =>
        With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(PartName boundary, Func<Point, double> coefficient, double ambient) =>
        With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(
        PartName boundary,
        Func<Point, double> coefficient,
        Func<Point, double> ambient
    ) => With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(PartName boundary, double coefficient, Func<Jet, Jet, Jet> ambient) =>
        With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(PartName boundary, Func<Jet, Jet, Jet> coefficient, double ambient) =>
        With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(
        PartName boundary,
        Func<Jet, Jet, Jet> coefficient,
        Func<Jet, Jet, Jet> ambient
    ) => With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(
        PartName boundary,
        Func<Point, double> coefficient,
        Func<Jet, Jet, Jet> ambient
    ) => With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(
        PartName boundary,
        Func<Jet, Jet, Jet> coefficient,
        Func<Point, double> ambient
    ) => With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(
        PartName boundary,
        double coefficient,
        Func<Jet, Jet, Jet, Jet> ambient
    ) => With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(
        PartName boundary,
        Func<Jet, Jet, Jet, Jet> coefficient,
        double ambient
    ) => With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(
        PartName boundary,
        Func<Jet, Jet, Jet, Jet> coefficient,
        Func<Jet, Jet, Jet, Jet> ambient
    ) => With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(
        PartName boundary,
        Func<Point, double> coefficient,
        Func<Jet, Jet, Jet, Jet> ambient
    ) => With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(PartName, double, double)"/>
    public Problem WithRobin(
        PartName boundary,
        Func<Jet, Jet, Jet, Jet> coefficient,
        Func<Point, double> ambient
    ) => With(boundary, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <summary>
    /// Sets σ·n = h (u − a) on the rest of the boundary: convection to a fluid, a surface
    /// resistance 1/h, a leaky bed. Both h and a may be numbers or functions.
    /// </summary>
    /// <param name="coefficient">h, which is 0 or more. Zero seals the side.</param>
    /// <param name="ambient">a, the potential outside.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// h is negative, or a number is not finite.
    /// </exception>
    /// <remarks>A function is checked when the problem is solved.</remarks>
    public Problem WithRobin(double coefficient, double ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(double coefficient, Func<Point, double> ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(Func<Point, double> coefficient, double ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(Func<Point, double> coefficient, Func<Point, double> ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(double coefficient, Func<Jet, Jet, Jet> ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(Func<Jet, Jet, Jet> coefficient, double ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(Func<Jet, Jet, Jet> coefficient, Func<Jet, Jet, Jet> ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(Func<Point, double> coefficient, Func<Jet, Jet, Jet> ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(Func<Jet, Jet, Jet> coefficient, Func<Point, double> ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(double coefficient, Func<Jet, Jet, Jet, Jet> ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(Func<Jet, Jet, Jet, Jet> coefficient, double ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(
        Func<Jet, Jet, Jet, Jet> coefficient,
        Func<Jet, Jet, Jet, Jet> ambient
    ) => With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(Func<Point, double> coefficient, Func<Jet, Jet, Jet, Jet> ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));

    /// <inheritdoc cref="WithRobin(double, double)"/>
    public Problem WithRobin(Func<Jet, Jet, Jet, Jet> coefficient, Func<Point, double> ambient) =>
        With(null, RobinCondition.Of(ScalarData.Of(coefficient), ScalarData.Of(ambient)));
}
