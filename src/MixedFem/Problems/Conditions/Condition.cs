namespace MixedFem.Problems;

/// <summary>A boundary condition: the potential, or the outward normal flux.</summary>
/// <param name="IsDirichlet">Whether it gives the potential.</param>
/// <param name="Value">Null for the normal flux of the exact solution.</param>
internal sealed record Condition(bool IsDirichlet, ScalarData? Value)
{
    public const string DirichletName = "Dirichlet value";

    public bool IsConstant => Value is { IsConstant: true };

    public string Symbol => IsDirichlet ? "u" : "σ·n";

    public string Description => Value?.Description ?? "from the exact solution";

    public static Condition Dirichlet(ScalarData value) => new(true, value);

    public static Condition NormalFlux(ScalarData? value) => new(false, value);
}
