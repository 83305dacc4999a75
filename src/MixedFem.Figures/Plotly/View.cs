using Plotly.NET;

namespace MixedFem;

/// <summary>
/// A way to put the patches of a mesh into a Plotly figure: flat, or in a scene that rotates.
/// </summary>
internal abstract class View
{
    public static View Of(Mesh mesh, IReadOnlyList<Patch> patches) =>
        mesh.Dimension == 2 ? new FlatView() : new SceneView(patches);

    /// <summary>Patches of one colour, with their edges, under a name in the legend.</summary>
    public abstract IEnumerable<Trace> Named(
        IReadOnlyList<Patch> patches,
        string name,
        Colour colour
    );

    /// <summary>Patches coloured by a value, which is asked with a point and a cell.</summary>
    public abstract IEnumerable<Trace> Shaded(
        IReadOnlyList<Patch> patches,
        Func<Point, int, double> value,
        Shading shading,
        bool edges
    );

    /// <summary>
    /// Adds the view's axes, between a share of the figure's width and its right side.
    /// </summary>
    public abstract Layout Arrange(Layout layout, double left = 0);

    /// <summary>
    /// A hover template. It takes the name from its trace, since a name written into it could be
    /// read as a field.
    /// </summary>
    protected static string CellLabel(string name) =>
        name == "" ? "cell %{customdata}" : "cell %{customdata}, %{fullData.name}";

    /// <summary>One coordinate of the patches' outlines, with a gap after each.</summary>
    protected static double?[] Outlines(
        IEnumerable<Patch> patches,
        Func<Point, double> coordinate
    ) =>
        [
            .. patches.SelectMany(patch =>
                patch
                    .Outline.Append(patch.Corners[0])
                    .Select(corner => (double?)patch.Rounded(coordinate(corner)))
                    .Append(null)
            ),
        ];
}
