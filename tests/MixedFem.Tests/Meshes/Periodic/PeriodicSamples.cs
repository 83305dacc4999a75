namespace MixedFem.Tests.Meshes;

internal static class PeriodicSamples
{
    private static readonly (string First, string Second)[] Sides =
    [
        ("left", "right"),
        ("bottom", "top"),
        ("back", "front"),
    ];

    /// <summary>Glues a box along its first axes, or along all.</summary>
    public static Mesh Periodic(this Mesh mesh, int axes = 3) =>
        Sides
            .Take(Math.Min(axes, mesh.Dimension))
            .Aggregate(mesh, (glued, pair) => glued.WithPeriodicity(pair.First, pair.Second));

    public static Domain UnitCell() =>
        new Domain(Outline.Rectangle((0, 0), (1, 1)), "matrix")
            .WithPeriodicity("left", "right")
            .WithPeriodicity("bottom", "top");
}
