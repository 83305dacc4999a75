namespace MixedFem;

/// <summary>What a picture's colours and lines mean. It is set under the picture.</summary>
internal sealed record Key(
    ColourBar? Bar = null,
    LegendItem[][]? Legends = null,
    string? Note = null
);

/// <summary>The choices that all pictures of a mesh share.</summary>
internal sealed record Framing(
    Viewpoint Viewpoint,
    string? Title = null,
    int? Width = null,
    bool HasAxes = true
)
{
    /// <summary>Whether it is one of a strip.</summary>
    public bool IsSmall { get; init; }
}

/// <summary>
/// A figure of something on a mesh: a title, the drawing with its axes, and its key.
/// </summary>
internal abstract class Picture(Framing framing) : Figure(framing.Width)
{
    private protected Mesh Mesh => framing.Viewpoint.Mesh;

    private protected bool IsSmall => framing.IsSmall;

    private protected override double NaturalWidth =>
        framing.Viewpoint.IsWide ? (IsSmall ? 440 : 760) : (IsSmall ? 172 : 430);

    /// <summary>What is drawn, in words.</summary>
    private protected abstract string Subject { get; }

    /// <summary>The pens for the lines between regions, in the order of their use.</summary>
    private protected virtual Pen[] SeamPens => [new(Colour.Charcoal.Faded(0.75), 0.8)];

    public override string ToString() =>
        $"{(framing.Title is null ? "" : framing.Title + ". ")}{Subject}"
        + $"{(framing.Viewpoint.IsZoomed ? $", from {framing.Viewpoint.Lower} to {framing.Viewpoint.Upper}" : "")}"
        + $"{(framing.Viewpoint.Cut is { } cut ? $", cut at {cut}" : "")}.";

    internal override Scene Draw(double width, double density)
    {
        var view = framing.Viewpoint;
        var surface = Surface.Of(view);
        bool hasRulers = framing.HasAxes && Mesh.Dimension == 2;
        bool hasTriad = framing.HasAxes && Mesh.Dimension == 3;
        double right = hasRulers ? 15 : 3;
        double margin = hasTriad ? 44 : 3;
        Camera Fit() => new(view, surface.Extremes, width - margin - right, 0.86 * width);

        // The labels of the y axis depend on its length, and its length on the room that they
        // leave.
        Scale x = new(view.Lower.X, view.Upper.X);
        Scale y = new(view.Lower.Y, view.Upper.Y);
        var rulers = hasRulers ? new Rulers(x, y, Fit().Box.Height) : null;
        margin = Math.Min(width / 2, rulers?.Breadth ?? margin);
        var camera = Fit();
        double left = Math.Round((margin + width - right - camera.Box.Width) / 2);
        double centre = left + camera.Box.Width / 2;

        var scene = new Scene(width);
        scene.Title(framing.Title, centre);
        var box = camera.Box with { Left = left, Top = scene.Head + 7 };
        var canvas = new Canvas(surface, camera, density);
        var key = Paint(canvas);
        DrawLines(canvas);
        scene.Inset(new(box.Left, box.Top), canvas.Scene);
        scene.Height = box.Bottom + (hasRulers ? Rulers.Depth : 5);
        rulers?.Draw(scene, box);
        if (hasTriad)
            Rulers.DrawTriad(scene, view, new(box.Left - 18, box.Bottom - 14));

        key.Bar?.Add(
            scene,
            centre,
            Math.Min(
                Math.Clamp(0.86 * box.Width, 220, 380),
                2 * Math.Min(centre, width - centre) - 24
            )
        );
        foreach (var legend in key.Legends ?? [])
            Legend.Add(scene, legend, centre);
        string?[] notes = [key.Bar?.Note, key.Note, .. framing.HasAxes ? NotesOnView(camera) : []];
        scene.Paragraph(
            string.Join(' ', notes.OfType<string>()),
            Typography.Small,
            Axes.Muted,
            centre
        );
        return scene;
    }

    private protected abstract Key Paint(Canvas canvas);

    /// <summary>Draws what has to lie over the outline.</summary>
    private protected virtual void Finish(Canvas canvas) { }

    private static string?[] NotesOnView(Camera camera) =>
        [
            camera.Viewpoint.Cut is { } cut ? $"Cut at {cut}." : null,
            camera.Stretch > 1 ? Invariant($"y is stretched {camera.Stretch:N0} times.") : null,
            camera.Stretch < 1 ? Invariant($"x is stretched {1 / camera.Stretch:N0} times.") : null,
        ];

    private void DrawLines(Canvas canvas)
    {
        // Regions as fine as the cells would be all seams, and hide the colours.
        foreach (
            var pen in canvas.Surface.Seams.Count < Math.Max(2000, canvas.Surface.FaceCount / 5)
                ? SeamPens
                : []
        )
            canvas.Stroke3D(pen, canvas.Surface.Seams);
        canvas.Stroke3D(new(Colour.Ink.Faded(0.8), 0.9), canvas.Surface.Outline);
        canvas.Stroke3D(new(Palette.Missing, 0.7, Dash: 2.5), canvas.Surface.Ghost);
        Finish(canvas);
    }
}
