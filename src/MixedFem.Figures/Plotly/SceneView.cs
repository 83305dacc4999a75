using Plotly.NET;

namespace MixedFem;

/// <summary>
/// Triangles in 3D: the surface of a mesh, or the graph of a function on the plane.
/// </summary>
internal sealed class SceneView : View
{
    private readonly string? height;
    private readonly Point origin;
    private readonly Vector extent;

    /// <param name="patches">All that the scene will hold.</param>
    /// <param name="height">The name of the value, if it is to be the third coordinate.</param>
    public SceneView(IReadOnlyList<Patch> patches, string? height = null)
    {
        (double Origin, double Extent) Along(Func<Point, double> coordinate)
        {
            var all = patches.SelectMany(patch => patch.Outline).Select(coordinate);
            double low = all.Min();
            double length = all.Max() - low;
            double unit = Math.Pow(10, Numbers.Exponent(length));
            // WebGL has single precision, so a mesh far from the origin is moved, and its axes say
            // so.
            return (
                length > 0 && Math.Abs(low) > 100 * length ? unit * Math.Floor(low / unit) : 0,
                length
            );
        }

        var x = Along(point => point.X);
        var y = Along(point => point.Y);
        var z = Along(point => point.Z);
        this.height = height;
        origin = new(x.Origin, y.Origin, z.Origin);
        extent = new(x.Extent, y.Extent, z.Extent);
    }

    public override IEnumerable<Trace> Named(
        IReadOnlyList<Patch> patches,
        string name,
        Colour colour
    ) =>
        [
            Surface(patches, out var corners)
                .With(
                    new
                    {
                        color = colour.Hex,
                        name = PlotlyHtml.Text(name),
                        showlegend = name != "",
                        legendgroup = name,
                        customdata = corners.ConvertAll(corner => corner.Patch.Cell),
                        hovertemplate = CellLabel(name) + "<extra></extra>",
                    }
                ),
            Edges(patches).With(new { legendgroup = name }),
        ];

    public override IEnumerable<Trace> Shaded(
        IReadOnlyList<Patch> patches,
        Func<Point, int, double> value,
        Shading shading,
        bool edges
    )
    {
        var surface = Surface(patches, out var corners);
        var values = corners.ConvertAll(corner => value(corner.Point, corner.Patch.Cell));
        if (height is not null)
            surface.With(new { z = values.ConvertAll(shading.Rounded) });
        yield return surface.With(
            new
            {
                intensity = values.ConvertAll(shading.Place),
                coloraxis = "coloraxis",
                customdata = values.ConvertAll(shading.Rounded),
                hovertemplate = $"{shading.HoverLabel}<br>at (%{{x}}, %{{y}}{(height is null ? ", %{z}" : "")})<extra></extra>",
            }
        );
        if (edges)
            yield return Edges(patches);
    }

    public override Layout Arrange(Layout layout, double left = 0)
    {
        static object Axis(string name, double shift) =>
            PlotlyObjects
                .Axis(
                    shift == 0
                        ? name
                        : Invariant($"{name} {(shift > 0 ? '−' : '+')} {Math.Abs(shift):G12}")
                )
                .With(
                    new
                    {
                        showbackground = false,
                        showspikes = false,
                        gridcolor = PlotlyObjects.Grey,
                        nticks = 6,
                    }
                );

        var shape = extent / Math.Max(extent.X, Math.Max(extent.Y, extent.Z));
        var eye = height is null
            ? new
            {
                x = 1.6,
                y = 1.35,
                z = 1.1,
            }
            : new
            {
                x = -0.9,
                y = -1.45,
                z = 0.85,
            };
        double[] domain = [left, 1];
        return layout.With(
            new
            {
                scene = new Plotly.NET.LayoutObjects.Scene().With(
                    new
                    {
                        xaxis = Axis("x", origin.X),
                        yaxis = Axis("y", origin.Y),
                        zaxis = Axis(height ?? "z", origin.Z),
                        aspectmode = "manual",
                        aspectratio = new
                        {
                            x = shape.X,
                            y = shape.Y,
                            z = height is null ? shape.Z : 0.6,
                        },
                        camera = new { eye, center = new { z = -0.15 } },
                        domain = new { x = domain },
                    }
                ),
            }
        );
    }

    /// <summary>
    /// Corners are shared inside a cell only, so that a field can jump between cells.
    /// </summary>
    private Trace3D Surface(
        IReadOnlyList<Patch> patches,
        out List<(Patch Patch, Point Point)> corners
    )
    {
        Dictionary<(int, Point), int> numbers = [];
        List<int>[] indices =
        [
            [],
            [],
            [],
        ];
        corners = [];
        foreach (
            var triangle in patches.SelectMany(patch =>
                patch.Curve is null ? [patch] : patch.Triangles(1)
            )
        )
        {
            foreach (var (place, point) in triangle.Corners.Index())
            {
                if (numbers.TryAdd((triangle.Cell, point), corners.Count))
                    corners.Add((triangle, point));
                indices[place].Add(numbers[(triangle.Cell, point)]);
            }
        }

        return new Trace3D("mesh3d").With(
            new
            {
                x = corners.ConvertAll(corner => corner.Patch.Rounded(corner.Point.X - origin.X)),
                y = corners.ConvertAll(corner => corner.Patch.Rounded(corner.Point.Y - origin.Y)),
                z = corners.ConvertAll(corner => corner.Patch.Rounded(corner.Point.Z - origin.Z)),
                i = indices[0],
                j = indices[1],
                k = indices[2],
                flatshading = true,
                // Plotly's default epsilon takes the normal of a small triangle for zero.
                lighting = new
                {
                    ambient = 0.8,
                    diffuse = 0.3,
                    specular = 0,
                    fresnel = 0,
                    facenormalsepsilon = 0,
                },
            }
        );
    }

    private Trace3D Edges(IReadOnlyList<Patch> patches) =>
        new Trace3D("scatter3d").With(
            new
            {
                x = Outlines(patches, point => point.X - origin.X),
                y = Outlines(patches, point => point.Y - origin.Y),
                z = Outlines(patches, point => point.Z - origin.Z),
                mode = "lines",
                line = new Line().With(new { color = "#3c424c", width = 1.5 }),
                hoverinfo = "skip",
                showlegend = false,
            }
        );
}
