namespace MixedFem;

public static partial class Plots
{
    /// <summary>
    /// Draws the band between a goal's bounds as it closes in, against the number of unknowns.
    /// </summary>
    /// <param name="answer">The answer.</param>
    /// <param name="title">The line above the plot.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="range">The ends of the vertical axis, if it is not to fit the values.</param>
    /// <param name="goal">Which of the answer's goals, counted from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">The answer has no such goal.</exception>
    public static LinePlot Plot(
        this Answer answer,
        string? title = null,
        int? width = null,
        (double Low, double High)? range = null,
        int goal = 0
    )
    {
        ArgumentNullException.ThrowIfNull(answer);
        Mesh.Checked(goal, answer.Goals.Count);
        Enclosure[] steps = [.. answer.History.Select(step => step[goal])];
        double[] sizes = Sizes(answer.Run, RateBy.Unknowns);
        string name = steps.All(step => step.IsGuaranteed)
            ? "guaranteed bounds"
            : "estimated bounds";
        return new LinePlot(
            "unknowns N",
            answer.Goals[goal].Name,
            title,
            logX: true,
            range: range,
            width: width
        )
            .WithBand(
                name,
                sizes,
                steps.Select(step => step.Lower),
                steps.Select(step => step.Upper)
            )
            .WithLine("", sizes, steps.Select(step => step.Midpoint), like: name);
    }

    /// <summary>
    /// Draws the width of each goal's enclosure against the number of unknowns, on logarithmic
    /// axes.
    /// </summary>
    /// <param name="answer">The answer.</param>
    /// <param name="title">The line above the plot.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="range">The ends of the vertical axis, if it is not to fit the values.</param>
    /// <exception cref="ArgumentOutOfRangeException">The width is not from 120 to 2000.</exception>
    public static LinePlot PlotWidths(
        this Answer answer,
        string? title = null,
        int? width = null,
        (double Low, double High)? range = null
    )
    {
        ArgumentNullException.ThrowIfNull(answer);
        var plot = Convergence(RateBy.Unknowns, "width of the enclosure", title, range, width);
        foreach (var (index, goal) in answer.Goals.Index())
            plot = plot.WithLine(
                goal.Name,
                Sizes(answer.Run, RateBy.Unknowns),
                answer.History.Select(step => step[index].Width)
            );
        return plot;
    }
}
