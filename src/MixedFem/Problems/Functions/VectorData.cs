namespace MixedFem.Problems;

/// <summary>A body force, by its three components.</summary>
internal sealed record VectorData(string Description, ScalarData X, ScalarData Y, ScalarData Z)
    : Data(Description)
{
    public static VectorData Zero { get; } = Of(default(Vector));

    public bool IsConstant => X.IsConstant && Y.IsConstant && Z.IsConstant;

    public bool IsZero => X.IsZero && Y.IsZero && Z.IsZero;

    public ScalarData this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public static VectorData Of(Vector value) =>
        new(
            value.ToString(),
            ScalarData.Of(value.X),
            ScalarData.Of(value.Y),
            ScalarData.Of(value.Z)
        )
        {
            Dimension = value.Z == 0 ? 0 : 3,
        };

    public static VectorData Of(Func<Point, Vector> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Of(axis => ScalarData.Of(p => function(p)[axis]));
    }

    public static VectorData Of(Func<Point, (Jet X, Jet Y)> function) =>
        Of(axis =>
            axis == 2
                ? ScalarData.Zero
                : ScalarData.Of(p => axis == 0 ? function(p).X : function(p).Y, 2)
        );

    public static VectorData Of(Func<Point, (Jet X, Jet Y, Jet Z)> function) =>
        Of(axis =>
            ScalarData.Of(
                p =>
                    axis == 0 ? function(p).X
                    : axis == 1 ? function(p).Y
                    : function(p).Z,
                3
            )
        );

    public static VectorData Of(Func<int, ScalarData> component)
    {
        var first = component(0);
        return new(first.Description, first, component(1), component(2))
        {
            Dimension = first.Dimension,
            IsThreadSafe = first.IsThreadSafe,
        };
    }

    public Vector At(Point p) =>
        new(X.At(p, "body force"), Y.At(p, "body force"), Z.At(p, "body force"));
}
