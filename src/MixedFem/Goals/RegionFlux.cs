using MixedFem.Integration;
using MixedFem.Problems;

namespace MixedFem.Goals;

/// <summary>
/// The flux across the interface between two regions. Take a φ that is linear on each cell, drops
/// by 1 across the interface, and is continuous elsewhere. Then the flux is ∫ (f − c u) φ + ∫ σ·∇φ
/// − ∫_∂ φ σ·n. There is no such φ around a vertex at which the interface ends inside the domain.
/// </summary>
internal sealed class RegionFlux(
    string name,
    string subject,
    Func<Mesh, (int Facet, int Cell)[]> sidesOf
) : Quantity(name)
{
    public RegionFlux(PartName from, PartName to)
        : this(
            $"flux from \"{from}\" to \"{to}\"",
            $"The interface between \"{from}\" and \"{to}\"",
            mesh => mesh.FacetsBetween(from, to)
        )
    { }

    /// <summary>
    /// The flux that leaves through a periodic side, and enters through the opposite one.
    /// </summary>
    public RegionFlux(PartName side)
        : this($"flux through \"{side}\"", $"The side \"{side}\"", mesh => mesh.PeriodicSide(side)!)
    { }

    public override IEnumerable<int> CellsToRefine(ProblemData data)
    {
        sidesOf(data.Mesh);
        return [];
    }

    public override void AddTo(Functional functional, double factor)
    {
        var primal = functional.Primal;
        var mesh = primal.Mesh;
        var sides = sidesOf(mesh);
        var raised = Raised(mesh, sides, out var openEnd);
        var steps = raised
            .GroupBy(corner => corner.Cell, corner => corner.Vertex)
            .ToDictionary(
                ofCell => ofCell.Key,
                ofCell =>
                    Linear.On(mesh, ofCell.Key, vertex => ofCell.Contains(vertex) ? factor : 0)
            );
        foreach (var (cell, step) in steps)
        {
            functional.AddInCell(cell, 0, -step.Gradient);
            foreach (int facet in mesh.FacetsOf(cell).Where(mesh.Topology.IsBoundary))
                functional.AddToFluxWeight(
                    facet,
                    -1,
                    step.OnFacet(mesh, facet, vertex =>
                        raised.Contains((cell, vertex)) ? factor : 0
                    )
                );
        }

        var rule = primal.Integrals.Gauss(functional.Degree + 1);
        functional.AddAgainstSource(
            x => steps[x.Cell].At(x.Position),
            x => steps.ContainsKey(x.Cell) ? rule : Rule.None
        );
        if (openEnd is null)
            return;
        functional.Obstacle =
            $"{subject} ends inside the domain at {openEnd}, so the flux through it has no "
            + "finite bound. "
            + "Enclose the flux through an interface that is closed, or that ends on the boundary.";
        AddWhatTheDropMisses(functional, sides, raised, factor);
    }

    /// <summary>
    /// The corners of cells at which φ is 1: around each vertex of the interface, those on its
    /// first side.
    /// </summary>
    private static HashSet<(int Cell, int Vertex)> Raised(
        Mesh mesh,
        (int Facet, int Cell)[] sides,
        out Point? openEnd
    )
    {
        var cut = sides.ToDictionary();
        HashSet<(int, int)> raised = [];
        openEnd = null;
        foreach (
            var around in sides
                .SelectMany(
                    side => mesh.Topology.VerticesOfFacet(side.Facet, side.Cell).ToArray(),
                    (side, vertex) => (side.Facet, side.Cell, Vertex: vertex)
                )
                .GroupBy(corner => mesh.Topology.OriginalOf(corner.Vertex))
        )
        {
            var fan = mesh.FanOfCorners(
                around.Select(corner => (corner.Cell, corner.Vertex)),
                facet => !cut.ContainsKey(facet)
            );
            if (
                around.Any(corner =>
                    fan.Contains(mesh.CornerAcross(corner.Facet, corner.Cell, corner.Vertex))
                )
            )
                openEnd ??= mesh.Vertex(around.Key);
            else
                raised.UnionWith(fan);
        }

        return raised;
    }

    /// <summary>
    /// Next to an open end φ drops by less than 1, and the discrete flux stands in for the rest.
    /// </summary>
    private static void AddWhatTheDropMisses(
        Functional functional,
        (int Facet, int Cell)[] sides,
        HashSet<(int, int)> raised,
        double factor
    )
    {
        var primal = functional.Primal;
        var mesh = primal.Mesh;
        var missing = sides.ToDictionary(
            side => side.Facet,
            side =>
            {
                double sign = mesh.Topology.FirstCell(side.Facet) == side.Cell ? factor : -factor;
                return Linear.On(mesh, side.Cell, vertex =>
                    raised.Contains((side.Cell, vertex)) ? 0 : sign
                );
            }
        );
        functional.AddConstant(
            primal.Integrals.OverFacets(
                1,
                (e, values) =>
                    values[0] =
                        missing[e.Facet].At(e.Position) * e.Inside.Value(primal.Flux).Dot(e.Normal),
                [.. missing.Keys]
            )[0]
        );
    }
}
