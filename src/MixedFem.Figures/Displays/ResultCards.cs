namespace MixedFem;

/// <summary>The displays of solutions and of what is known of their errors.</summary>
internal static class ResultCards
{
    private const string StraightSides =
        "This holds on the mesh's own domain, where straight facets stand for the curves.";

    public static Card Of(Solution solution) =>
        new Card($"{solution.Element} solution", Sizes(solution))
            .WithWarnings(solution.Mesh.Warnings)
            .With(solution.Plot());

    public static Card Of(Field field, Figure figure) =>
        new Card(
            Capitalised(field.Name),
            Invariant($"degree {field.Degree}"),
            MeshCards.Cells(field.Mesh)
        ).With(figure);

    public static Card Of(Errors errors)
    {
        (string Name, string Norm, double Value)[] rows =
        [
            (nameof(errors.Potential), "‖u − uₕ‖", errors.Potential),
            (nameof(errors.Flux), "‖σ − σₕ‖", errors.Flux),
            (nameof(errors.FluxEnergy), "‖K⁻¹ᐟ²(σ − σₕ)‖", errors.FluxEnergy),
            (nameof(errors.Divergence), "‖div (σ − σₕ)‖", errors.Divergence),
            (nameof(errors.FluxHdiv), "the flux in H(div)", errors.FluxHdiv),
            (nameof(errors.Total), "both in H(div) × L²", errors.Total),
        ];
        return new Card().With(
            new Table()
                .WithColumn("error", rows.Select(row => row.Name))
                .WithColumn("norm", rows.Select(row => row.Norm))
                .WithColumn("value", rows.Select(row => row.Value), "e4")
        );
    }

    public static Card Of(Estimate estimate)
    {
        var solution = estimate.Solution;
        bool hasErrors = Effort.AllowsErrors(solution) && solution.HasExactSolution;
        var card = new Card(
            "Error estimate",
            [$"estimator \"{estimate.Name}\"", $"{solution.Element}", .. Sizes(solution)]
        );
        WithVerdict(card, estimate, estimate.Energy);
        if (hasErrors && estimate.TrueError is { } error)
        {
            string effectivity =
                error > 0 ? $", so the effectivity is {Numbers.Short(estimate.Total / error)}" : "";
            card.WithText($"The true error is {Numbers.Short(error)}{effectivity}.");
        }
        else if (solution.Problem.HasExactSolution && !Effort.AllowsErrors(solution))
        {
            card.WithNote(
                "True errors take a while at this size: TrueError and Plot() compute them."
            );
        }

        int columns = new Viewpoint(solution.Mesh).IsWide ? 1 : 2;
        return card.With(
            Figure.Grid(columns, estimate.Plot(errors: hasErrors), new Shares(estimate.Terms))
        );
    }

    public static Card Of(EstimateTerm term)
    {
        string largest = Numbers.Short(term.Indicators.DefaultIfEmpty().Max());
        var card = new Card(term.Name, Numbers.Short(term.Total), $"at most {largest} on one cell");
        return term.Parts.Count == 0 ? card : card.With(Of(term.Parts));
    }

    public static Card Of(IEnumerable<EstimateTerm> terms) =>
        new Card().With(new Shares([.. terms]));

    public static Card Of(Enclosure enclosure) =>
        new Card()
            .WithVerdict(enclosure.IsGuaranteed, Statement(enclosure))
            .WithNote(enclosure.WhyNotGuaranteed)
            .WithWarning(enclosure.WhyToleranceMissed)
            .WithWarnings(enclosure.Assumptions);

    public static Card Of(LinearSystem system) =>
        new Card(Capitalised(system.Name), Numbers.Count(system.Matrix.RowCount, "unknown")).With(
            new Sparsity(system.Matrix)
        );

    /// <summary>What the estimate promises, or why it promises nothing.</summary>
    public static Card WithVerdict(Card card, Estimate estimate, Enclosure? energy)
    {
        int direction = estimate.IsGuaranteed ? 1 : 0;
        double percent = Numbers.RoundOutwards(100 * estimate.Relative, direction, 3);
        string share = double.IsFinite(percent)
            ? $", which is {Numbers.Short(percent, 3)}% of the solution's size"
            : "";
        return card.WithVerdict(
                estimate.IsGuaranteed,
                $"The error in the {estimate.Norm.Name} is {(estimate.IsGuaranteed ? "at most" : "estimated as")} "
                    + $"{Numbers.Short(Numbers.RoundOutwards(estimate.Total, direction))}{share}"
                    + $"{(energy is not null && energy.IsGuaranteed == estimate.IsGuaranteed ? $"; {Statement(energy)}" : "")}."
            )
            .WithNote(
                estimate.WhyNotGuaranteed
                    ?? (estimate.Solution.Mesh.HasChordsForCurves ? StraightSides : null)
            )
            .WithWarnings(estimate.Assumptions);
    }

    public static string Statement(Enclosure enclosure)
    {
        int digits = Numbers.DigitsToSeparate(enclosure.Lower, enclosure.Upper);
        string End(double bound, int direction) =>
            Numbers.Short(Numbers.RoundOutwards(bound, direction, digits), digits);
        return $"{End(enclosure.Lower, -1)} ≤ {enclosure.Quantity} ≤ {End(enclosure.Upper, 1)}";
    }

    private static string[] Sizes(Solution solution) =>
        [MeshCards.Cells(solution.Mesh), Numbers.Count(solution.Unknowns, "unknown")];

    private static string Capitalised(string name) => char.ToUpperInvariant(name[0]) + name[1..];
}
