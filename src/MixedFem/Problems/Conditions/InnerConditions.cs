namespace MixedFem.Problems;

/// <summary>
/// A condition on an inner line or surface is a boundary condition on both sides of a slit there.
/// </summary>
internal static class InnerConditions
{
    public static bool IsInner(Mesh mesh, PartName part) =>
        mesh.FacetLabels.Find(part) >= 0 && !mesh.FacetsIn(part).All(mesh.Topology.IsBoundary);

    public static Mesh Slit(Problem problem, Mesh mesh)
    {
        var inner = problem.Conditions.Named.FindAll(setting => IsInner(mesh, setting.Part));
        foreach (var (part, condition) in inner)
        {
            if (condition is FluxCondition { ConstantOutflow: not 0 })
            {
                throw new ArgumentException(
                    $"\"{part}\" has facets between two cells, where nothing says which way "
                        + "is out. Only a normal flux of 0, a wall, can hold there. "
                        + "For a line that takes a given flux, use WithFloatingPotential."
                );
            }
        }

        return inner.IsEmpty ? mesh : mesh.Slit([.. inner.Select(setting => setting.Part)]);
    }
}
