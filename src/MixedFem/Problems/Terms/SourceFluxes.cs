using MixedFem.Integration;
using MixedFem.Meshes;

namespace MixedFem.Problems;

/// <summary>
/// The known flux of a point source through the facets. The load takes the mean of W from these, so
/// that each cell conserves mass to rounding.
/// </summary>
internal sealed class SourceFluxes
{
    private readonly Topology topology;

    /// <summary>Out of each facet's first cell.</summary>
    private readonly Dictionary<int, double> through;

    public SourceFluxes(ProblemData data, PointSource source)
    {
        var mesh = data.Mesh;
        var cells = source.Cells.ToHashSet();
        topology = mesh.Topology;
        int[] facets =
        [
            .. source
                .Cells.SelectMany(mesh.FacetsOf)
                .Distinct()
                .Where(facet =>
                    !topology.IsBoundary(facet)
                    && mesh.CellsOfFacet(facet).All(cells.Contains)
                    && !source.Pole.IsRadial(facet)
                ),
        ];
        var fluxes = new double[facets.Length];
        double tolerance =
            (mesh.Dimension == 2 ? 1e-14 : 1e-10)
            * Math.Abs(source.Pole.Touching.Sum(source.RateIn));
        Loops.For(facets.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
                fluxes[i] = Integrate(data, source, facets[i], tolerance);
        });
        through = facets.Zip(fluxes).ToDictionary();
    }

    public double Outflow(int cell, int facet) =>
        (topology.FirstCell(facet) == cell ? 1 : -1) * through.GetValueOrDefault(facet);

    private static double Integrate(
        ProblemData data,
        PointSource source,
        int facet,
        double tolerance
    )
    {
        var side = Simplex.OfFacet(data.Mesh, facet);
        var map = data.Mesh.MapOf(side.Cell);
        var normal = data.Mesh.ScaledNormal(facet);
        void Integrand(Barycentric weights, Point chord, Span<double> values)
        {
            var position = map?.At(chord).Position ?? chord;
            double girth = data.Revolution is null ? 1 : Revolution.Girth(position);
            values[0] =
                girth
                * source
                    .Flux(position, side.Cell)
                    .Dot(map?.At(chord).Jacobian.Normal(normal) ?? normal);
        }

        return new AdaptiveQuadrature(
            side.Dimension,
            side.Dimension == 1 ? 9 : 5,
            mostBisections: 200
        )
            .Mean(side.Corners, 1, Integrand, (_, _) => tolerance)
            .Means[0];
    }
}
