using MixedFem.Problems;

namespace MixedFem.Adaptivity;

/// <summary>
/// The energy of a unit difference of potential between two boundary parts, with the rest sealed.
/// </summary>
internal static class Conductance
{
    public static Enclosure Enclose(
        RunSettings settings,
        Mesh mesh,
        PartName from,
        PartName to,
        double relativeTolerance,
        int? maxUnknowns,
        CancellationToken token
    )
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentOutOfRangeException.ThrowIfNegative(relativeTolerance);
        var driven = settings.Problem.Passive(mesh).WithDirichlet(from, 1).WithDirichlet(to, 0);
        var slit = InnerConditions.Slit(driven, mesh);
        IEnumerable<int> Vertices(PartName part) =>
            slit.FacetsIn(part).SelectMany(slit.VerticesOfFacet).Select(slit.Topology.OriginalOf);
        if (Vertices(from).Intersect(Vertices(to)).ToArray() is [var shared, ..])
        {
            throw new ArgumentException(
                $"\"{from}\" and \"{to}\" touch at {slit.Vertex(shared)}, "
                    + "so their conductance is infinite. Leave a gap between them."
            );
        }

        var limits = new Limits(maxUnknowns, maxSteps: null, settings.TimeLimit);
        var tolerance = new Tolerance(relativeTolerance, null);

        // The axis brings a data term, which only a goal's adjoint makes one of second order.
        if (driven.IsAxisymmetric)
            return new AnswerLoop(
                driven,
                [Goal.Energy.Named("conductance")],
                settings.Element,
                null,
                tolerance,
                limits,
                null
            )
                .Run(mesh.Triangulated(), token)
                .Enclosure;
        var run = AdaptiveLoop.Run(
            settings with
            {
                Problem = driven,
            },
            mesh.Triangulated(),
            limits,
            Math.Sqrt(relativeTolerance),
            marking: null,
            refinement: null,
            token,
            // What the quadrature may miss widens the bounds beyond the square of the error.
            estimate =>
                estimate is not { IsGuaranteed: true, Energy: { } energy }
                || tolerance.IsMetBy(energy)
        );
        var bounds = run.Energy!;
        return bounds with
        {
            Quantity = Enclosure.Naming("conductance", mesh),
            WhyToleranceMissed = tolerance.IsMetBy(bounds)
                ? null
                : tolerance.Missed(bounds, Tolerance.Cause(run)),
        };
    }
}
