using System.Collections.Immutable;

namespace MixedFem;

public sealed partial class Problem
{
    internal ImmutableList<(Point Place, double Rate)> PointSources { get; private set; } = [];

    internal bool IsAxisymmetric { get; private set; }

    /// <summary>
    /// Adds a source at a point: a well, a wire or a charge. It may lie on an interface, or on a
    /// side or corner with a flux condition. The potential there and the energy are infinite. The
    /// error bound, and <see cref="Solution.Energy"/>, are those of the regular part.
    /// </summary>
    /// <param name="point">
    /// The place. In an axisymmetric problem, one off the axis is a ring.
    /// </param>
    /// <param name="rate">
    /// The whole flux that it gives to the domain. A pumped well has a negative one.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A coordinate or the rate is not finite.
    /// </exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithPointSource(Point point, double rate)
    {
        if (!double.IsFinite(point.FromOrigin.Length + rate))
            throw new ArgumentOutOfRangeException(
                double.IsFinite(rate) ? nameof(point) : nameof(rate),
                Invariant($"The point source is {rate} at {point}. Give finite numbers.")
            );
        return Changing("source")
            .Copy(problem =>
                problem.PointSources = rate == 0 ? PointSources : PointSources.Add((point, rate))
            );
    }

    /// <summary>
    /// Turns a 2D mesh about its y axis, with x as the radius. Fluxes, means and energies are those
    /// of the whole solid. The axis needs no condition, and one that is set there is passed over.
    /// </summary>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem Axisymmetric() =>
        Changing("geometry").Copy(problem => problem.IsAxisymmetric = true);
}
