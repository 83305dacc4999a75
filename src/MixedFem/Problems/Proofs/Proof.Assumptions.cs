using MixedFem.Integration;

namespace MixedFem.Problems;

// What a proof takes on trust, in words for the user.
internal sealed partial class Proof
{
    private void NoteSingularity(Site site, Simplex simplex, Datum datum, bool mayBeIsolated)
    {
        var (place, isTame) = Sampling.Singularity(
            site,
            simplex,
            datum,
            demand.NeedsSquares,
            mayBeIsolated
        );
        if (!isTame)
            Obstacle ??=
                $"The {datum.Name} grows without bound near {place}, too fast for its "
                + "square to be integrated. Smooth it there.";
        else if (!mayBeIsolated)
            assumptions.Add(
                $"The {datum.Name}'s formula has no finite range near {place}. Samples "
                    + "stand for it in the pieces there."
            );
    }

    [MethodImpl(Jit.Hot)]
    private void NotePlainCode(Datum[]?[] functions, int[] varying)
    {
        Dictionary<string, double> gaps = [];
        foreach (int item in varying)
        {
            foreach (var datum in functions[item]!)
            {
                if (datum.Enclose is not null)
                    continue;
                var simplex = simplexOf(item);
                gaps[datum.Name] = Math.Max(
                    gaps.GetValueOrDefault(datum.Name),
                    simplex.Diameter / demand.Fewest(simplex)
                );
            }
        }

        foreach (var (name, gap) in gaps)
            assumptions.Add(PlainCode(name, gap));
    }

    private static string PlainCode(string name, double gap) =>
        Invariant(
            $"The {name} is plain code, which can only be sampled. It is taken to have no feature narrower than {gap:G2}. "
        ) + "Written as (x, y) => … or (x, y, z) => …, it would be proved.";
}
