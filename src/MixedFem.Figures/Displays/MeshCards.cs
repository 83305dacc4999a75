namespace MixedFem;

/// <summary>The displays of what exists before a solve.</summary>
internal static class MeshCards
{
    public static Card Of(Mesh mesh) =>
        new Card(
            $"Mesh of {Cells(mesh)}",
            $"{Numbers.Count(mesh.VertexCount)} vertices",
            Numbers.Count(mesh.FacetCount, "facet"),
            $"{(mesh.Dimension == 2 ? "area" : "volume")} {Numbers.Short(mesh.Measure)}",
            $"h = {Numbers.Short(mesh.LargestDiameter, 3)}",
            $"smallest {(mesh.Dimension == 2 ? "" : "dihedral ")}angle {Numbers.Short(mesh.SmallestAngle, 3)}°",
            mesh.IsPeriodic
                ? $"periodic: {string.Join(", ", mesh.Periods.Select(period => $"{period.First} ↔ {period.Second}"))}"
                : null
        )
            .With(FigureOf(mesh))
            .WithWarnings(mesh.Warnings)
            .WithNote(
                mesh.Notes.Except(mesh.Warnings).ToArray() is [_, ..] remarks
                    ? string.Join(' ', remarks)
                    : null
            )
            .WithNote(mesh.CellData.Count == 0 ? null : $"{mesh.CellData}.");

    /// <summary>
    /// The coarsest mesh shows the solid, and the planes that any mesh of it follows.
    /// </summary>
    public static Card Of(Boxes boxes)
    {
        var card = new Card(boxes.ToString());
        try
        {
            return card.With(FigureOf(boxes.Triangulate(double.MaxValue)));
        }
        catch (MeshException unfinished)
        {
            return card.WithWarning(unfinished.Message);
        }
    }

    public static Card Of(CellArray array)
    {
        const int MostShown = 3;
        Figure[] figures =
        [
            .. Enumerable
                .Range(0, Math.Min(array.Components, MostShown))
                .Select(i => array.Components == 1 ? array : array.Component(i))
                .Select(part => array.Mesh.PlotCells(part, part.Name)),
        ];
        return new Card(array.ToString()).With(Figure.Row(figures));
    }

    public static Card Of(IReadOnlyDictionary<string, CellArray> arrays) =>
        arrays
            .Values.Take(20)
            .Aggregate(new Card(Numbers.Count(arrays.Count, "cell array")), (card, array) =>
                card.WithText($"{array}")
            );

    public static Card Of(Problem problem)
    {
        var rows = problem.Describe();
        Column[] columns =
        [
            Column.Of("data", rows.Select(row => $"{row.Quantity} = {row.Value}")),
            Column.Of("where", rows.Select(row => row.Where)),
            Column.Of("set by", rows.Select(row => row.IsDefault ? "default" : "you")),
        ];
        return new Card(
            string.Join(",\u2002", problem.Equations),
            problem.HasExactSolution ? "with a known exact solution" : null
        ).With(new Table(null, columns));
    }

    public static Card Of(Example example) =>
        new Card(example.Name).With(Of(example.Problem)).With(Of(example.Mesh));

    public static Card Of(Outline outline) =>
        Outlines([new(outline, LayerKind.Region)], outline.ToString());

    public static Card Of(Domain domain) => Outlines(domain.Layers, domain.ToString());

    public static string Cells(Mesh mesh) => $"{Numbers.Count(mesh.CellCount)} {mesh.CellKind}";

    private static Card Outlines(IReadOnlyList<Layer> layers, string description) =>
        layers[0].Outline.Sides.IsEmpty
            ? new(description)
            : new Card().With(new OutlinePicture(layers, description));

    /// <summary>
    /// A solid is also seen from behind if it has boundary parts, and cut open if it has several
    /// regions.
    /// </summary>
    private static Figure FigureOf(Mesh mesh)
    {
        List<Figure> views = [mesh.Plot()];
        if (mesh.Dimension == 3 && mesh.Unglued.Boundaries.Count > 0)
            views.Add(mesh.Plot(from: -Viewpoint.UsualDirection));
        if (mesh.Dimension == 3 && mesh.Regions.Count > 1)
            views.Add(new MeshPicture(new(new(mesh, cutByDefault: true))));
        return Figure.Row(views);
    }
}
