namespace MixedFem;

public static partial class Plots
{
    /// <summary>
    /// Draws the potential with its contours, beside the flux with its streamlines.
    /// </summary>
    /// <param name="solution">The solution.</param>
    /// <param name="title">The line above the figure.</param>
    /// <param name="width">In pixels, of both panels together.</param>
    /// <param name="range">
    /// The ends of the potential's colour bar. To set the flux's, plot <see cref="Solution.Flux"/>.
    /// </param>
    /// <param name="window">
    /// The part to zoom into: (left, right, bottom, top), or <see cref="Window.Around"/>.
    /// </param>
    /// <param name="cut">
    /// In 3D, the plane to look inside at: the middle unless given. <see cref="Cut.None"/> shows
    /// the outside.
    /// </param>
    /// <param name="from">In 3D, the direction from the mesh to the viewer.</param>
    /// <param name="edges">Whether the edges of the cells are drawn.</param>
    /// <param name="axes">Whether the axes are drawn.</param>
    /// <exception cref="ArgumentException">
    /// An option does not fit the mesh, or the range is empty.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static Figure Plot(
        this Solution solution,
        string? title = null,
        int? width = null,
        (double Low, double High)? range = null,
        Window? window = null,
        Cut? cut = null,
        Vector? from = null,
        bool edges = false,
        bool axes = true
    )
    {
        ArgumentNullException.ThrowIfNull(solution);
        var framing = new Framing(
            new(solution.Mesh, window, cut, from, cutByDefault: true),
            HasAxes: axes
        );
        bool isSmooth =
            solution.Element.HasPolynomialFlux && Effort.AllowsContinuousPotential(solution);
        string name = isSmooth ? "continuous potential" : "potential uₕ";
        var colouring = new Colouring(name, IsLog: false, Scale.Chosen(range, isLog: false), edges);
        return Panels(
            framing,
            title,
            width,
            new FieldPicture(
                framing,
                colouring,
                () => isSmooth ? solution.ContinuousPotential : solution.Potential,
                true
            ),
            new FluxPicture(
                framing,
                new("flux |σₕ|", false, null, edges),
                solution.Flux,
                arrows: false
            )
        );
    }

    /// <summary>Draws a scalar field, as it varies inside each cell, with its contours.</summary>
    /// <param name="field">The field.</param>
    /// <param name="title">The line above the figure.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="range">The ends of the colour bar, if it is not to fit the values.</param>
    /// <param name="log">Whether the colour bar is logarithmic.</param>
    /// <param name="window">
    /// The part to zoom into: (left, right, bottom, top), or <see cref="Window.Around"/>.
    /// </param>
    /// <param name="cut">
    /// In 3D, the plane to look inside at: the middle unless given. <see cref="Cut.None"/> shows
    /// the outside.
    /// </param>
    /// <param name="from">In 3D, the direction from the mesh to the viewer.</param>
    /// <param name="contours">
    /// Whether contours are drawn; by default from degree 1 on. At degree 0 they follow the means
    /// at the vertices.
    /// </param>
    /// <param name="edges">Whether the edges of the cells are drawn.</param>
    /// <param name="axes">Whether the axes are drawn.</param>
    /// <param name="name">The label of the colour bar, if not the field's own name.</param>
    /// <exception cref="ArgumentException">
    /// An option does not fit the mesh, or the range is empty.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static Figure Plot(
        this ScalarField field,
        string? title = null,
        int? width = null,
        (double Low, double High)? range = null,
        bool log = false,
        Window? window = null,
        Cut? cut = null,
        Vector? from = null,
        bool? contours = null,
        bool edges = false,
        bool axes = true,
        string? name = null
    )
    {
        ArgumentNullException.ThrowIfNull(field);
        return new FieldPicture(
            new(new(field.Mesh, window, cut, from, cutByDefault: true), title, width, axes),
            new(name ?? field.Name, log, Scale.Chosen(range, log), edges),
            () => field,
            contours ?? field.Degree > 0
        );
    }

    /// <summary>
    /// Draws the magnitude of a vector field, with streamlines in 2D and arrows in 3D.
    /// </summary>
    /// <param name="field">The field.</param>
    /// <param name="title">The line above the figure.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="range">
    /// The ends of the colour bar. Without it, the peak at a singularity is left beyond its pointed
    /// end.
    /// </param>
    /// <param name="log">Whether the colour bar is logarithmic.</param>
    /// <param name="window">
    /// The part to zoom into: (left, right, bottom, top), or <see cref="Window.Around"/>.
    /// </param>
    /// <param name="cut">
    /// In 3D, the plane to look inside at: the middle unless given. <see cref="Cut.None"/> shows
    /// the outside.
    /// </param>
    /// <param name="from">In 3D, the direction from the mesh to the viewer.</param>
    /// <param name="arrows">Whether arrows take the place of streamlines in 2D too.</param>
    /// <param name="edges">Whether the edges of the cells are drawn.</param>
    /// <param name="axes">Whether the axes are drawn.</param>
    /// <param name="name">The label of the colour bar, if not the field's own name.</param>
    /// <exception cref="ArgumentException">
    /// An option does not fit the mesh, or the range is empty.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static Figure Plot(
        this VectorField field,
        string? title = null,
        int? width = null,
        (double Low, double High)? range = null,
        bool log = false,
        Window? window = null,
        Cut? cut = null,
        Vector? from = null,
        bool arrows = false,
        bool edges = false,
        bool axes = true,
        string? name = null
    )
    {
        ArgumentNullException.ThrowIfNull(field);
        return new FluxPicture(
            new(new(field.Mesh, window, cut, from, cutByDefault: true), title, width, axes),
            new(name ?? $"magnitude of the {field.Name}", log, Scale.Chosen(range, log), edges),
            field,
            arrows
        );
    }

    /// <summary>Side by side, or one above the other if the domain is wide.</summary>
    private static FigureGrid Panels(
        Framing framing,
        string? title,
        int? width,
        params Figure[] panels
    ) => new(framing.Viewpoint.IsWide ? 1 : panels.Length, panels, title, width);
}
