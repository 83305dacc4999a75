namespace MixedFem.Meshes;

/// <summary>A curve between two points, as a projection onto it.</summary>
internal sealed record Rim(Point Start, Point End, Func<Point, Point> Project)
{
    public bool Holds(Point p) =>
        (Project(p) - p).Length <= 1e-12 * (End - Start).Length + 1e-14 * p.FromOrigin.Length;
}

/// <summary>
/// A piece of a surface that knows the curves around it. Its neighbours meet it almost
/// tangentially, so those curves could not be found by intersecting them.
/// </summary>
internal sealed class RimmedSurface(Func<Point, Point> surface, Rim[] rims)
{
    public Rim[] Rims => rims;

    /// <summary>The piece whose <see cref="Project"/> this is, if any.</summary>
    public static RimmedSurface? Behind(Func<Point, Point> projection) =>
        projection.Target as RimmedSurface;

    public Point Project(Point p) => surface(p);
}
