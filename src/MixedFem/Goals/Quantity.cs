using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>One of the quantities that goals are sums of.</summary>
/// <param name="name">Its name in an enclosure.</param>
internal abstract class Quantity(string name)
{
    public string Name => name;

    /// <summary>
    /// The cells that are too coarse for its weights to be written down. Throws if it makes no
    /// sense on the mesh.
    /// </summary>
    public abstract IEnumerable<int> CellsToRefine(ProblemData data);

    /// <summary>Adds a multiple of its weights.</summary>
    public abstract void AddTo(Functional functional, double factor);
}
