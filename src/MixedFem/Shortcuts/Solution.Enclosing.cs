using MixedFem.Goals;

namespace MixedFem;

public sealed partial class Solution
{
    /// <summary>
    /// Two numbers that hold the exact energy between them, from the guaranteed bound: (38) of
    /// Ainsworth. The energy is that of <see cref="Goal.Energy"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The element is virtual, or a point source makes the energy infinite.
    /// </exception>
    public Enclosure EnergyEnclosure() =>
        Estimator.Guaranteed.Estimate(this).Energy ?? throw Goals.Energy.Infinite();

    /// <summary>
    /// Bounds a goal from both sides on this solution's mesh, with its element. That takes another
    /// solve. Cells next to a point are divided first if they are too coarse for it.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A name is unknown, a point is outside the mesh, or the element is virtual.
    /// </exception>
    public Enclosure Enclose(Goal goal)
    {
        ArgumentNullException.ThrowIfNull(goal);
        return GoalStep.On(Problem, Mesh, [goal], Element, Solver).Bounds[0].Enclosure;
    }
}
