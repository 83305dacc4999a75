namespace MixedFem;

internal enum SeriesKind
{
    Line,
    Band,

    /// <summary>A horizontal line across the whole plot, at the one value in Y.</summary>
    Level,
}

/// <summary>
/// Something named in a line plot. Its style picks a colour and a marker; a band reaches from Y to
/// Upper.
/// </summary>
internal sealed record Series(
    SeriesKind Kind,
    string Name,
    double[] X,
    double[] Y,
    int Style,
    bool Dashed = false
)
{
    public double[] Upper { get; init; } = [];

    /// <summary>The slopes of the triangles that stand beside this series.</summary>
    public double[] Slopes { get; init; } = [];

    public Colour Colour => Kind == SeriesKind.Level ? Axes.Muted : Palette.Series(Style);

    /// <summary>Markers shrink as they crowd, and then go.</summary>
    public double MarkerRadius =>
        Kind != SeriesKind.Line
            ? 0
            : X.Length switch
            {
                <= 16 => 3.2,
                <= 40 => 2.4,
                <= 80 => 1.7,
                _ => 0,
            };

    /// <summary>
    /// The runs of neighbouring points that the scales can show. A band without an upper end is
    /// open to the top.
    /// </summary>
    public List<int[]> Stretches(Scale x, Scale y)
    {
        List<List<int>> stretches =
        [
            [],
        ];
        for (int i = 0; i < X.Length; i++)
        {
            if (x.CanShow(X[i]) && (Kind == SeriesKind.Band ? Y[i] <= Upper[i] : y.CanShow(Y[i])))
                stretches[^1].Add(i);
            else if (stretches[^1].Count > 0)
                stretches.Add([]);
        }

        return
        [
            .. stretches.Where(stretch => stretch.Count > 0).Select(stretch => stretch.ToArray()),
        ];
    }
}
