using MixedFem.Problems;

namespace MixedFem;

public sealed partial class Problem
{
    /// <summary>
    /// Sets b in σ = −K(∇u − b) in a region, as a vector or a function: gravity ρg, or a magnet's
    /// remanence turned by a right angle.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A component is not finite.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithBodyForce(PartName region, Vector b) => With(region, VectorData.Of(b));

    /// <inheritdoc cref="WithBodyForce(PartName, Vector)"/>
    public Problem WithBodyForce(PartName region, Func<Point, Vector> b) =>
        With(region, VectorData.Of(b));

    /// <inheritdoc cref="WithBodyForce(PartName, Vector)"/>
    public Problem WithBodyForce(PartName region, Func<Jet, Jet, (Jet X, Jet Y)> b) =>
        With(region, VectorData.Of(Jet.OfPoint(b)));

    /// <inheritdoc cref="WithBodyForce(PartName, Vector)"/>
    public Problem WithBodyForce(PartName region, Func<Jet, Jet, Jet, (Jet X, Jet Y, Jet Z)> b) =>
        With(region, VectorData.Of(Jet.OfPoint(b)));

    /// <summary>
    /// Sets b in σ = −K(∇u − b) outside the named regions, as a vector or a function.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A component is not finite.</exception>
    /// <exception cref="InvalidOperationException">The problem is manufactured.</exception>
    public Problem WithBodyForce(Vector b) => With(null, VectorData.Of(b));

    /// <inheritdoc cref="WithBodyForce(Vector)"/>
    public Problem WithBodyForce(Func<Point, Vector> b) => With(null, VectorData.Of(b));

    /// <inheritdoc cref="WithBodyForce(Vector)"/>
    public Problem WithBodyForce(Func<Jet, Jet, (Jet X, Jet Y)> b) =>
        With(null, VectorData.Of(Jet.OfPoint(b)));

    /// <inheritdoc cref="WithBodyForce(Vector)"/>
    public Problem WithBodyForce(Func<Jet, Jet, Jet, (Jet X, Jet Y, Jet Z)> b) =>
        With(null, VectorData.Of(Jet.OfPoint(b)));

    private Problem With(PartName? region, VectorData b) =>
        Changing("body force").Copy(problem => problem.Forces = Forces.With(region, b));
}
