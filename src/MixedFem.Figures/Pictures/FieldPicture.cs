namespace MixedFem;

/// <summary>
/// How a field is coloured. Without a scale of the user's, one is fitted to what is seen.
/// </summary>
internal sealed record Colouring(string Name, bool IsLog, Scale? Scale, bool ShowsEdges)
{
    /// <summary>
    /// Dashed in two colours, so that a line between regions shows on any colour and is not taken
    /// for a contour.
    /// </summary>
    public static Pen[] SeamPens =>
        [new(Colour.White.Faded(0.7), 1), new(Colour.Charcoal.Faded(0.85), 1, Dash: 3)];

    public Edges? Edges => ShowsEdges ? Edges.OverValues : null;

    public void Paint(Canvas canvas, double[] values, ColourBar bar)
    {
        int[] faces = canvas.Raster.Faces;
        canvas.PaintPixels(
            pixel => faces[pixel] < 0 ? default : bar.ColourOf(values[pixel]),
            Edges
        );
    }
}

/// <summary>
/// A scalar field, drawn inside each cell. The field may be computed only when it is drawn.
/// </summary>
internal sealed class FieldPicture(
    Framing framing,
    Colouring colouring,
    Func<ScalarField> getField,
    bool hasContours
) : Picture(framing)
{
    private protected override string Subject =>
        $"The {colouring.Name} in colours, on {MeshCards.Cells(Mesh)}";

    private protected override Pen[] SeamPens => Colouring.SeamPens;

    private protected override Key Paint(Canvas canvas)
    {
        var field = getField();
        double[] values = canvas.Raster.Sample(field.At);
        var bar = ColourBar.For(
            colouring.Name,
            ColourMap.Potential,
            values,
            colouring.IsLog,
            colouring.Scale
        );
        if (field.Singular is not null && colouring is { Scale: null, IsLog: false })
            bar = bar.WithoutPoles(values);
        colouring.Paint(canvas, values, bar);
        if (!hasContours || bar.Note is not null)
            return new(bar);

        double[] levels = Contours.Levels(bar.Scale);
        double[] smooth =
            field.Degree > 0 ? values : canvas.Raster.Sample(new Smoothing(Mesh, field.At).At);
        var lines = Contours.Trace(canvas.Raster, smooth, levels);
        for (int level = 0; level < levels.Length; level++)
            canvas.Stroke(bar.PenAt(levels[level]), lines[level]);
        string? note = field.Degree > 0 ? null : "The contours follow the means at the vertices.";
        return new(bar with { Levels = levels }, Note: note);
    }
}
