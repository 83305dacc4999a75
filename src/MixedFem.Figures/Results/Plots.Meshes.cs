using System.Collections;

namespace MixedFem;

/// <summary>The figures of meshes and results, with their options.</summary>
public static partial class Plots
{
    /// <summary>Draws a mesh with its regions and boundary parts.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="title">The line above the figure.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="marked">Cells to highlight, such as those that a marking chose.</param>
    /// <param name="window">
    /// The part to zoom into: (left, right, bottom, top), or <see cref="Window.Around"/>.
    /// </param>
    /// <param name="cut">In 3D, a plane to look inside at, such as <c>Cut.Z(0.5)</c>.</param>
    /// <param name="from">In 3D, the direction from the mesh to the viewer.</param>
    /// <param name="axes">Whether the axes are drawn.</param>
    /// <param name="parts">
    /// Whether the boundary parts and interfaces are coloured. They never are beside marked cells.
    /// </param>
    /// <exception cref="ArgumentException">An option does not fit the mesh.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static Figure Plot(
        this Mesh mesh,
        string? title = null,
        int? width = null,
        IEnumerable<int>? marked = null,
        Window? window = null,
        Cut? cut = null,
        Vector? from = null,
        bool axes = true,
        bool parts = true
    ) =>
        new MeshPicture(
            new(new(mesh, window, cut, from), title, width, axes),
            marked,
            showsParts: parts && marked is null
        );

    /// <summary>Draws one value for each cell of a mesh.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="values">Numbers of any type, in the order of the cells.</param>
    /// <param name="name">The label of the colour bar.</param>
    /// <param name="title">The line above the figure.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="range">The ends of the colour bar, if it is not to fit the values.</param>
    /// <param name="log">Whether the colour bar is logarithmic.</param>
    /// <param name="window">
    /// The part to zoom into: (left, right, bottom, top), or <see cref="Window.Around"/>.
    /// </param>
    /// <param name="cut">
    /// In 3D, the plane to look inside at. Without one it is the middle; <see cref="Cut.None"/>
    /// shows the outside.
    /// </param>
    /// <param name="from">In 3D, the direction from the mesh to the viewer.</param>
    /// <param name="edges">Whether the edges of the cells are drawn.</param>
    /// <param name="axes">Whether the axes are drawn.</param>
    /// <exception cref="ArgumentException">
    /// The values are not one number for each cell, or an option does not fit.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static Figure PlotCells(
        this Mesh mesh,
        IEnumerable values,
        string name = "",
        string? title = null,
        int? width = null,
        (double Low, double High)? range = null,
        bool log = false,
        Window? window = null,
        Cut? cut = null,
        Vector? from = null,
        bool edges = true,
        bool axes = true
    )
    {
        var framing = new Framing(
            new(mesh, window, cut, from, cutByDefault: true),
            title,
            width,
            axes
        );
        double[] numbers = Numbers.From(values, nameof(values));
        return numbers.Length == mesh.CellCount
            ? new CellPicture(
                framing,
                numbers,
                ColourBar.For(
                    name ?? "",
                    ColourMap.Potential,
                    numbers,
                    log,
                    Scale.Chosen(range, log)
                ),
                edges
            )
            : throw new ArgumentException(
                $"The mesh has {Numbers.Count(mesh.CellCount, "cell")}, and there are {Numbers.Count(numbers.Length)} values. "
                    + "Give one for each cell of this mesh.",
                nameof(values)
            );
    }
}
