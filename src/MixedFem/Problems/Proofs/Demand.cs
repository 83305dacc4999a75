using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>What a rule is for.</summary>
/// <param name="Accuracy">
/// The relative error that is aimed at. What is not reached goes into the bound.
/// </param>
/// <param name="Least">
/// The points along each axis that the polynomials in the integrand need.
/// </param>
/// <param name="Usual">The points along each axis to start from on a whole simplex.</param>
/// <param name="InIntegral">
/// For n points, the degree of the data up to which the integrals are exact.
/// </param>
internal sealed record Demand(
    double Accuracy,
    int Least,
    Func<Simplex, int> Usual,
    Func<int, int> InIntegral
)
{
    /// <summary>The same for the integrals of squares.</summary>
    public Func<int, int> InNorm { get; init; } = n => n - 1;

    /// <summary>Whether the square must be integrable even at a singular point.</summary>
    public bool NeedsSquares { get; init; }

    /// <summary>False for plain code beside the problem's own data.</summary>
    public bool IsThreadSafe { get; init; } = true;

    /// <summary>
    /// The degree whose polynomials the element has for the data. Where those miss them widely, the
    /// aim is lower.
    /// </summary>
    public int? ElementDegree { get; init; }

    /// <summary>
    /// For a source, the root of K in each cell. What the rules miss of it and of its norm counts
    /// against that.
    /// </summary>
    public Func<int, double>? Stiffness { get; init; }

    /// <summary>
    /// For a source, a diameter below which a miss of its norm counts for less, since the bound
    /// multiplies that by the cell's.
    /// </summary>
    public double Length { get; init; }

    public int Fewest(in Simplex simplex) => Math.Max(Least, Usual(simplex));
}
