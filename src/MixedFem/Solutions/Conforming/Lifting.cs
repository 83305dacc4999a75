namespace MixedFem.Solutions;

/// <summary>
/// A piecewise polynomial s cannot equal general boundary data. A lifting is a continuous function
/// L that makes up the difference, so that s + L has the Dirichlet values.
/// </summary>
internal abstract class Lifting(int cellCount)
{
    /// <summary>On each cell, a bound on its energy norm.</summary>
    public double[] Norms { get; } = new double[cellCount];

    /// <summary>What in the Dirichlet data stands in the way of a guarantee, if anything.</summary>
    public string? Obstacle { get; protected init; }

    public IEnumerable<string> Assumptions { get; protected init; } = [];

    /// <summary>Its value on a Robin facet.</summary>
    public abstract double Trace(FacetPoint e);
}
