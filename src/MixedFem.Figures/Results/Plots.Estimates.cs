namespace MixedFem;

public static partial class Plots
{
    /// <summary>
    /// Draws the indicators on a logarithmic scale, and where they are known the true cell errors
    /// on the same scale.
    /// </summary>
    /// <param name="estimate">The estimate.</param>
    /// <param name="title">The line above the figure.</param>
    /// <param name="width">In pixels, of all panels together.</param>
    /// <param name="range">The ends of the colour bar, if it is not to fit the values.</param>
    /// <param name="term">The name of one term, to draw it alone.</param>
    /// <param name="errors">
    /// Whether the true errors are drawn where they are known. They take about as long as a solve.
    /// </param>
    /// <param name="window">
    /// The part to zoom into: (left, right, bottom, top), or <see cref="Window.Around"/>.
    /// </param>
    /// <param name="cut">
    /// In 3D, the plane to look inside at: the middle unless given. <see cref="Cut.None"/> shows
    /// the outside.
    /// </param>
    /// <param name="from">In 3D, the direction from the mesh to the viewer.</param>
    /// <param name="edges">Whether the edges of the cells are drawn.</param>
    /// <param name="axes">Whether the axes are drawn.</param>
    /// <exception cref="ArgumentException">
    /// An option does not fit the mesh, or the range is empty.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    /// <exception cref="KeyNotFoundException">There is no such term.</exception>
    public static Figure Plot(
        this Estimate estimate,
        string? title = null,
        int? width = null,
        (double Low, double High)? range = null,
        string? term = null,
        bool errors = true,
        Window? window = null,
        Cut? cut = null,
        Vector? from = null,
        bool edges = true,
        bool axes = true
    )
    {
        ArgumentNullException.ThrowIfNull(estimate);
        var framing = new Framing(
            new(estimate.Solution.Mesh, window, cut, from, cutByDefault: true),
            HasAxes: axes
        );
        string name = term is null ? "indicator" : $"indicator of {term}";
        double[] indicators = [.. term is null ? estimate.Indicators : estimate[term].Indicators];
        if (!errors || term is not null || estimate.CellErrors is not { } cellErrors)
            return Indicators(
                framing with
                {
                    Title = title,
                    Width = width,
                },
                name,
                indicators,
                Scale.Chosen(range, true),
                edges
            );
        var shared = Scale.Chosen(range, true) ?? IndicatorScale([.. indicators, .. cellErrors]);
        return Panels(
            framing,
            title,
            width,
            Indicators(framing, name, indicators, shared, edges),
            Indicators(framing, "true error", [.. cellErrors], shared, edges)
        );
    }

    internal static Figure Indicators(
        Framing framing,
        string name,
        double[] values,
        Scale? scale = null,
        bool edges = true
    ) =>
        new CellPicture(
            framing,
            values,
            ColourBar.For(name, ColourMap.Indicator, values, true, scale ?? IndicatorScale(values)),
            edges
        );

    /// <summary>
    /// The largest values matter. A few that happen to be near zero must not take the colours from
    /// them.
    /// </summary>
    private static Scale IndicatorScale(double[] values)
    {
        if (!Array.Exists(values, value => value > 0))
            return new(0, 1);
        var whole = Scale.Holding(values, isLog: true);
        double low = Math.Max(ColourBar.Quantile(values, 0.01), 1e-6 * whole.High);
        return low > whole.Low && low < whole.High / 2 ? whole with { Low = low } : whole;
    }
}
