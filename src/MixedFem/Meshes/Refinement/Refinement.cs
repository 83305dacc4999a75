namespace MixedFem;

/// <summary>How <see cref="Mesh.Refine"/> divides the marked cells.</summary>
public enum Refinement
{
    /// <summary>
    /// Newest vertex bisection: a marked triangle becomes four and a marked tetrahedron at least
    /// four, and neighbours are bisected until no node hangs.
    /// </summary>
    Bisection,

    /// <summary>
    /// A marked triangle becomes four similar ones, and neighbours are cut until no node hangs.
    /// </summary>
    RedGreenBlue,

    /// <summary>
    /// A marked 2D cell becomes one quadrilateral for each vertex, and its neighbours
    /// gain the hanging nodes as vertices. The result is a mesh of polygons, for virtual elements.
    /// </summary>
    Quadrilaterals,
}
