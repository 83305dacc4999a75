namespace MixedFem.Problems;

/// <summary>
/// The source of a manufactured solution. That of r^α sin αθ is zero only by cancellation, which no
/// enclosure sees near r = 0. So a term that may be singular is tested at many points, where an
/// analytic function that is not zero would show.
/// </summary>
internal static class Harmonics
{
    private const int Samples = 48;
    private const int MostTerms = 16;

    /// <summary>−div K∇u, for the rows of K.</summary>
    public static Formula Source(Formula u, Formula[][] k)
    {
        if (!k.All(row => row.All(entry => entry.IsConstant)) || !MayBeSingular(u))
            return Formula.Sum(Parts(u, k));
        if (u.Node.Operation == Operation.Select)
            return Formula.Select(u.Test, Source(u.First, k), Source(u.Second, k));
        var terms = Terms(u).ToLookup(term => IsHarmonic(term, k));
        if (terms[true].Any(MayBeSingular))
            u.Tape.Assumptions.Add(
                Invariant(
                    $"A singular term of the manufactured solution needs no source. That was checked at {Samples} points."
                )
            );
        return Formula.Sum(
            terms[false].SelectMany(term => Parts(term, k)).Append(u.Tape.Constant(0))
        );
    }

    public static Formula[] Flux(Formula u, Formula[][] k) =>
        Array.ConvertAll(k, row =>
            -Formula.Sum(row.Select((entry, axis) => entry * u.Derivative(axis)))
        );

    private static IEnumerable<Formula> Parts(Formula u, Formula[][] k) =>
        Flux(u, k).Select((flux, axis) => flux.Derivative(axis));

    private static bool MayBeSingular(Formula u) =>
        u
            .Tape.PartsOf(u)
            .Any(part =>
                part.Node.Operation is Operation.Power or Operation.Log or Operation.Atan2
            );

    private static Formula[] Terms(Formula u)
    {
        Formula[] terms = u.Node.Operation switch
        {
            Operation.Add => [.. Terms(u.First), .. Terms(u.Second)],
            Operation.Scale => Array.ConvertAll(Terms(u.First), term => u.Node.Number * term),
            Operation.Multiply when MayBeSingular(u) => Terms(u.Second) is var others
                ? [.. Terms(u.First).SelectMany(_ => others, (a, b) => a * b)]
                : [],
            _ => [u],
        };
        return terms.Length <= MostTerms && MayBeSingular(u) ? terms : [u];
    }

    /// <summary>
    /// A branch, or a summand that the other one swallows at every point, could hide a source.
    /// </summary>
    private static bool IsHarmonic(Formula term, Formula[][] k)
    {
        var nodes = term.Tape.PartsOf(term);
        if (
            nodes.Any(part =>
                part.Node.Operation
                    is Operation.Select
                        or Operation.Max
                        or Operation.Abs
                        or Operation.Floor
                        or Operation.Tanh
            )
        )
            return false;
        Formula[] parts = [.. Parts(term, k)];
        var hidden = nodes.Where(part => part.Node.Operation == Operation.Add).ToHashSet();
        var site = new Site(term.Tape);
        int seen = 0;
        for (int i = 1; i <= Samples; i++)
        {
            site.MoveTo(
                new Point(2 * Math.Sin(1.7 * i), 2 * Math.Sin(2.9 * i), 2 * Math.Sin(4.3 * i))
            );
            double[] values = Array.ConvertAll(parts, part => site.Of(part).Centre);
            double size =
                values.Sum(Math.Abs) + 1e-2 * Math.Abs(k[0][0].Node.Number * site.Of(term).Centre);
            if (!(size is > 0 and < double.PositiveInfinity))
                continue;
            if (Math.Abs(values.Sum()) > 1e-11 * size)
                return false;
            hidden.RemoveWhere(sum =>
                Math.Abs(site.Of(sum.First).Centre / site.Of(sum.Second).Centre) is > 1e-4 and < 1e4
            );
            seen++;
        }

        return hidden.Count == 0 && seen >= Samples / 8;
    }
}
