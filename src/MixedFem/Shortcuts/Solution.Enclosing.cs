namespace MixedFem;

public sealed partial class Solution
{
    /// <summary>
    /// Two numbers that hold the exact energy between them, from the guaranteed bound: (38) of
    /// Ainsworth. The energy is ∫ K∇u·∇u, plus ∫ h (u − a)² on Robin facets.
    /// </summary>
    /// <exception cref="ArgumentException">The element is virtual.</exception>
    public Enclosure EnergyEnclosure() => Estimator.Guaranteed.Estimate(this).Energy!;
}
