namespace MixedFem;

/// <summary>
/// Figures in rows. Those without a chosen width are drawn narrower to fit the page, so their text
/// keeps its size.
/// </summary>
internal sealed class FigureGrid : Figure
{
    private const double PageWidth = 920;
    private const double Gap = 14;

    private readonly Figure[][] rows;
    private readonly string? title;

    public FigureGrid(
        int columns,
        IEnumerable<Figure> figures,
        string? title = null,
        int? width = null
    )
        : base(width)
    {
        this.title = title;
        ArgumentOutOfRangeException.ThrowIfLessThan(columns, 1);
        ArgumentNullException.ThrowIfNull(figures);
        rows = [.. figures.Chunk(columns)];
        if (rows.Length == 0 || rows.Any(row => row.Contains(null)))
            throw new ArgumentException("Give at least one figure, and no null.", nameof(figures));
    }

    internal override double LeastWidth =>
        Widest(figure => figure.ChosenWidth ?? figure.LeastWidth);

    private protected override double NaturalWidth =>
        Math.Max(LeastWidth, Math.Min(PageWidth, Widest(figure => figure.Width)));

    public override string ToString() =>
        (title is null ? "" : title + ".\n") + string.Join('\n', rows.SelectMany(row => row));

    internal override Scene Draw(double width, double density)
    {
        // One factor for all rows keeps the columns under each other.
        double factor = rows.Where(row => row.Any(figure => figure.ChosenWidth is null))
            .Select(row =>
                (width - Sum(row, figure => figure.ChosenWidth ?? 0)) / row.Sum(FreeWidth)
            )
            .DefaultIfEmpty(1)
            .Min();
        double WidthOf(Figure figure) =>
            figure.ChosenWidth ?? Math.Max(figure.LeastWidth, Math.Floor(factor * figure.Width));

        var scene = new Scene(Widest(WidthOf));
        scene.Title(title, scene.Width / 2);
        foreach (var row in rows)
        {
            Vector corner = new(0, Math.Ceiling(scene.Height) + (row == rows[0] ? 0 : Gap));
            var parts = Array.ConvertAll(row, figure => figure.Draw(WidthOf(figure), density));
            foreach (var part in parts)
            {
                double drop = parts.Max(other => other.Head) - part.Head;
                scene.Inset(corner + new Vector(0, drop), part);
                scene.Height = Math.Max(scene.Height, corner.Y + drop + part.Height);
                corner += new Vector(part.Width + Gap, 0);
            }
        }

        return scene;
    }

    private static double FreeWidth(Figure figure) => figure.ChosenWidth is null ? figure.Width : 0;

    private static double Sum(Figure[] row, Func<Figure, double> width) =>
        row.Sum(width) + Gap * (row.Length - 1);

    private double Widest(Func<Figure, double> width) => rows.Max(row => Sum(row, width));
}
