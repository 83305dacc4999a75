namespace MixedFem;

/// <summary>The default display of every public result, as HTML and as plain text.</summary>
internal static class Displays
{
    private static readonly (Type Type, Func<object, Card> Card)[] Cards =
    [
        For<Card>(card => card),
        For<Figure>(figure => new Card().With(figure)),
        For<Table>(table => new Card().With(table)),
        For<Mesh>(MeshCards.Of),
        For<Outline>(MeshCards.Of),
        For<Domain>(MeshCards.Of),
        For<Boxes>(MeshCards.Of),
        For<CellArray>(MeshCards.Of),
        For<IReadOnlyDictionary<string, CellArray>>(MeshCards.Of),
        For<Problem>(MeshCards.Of),
        For<Example>(MeshCards.Of),
        For<Solution>(ResultCards.Of),
        For<ScalarField>(field => ResultCards.Of(field, field.Plot())),
        For<VectorField>(field => ResultCards.Of(field, field.Plot())),
        For<Errors>(ResultCards.Of),
        For<LinearSystem>(ResultCards.Of),
        For<Estimate>(ResultCards.Of),
        For<EstimateTerm>(ResultCards.Of),
        For<IEnumerable<EstimateTerm>>(ResultCards.Of),
        For<Enclosure>(ResultCards.Of),
        For<Step>(step => ResultCards.Of(step.Estimate)),
        For<IEnumerable<Step>>(RunCards.Of),
        For<Run>(RunCards.Of),
        For<Comparison>(RunCards.Of),
        For<Answer>(AnswerCards.Of),
        For<EffectiveTensor>(AnswerCards.Of),
        For<IEnumerable<Enclosure>>(AnswerCards.Of),
        .. ByName(
            typeof(Goal),
            typeof(Element),
            typeof(Estimator),
            typeof(Marking),
            typeof(ErrorNorm),
            typeof(LinearSolver),
            typeof(Quadrature),
            typeof(Point),
            typeof(Vector),
            typeof(SymmetricTensor),
            typeof(Cut)
        ),
    ];

    /// <summary>The types that have a display, which their subclasses share.</summary>
    public static IReadOnlyList<Type> Types { get; } = Array.ConvertAll(Cards, entry => entry.Type);

    public static string Html(object result) => CardOf(result).ToHtml();

    public static string Text(object result) => CardOf(result).ToString();

    /// <summary>The HTML of a run that is under way. It computes no true errors.</summary>
    public static string Progress(object soFar) =>
        (
            soFar is Answer answer ? AnswerCards.Progress(answer) : RunCards.Progress((Run)soFar)
        ).ToHtml();

    public static Card CardOf(object result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Array.Find(Cards, entry => entry.Type.IsInstanceOfType(result)).Card?.Invoke(result)
            ?? throw new ArgumentException(
                $"A {result.GetType().Name} has no display. Give a mesh, a solution, a run or "
                    + "another result of this library.",
                nameof(result)
            );
    }

    private static IEnumerable<(Type, Func<object, Card>)> ByName(params Type[] types) =>
        types.Select(type =>
            (type, (Func<object, Card>)(result => new Card().WithText($"{result}")))
        );

    private static (Type, Func<object, Card>) For<T>(Func<T, Card> card) =>
        (typeof(T), result => card((T)result));
}
