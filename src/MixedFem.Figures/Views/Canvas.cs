namespace MixedFem;

/// <summary>
/// One drawing of a mesh, from back to front. What is small is drawn as vectors, and the rest goes
/// into one bitmap, so the size of the drawing has a bound whatever the mesh.
/// </summary>
internal sealed class Canvas
{
    private readonly Vector[] onPage;
    private readonly double density;
    private Bitmap? bitmap;

    /// <summary>How many more points the vectors may have.</summary>
    private double allowance;

    public Canvas(Surface surface, Camera camera, double density)
    {
        Surface = surface;
        Camera = camera;
        this.density = density;
        onPage = Array.ConvertAll(surface.Positions, camera.ToPage);
        Scene = new(camera.Box.Width) { Height = camera.Box.Height };
        allowance = 600 + camera.Box.Width * camera.Box.Height * Math.Pow(density, 4) / 440;
    }

    public Surface Surface { get; }

    public Camera Camera { get; }

    public Scene Scene { get; }

    public Raster Raster => field ??= new(Surface, Camera, onPage, density);

    /// <summary>
    /// Gives each face one colour. Returns how many cells are smaller than a pixel, and compete for
    /// one by rank.
    /// </summary>
    public int PaintFaces(Func<int, Colour> colourOf, Func<int, double> rankOf, Edges? edges)
    {
        if (Surface.Owners is null && FewFacesInView() is { } few)
        {
            DrawAsVectors(few, colourOf, edges);
            return 0;
        }

        int[] shown = [.. Raster.Faces];
        foreach (int face in Raster.Missed)
        {
            int pixel = Raster.PixelAt(Middle(face));
            if (pixel >= 0 && (shown[pixel] < 0 || rankOf(face) > rankOf(shown[pixel])))
                shown[pixel] = face;
        }

        PaintPixels(pixel => shown[pixel] < 0 ? default : colourOf(shown[pixel]), edges);
        return Raster.Missed.Count;
    }

    public void PaintPixels(Func<int, Colour> colourOf, Edges? edges)
    {
        var raster = Raster;
        float[]? darkness = edges?.Darkness(Surface, onPage, raster, Camera.Box);
        double[]? light = Surface.Owners?.Select(owner => Light(owner.Normal)).ToArray();
        Scene.Image(Camera.Box, bitmap = new(raster.Width, raster.Height));
        Loops.For(raster.Faces.Length, (start, end) =>
        {
            for (int pixel = start; pixel < end; pixel++)
            {
                var colour = colourOf(pixel);
                if (light is not null && raster.Faces[pixel] >= 0)
                    colour = colour.Shaded(light[raster.Faces[pixel]]);
                if (colour.A > 0 && darkness?[pixel] > 0)
                    colour = colour.Towards(Edges.ColourOn(colour), darkness[pixel]);
                bitmap.Pixels[pixel] = colour.Packed;
            }
        });
    }

    /// <summary>The colour that was painted at a place.</summary>
    public Colour ColourAt(Vector place) =>
        Colour.Unpack(bitmap!.Pixels[Math.Max(0, Raster.PixelAt(place))]);

    /// <summary>Draws what can be seen of lines in the mesh's own space.</summary>
    public void Stroke3D(Pen pen, IEnumerable<Segment> lines)
    {
        var inView = lines.Select(line =>
            new Segment(Camera.ToPage(line.From), Camera.ToPage(line.To)).Within(
                Camera.Box.Grown(0.01)
            )
        );
        Stroke(
            pen,
            [
                .. Surface.Owners is null
                    ? inView.OfType<Segment>()
                    : inView.OfType<Segment>().SelectMany(Unhidden),
            ]
        );
    }

    public void Stroke(Pen pen, List<Segment> segments)
    {
        var lines =
            bitmap is null || segments.Count < 10 * allowance ? Polylines.Join(segments) : null;
        if (bitmap is null || lines?.Sum(line => line.Length + 1) <= allowance)
        {
            allowance -= lines!.Sum(line => line.Length + 1);
            Scene.Lines(pen, lines!);
            return;
        }

        var colour = pen.Colour.IsInk ? Colour.Charcoal : pen.Colour;
        void Cover(int pixel, double share) =>
            bitmap.Pixels[pixel] = Colour
                .Unpack(bitmap.Pixels[pixel])
                .Towards(colour, Math.Min(1, share) * pen.Colour.A / 255)
                .Packed;

        // Hidden parts are gone already, and a line without a nearness is hidden by nothing.
        foreach (var (start, end) in segments)
            Edges.Trace(Raster, new(start with { Z = double.NaN }, end), pen.Width, Cover);
    }

    /// <summary>
    /// From above the viewer's left shoulder, and soft, so that colours can still be read off the
    /// bar.
    /// </summary>
    private double Light(Vector normal)
    {
        var view = Camera.Viewpoint;
        double facing = normal.Dot(0.72 * view.Towards + 0.5 * view.Up - 0.48 * view.Right);
        return Math.Round(32 * Math.Clamp(0.82 + 0.27 * facing, 0.74, 1)) / 32;
    }

    private Vector Middle(int face)
    {
        Vector sum = default;
        foreach (int corner in Surface.CornersOf(face))
            sum += onPage[corner];
        return sum / Surface.CornersOf(face).Length;
    }

    private IEnumerable<Segment> Unhidden(Segment line)
    {
        int steps = 1 + (int)((line.To - line.From) with { Z = 0 }).Length;
        Vector Flat(int step) =>
            (step == steps ? line.To : line.At((double)step / steps)) with
            {
                Z = 0,
            };
        for (int step = 0, start = 0; step <= steps; step++)
        {
            if (step < steps && Raster.Shows(line.At((step + 0.5) / steps)))
                continue;
            if (step - start > Math.Min(2, steps - 1)) // A shorter stub is a hidden line that peeps out at a rim.
                yield return new(Flat(start), Flat(step));
            start = step + 1;
        }
    }

    /// <summary>
    /// The faces that reach into the picture, unless there are too many for vectors.
    /// </summary>
    private List<int>? FewFacesInView()
    {
        var box = Camera.Box;
        List<int> faces = [];
        for (int face = 0, corners = 0; face < Surface.FaceCount; face++)
        {
            int beyond = 0b1111;
            foreach (int corner in Surface.CornersOf(face))
            {
                var (x, y, _) = onPage[corner];
                beyond &=
                    (x < 0 ? 1 : 0)
                    | (x > box.Width ? 2 : 0)
                    | (y < 0 ? 4 : 0)
                    | (y > box.Height ? 8 : 0);
            }

            if (beyond != 0)
                continue;
            faces.Add(face);
            if ((corners += Surface.CornersOf(face).Length) > allowance)
                return null;
        }

        return faces;
    }

    private void DrawAsVectors(List<int> faces, Func<int, Colour> colourOf, Edges? edges)
    {
        Vector[] Polygon(int face) =>
            Array.ConvertAll(Surface.CornersOf(face).ToArray(), corner => onPage[corner]);
        foreach (var alike in faces.GroupBy(colourOf))
        {
            // The pen closes the hairline that smoothing leaves between neighbours.
            var clipped = alike
                .Select(face => Polylines.Clip(Polygon(face), Camera.Box))
                .Where(polygon => polygon.Length > 0);
            Scene.Polygons(alike.Key, [.. clipped], new(alike.Key, 0.4));
        }

        if (edges is null)
            return;
        double WidthOf(int face) =>
            Math.Ceiling(10 * Edges.Width(Surface.SizeOf(face, onPage))) / 10;
        foreach (
            var alike in faces.GroupBy(face => new Pen(
                Edges.ColourOn(colourOf(face)).Faded(edges.Opacity),
                WidthOf(face)
            ))
        )
        {
            var sides = alike
                .Select(Polygon)
                .SelectMany(polygon => Segment.Along([.. polygon, polygon[0]]))
                .Where(Edges.Owns);
            Stroke(alike.Key, [.. sides.Select(side => side.Within(Camera.Box)).OfType<Segment>()]);
        }
    }
}
