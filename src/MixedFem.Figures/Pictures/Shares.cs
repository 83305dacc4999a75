namespace MixedFem;

/// <summary>
/// A bar for each term of an estimate, as long as its share in the sum of their squares.
/// </summary>
internal sealed class Shares(IReadOnlyList<EstimateTerm> terms) : Figure(null)
{
    private const double RowHeight = 36;

    internal override double LeastWidth => 220;

    private protected override double NaturalWidth => 260;

    /// <summary>
    /// Each term is scaled first, since its square may be too small or too large for a double.
    /// </summary>
    public static double[] Of(IReadOnlyList<EstimateTerm> terms)
    {
        double largest = terms.Select(term => term.Total).DefaultIfEmpty().Max();
        double[] squares =
        [
            .. terms.Select(term => term.Total == 0 ? 0 : Math.Pow(term.Total / largest, 2)),
        ];
        return Array.ConvertAll(squares, square => square == 0 ? 0 : square / squares.Sum());
    }

    public override string ToString() =>
        "Terms: "
        + string.Join(
            "; ",
            terms.Zip(Of(terms), (term, share) =>
                $"{term.Name} {Numbers.Short(term.Total)} ({Percent(share)})"
            )
        );

    internal override Scene Draw(double width, double density)
    {
        var scene = new Scene(width);
        double length = width - 60;
        foreach (var (term, share) in terms.Zip(Of(terms)))
        {
            string value = Numbers.Short(term.Total);
            var track = new Box(4, scene.Height + 23, length, 9);
            double room = length - 6 - Typography.Width(value, Typography.Small);
            scene.Text(
                new(track.Left, track.Top - 5),
                Typography.Shorten(term.Name, Typography.Label, room)
            );
            scene.Text(
                new(track.Right, track.Top - 5),
                value,
                Anchor.End,
                Typography.Small,
                Axes.Muted
            );
            scene.Polygon(Colour.Ink.Faded(0.1), track.Corners);
            scene.Polygon(
                ColourMap.Indicator.At(0.52),
                (track with { Width = share * length }).Corners
            );
            scene.Text(new(width - 4, track.Bottom), Percent(share), Anchor.End);
            scene.Height += RowHeight;
        }

        scene.Height += 4;
        scene.Paragraph("terms and shares of the square", Typography.Small, Axes.Muted, width / 2);
        return scene;
    }

    private static string Percent(double share) =>
        share is > 0 and < 0.0005 ? "< 0.1%" : Numbers.Format(100 * share, "F1") + "%";
}
