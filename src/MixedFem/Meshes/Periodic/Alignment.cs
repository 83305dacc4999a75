namespace MixedFem.Meshes;

/// <summary>
/// Makes twin vertices differ by their shift to the last bit. Two cells agree on a facet's
/// polynomials, and on how to bisect it, by comparing positions, so no rounding may tell its two
/// sides apart. Coordinates that shift are rounded to a lattice on which sums are exact.
/// </summary>
internal sealed class Alignment
{
    /// <summary>Shifts that differ by this share are meant to be equal.</summary>
    private const double SameShift = 1e-9;

    private readonly Topology topology;
    private readonly ILookup<int, (int Twin, int Period, int Sign)> links;
    private readonly Vector spacing;

    public Alignment(Topology topology, Period[] periods, List<Twins> twins)
    {
        this.topology = topology;
        links = twins
            .SelectMany(
                facets => facets.Vertices,
                (facets, pair) => (pair.First, pair.Second, facets.Period)
            )
            .Distinct()
            .SelectMany(link =>
                new[]
                {
                    (Vertex: link.First, Link: (link.Second, link.Period, 1)),
                    (Vertex: link.Second, Link: (link.First, link.Period, -1)),
                }
            )
            .ToLookup(entry => entry.Vertex, entry => entry.Link);

        Vector[] extents =
        [
            .. links.Select(link => topology.Vertex(link.Key).FromOrigin),
            .. periods.Select(period => period.Shift),
        ];
        spacing = ByAxis(axis => Ulp(1.001 * extents.Max(extent => Math.Abs(extent[axis]))));

        List<Period> exact = [];
        foreach (var period in periods)
            exact.Add(period with { Shift = ExactShift(period.Shift, exact) });
        Periods = [.. exact];
    }

    public Period[] Periods { get; }

    /// <summary>The same cells, on vertices that are aligned.</summary>
    public Topology Aligned()
    {
        var aligned = topology.WithOwnCoordinates();
        HashSet<int> placed = [];
        foreach (int root in links.Select(link => link.Key).Where(placed.Add))
        {
            List<(int Vertex, Vector Offset)> copies = [(root, default)];
            for (int i = 0; i < copies.Count; i++)
            {
                foreach (var (twin, period, sign) in links[copies[i].Vertex])
                {
                    if (placed.Add(twin))
                        copies.Add((twin, copies[i].Offset + sign * Periods[period].Shift));
                }
            }

            var given = topology.Vertex(root).FromOrigin;
            var (x, y, z) = ByAxis(axis =>
                copies.Exists(copy => copy.Offset[axis] != 0) ? Rounded(given, axis) : given[axis]
            );
            foreach (var (vertex, offset) in copies)
                aligned.Place(vertex, new Point(x, y, z) + offset);
        }
        return aligned;
    }

    private static Vector ByAxis(Func<int, double> entry) => new(entry(0), entry(1), entry(2));

    private static double Ulp(double value) => Math.BitIncrement(value) - value;

    private double Rounded(Vector vector, int axis) =>
        Math.Round(vector[axis] / spacing[axis]) * spacing[axis];

    /// <summary>
    /// The third shift of a hexagon must be the exact difference of the other two.
    /// </summary>
    private Vector ExactShift(Vector shift, List<Period> earlier)
    {
        Vector[] steps =
        [
            default,
            .. earlier.SelectMany(period => new[] { period.Shift, -period.Shift }),
        ];
        double tolerance = SameShift * shift.Length;
        return steps
            .SelectMany(_ => steps, (first, second) => first + second)
            .FirstOrDefault(
                sum => (sum - shift).Length <= tolerance,
                ByAxis(axis => Math.Abs(shift[axis]) <= 1e-3 * tolerance ? 0 : Rounded(shift, axis))
            );
    }
}
