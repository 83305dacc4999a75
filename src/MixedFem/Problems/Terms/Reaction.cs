namespace MixedFem.Problems;

/// <summary>The coefficient c in div σ + c u = f.</summary>
internal static class Reaction
{
    public const string Name = "reaction coefficient";

    public static double At(ScalarData reaction, Point p) =>
        reaction.At(p, Name) is var c && c >= 0
            ? c
            : throw new ArgumentException(Negative(c, $" at {p}"));

    public static string Negative(double c, string place) =>
        Invariant($"The {Name} is {c:G6}{place}, and must not be negative. ")
        + "In div σ + c u = f a positive c takes up what a source gives; with a negative one "
        + "there may be no solution.";
}
