namespace MixedFem;

/// <summary>
/// <c>ToHtml()</c> on each result, for hosts and programs that draw HTML. It is short for
/// <c>Card.Of(result).ToHtml()</c>.
/// </summary>
public static class HtmlDisplays
{
    /// <summary>The display of the mesh, as a part of a web page.</summary>
    public static string ToHtml(this Mesh mesh) => Displays.Html(mesh);

    /// <summary>The display of the outline, as a part of a web page.</summary>
    public static string ToHtml(this Outline outline) => Displays.Html(outline);

    /// <summary>The display of the domain, as a part of a web page.</summary>
    public static string ToHtml(this Domain domain) => Displays.Html(domain);

    /// <summary>The display of the boxes, as a part of a web page.</summary>
    public static string ToHtml(this Boxes boxes) => Displays.Html(boxes);

    /// <summary>The display of the cell data, as a part of a web page.</summary>
    public static string ToHtml(this CellArray array) => Displays.Html(array);

    /// <summary>The display of the goal, as a part of a web page.</summary>
    public static string ToHtml(this Goal goal) => Displays.Html(goal);

    /// <summary>The display of the problem, as a part of a web page.</summary>
    public static string ToHtml(this Problem problem) => Displays.Html(problem);

    /// <summary>The display of the example, as a part of a web page.</summary>
    public static string ToHtml(this Example example) => Displays.Html(example);

    /// <summary>The display of the solution, as a part of a web page.</summary>
    public static string ToHtml(this Solution solution) => Displays.Html(solution);

    /// <summary>The display of the field, as a part of a web page.</summary>
    public static string ToHtml(this Field field) => Displays.Html(field);

    /// <summary>The display of the answer, as a part of a web page.</summary>
    public static string ToHtml(this Answer answer) => Displays.Html(answer);

    /// <summary>The display of the errors, as a part of a web page.</summary>
    public static string ToHtml(this Errors errors) => Displays.Html(errors);

    /// <summary>The display of the system, as a part of a web page.</summary>
    public static string ToHtml(this LinearSystem system) => Displays.Html(system);

    /// <summary>The display of the estimate, as a part of a web page.</summary>
    public static string ToHtml(this Estimate estimate) => Displays.Html(estimate);

    /// <summary>The display of the term, as a part of a web page.</summary>
    public static string ToHtml(this EstimateTerm term) => Displays.Html(term);

    /// <summary>The display of the enclosure, as a part of a web page.</summary>
    public static string ToHtml(this Enclosure enclosure) => Displays.Html(enclosure);

    /// <summary>The display of the step, as a part of a web page.</summary>
    public static string ToHtml(this Step step) => Displays.Html(step);

    /// <summary>The display of the run, as a part of a web page.</summary>
    public static string ToHtml(this Run run) => Displays.Html(run);

    /// <summary>The display of the comparison, as a part of a web page.</summary>
    public static string ToHtml(this Comparison comparison) => Displays.Html(comparison);
}
