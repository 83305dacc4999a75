using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>
    /// The names of the regions. A group that the file only numbers has its number as its name.
    /// </summary>
    public IReadOnlyList<string> Regions => [.. CellLabels.Parts.Select(part => part.Name)];

    /// <summary>The names of the parts that have facets on the boundary.</summary>
    public IReadOnlyList<string> Boundaries => FacetPartNames(onBoundary: true);

    /// <summary>The names of the parts that have facets between two cells.</summary>
    public IReadOnlyList<string> Interfaces => FacetPartNames(onBoundary: false);

    /// <summary>
    /// Names the cells whose centroid passes the test. A name that exists gains those cells.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The name is empty, or nothing passes the test.
    /// </exception>
    public Mesh WithRegion(string name, Func<Point, bool> contains)
    {
        var cells = Select(
            name,
            contains,
            Enumerable.Range(0, CellCount),
            Straight.Centroid,
            "cell"
        );
        return Copy(mesh => mesh.CellLabels = CellLabels.With(name, cells));
    }

    /// <summary>
    /// Names the boundary facets whose centroid passes the test. A name that exists gains those
    /// facets.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The name is empty, or nothing passes the test.
    /// </exception>
    public Mesh WithBoundary(string name, Func<Point, bool> contains) =>
        WithFacets(name, contains, onBoundary: true);

    /// <summary>
    /// Names the inner facets whose centroid passes the test. A name that exists gains those
    /// facets.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The name is empty, or nothing passes the test.
    /// </exception>
    public Mesh WithInterface(string name, Func<Point, bool> contains) =>
        WithFacets(name, contains, onBoundary: false);

    /// <summary>The cells of a region, in rising order.</summary>
    /// <exception cref="ArgumentException">The mesh has no such region.</exception>
    public IReadOnlyList<int> CellsIn(PartName region) => CellLabels.Members(RegionIndex(region));

    /// <summary>The facets of a boundary part or an interface, in rising order.</summary>
    /// <exception cref="ArgumentException">The mesh has no such part.</exception>
    public IReadOnlyList<int> FacetsIn(PartName part) => FacetLabels.Members(FacetPartIndex(part));

    /// <summary>The area or volume of a region.</summary>
    /// <exception cref="ArgumentException">The mesh has no such region.</exception>
    public double RegionMeasure(PartName region) => CellsIn(region).Sum(CellMeasure);

    /// <summary>The length or area of a boundary part or an interface.</summary>
    /// <exception cref="ArgumentException">The mesh has no such part.</exception>
    public double BoundaryMeasure(PartName part) => FacetsIn(part).Sum(FacetMeasure);

    /// <summary>The facets of a part, which must all be on the boundary.</summary>
    internal IReadOnlyList<int> FacetsToLeaveThrough(PartName boundary) =>
        FacetsIn(boundary) is var facets && facets.All(Topology.IsBoundary)
            ? facets
            : throw new ArgumentException(
                $"\"{boundary}\" has facets between two cells, where nothing says which way "
                    + "is out. "
                    + "Use FluxThrough(fromRegion, toRegion).",
                nameof(boundary)
            );

    /// <summary>
    /// Each with its cell in the first region. Cells that are in both count as the first.
    /// </summary>
    internal (int Facet, int Cell)[] FacetsBetween(PartName fromRegion, PartName toRegion)
    {
        var from = CellsIn(fromRegion);
        var to = CellsIn(toRegion).Except(from).ToHashSet();
        if (to.Count == 0)
        {
            throw new ArgumentException(
                $"\"{toRegion}\" has no cells outside \"{fromRegion}\". Name two different "
                    + "regions.",
                nameof(toRegion)
            );
        }

        return
        [
            .. from.SelectMany(FacetsOf, (cell, facet) => (facet, cell))
                .Where(side => to.Contains(Topology.Across(side.facet, side.cell))),
        ];
    }

    internal int RegionIndex(PartName name) =>
        CellLabels.Find(name) is >= 0 and var part
            ? part
            : throw Unknown(name, "region", nameof(WithRegion));

    internal int FacetPartIndex(PartName name) =>
        FacetLabels.Find(name) is >= 0 and var part
            ? part
            : throw Unknown(name, "boundary part", nameof(WithBoundary));

    private Mesh WithFacets(string name, Func<Point, bool> contains, bool onBoundary)
    {
        var open = Unglued;
        var candidates = Enumerable
            .Range(0, open.FacetCount)
            .Where(facet => Topology.IsBoundary(Topology.GluedFacetOf(facet)) == onBoundary);
        var facets = Select(
            name,
            contains,
            candidates,
            open.Straight.FacetCentroid,
            onBoundary ? "boundary facet" : "inner facet"
        );
        return open.Copy(mesh => mesh.FacetLabels = open.FacetLabels.With(name, facets)).Glued();
    }

    private static int[] Select(
        string name,
        Func<Point, bool> contains,
        IEnumerable<int> candidates,
        Func<int, Point> centroid,
        string kind
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(contains);
        int[] chosen = [.. candidates.Where(item => contains(centroid(item)))];
        return chosen.Length > 0
            ? chosen
            : throw new ArgumentException(
                $"\"{name}\" would be empty: no {kind} has its centroid where the test is true. "
                    + "Widen the test, and compare coordinates with a tolerance.",
                nameof(contains)
            );
    }

    private string[] FacetPartNames(bool onBoundary)
    {
        var used = new bool[FacetLabels.PartsOfLabel.Length];
        for (int facet = 0; facet < FacetCount; facet++)
            used[FacetLabels.LabelOf[facet]] |= Topology.IsBoundary(facet) == onBoundary;
        var parts = FacetLabels
            .PartsOfLabel.Where((_, label) => used[label])
            .SelectMany(set => set);
        return [.. parts.Distinct().Order().Select(part => FacetLabels.Parts[part].Name)];
    }

    private ArgumentException Unknown(PartName name, string kind, string method)
    {
        return new ArgumentException(
            $"The mesh has no {kind} \"{name}\". Its regions: {Names.Few(Regions)}. "
                + $"Its boundary parts: {Names.Few(Boundaries)}. "
                + $"Its interfaces: {Names.Few(Interfaces)}. Use one of these, "
                + $"or name a new one with {method}."
        );
    }
}
