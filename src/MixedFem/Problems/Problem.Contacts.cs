using MixedFem.Problems;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>
    /// Sets R σ·n = [u] on an interface: u drops across it in proportion to the flux. R is a number
    /// or a function, and the number 0 is a perfect contact.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">R is negative, or not finite.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithContactResistance(PartName @interface, double resistance) =>
        Touch(@interface, ScalarData.Of(resistance));

    /// <inheritdoc cref="WithContactResistance(PartName, double)"/>
    public Problem WithContactResistance(PartName @interface, Func<Point, double> resistance) =>
        Touch(@interface, ScalarData.Of(resistance));

    /// <inheritdoc cref="WithContactResistance(PartName, double)"/>
    public Problem WithContactResistance(PartName @interface, Func<Jet, Jet, Jet> resistance) =>
        Touch(@interface, ScalarData.Of(resistance));

    /// <inheritdoc cref="WithContactResistance(PartName, double)"/>
    public Problem WithContactResistance(
        PartName @interface,
        Func<Jet, Jet, Jet, Jet> resistance
    ) => Touch(@interface, ScalarData.Of(resistance));

    /// <summary>
    /// Makes u one unknown constant on a boundary part or an interface: a conductor, a pumped well,
    /// a hollow shaft. Ask for it with <see cref="Goal.MeanPotentialOn"/>.
    /// </summary>
    /// <param name="boundary">
    /// The part. It may have several pieces, which are then connected.
    /// </param>
    /// <param name="outflow">The whole flux ∫ σ·n that leaves the domain through it.</param>
    /// <exception cref="ArgumentOutOfRangeException">The outflow is not finite.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithFloatingPotential(PartName boundary, double outflow = 0) =>
        Changing("floating potential")
            .With(boundary, new FloatingCondition(boundary, ScalarData.Of(outflow).Constant));

    private Problem Touch(PartName part, ScalarData resistance) =>
        resistance.Constant < 0
            ? throw new ArgumentOutOfRangeException(
                nameof(resistance),
                Contact.NotPositive(resistance.Constant, "")
            )
            : Changing("contact resistance")
                .Copy(problem => problem.Contacts = Contacts.With(part, resistance));
}
