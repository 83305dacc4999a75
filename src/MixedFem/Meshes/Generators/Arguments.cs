namespace MixedFem.Meshes;

/// <summary>Checks of the numbers that describe a shape.</summary>
internal static class Arguments
{
    public static int Count(
        int value,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) =>
        value >= 1
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                Invariant($"{name} must be at least 1, but is {value}.")
            );

    public static void RequirePositive(
        double value,
        [CallerArgumentExpression(nameof(value))] string name = ""
    )
    {
        if (!(value > 0 && double.IsFinite(value)))
            throw new ArgumentOutOfRangeException(
                name,
                Invariant($"{name} must be positive and finite, but is {value}.")
            );
    }

    public static void RequireBox(Point lower, Point upper, int dimension)
    {
        RequireFinite(lower, dimension);
        RequireFinite(upper, dimension);
        if (Enumerable.Range(0, dimension).Any(axis => (upper - lower)[axis] <= 0))
            throw new ArgumentException(
                $"{upper} must exceed {lower} in all {dimension} coordinates.",
                nameof(upper)
            );
    }

    public static void RequireFinite(
        Point point,
        int dimension,
        [CallerArgumentExpression(nameof(point))] string name = ""
    )
    {
        if (!(point.FromOrigin.Length < 1e50))
            throw new ArgumentException(
                $"The coordinates of a point must be finite and below 1e50, but are {point}.",
                name
            );
        if (dimension == 2 && point.Z != 0)
            throw new ArgumentException(
                $"The point {point} is not 2D. Leave out its third coordinate.",
                name
            );
    }
}
