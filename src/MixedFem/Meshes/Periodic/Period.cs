namespace MixedFem.Meshes;

/// <summary>Two boundary parts that are glued. The shift takes the first to the second.</summary>
internal sealed record Period(string First, string Second, Vector Shift)
{
    public MeshException Mismatch(Point place, string side) =>
        new(
            $"\"{First}\" and \"{Second}\" do not match: \"{side}\" has a facet at {place}, and "
                + $"the other side has none like it at "
                + $"{(side == First ? place + Shift : place - Shift)}. "
                + "One side must be a shifted copy of the other, vertex for vertex. Mesh them "
                + "alike, with Domain.WithPeriodicity or with Periodic Curve or Surface in Gmsh."
        );
}
