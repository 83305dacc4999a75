using MixedFem.Meshes;

namespace MixedFem;

public sealed partial class Mesh
{
    /// <summary>
    /// What was glued. Only its facets, with their names and shapes, are up to date.
    /// </summary>
    private Mesh? beforeGluing;

    private Mesh? unglued;

    internal bool IsPeriodic => beforeGluing is not null;

    /// <summary>The pairs of sides that are glued.</summary>
    internal IEnumerable<Period> Periods =>
        beforeGluing?.PeriodicSides is { } sides
            ? sides.Periods.Where((_, period) => sides.SideOf.Contains(period + 1))
            : [];

    /// <summary>On an unglued mesh, what <see cref="Glued"/> will join.</summary>
    internal PeriodicSides? PeriodicSides { get; set; }

    /// <summary>
    /// The same cells and vertices with the periodic sides as boundary, as figures and files show
    /// them.
    /// </summary>
    internal Mesh Unglued =>
        beforeGluing is null
            ? this
            : unglued ??= Like(
                beforeGluing.Topology,
                beforeGluing.FacetLabels,
                UngluedCurves,
                beforeGluing.PeriodicSides
            );

    private Curves? UngluedCurves =>
        curves is { IsStraightened: true }
            ? beforeGluing!.curves!.Straightened()
            : beforeGluing!.curves;

    /// <summary>
    /// Glues two boundary parts, so that the potential and the flux are periodic across them.
    /// </summary>
    /// <remarks>
    /// The second part must be a shifted copy of the first, vertex for vertex, to a millionth of
    /// each facet. Vertices move by that much to match exactly. Each pair of facets becomes one
    /// inner facet with both names, and refinement keeps the sides matched. Call this once for each
    /// direction. A polygon that would be its own neighbour has the mesh refined first.
    /// </remarks>
    /// <param name="first">A boundary part, such as "left".</param>
    /// <param name="second">The part opposite it, such as "right".</param>
    /// <exception cref="ArgumentException">
    /// A part is unknown or not on the boundary, or the two share a facet.
    /// </exception>
    /// <exception cref="MeshException">The sides do not match. It says where.</exception>
    public Mesh WithPeriodicity(PartName first, PartName second)
    {
        RequireGluable(first, nameof(first));
        RequireGluable(second, nameof(second));
        if (FacetsIn(first).Intersect(FacetsIn(second)).Any())
        {
            throw new ArgumentException(
                $"\"{first}\" and \"{second}\" share facets. Name two opposite sides.",
                nameof(second)
            );
        }

        var open = Unglued;
        var sides = (open.PeriodicSides ?? PeriodicSides.None(open.FacetCount))
            .With(
                new($"{first}", $"{second}", default),
                open.FacetsIn(first),
                open.FacetsIn(second)
            )
            .MeasuredOn(open);

        // Earlier bisection may have marked the faces of the two sides differently.
        var marked = open.Like(open.Topology, open.FacetLabels, open.curves, sides);
        marked.FaceMarks = null;
        marked.Remarks = [.. Remarks.Where(note => note.Kind != NoteKind.Periodicity)];
        var glued = marked.Glued().WithMatchingShapes();

        bool IsOwnNeighbour(int facet) =>
            glued.Topology.FirstCell(facet) == glued.Topology.SecondCell(facet);
        return glued.Topology.GluedFacets.Any(IsOwnNeighbour)
            ? RefineUniformly().WithPeriodicity(first, second)
            : glued;
    }

    /// <summary>
    /// The facets of a periodic side, each with its cell on that side; else null.
    /// </summary>
    internal (int Facet, int Cell)[]? PeriodicSide(PartName part)
    {
        var open = Unglued;
        bool IsGlued(int side) =>
            open.Topology.IsBoundary(side) && !Topology.IsBoundary(Topology.GluedFacetOf(side));
        return
            IsPeriodic
            && FacetsIn(part).Count == open.FacetsIn(part).Count
            && open.FacetsIn(part).All(IsGlued)
            ?
            [
                .. open.FacetsIn(part)
                    .Select(side => (Topology.GluedFacetOf(side), open.Topology.FirstCell(side))),
            ]
            : null;
    }

    /// <summary>
    /// From the origin, which says how finely a vertex and its twins can be resolved.
    /// </summary>
    internal double DistanceOfFarthestTwin(int vertex) =>
        Topology
            .GluedFacets.SelectMany(CellsOfFacet)
            .SelectMany(VerticesOf)
            .Where(twin => Topology.OriginalOf(twin) == Topology.OriginalOf(vertex))
            .Append(vertex)
            .Max(twin => Vertex(twin).FromOrigin.Length);

    /// <summary>Joins the <see cref="PeriodicSides"/> of an unglued mesh, if it has any.</summary>
    /// <exception cref="MeshException">They do not match.</exception>
    internal Mesh Glued()
    {
        if (PeriodicSides is not { } sides)
            return this;
        List<Twins> twins =
        [
            .. sides.Periods.SelectMany(
                (_, period) => new SideMatching(this, sides, period).Match()
            ),
        ];
        if (twins is [])
            return Like(Topology, FacetLabels, curves, null);

        var alignment = new Alignment(Topology, sides.Periods, twins);
        var open = Like(
            alignment.Aligned(),
            FacetLabels,
            curves,
            sides with
            {
                Periods = alignment.Periods,
            }
        );
        open.RequireAligned(twins);

        var topology = new Topology(open.Topology, alignment.Periods, twins);
        var source = new int[topology.FacetCount];
        for (int facet = FacetCount - 1; facet >= 0; facet--)
            source[topology.GluedFacetOf(facet)] = facet;
        var labels = FacetLabels.Joined(twins.Select(pair => (pair.First, pair.Second)));
        var glued = Like(topology, labels.Through(source), curves?.Through(source), null);
        glued.beforeGluing = open;
        return glued;
    }

    /// <summary>
    /// Refuses curved cells that bend the two sides of a glued facet differently.
    /// </summary>
    private Mesh WithMatchingShapes()
    {
        var open = Unglued;
        foreach (int facet in open.HasCurvedCells ? Topology.GluedFacets : [])
        {
            var shift = Topology.ShiftAcross(facet);
            Point OnShape(int cell, Point chord) => open.MapOf(cell)?.At(chord).Position ?? chord;
            Point[] corners = [.. VerticesOfFacet(facet).Select(Vertex)];
            var probes = corners
                .SelectMany(_ => corners, (a, b) => a + 0.4 * (b - a))
                .Append(Average(Topology.VerticesOfFacet(facet)));
            foreach (var p in probes)
            {
                var here = OnShape(Topology.FirstCell(facet), p);
                var gap = OnShape(Topology.SecondCell(facet), p + shift) - here - shift;
                if (gap.Length > 1e-13 * (shift.Length + p.FromOrigin.Length) + 2 * open.ShapeError)
                {
                    throw new MeshException(
                        $"The periodic sides are curved differently at {here} and {here + shift}. "
                            + "Give both their shapes, and call WithPeriodicity after that."
                    );
                }
            }
        }
        return this;
    }

    /// <summary>The shifts around a corner may fail to add up.</summary>
    private void RequireAligned(List<Twins> twins)
    {
        foreach (var pair in twins)
        {
            var period = PeriodicSides!.Periods[pair.Period];
            if (pair.Vertices.Any(twin => Vertex(twin.First) + period.Shift != Vertex(twin.Second)))
                throw period.Mismatch(Average(Topology.VerticesOfFacet(pair.First)), period.First);
        }
    }

    private void RequireGluable(PartName part, string parameter)
    {
        if (FacetsIn(part) is not [_, ..] facets || !facets.All(Topology.IsBoundary))
        {
            throw new ArgumentException(
                $"\"{part}\" is not all boundary: it is glued already, or has facets between two "
                    + $"cells. Choose from the boundary parts: {Names.Few(Boundaries)}.",
                parameter
            );
        }
    }
}
