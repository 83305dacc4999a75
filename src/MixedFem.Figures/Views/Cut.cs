namespace MixedFem;

/// <summary>
/// A plane through a mesh of tetrahedra. A figure takes away the side that faces the viewer, to
/// show the inside.
/// </summary>
/// <param name="Through">A point in 2D.</param>
/// <param name="Normal">A vector at right angles to it, of any length.</param>
public readonly record struct Cut(Point Through, Vector Normal)
{
    /// <summary>
    /// Shows the outside of a field, which would otherwise be cut through its middle.
    /// </summary>
    public static Cut None => default;

    /// <summary>The plane where x has this value.</summary>
    public static Cut X(double x) => new(new(x, 0, 0), new(1, 0, 0));

    /// <summary>The plane where y has this value.</summary>
    public static Cut Y(double y) => new(new(0, y, 0), new(0, 1, 0));

    /// <summary>The plane where z has this value.</summary>
    public static Cut Z(double z) => new(new(0, 0, z), new(0, 0, 1));

    /// <summary>The plane in words, such as "z = 0.5".</summary>
    public override string ToString() =>
        Normal switch
        {
            (0, 0, 0) => "no cut",
            (_, 0, 0) => Invariant($"x = {Through.X:G8}"),
            (0, _, 0) => Invariant($"y = {Through.Y:G8}"),
            (0, 0, _) => Invariant($"z = {Through.Z:G8}"),
            _ => $"the plane through {Through} with normal {Normal}",
        };
}
