namespace MixedFem;

/// <summary>The tables of results, to show or to save as LaTeX, CSV or Markdown.</summary>
public static class Tables
{
    /// <summary>
    /// A row for each step: its size, its estimate with the rate, and the true error with its rate
    /// and the effectivity where they are known. Otherwise a bound in the energy norm adds the
    /// enclosures of the energy and of the effectivity.
    /// </summary>
    /// <param name="run">The run.</param>
    /// <param name="by">What the rates are measured against.</param>
    /// <param name="errors">
    /// Whether true errors are computed where they are known. They take about as long as the
    /// solves.
    /// </param>
    /// <param name="enclosures">
    /// Whether the enclosures are shown; by default where there are no true errors.
    /// </param>
    public static Table Table(
        this Run run,
        RateBy by = RateBy.Unknowns,
        bool errors = true,
        bool? enclosures = null
    )
    {
        ArgumentNullException.ThrowIfNull(run);
        return Steps([run], by, errors ? Effort.All : Effort.None, enclosures).WithTitle(run.Name);
    }

    /// <summary>A row for each step of each run.</summary>
    /// <param name="comparison">The runs.</param>
    /// <param name="by">What the rates are measured against.</param>
    /// <param name="errors">
    /// Whether true errors are computed where they are known. They take about as long as the
    /// solves.
    /// </param>
    public static Table Table(
        this Comparison comparison,
        RateBy by = RateBy.Unknowns,
        bool errors = true
    )
    {
        ArgumentNullException.ThrowIfNull(comparison);
        return Steps(comparison, by, errors ? Effort.All : Effort.None);
    }

    /// <summary>
    /// A row for each step, with each goal's bounds, rounded outwards, and their width.
    /// </summary>
    public static Table Table(this Answer answer)
    {
        ArgumentNullException.ThrowIfNull(answer);
        var steps = answer.Run.Steps;
        List<Column> columns =
        [
            Column.Of("step", Enumerable.Range(0, steps.Count)),
            Column.Of("N", steps.Select(step => step.Unknowns)),
        ];
        foreach (var (index, goal) in answer.Goals.Index())
        {
            Enclosure[] bounds = [.. answer.History.Select(step => step[index])];
            bool isRepeated = answer.Goals.Count(other => other.Name == goal.Name) > 1;
            string group = isRepeated ? Invariant($"{goal.Name} ({index + 1})") : goal.Name;
            int digits = Numbers.DigitsToSeparate(bounds[^1].Lower, bounds[^1].Upper);
            Column End(string heading, int direction, Func<Enclosure, double> end) =>
                new(
                    heading,
                    [
                        .. bounds.Select(bound =>
                            Entry.OfBound(end(bound), direction, digits, Numbers.Digits(digits))
                        ),
                    ],
                    group
                );
            columns.Add(End("lower", -1, bound => bound.Lower));
            columns.Add(End("upper", +1, bound => bound.Upper));
            columns.Add(
                new(
                    "width",
                    [.. bounds.Select(bound => Entry.Of(bound.Width, Numbers.Digits(2)))],
                    group
                )
            );
        }

        bool isGuaranteed = answer.History.All(step => step.All(bound => bound.IsGuaranteed));
        return new(
            answer.Run.Name,
            [.. columns],
            isGuaranteed ? null : "Not all of these bounds are guaranteed."
        );
    }

    /// <summary>A row for each term, with its share in the square of the estimate.</summary>
    public static Table Table(this Estimate estimate)
    {
        ArgumentNullException.ThrowIfNull(estimate);
        return new Table(estimate.Name)
            .WithColumn("term", estimate.Terms.Select(term => term.Name))
            .WithColumn("value", estimate.Terms.Select(term => term.Total), Numbers.Scientific)
            .WithColumn("share", Shares.Of(estimate.Terms), "0.0%");
    }

    /// <summary>The runs' names, numbered where they are the same.</summary>
    internal static string[] NamesOf(Comparison comparison) =>
        [
            .. comparison.Runs.Select(
                (run, i) =>
                    comparison.Runs.Count(other => other.Name == run.Name) > 1
                        ? Invariant($"{run.Name} ({i + 1})")
                        : run.Name
            ),
        ];

    internal static Table Steps(Comparison comparison, RateBy by, Effort effort)
    {
        var names = comparison
            .Runs.Zip(NamesOf(comparison))
            .SelectMany(pair => pair.First.Steps.Select(_ => pair.Second));
        return new(
            null,
            [
                Column.Of("run", names),
                .. Steps(comparison.Runs, by, effort, enclosures: false).Content,
            ]
        );
    }

    internal static Table Steps(
        IReadOnlyList<Run> runs,
        RateBy by,
        Effort effort,
        bool? enclosures = null
    )
    {
        Step[] steps = [.. runs.SelectMany(run => run.Steps)];
        var errors = runs.Distinct()
            .SelectMany(run => run.Steps.Zip(effort.Errors(run)))
            .ToDictionary();
        double Error(Step step) => errors.GetValueOrDefault(step, double.NaN);
        Column Rates(string name, Func<Step, double> quantity) =>
            Column.Of(
                "rate",
                runs.SelectMany(run => run.Rates(quantity, by)).Select(Finite),
                "F2"
            ) with
            {
                Name = name,
            };

        List<Column> columns =
        [
            Column.Of("step", runs.SelectMany(run => Enumerable.Range(0, run.Steps.Count))),
            Column.Of("cells", steps.Select(step => step.Mesh.CellCount)),
            Column.Of("N", steps.Select(step => step.Unknowns)),
            .. by == RateBy.MeshSize
                ? [Column.Of("h", steps.Select(step => step.Mesh.LargestDiameter))]
                : Array.Empty<Column>(),
            Estimates(steps),
            Rates("rate", step => step.Estimate.Total),
            Relatives(steps),
        ];
        if (errors.Count > 0)
        {
            columns.Add(Column.Of("error", steps.Select(Error), Numbers.Scientific));
            columns.Add(Rates("error rate", Error));
            columns.Add(
                Column.Of(
                    "effectivity",
                    steps.Select(step => Finite(step.Estimate.Total / Error(step))),
                    "F3"
                )
            );
        }

        enclosures ??= errors.Count == 0;
        if (enclosures.Value)
        {
            columns.AddRange(Bounds("energy", Array.ConvertAll(steps, step => step.Energy)));
            columns.AddRange(
                Bounds("effectivity", Array.ConvertAll(steps, step => step.Effectivity), digits: 3)
            );
        }

        bool isDoubtful =
            enclosures.Value && steps.Any(step => step.Energy is { IsGuaranteed: false });
        return new(null, [.. columns], isDoubtful ? "The enclosures are not guaranteed." : null);
    }

    internal static Table Sizes(Step[] steps) =>
        new(
            null,
            [
                Column.Of("cells", steps.Select(step => step.Mesh.CellCount)),
                Column.Of("N", steps.Select(step => step.Unknowns)),
                Estimates(steps),
                Relatives(steps),
            ]
        );

    /// <summary>The last step of each run.</summary>
    internal static Table Summary(Comparison comparison, Effort effort)
    {
        Step[] last = [.. comparison.Runs.Select(run => run.Steps[^1])];
        double[] errors =
        [
            .. comparison.Runs.Select(run =>
                effort.Errors(run).Skip(run.Steps.Count - 1).FirstOrDefault(double.NaN)
            ),
        ];
        Column[] columns =
        [
            Column.Of("run", NamesOf(comparison)),
            Column.Of("steps", comparison.Runs.Select(run => run.Steps.Count)),
            Column.Of("N", last.Select(step => step.Unknowns)),
            Estimates(last),
            Column.Of("fitted rate", comparison.Runs.Select(run => Finite(run.FittedRate())), "F2"),
            Relatives(last),
            Column.Of("error", errors, Numbers.Scientific),
            Column.Of(
                "effectivity",
                last.Zip(errors, (step, error) => Finite(step.Estimate.Total / error)),
                "F3"
            ),
            Column.Of("guaranteed", last.Select(step => step.Estimate.IsGuaranteed ? "yes" : "no")),
            Column.Of("norm", last.Select(step => step.Estimate.Norm.Name)),
        ];
        return new(
            null,
            [.. columns.Where(column => column.Entries.Any(entry => entry != Entry.Blank))]
        );
    }

    private static double Finite(double value) => double.IsFinite(value) ? value : double.NaN;

    private static Column Estimates(Step[] steps) =>
        new(
            "estimate",
            [
                .. steps.Select(step =>
                    Entry.OfBound(
                        step.Estimate.Total,
                        step.Estimate.IsGuaranteed ? 1 : 0,
                        4,
                        Numbers.Scientific
                    )
                ),
            ]
        );

    private static Column Relatives(Step[] steps)
    {
        double[] shares = Array.ConvertAll(steps, step => step.Estimate.Relative);
        return Column.Of(
            "relative",
            shares,
            Array.TrueForAll(shares, share => share >= 1e-3) ? "0.00%" : "e2"
        );
    }

    /// <summary>
    /// Two columns, if there are enclosures, with enough digits to tell the closest pair apart.
    /// </summary>
    private static Column[] Bounds(string quantity, Enclosure?[] enclosures, int? digits = null)
    {
        Enclosure[] known = [.. enclosures.OfType<Enclosure>()];
        if (known.Length == 0)
            return [];
        int shown = digits
            ?? known.Max(enclosure => Numbers.DigitsToSeparate(enclosure.Lower, enclosure.Upper));
        string format = Numbers.FormatFor(
            known.SelectMany(enclosure => new[] { enclosure.Lower, enclosure.Upper }),
            shown
        );
        Entry[] Ends(Func<Enclosure, double> end, int direction) =>
            Array.ConvertAll(enclosures, enclosure =>
                enclosure is null
                    ? Entry.Blank
                    : Entry.OfBound(end(enclosure), direction, shown, format)
            );
        return
        [
            new("lower", Ends(e => e.Lower, -1), quantity),
            new("upper", Ends(e => e.Upper, 1), quantity),
        ];
    }
}
