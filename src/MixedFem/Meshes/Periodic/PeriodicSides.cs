namespace MixedFem.Meshes;

/// <summary>
/// Which boundary facets of an unglued mesh are to be glued. Operations on a periodic mesh work on
/// the unglued one, hand this down as they do the names, and glue the result.
/// </summary>
/// <param name="Periods">The pairs of sides.</param>
/// <param name="SideOf">
/// For each facet: k + 1 on the first side of period k, −(k + 1) on its second, and otherwise 0.
/// </param>
internal sealed record PeriodicSides(Period[] Periods, int[] SideOf)
{
    public static PeriodicSides None(int facetCount) => new([], new int[facetCount]);

    public int[] FirstFacets(int period) => FacetsOn(period + 1);

    public int[] SecondFacets(int period) => FacetsOn(-period - 1);

    public PeriodicSides With(Period period, IEnumerable<int> first, IEnumerable<int> second)
    {
        int[] sideOf = [.. SideOf];
        foreach (int facet in first)
            sideOf[facet] = Periods.Length + 1;
        foreach (int facet in second)
            sideOf[facet] = -Periods.Length - 1;
        return new([.. Periods, period], sideOf);
    }

    /// <summary>The same sides, without the facets that pass a test.</summary>
    public PeriodicSides Without(Func<int, bool> isFreed) =>
        new(Periods, [.. SideOf.Select((side, facet) => side == 0 || isFreed(facet) ? 0 : side)]);

    /// <summary>
    /// The same sides on other facets, each with that of its source, or none for −1.
    /// </summary>
    public PeriodicSides Through(int[] source) => new(Periods, Labels.Gather(SideOf, source));

    /// <summary>The same sides, each period with the shift between their lowest corners.</summary>
    public PeriodicSides MeasuredOn(Mesh mesh)
    {
        Point Lowest(int[] facets)
        {
            Point[] points =
            [
                .. facets.SelectMany(mesh.VerticesOfFacet).Select(mesh.Vertex).DefaultIfEmpty(),
            ];
            return new(points.Min(p => p.X), points.Min(p => p.Y), points.Min(p => p.Z));
        }

        Period Measured(Period period, int k) =>
            period with
            {
                Shift = Lowest(SecondFacets(k)) - Lowest(FirstFacets(k)),
            };

        return new([.. Periods.Select(Measured)], SideOf);
    }

    [MethodImpl(Jit.Hot)]
    private int[] FacetsOn(int side)
    {
        List<int> facets = [];
        for (int facet = 0; facet < SideOf.Length; facet++)
        {
            if (SideOf[facet] == side)
                facets.Add(facet);
        }
        return [.. facets];
    }
}
