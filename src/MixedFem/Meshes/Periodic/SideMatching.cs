namespace MixedFem.Meshes;

/// <summary>Two facets of an unglued mesh that become one.</summary>
/// <param name="First">That on the first side.</param>
/// <param name="Second">That on the second side.</param>
/// <param name="Period">The number of their period.</param>
/// <param name="Vertices">Each vertex of the first facet, with its twin on the second.</param>
internal sealed record Twins(int First, int Second, int Period, (int First, int Second)[] Vertices);

/// <summary>Finds for each facet of a periodic side the facet opposite it.</summary>
internal sealed class SideMatching(Mesh mesh, PeriodicSides sides, int number)
{
    /// <summary>By this share of a facet's size its twin may be out of place.</summary>
    private const double Slack = 1e-6;

    private readonly Period period = sides.Periods[number];

    /// <exception cref="MeshException">A facet has no twin.</exception>
    public List<Twins> Match()
    {
        int[] seconds = sides.SecondFacets(number);
        double[] keys = Array.ConvertAll(seconds, facet => Key(Centre(facet)));
        Array.Sort(keys, seconds);

        List<Twins> matched = [];
        var unmatched = seconds.ToHashSet();
        foreach (int first in sides.FirstFacets(number))
        {
            var target = Centre(first) + period.Shift;
            double tolerance =
                Slack * mesh.FacetDiameter(first)
                + 2e-15 * (target.FromOrigin.Length + period.Shift.Length);
            var near = seconds[
                Place(keys, Key(target) - tolerance)..Place(keys, Key(target) + tolerance)
            ];
            var twins = near.OrderBy(second => (Centre(second) - target).Length)
                .Select(second => Pair(first, second, tolerance))
                .FirstOrDefault(pair => pair is not null && unmatched.Remove(pair.Second));
            matched.Add(twins ?? throw period.Mismatch(Centre(first), period.First));
        }

        return unmatched.Count == 0
            ? matched
            : throw period.Mismatch(Centre(unmatched.Min()), period.Second);
    }

    /// <summary>A coordinate along a direction that no mesh favours.</summary>
    private static double Key(Point point) => EdgeOrder.Along(point.FromOrigin);

    private static int Place(double[] keys, double key) =>
        Array.BinarySearch(keys, key) is var place && place < 0 ? ~place : place;

    private Point Centre(int facet) => mesh.Average(mesh.Topology.VerticesOfFacet(facet));

    /// <summary>Null unless the facets have the same vertices and face each other.</summary>
    private Twins? Pair(int first, int second, double tolerance)
    {
        double Gap(int a, int b) => (mesh.Vertex(b) - mesh.Vertex(a) - period.Shift).Length;

        (int First, int Second)[] vertices =
        [
            .. mesh.VerticesOfFacet(first)
                .Select(a => (a, mesh.VerticesOfFacet(second).MinBy(b => Gap(a, b)))),
        ];
        bool isMatch =
            vertices.All(pair => Gap(pair.First, pair.Second) <= tolerance)
            && mesh.ScaledNormal(first).Dot(mesh.ScaledNormal(second)) < 0;
        return isMatch ? new(first, second, number, vertices) : null;
    }
}
