using MixedFem.Problems;

namespace MixedFem.Solutions;

/// <summary>What the point sources add to the fields that a user reads.</summary>
internal static class SingularParts
{
    public static ScalarField WithPotential(ProblemData data, ScalarField potential) =>
        With(data, potential, (source, p, _) => new(source.Potential.Function!(p), 0));

    public static void AddTo(Solution solution)
    {
        WithPotential(solution.Data, solution.Potential);
        With(solution.Data, solution.Flux, (source, p, cell) => source.Flux(p, cell));
        With(solution.Data, solution.Divergence, (source, p, cell) =>
            new(-source.Multiple(cell) * source.Smoothed.Function!(p), 0)
        );
    }

    private static TField With<TField>(
        ProblemData data,
        TField field,
        Func<PointSource, Point, int, Vector> part
    )
        where TField : Field
    {
        // A source's own place has the value just beside it, so that figures and files stay finite.
        Point Beside(Point p, PointSource source, int cell) =>
            (p - source.Place).Length > source.Pole.Tolerance
                ? p
                : p
                    + 1e-3
                        * (
                            data.Mesh.Vertex(
                                data.Mesh.VerticesOf(cell)
                                    .MaxBy(vertex => (data.Mesh.Vertex(vertex) - p).Length)
                            ) - p
                        );
        if (data.PointSources is not [])
            field.Singular = (p, cell) =>
                data.PointSources.Aggregate(default(Vector), (sum, source) =>
                    sum + part(source, Beside(p, source, cell), cell)
                );
        return field;
    }
}
