using MixedFem.Integration;

namespace MixedFem.Problems;

/// <summary>Checks that what the user gave agrees on the two sides of a periodic mesh.</summary>
internal static class PeriodicData
{
    private const int PointsOnEdge = 12;

    /// <summary>The places at which Dirichlet values differ across a periodic side.</summary>
    public static IEnumerable<(Point Place, int Cell)> DirichletJumps(
        ProblemData data,
        double noise
    )
    {
        var mesh = data.Mesh;
        var shares = Rule.Gauss(1, PointsOnEdge).Points.Select(p => p[1]).ToArray();
        foreach (var copies in Contacts(data))
        {
            foreach (double share in copies[0].Start == copies[0].End ? [0] : shares)
            {
                Point At(Contact copy) => copy.Start + share * (copy.End - copy.Start);
                double[] values = Array.ConvertAll(copies, copy =>
                    data.ConditionOf(copy.Facet).PotentialAt(At(copy))
                );
                if (values.Max() - values.Min() <= noise)
                    continue;
                foreach (var copy in copies)
                    yield return (At(copy), mesh.Topology.FirstCell(copy.Facet));
                break;
            }
        }
    }

    public static string? DirichletAssumption(ProblemData data) =>
        Contacts(data)
            .SelectMany(copies => copies)
            .Any(copy => copy.Start != copy.End && !data.ConditionOf(copy.Facet).IsConstant)
            ? "The Dirichlet data are periodic. "
                + $"That was checked at {PointsOnEdge} points of each edge on a periodic side."
            : null;

    /// <summary>
    /// Errors against a function that is not periodic would contradict a true bound.
    /// </summary>
    /// <exception cref="ArgumentException">It is not.</exception>
    public static void RequirePeriodic(ExactSolution? exact, Mesh mesh)
    {
        if (exact is null || !mesh.IsPeriodic)
            return;

        // Just inside each cell, since K may jump at the side.
        (double Potential, Vector Flux) Beside(Point p, int cell)
        {
            var inside = p + 1e-9 * (mesh.Straight.Centroid(cell) - p);
            var values = exact.Values(mesh.MapOf(cell)?.At(inside).Position ?? inside);
            return (values.Potential, values.Flux);
        }

        var topology = mesh.Topology;
        var samples = topology.GluedFacets.Select(facet =>
        {
            var place = mesh.Straight.FacetCentroid(facet);
            var here = Beside(place, topology.FirstCell(facet));
            var there = Beside(place + topology.ShiftAcross(facet), topology.SecondCell(facet));
            return (
                Facet: facet,
                Place: place,
                Potential: Math.Abs(here.Potential - there.Potential),
                Flux: Math.Abs((here.Flux - there.Flux).Dot(mesh.FacetNormal(facet)))
            );
        });
        var inCells = Enumerable
            .Range(0, mesh.CellCount)
            .Select(cell => exact.Values(mesh.Centroid(cell)))
            .ToArray();
        double potential = inCells.Max(values => Math.Abs(values.Potential));
        double flux = inCells.Max(values => values.Flux.Length);
        foreach (
            var sample in samples.Where(sample =>
                sample.Potential > 1e-6 * potential || sample.Flux > 1e-6 * flux
            )
        )
        {
            throw new ArgumentException(
                "The exact solution is not periodic: it or its normal flux differs "
                    + $"between {sample.Place} and "
                    + $"{sample.Place + topology.ShiftAcross(sample.Facet)}. "
                    + "Make it periodic, or leave the sides unglued."
            );
        }
    }

    /// <summary>
    /// The vertices of Dirichlet facets, and in 3D their edges, that periodicity makes one although
    /// they lie apart.
    /// </summary>
    private static IEnumerable<Contact[]> Contacts(ProblemData data)
    {
        var mesh = data.Mesh;
        var topology = mesh.Topology;
        var contacts =
            from facet in mesh.IsPeriodic ? data.DirichletFacets : []
            from start in mesh.VerticesOfFacet(facet)
            from end in mesh.VerticesOfFacet(facet)
            where
                start == end
                || (mesh.Dimension == 3 && mesh.Vertex(start).Precedes(mesh.Vertex(end)))
            let contact = new Contact(facet, mesh.Vertex(start), mesh.Vertex(end))
            group contact by (
                topology.OriginalOf(start),
                topology.OriginalOf(end),
                contact.End - contact.Start
            );
        return contacts
            .Select(copies => copies.ToArray())
            .Where(copies => copies.Any(copy => copy.Start != copies[0].Start));
    }

    /// <summary>An edge of a facet, or a vertex.</summary>
    private readonly record struct Contact(int Facet, Point Start, Point End);
}
