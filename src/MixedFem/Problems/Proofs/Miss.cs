using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>What a rule may miss of a function f on a simplex.</summary>
/// <param name="Integral">Its error for f p, if the polynomial p is 1 at most.</param>
/// <param name="Norm">Its error for the L² norm of f − p.</param>
/// <param name="Lower">A lower bound on f.</param>
/// <param name="Upper">An upper bound on f.</param>
internal readonly record struct Miss(double Integral, double Norm, double Lower, double Upper)
{
    public double Size => Math.Max(-Lower, Upper);

    /// <summary>From a simplex of measure 1 to another.</summary>
    public Miss On(double measure) =>
        this with
        {
            Integral = measure * Integral,
            Norm = Math.Sqrt(measure) * Norm,
        };

    public static Miss operator +(Miss a, Miss b) =>
        new(
            a.Integral + b.Integral,
            double.Hypot(a.Norm, b.Norm),
            Math.Min(a.Lower, b.Lower),
            Math.Max(a.Upper, b.Upper)
        );
}

/// <summary>A rule for a simplex, and what it may miss of each function.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Misses">One for each function.</param>
/// <param name="Excess">
/// The error over what was aimed at, times the measure; zero where the aim is met.
/// </param>
/// <param name="Unbounded">
/// A function that has a formula but no finite range, and was sampled; or −1.
/// </param>
internal readonly record struct Verdict(Rule Rule, Miss[] Misses, double Excess, int Unbounded);
