namespace MixedFem;

/// <summary>
/// The part of a domain that a figure zooms into. A tuple (left, right, bottom, top) is read as
/// one.
/// </summary>
/// <param name="Lower">The corner with the smallest coordinates.</param>
/// <param name="Upper">The corner with the largest coordinates.</param>
public readonly record struct Window(Point Lower, Point Upper)
{
    /// <summary>The square or cube that reaches this far from a point along each axis.</summary>
    public static Window Around(Point centre, double reach) =>
        new(centre - new Vector(reach, reach, reach), centre + new Vector(reach, reach, reach));

    /// <summary>The window between these values of x and of y, at any z.</summary>
    public static implicit operator Window(
        (double Left, double Right, double Bottom, double Top) sides
    ) =>
        new(
            new(sides.Left, sides.Bottom, double.NegativeInfinity),
            new(sides.Right, sides.Top, double.PositiveInfinity)
        );
}
