namespace MixedFem;

/// <summary>The displays of answers.</summary>
internal static class AnswerCards
{
    public static Card Of(Answer answer)
    {
        var run = answer.Run;
        var card = Headed("Answer", run);
        var framing = new Framing(new(run.Mesh, cutByDefault: true), "last mesh");
        var mesh = new MeshPicture(framing, showsParts: false);
        var closing = answer.Goals.Count == 1 ? answer.Plot() : answer.PlotWidths();
        bool closes =
            run.Steps.Count > 1
            && answer.Enclosures.Any(enclosure =>
                enclosure.Width is > 0 and < double.PositiveInfinity
            );
        return card.With(Of(answer.Enclosures))
            .With(closes ? Figure.Grid(framing.Viewpoint.IsWide ? 1 : 2, closing, mesh) : mesh)
            .WithFolded("All steps", new Card().With(answer.Table().WithTitle(null)));
    }

    public static Card Of(EffectiveTensor tensor)
    {
        var answer = tensor.Answer;
        Figure[] fluxes =
        [
            .. tensor.Solutions.Select(
                (solution, axis) => solution.Flux.Plot($"for a unit drop along {"xyz"[axis]}")
            ),
        ];
        return Headed("Effective conductivity", answer.Run)
            .With(Of(answer.Enclosures))
            .With(Figure.Row(fluxes))
            .WithFolded("All steps", new Card().With(answer.Table().WithTitle(null)));
    }

    /// <summary>
    /// Only guaranteed digits are shown as certain. A reason that several goals share is given
    /// once.
    /// </summary>
    public static Card Of(IEnumerable<Enclosure> enclosures)
    {
        Enclosure[] all = [.. enclosures];
        var card = new Card();
        foreach (var (index, enclosure) in all.Index())
        {
            if (
                enclosure.IsGuaranteed
                && CertainDigits.Of(enclosure.Lower, enclosure.Upper) is { } digits
            )
                card.WithDigits(enclosure.Quantity, digits);
            card.WithVerdict(enclosure.IsGuaranteed, ResultCards.Statement(enclosure))
                .WithWarning(enclosure.WhyToleranceMissed);
            if (enclosure.WhyNotGuaranteed != all.ElementAtOrDefault(index + 1)?.WhyNotGuaranteed)
                card.WithNote(enclosure.WhyNotGuaranteed);
        }

        return card.WithWarnings(all.SelectMany(enclosure => enclosure.Assumptions));
    }

    public static Card Progress(Answer answer) =>
        new Card(
            answer.Run.Name,
            Invariant($"step {answer.Run.Steps.Count - 1}"),
            RunCards.Unknowns(answer.Run),
            ResultCards.Statement(answer.Enclosure),
            RunCards.Ending(answer.Run)
        ).With(answer.PlotWidths(width: 340));

    private static Card Headed(string heading, Run run) =>
        new(
            heading,
            $"{run.Solution.Element}",
            Numbers.Count(run.Steps.Count, "step"),
            RunCards.Unknowns(run),
            RunCards.Ending(run)
        );
}
