using Plotly.NET;

namespace MixedFem;

/// <summary>
/// Plotly figures of results. One figure shows at most 100,000 cells, or facets in 3D, over all its
/// steps.
/// </summary>
public static class InteractiveFigures
{
    private const int MostPatches = 100_000;

    /// <summary>
    /// Cells are cut into pieces to show their polynomials, until a figure has about this many.
    /// </summary>
    private const int EnoughPieces = 5_000;

    /// <summary>
    /// The mesh with its named parts, and the number of the cell under the pointer.
    /// </summary>
    /// <param name="mesh">What to draw.</param>
    /// <param name="title">The line above the figure.</param>
    /// <param name="where">
    /// Keeps the cells whose centroid passes: <c>p => p.X &lt; 0.5</c> opens a 3D mesh.
    /// </param>
    /// <exception cref="ArgumentException">
    /// No cell or step is chosen, or over 100,000 cells or facets are.
    /// </exception>
    public static InteractiveFigure ToPlotly(
        this Mesh mesh,
        string? title = null,
        Func<Point, bool>? where = null
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        mesh = mesh.Unglued;
        var patches = Patches(mesh, where);
        var view = View.Of(mesh, patches);
        bool bySide = mesh.Dimension == 3 && mesh.Regions.Count == 0;
        var traces = patches
            .GroupBy(patch =>
                bySide ? NameOf(mesh.FacetLabels, patch.Facet) : NameOf(mesh.CellLabels, patch.Cell)
            )
            .SelectMany(
                (part, i) =>
                    view.Named(
                        [.. part],
                        part.Key,
                        part.Key == "" ? Palette.Unnamed : Palette.Region(i)
                    )
            );
        if (view is FlatView flat)
        {
            int steps = Patch.Steps(mesh);
            var sides = patches
                .SelectMany(
                    patch => mesh.FacetsOf(patch.Cell),
                    (patch, facet) => (patch.Cell, Facet: facet)
                )
                .Where(edge => mesh.FacetLabels.LabelOf[edge.Facet] != 0)
                .GroupBy(
                    edge => NameOf(mesh.FacetLabels, edge.Facet),
                    edge => Patch.OfFacet(mesh, edge.Facet, edge.Cell, steps)
                );
            traces = traces.Concat(
                sides.Select((side, i) => flat.Lines([.. side], side.Key, Palette.Series(i)))
            );
        }

        return view.Arrange(new Layout()).ToFigure(traces, title, mesh.ToString());
    }

    /// <summary>The potential: its graph in 2D, or its colour on the surface in 3D.</summary>
    /// <inheritdoc cref="ToPlotly(Mesh, string, Func{Point, bool})"/>
    public static InteractiveFigure ToPlotly(
        this Solution solution,
        string? title = null,
        Func<Point, bool>? where = null
    )
    {
        ArgumentNullException.ThrowIfNull(solution);
        return solution.Potential.ToPlotly(title, where);
    }

    /// <summary>The field's graph in 2D, or its colour on the surface in 3D.</summary>
    /// <inheritdoc cref="ToPlotly(Mesh, string, Func{Point, bool})"/>
    public static InteractiveFigure ToPlotly(
        this ScalarField field,
        string? title = null,
        Func<Point, bool>? where = null
    )
    {
        ArgumentNullException.ThrowIfNull(field);
        var pieces = Pieces(
            Patches(field.Mesh, where),
            cuts: field.Degree <= 1 ? 1 : 2 * field.Degree
        );
        var values = pieces.SelectMany(
            piece => piece.Corners,
            (piece, corner) => field.At(corner, piece.Cell)
        );
        var shading = new Shading(
            field.Name,
            ColourMap.Potential,
            Scale.Holding(values, isLog: false)
        );
        var view = new SceneView(pieces, height: field.Mesh.Dimension == 2 ? field.Name : null);
        return view.ToFigure(
            view.Shaded(pieces, field.At, shading, edges: false),
            shading,
            title,
            field.ToString()
        );
    }

    /// <summary>The field's magnitude in colour.</summary>
    /// <inheritdoc cref="ToPlotly(Mesh, string, Func{Point, bool})"/>
    public static InteractiveFigure ToPlotly(
        this VectorField field,
        string? title = null,
        Func<Point, bool>? where = null
    )
    {
        ArgumentNullException.ThrowIfNull(field);
        double Magnitude(Point point, int cell) => field.At(point, cell).Length;

        var pieces = Pieces(Patches(field.Mesh, where), cuts: 1 + 3 * field.Degree);
        var values = pieces.SelectMany(
            piece => field.Mesh.Dimension == 2 ? [piece.Centre] : piece.Corners,
            (piece, point) => Magnitude(point, piece.Cell)
        );
        var shading = Shading.OfMagnitudes(field.Name, [.. values]);
        var view = View.Of(field.Mesh, pieces);
        return view.ToFigure(
            view.Shaded(pieces, Magnitude, shading, edges: false),
            shading,
            title,
            field.ToString()
        );
    }

    /// <summary>The indicator of each cell, on a logarithmic scale.</summary>
    /// <inheritdoc cref="ToPlotly(Mesh, string, Func{Point, bool})"/>
    public static InteractiveFigure ToPlotly(
        this Estimate estimate,
        string? title = null,
        Func<Point, bool>? where = null
    )
    {
        ArgumentNullException.ThrowIfNull(estimate);
        var patches = Patches(estimate.Solution.Mesh, where);
        var view = View.Of(estimate.Solution.Mesh, patches);
        var shading = Shading.OfIndicators(estimate.Indicators);
        var traces = view.Shaded(
            patches,
            (_, cell) => estimate.Indicators[cell],
            shading,
            edges: true
        );
        return view.ToFigure(
            traces,
            shading,
            title,
            $"The indicators of the estimate {estimate.Name}"
        );
    }

    /// <summary>
    /// The convergence history, and beside it the indicators of the step that a slider chooses.
    /// </summary>
    /// <param name="run">What to draw.</param>
    /// <param name="title">The line above the figure.</param>
    /// <param name="where">
    /// Keeps the cells whose centroid passes: <c>p => p.X &lt; 0.5</c> opens a 3D mesh.
    /// </param>
    /// <param name="steps">
    /// The steps on the slider, such as <c>..8</c> for the first eight. By default, all.
    /// </param>
    /// <exception cref="ArgumentException">
    /// No cell or step is chosen, or over 100,000 cells or facets are.
    /// </exception>
    public static InteractiveFigure ToPlotly(
        this Run run,
        string? title = null,
        Func<Point, bool>? where = null,
        Range? steps = null
    )
    {
        ArgumentNullException.ThrowIfNull(run);
        int count = run.Steps.Count;
        int first = steps?.Start.GetOffset(count) ?? 0;
        int end = steps?.End.GetOffset(count) ?? count;
        if (first < 0 || end > count || first >= end)
            throw new ArgumentOutOfRangeException(
                nameof(steps),
                steps,
                Invariant($"Choose at least one step within 0..{count}.")
            );

        int[] numbers = [.. Enumerable.Range(first, end - first)];
        var patches = Array.ConvertAll(numbers, number =>
            Patch.Visible(run.Steps[number].Mesh, where)
        );
        RequireDrawable(patches.Sum(step => step.LongCount()), "steps: or where:");
        return StepSlider.Draw(run, numbers, Array.ConvertAll(patches, Enumerable.ToList), title);
    }

    /// <summary>
    /// The convergence histories on logarithmic axes. A click in the legend hides one.
    /// </summary>
    /// <param name="comparison">What to draw.</param>
    /// <param name="title">The line above the figure.</param>
    public static InteractiveFigure ToPlotly(this Comparison comparison, string? title = null)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        var history = new History(comparison.Runs);
        string names = string.Join("; ", comparison.Runs.Select(run => run.Name));
        return history
            .Arrange(new Layout())
            .ToFigure(history.Traces, title, $"The convergence of {names}");
    }

    private static InteractiveFigure ToFigure(
        this View view,
        IEnumerable<Trace> traces,
        Shading shading,
        string? title,
        string words
    ) =>
        view.Arrange(new Layout())
            .With(new { coloraxis = shading.ColourAxis })
            .ToFigure(traces, title, words);

    private static List<Patch> Patches(Mesh mesh, Func<Point, bool>? where)
    {
        var patches = Patch.Visible(mesh, where);
        RequireDrawable(patches.LongCount(), "where:");
        return [.. patches];
    }

    private static void RequireDrawable(long count, string options)
    {
        if (count == 0)
            throw new ArgumentException(
                "No cell has its centroid where the test of where: is true. Widen the test."
            );
        if (count > MostPatches)
        {
            throw new ArgumentException(
                $"An interactive figure shows at most {Numbers.Count(MostPatches)} cells or "
                    + "facets, and this one would have "
                    + $"{Numbers.Count(count)}. Choose fewer with {options}, or use Plot(), "
                    + "which has no limit."
            );
        }
    }

    private static List<Patch> Pieces(List<Patch> patches, int cuts)
    {
        int affordable = (int)
            Math.Sqrt(EnoughPieces / patches.Sum(patch => patch.Corners.Length - 2.0));
        return [.. patches.SelectMany(patch => patch.Triangles(Math.Clamp(affordable, 1, cuts)))];
    }

    private static string NameOf(Labels labels, int item) =>
        string.Join(
            ", ",
            labels.PartsOfLabel[labels.LabelOf[item]].Select(part => labels.Parts[part].Name)
        );
}
