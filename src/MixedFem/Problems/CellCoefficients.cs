namespace MixedFem.Problems;

/// <summary>K, f, c and b on each cell.</summary>
internal sealed record CellCoefficients(
    CellTable<Material> Materials,
    CellTable<ScalarData> Sources,
    CellTable<ScalarData> Reactions,
    CellTable<VectorData> Forces
)
{
    /// <summary>As the user gave them.</summary>
    public static CellCoefficients Of(Problem problem, Mesh mesh)
    {
        CellTable<T> Resolve<T>(ByPart<T> setting, string what)
            where T : class =>
            new(
                setting.Resolve(mesh.CellLabels, mesh.RegionIndex, what, "cells"),
                mesh.CellLabels.LabelOf
            );
        return new(
            MaterialsOn(mesh, Resolve(problem.Conductivities, "conductivity")),
            SourcesOn(mesh, Resolve(problem.Sources, "source")),
            Resolve(problem.Reactions, "reaction"),
            Resolve(problem.Forces, "body force")
        );
    }

    public CellCoefficients Weighted(Revolution? revolution) =>
        revolution is null
            ? this
            : new(
                Materials.Select(Revolution.Conductivity),
                Sources.Select(revolution.Density),
                Reactions.Select(revolution.Density),
                Forces
            );

    /// <summary>For the chords of curved cells.</summary>
    public CellCoefficients Folded(Mesh mesh)
    {
        CellTable<T> Fold<T>(CellTable<T> given, Func<Folding, T, T> fold) =>
            given.With(mesh.CurvedCells, cell =>
                fold(new(mesh.MapOf(cell)!, mesh.Dimension), given[cell])
            );
        return new(
            Fold(Materials, (folding, k) => folding.Conductivity(k)),
            Fold(Sources, (folding, f) => folding.Density(f)),
            Fold(Reactions, (folding, c) => folding.Density(c)),
            Fold(Forces, (folding, b) => folding.Gradient(b))
        );
    }

    /// <summary>
    /// A source that is given by cell becomes a constant one for each of its values.
    /// </summary>
    private static CellTable<ScalarData> SourcesOn(Mesh mesh, CellTable<ScalarData> given)
    {
        var sources = given;
        foreach (var source in given.Used.Distinct())
        {
            bool HasIt(int cell) => ReferenceEquals(given[cell], source);
            if (source.ByCell?.Invoke(mesh) is { } values)
                sources = sources.With(
                    Enumerable.Range(0, mesh.CellCount).Where(HasIt),
                    cell => (double?)values[cell],
                    ScalarData.Of
                );
            if (source.Inherited?.Invoke(mesh) is var (field, cells))
                sources = sources.With(
                    cells.Where(HasIt),
                    _ => (int?)0,
                    _ => source with { Field = field }
                );
        }

        return sources;
    }

    private static CellTable<Material> MaterialsOn(Mesh mesh, CellTable<ConductivityData> given)
    {
        var byCell = given.Used.Distinct().ToDictionary(k => k, k => k.ByCell?.Invoke(mesh));
        var values = given.Select(byCell.GetValueOrDefault);
        return given
            .Select(k =>
                k.Constant is { } value
                    ? new Material(value, mesh.Dimension)
                    : new(k, mesh.Dimension)
            )
            .With(
                Enumerable.Range(
                    0,
                    byCell.Values.All(ofCell => ofCell is null) ? 0 : mesh.CellCount
                ),
                [MethodImpl(Jit.Hot)]
        (cell) => values[cell]?.Invoke(cell),
                value => new(value, mesh.Dimension)
            );
    }
}
