namespace MixedFem;

/// <summary>
/// The magnitude of a vector field, under streamlines in 2D and under arrows in 3D.
/// </summary>
internal sealed class FluxPicture(
    Framing framing,
    Colouring colouring,
    VectorField flux,
    bool arrows
) : Picture(framing)
{
    private bool HasArrows => arrows || Mesh.Dimension == 3;

    private protected override string Subject =>
        $"The {colouring.Name} in colours, with {(HasArrows ? "arrows" : "streamlines")}, on {MeshCards.Cells(Mesh)}";

    private protected override Pen[] SeamPens => Colouring.SeamPens;

    private protected override Key Paint(Canvas canvas)
    {
        var raster = canvas.Raster;
        double[] sizes = raster.Sample((point, cell) => flux.At(point, cell).Length);
        var bar = ColourBar.For(
            colouring.Name,
            ColourMap.Flux,
            sizes,
            colouring.IsLog,
            colouring.Scale
        );
        if (colouring.Scale is null)
            bar = bar with { Scale = WithoutPeaks(sizes, bar) };
        colouring.Paint(canvas, sizes, bar);

        // The direction of a flux at the level of rounding means nothing.
        bool Flows(int pixel) => pixel >= 0 && sizes[pixel] > 1e-12 * bar.Most;
        Pen PenAt(Vector place) => new(canvas.ColourAt(place).Contrasting.Faded(0.78), 0.8);
        double spacing = Math.Clamp(
            Math.Sqrt(canvas.Camera.Box.Width * canvas.Camera.Box.Height) / 17,
            12,
            24
        );
        if (HasArrows)
            DrawArrows(canvas, Flows, spacing, PenAt);
        else
            DrawStreamlines(canvas, Flows, spacing, PenAt);
        return new(bar);
    }

    /// <summary>
    /// A singularity would take the whole scale for a few pixels. The bar's pointed end shows that
    /// it goes on.
    /// </summary>
    private static Scale WithoutPeaks(double[] sizes, ColourBar bar)
    {
        if (bar.Scale.IsLog)
            return bar.Scale with { Low = Math.Max(bar.Scale.Low, 1e-6 * bar.Scale.High) };
        double usual = ColourBar.Quantile(sizes, 0.995);
        return bar.Most == 0
            ? new(0, 1)
            : new Scale(0, usual > 0 && bar.Most > 1.5 * usual ? 1.1 * usual : bar.Most).Snapped();
    }

    private void DrawArrows(
        Canvas canvas,
        Func<int, bool> flows,
        double spacing,
        Func<Vector, Pen> penAt
    )
    {
        var places = Streamlines
            .Lattice(canvas.Camera.Box, spacing)
            .Where(place => flows(canvas.Raster.PixelAt(place)));
        foreach (var alike in places.GroupBy(penAt))
        {
            // All arrows are equally long in 3D, so a short one points towards the viewer or away.
            List<Segment> shafts = [];
            foreach (var place in alike)
            {
                var direction = canvas.Camera.Direction(
                    canvas.Raster.Sample<Vector>(flux.At, canvas.Raster.PixelAt(place))
                );
                var half = 0.38 * spacing / direction.Length * direction with { Z = 0 };
                bool IsOnMesh(Vector end) =>
                    canvas.Raster.PixelAt(end) is >= 0 and var pixel
                    && canvas.Raster.Faces[pixel] >= 0;
                if (half.Length > 0.5 && IsOnMesh(place - half) && IsOnMesh(place + half))
                    shafts.Add(new(place - half, place + half));
            }

            canvas.Scene.Lines(
                alike.Key,
                [.. shafts.Select(shaft => new[] { shaft.From, shaft.At(0.8) })]
            );
            canvas.Scene.Polygons(
                alike.Key.Colour,
                [.. shafts.Select(shaft => Polylines.ArrowHead(shaft.To, shaft.To - shaft.From, 5))]
            );
        }
    }

    private void DrawStreamlines(
        Canvas canvas,
        Func<int, bool> flows,
        double spacing,
        Func<Vector, Pen> penAt
    )
    {
        Vector? Direction(Vector place)
        {
            int pixel = canvas.Raster.PixelAt(place);
            var direction = flows(pixel)
                ? canvas.Camera.Direction(canvas.Raster.Sample<Vector>(flux.At, pixel))
                : default;
            return direction.Length > 0 ? direction / direction.Length : null;
        }

        var lines = new Streamlines(Direction, canvas.Camera.Box, spacing).Trace();
        foreach (
            var alike in lines.SelectMany(Segment.Along).GroupBy(segment => penAt(segment.From))
        )
            canvas.Stroke(alike.Key, [.. alike]);

        const int StepsBetweenHeads = 110;
        var heads =
            from line in lines
            let count = 1 + line.Count / StepsBetweenHeads
            from head in Enumerable.Range(0, count)
            let at = line.Count * (2 * head + 1) / (2 * count)
            group Polylines.ArrowHead(line[at + 2], line[at + 2] - line[at - 2], 6.5) by penAt(
                line[at]
            ).Colour;
        foreach (var alike in heads)
            canvas.Scene.Polygons(alike.Key, [.. alike]);
    }
}
